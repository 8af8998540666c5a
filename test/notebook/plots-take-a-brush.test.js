import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { ATTACK, documentOf, postTo, textOf, useKernel } from "./session.js";

/** Each plot is 200 by 100, with no margin. */
const { run, evaluate, act } = useKernel(`
  import * as Plot from "@observablehq/plot";
  import { parseHTML } from "linkedom";
  var { document } = parseHTML("<html></html>");
  var plot = (options) => Plot.plot({
    document, width: 200, height: 100, margin: 0, x: { domain: [0, 10] }, y: { domain: [0, 1] }, ...options,
  });
  live()`);

const boxOf = (output) =>
  ["x", "y", "width", "height"].map(
    (name) => +documentOf(output).querySelector("[data-selection]").getAttribute(name),
  );

test.each(["{}", "{ title: 'With a figure around it', color: { legend: true } }"])(
  "a plot with %s is HTML, and also a well-formed image",
  async (options) => {
    const text = `${ATTACK} a="b & c\u00a0`;
    const [output] = await run(`
      var marks = [Plot.dot([${JSON.stringify(text)}], { x: 1, y: 1, fill: String, title: String, ariaLabel: String })];
      signal(plot({ marks, ...${options} }))`);
    for (const [type, source] of ["text/html", "image/svg+xml"].map((it) => [
      it,
      output.data[it],
    ])) {
      const { document } = new JSDOM(source, { contentType: type }).window;
      const dot = document.querySelector("circle");
      expect([dot.namespaceURI, dot.textContent, dot.getAttribute("aria-label")]).toEqual([
        "http://www.w3.org/2000/svg",
        text,
        text,
      ]);
      expect(document.querySelector("script")).toBe(null);
    }
  },
);

test.each([
  ["{ domain: [0, 10] }", [33.333, 150], "[1.7,7.5]"],
  ["{ domain: [0.123456, 9.87654] }", [0, 200], "[0.123456,9.87654]"],
  ["{ domain: [0, 100], percent: true }", [14, 200], "[0.07,1]"],
  ["{ domain: [0, 10], reverse: true }", [0, 50], "[7.5,10]"],
  ["{ domain: [1e-3, 1e5], type: 'log' }", [25, 175], "[0.01,10000]"],
  [
    "{ domain: [new Date('2015-01-01'), new Date('2016-01-01')] }",
    [0, 100.1],
    '["2015-01-01T00:00:00.000Z","2015-07-03T00:00:00.000Z"]',
  ],
])("on the scale %s, a drag over %j writes %s", async (scale, x, written) => {
  const [output] = await run(`var x = signal(null); brush(signal(plot({ x: ${scale} })), { x })`);
  await act(output, { x });
  expect(await evaluate("x.pipe((it) => JSON.stringify(it))")).toBe(written);
});

test("a plot that is in no handle is HTML too", async () => {
  const [output] = await run("plot()");
  expect(documentOf(output).querySelector("svg").getAttribute("width")).toBe("200");
});

test("both handles are written at once, and the selection is drawn from them", async () => {
  const [output] = await run(`
    var x = signal(null), y = signal(null), seen = [], most = signal(10);
    effect(() => void seen.push(String([x.value, y.value])));
    brush(most.pipe((it) => plot({ x: { domain: [0, it] } })), { x, y })`);
  await act(output, { x: [20, 100], y: [0, 25] });
  expect(boxOf(output)).toEqual([20, 0, 80, 25]);
  await run("most.value = 2");
  expect(boxOf(output)).toEqual([100, 0, 100, 25]);
  expect(output.data["image/svg+xml"]).toContain("data-selection");
  await act(output, null);
  expect(boxOf(output)).toEqual([0, 0, 0, 0]);
  expect(await evaluate("seen")).toBe('[ ",", "1,5,0.75,1", "," ]');
});

test("keys start a selection, move it as far as the edge, and stretch it", async () => {
  const [output] = await run("var x = signal(null); brush(plot(), { x })");
  const press = async (nudge, by) => (
    await act(output, { nudge, axis: "x", by }),
    evaluate("x.value")
  );
  expect(await press("move", 1)).toBe("[ 4, 6 ]");
  await run("x.value = [0.1, 2.1]");
  expect(await press("move", -1)).toBe("[ 0, 2 ]");
  await run("x.value = [0, 2.05]");
  expect(await press("stretch", 1)).toBe("[ 0, 2.3 ]");
});

test("a brush takes only what it could send, and no places on a scale that has since changed", async () => {
  const [output] = await run(`
    var x = signal("untouched"), most = signal(10);
    brush(most.pipe((it) => plot({ x: { domain: [0, it] } })), { x })`);
  const misfits = [
    ...[0, "x", [], [0, 1], {}, { y: [0, 1] }, { x: [0, 1], y: [0, 1] }],
    ...[null, [1], [2, 1], [-1, 5], [0, 201], ["0", "1"], [0, 1, 2]].map((x) => ({ x })),
    ...[{ axis: "y" }, { by: 2 }, { nudge: "jump" }, { more: 1 }].map((it) => ({
      nudge: "move",
      axis: "x",
      by: 1,
      ...it,
    })),
  ];
  for (const misfit of misfits) expect((await postTo(output, misfit)).status).toBe(422);
  const old = { data: output.data };
  await run("most.value = 20");
  expect((await postTo(old, { x: [0, 1] })).status).toBe(409);
  expect(await evaluate("x")).toBe("untouched");
});

test.each([
  [
    "plot({ x: { domain: ['a', 'b'] } })",
    "needs a continuous x scale, but the plot has a point scale",
  ],
  ["plot({ x: { domain: [0, 1], transform: Math.sqrt } })", "cannot undo the x scale's transform"],
  ["plot({ x: undefined })", "the plot has none"],
  ["plot({ marks: [Plot.dot([1], { x: 1, y: 1, fx: String })] })", "facets"],
  ["5", "must be what Observable Plot's plot() gives, got number"],
])("a brush on %s says what is wrong, in its place", async (plot, message) => {
  const [output] = await run(`brush(signal(${plot}), { x: signal(null) })`);
  expect(textOf(output)).toContain(message);
});
