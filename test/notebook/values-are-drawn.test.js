import { describe, expect, test } from "vitest";
import { ATTACK, cellsOf, documentOf, textOf, useKernel } from "./session.js";

const { run, evaluate, updatesFrom } = useKernel(`live(); var attack = ${JSON.stringify(ATTACK)};`);

describe("display", () => {
  test("follows a handle until disposed, and stops at its last value", async () => {
    const outputs = await run("var n = signal(1), shown = await display(n)");
    await run("n.value = 2");
    expect(outputs.map(textOf)).toEqual(["2"]);
    await run("n.value = 3; shown[Symbol.dispose](); n.value = 4");
    expect(outputs.map(textOf)).toEqual(["3"]);
    const [again] = await run("await display(n)");
    await run("n.value = 5");
    expect([textOf(outputs[0]), textOf(again)]).toEqual(["3", "5"]);
  });

  test("stops with the scope that it was called in", async () => {
    const outputs = await run("var n = signal(1), scope = effectScope(() => display(n))");
    await run("scope.dispose(); n.value = 2");
    expect(outputs.map(textOf)).toEqual(["1"]);
  });

  test("under an id, stops what had that id before", async () => {
    await run("var n = signal(1)");
    for (const k of [1, 2, 3]) await run(`await display(n.mul(${k}), { id: "product" })`);
    expect((await updatesFrom("n.value = 10")).map(textOf)).toEqual(["30"]);
  });

  test("follows handles in containers and in the fields of instances", async () => {
    const outputs = await run(`
      var n = signal(1);
      await display({ n, more: [n.add(1)] });
      await display(signal(new (class Box { broken = signal(null).neg(); inner = signal({ n }) })()));
      await display("plain")`);
    await run("n.value = 5");
    expect(outputs.map(textOf)).toEqual([
      "{ n: 5, more: [ 6 ] }",
      expect.stringMatching(/^Box {\s+broken: <TypeError.*inner: <{ n: <5> }>\s+}$/s),
      "plain",
    ]);
  });

  test("shows null, undefined and cyclic data", async () => {
    expect(await evaluate("signal(null)")).toBe("null");
    expect(await evaluate("signal()")).toBe("undefined");
    expect(await evaluate("var o = {}; o.o = o; signal(o)")).toContain("Circular");
  });
});

describe("rows", () => {
  test("show as a table that follows changes in place", async () => {
    const [output] = await run("var rows = signal([{ item: 'tea', price: 4 }]); rows");
    expect(cellsOf(output)).toEqual([
      ["item", "price"],
      ["tea", "4"],
    ]);
    await run("rows[0].price = 5; void rows.push({ item: 'jam', due: new Date(0), price: null })");
    expect(cellsOf(output)).toEqual([
      ["item", "price", "due"],
      ["tea", "5", ""],
      ["jam", "", "1970-01-01"],
    ]);
  });

  test("past the limits, say what is left out", async () => {
    const [output] = await run(`
      var wide = { ...Array(40).fill("x".repeat(1000)) };
      signal(Array(100_000).fill(wide))`);
    const cells = cellsOf(output);
    expect([cells.length, cells[1].length, cells[1][0].length]).toEqual([51, 30, 201]);
    const { textContent } = documentOf(output).querySelector("caption");
    expect(textContent).toBe("50 of 100,000 rows, 30 of 40 columns");
  });

  test.each(["[]", "[1, 2]", "[[1], [2]]", "[new Date(0)]", "[{ a: 1 }, null]", "Array(2)"])(
    "%s is no table",
    async (code) => {
      expect(Object.keys((await run(`signal(${code})`))[0].data)).toEqual(["text/plain"]);
    },
  );
});

describe("what Deno can draw", () => {
  test("is redrawn: a plot", async () => {
    const [output] = await run(`
      import * as Plot from "@observablehq/plot";
      import { parseHTML } from "linkedom";
      var options = { document: parseHTML("<html></html>").document, style: { color: "red" } };
      var points = signal([1, 2]);
      points.pipe((xs) => Plot.dotX(xs).plot(options))`);
    const dots = () => output.data["image/svg+xml"].match(/<circle/g).length;
    expect(dots()).toBe(2);
    await run("void points.push(3)");
    expect(dots()).toBe(3);
  });

  test("is redrawn: an object with a display hook", async () => {
    const [output] = await run("var n = signal(1); n.pipe((v) => Deno.jupyter.md`# ${v}`)");
    await run("n.value = 2");
    expect(output.data).toEqual({ "text/markdown": "# 2" });
  });

  test("ends at the newest drawing, though an older one finishes later", async () => {
    const [output] = await run(`
      var n = signal(0), finishFirst;
      var drawings = [
        () => ({ "text/plain": "0" }),
        () => new Promise((resolve) => { finishFirst = resolve; setTimeout(() => n.value++); }),
        () => (setTimeout(() => finishFirst({ "text/plain": "1" })), { "text/plain": "2" }),
      ];
      n.pipe((v) => ({ [Deno.jupyter.$display]: drawings[v] }))`);
    await run("n.value = 1");
    await run("undefined");
    expect(textOf(output)).toBe("2");
  });

  test.each([
    ["{ throw new RangeError('no ink') }", "RangeError: no ink"],
    ["undefined", "must be an object"],
    ["({ 'application/json': { n: 1n } })", "TypeError"],
  ])("a hook that gives %s shows an error", async (body, message) => {
    expect(await evaluate(`signal({ [Deno.jupyter.$display]: () => ${body} })`)).toContain(message);
  });
});

describe("a layout", () => {
  /** What the frame holds, with a letter for each control and each slot. */
  function shapeOf(element) {
    if (element.hasAttribute("data-control")) return "c";
    if (element.hasAttribute("data-slot")) return "s";
    const inside = [...element.children].map(shapeOf).join("");
    const [, direction] = /^signified-(row|column)$/.exec(element.className) ?? [];
    return direction ? `${direction}(${inside})` : inside;
  }

  test("is one frame, and then each item once, as what shows where no script runs", async () => {
    const [frame, ...items] = await run(`
      var n = signal(1), controls = [n, signal("a")].map((it) => control(it));
      row(controls, column(table([{ n }]), display(n.add(1)), md\`**\${n}**\`), [7], n.mul(5))`);
    expect(shapeOf(documentOf(frame).body)).toBe("row(cccolumn(sss)ss)");
    await run("n.value = 2");
    expect(items.map(textOf)).toEqual(["2", "a", "n\n2", "3", "**2**", "[ 7 ]", "10"]);
  });

  test("empties the outputs of an item that was shown before, and stops it when disposed", async () => {
    const early = await run("var n = signal(1), items = [control(n), await display(n)]");
    const [, ...items] = await run("var layout = row(...items)");
    await run("n.value = 2; layout.dispose(); n.value = 3");
    expect(early.map(({ data }) => data["text/html"])).toEqual(["", "", ""]);
    expect(items.map(textOf)).toEqual(["2", "2"]);
  });

  test.each([
    ["attack", ATTACK],
    ["Deno.jupyter.md`# Title`", "Title"],
    ["computed(() => { throw new Error(attack) })", `Error: ${ATTACK}`],
    ["{ [Deno.jupyter.$display]: () => ({ 'text/latex': 'x' }) }", "cannot show text/latex"],
  ])("has a place for %s", async (item, text) => {
    const [, output] = await run(`row(${item})`);
    expect(documentOf(output).querySelector("[data-for-slot]").textContent).toContain(text);
  });
});

describe("<script> is text", () => {
  test.each([
    "signal(attack)",
    "signal([attack])",
    "signal({ outerHTML: attack })",
    "signal({ outerHTML: '<svg>' + attack })",
  ])("in %s", async (code) => {
    const [{ data }] = await run(code);
    expect(data).toEqual({ "text/plain": expect.stringContaining("<script>") });
  });

  test("in a table's cells and headings", async () => {
    const [output] = await run("signal([{ [attack]: attack, nested: [attack] }])");
    expect(cellsOf(output)).toEqual([
      [ATTACK, "nested"],
      [ATTACK, JSON.stringify([ATTACK])],
    ]);
  });

  test("in an error", async () => {
    const [output] = await run("computed(() => { throw new Error(attack) })");
    expect(documentOf(output).querySelector("pre").textContent).toBe(`Error: ${ATTACK}`);
  });
});
