import { afterEach, describe, expect, test } from "vitest";
import { ATTACK, useJupyter, useNotebook } from "./fixtures.js";
import { FRONT_ENDS } from "./jupyter.js";
import { eventually } from "./notebook-page.js";

const jupyter = useJupyter();

/** `dots` is 200 by 100 pixels, in which x goes from 0 to 100 and y from 0 to 10. */
const SET_UP = `
  import * as Plot from "@observablehq/plot";
  import { parseHTML } from "linkedom";
  var dots = (title = "tip", more = {}) => Plot.plot({
    document: parseHTML("<html></html>").document,
    width: 200, height: 100, margin: 0,
    x: { domain: [0, 100] }, y: { domain: [0, 10] },
    marks: [Plot.dot([[50, 5]], { r: 20, fill: "currentColor", title: () => title })],
    ...more,
  });
  var fruit = () => [
    { name: "pear", kg: 10 }, { name: "Apple", kg: null }, { name: "fig", kg: 9 },
    { name: "date", kg: 200 }, { name: "lime", kg: 1 },
  ];`;

const EVERY_PIECE = `
  column(
    row(
      control(signal(5), { label: "slider" }), control(signal([1, 9]), { type: "range" }),
      control(signal(true)), control(signal("a"), { choices: ["a", "b"] }),
      control(signal([]), { type: "multi", choices: signal(["a", "b"]) }),
      control(signal("text")), control(signal(1), { type: "number" }), control(signal(new Date(0))),
      button("Go", () => {}),
    ),
    row(table(fruit(), { limit: 3, select: signal(null) }), brush(dots(), { x: signal(null) })),
    md\`A [link](#here)\`,
  )`;

/** Jupyter's commands that edit, run, select or ask. Keys that go in pairs come twice. */
const SHORTCUTS = [
  ..."abddxvzmyr1ii00jk",
  ...[
    "ArrowUp",
    "ArrowDown",
    "Shift+ArrowDown",
    "Shift+M",
    "Shift+Enter",
    "Control+Enter",
    "Enter",
  ],
];

/** The least contrast between the colour of any of `elements` and the first background behind it. */
function leastContrast(elements) {
  const pen = new OffscreenCanvas(1, 1).getContext("2d");
  const lightOf = (layers) => {
    for (const colour of ["white", ...layers]) {
      pen.fillStyle = colour;
      pen.fillRect(0, 0, 1, 1);
    }
    const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data].map((it) => (it / 255) ** 2.2);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const ratios = elements.map((element) => {
    const layers = [];
    for (let at = element; at; at = at.parentElement)
      layers.unshift(getComputedStyle(at).backgroundColor);
    const { color, fill } = getComputedStyle(element);
    const ratio =
      lightOf([...layers, element instanceof SVGElement ? fill : color]) / lightOf(layers);
    return Math.max(ratio, 1 / ratio);
  });
  return { count: ratios.length, least: Math.min(...ratios) };
}

describe.each(FRONT_ENDS)("in $name", (frontEnd) => {
  let notebook;
  let keyboard;
  const runCell = (code) => notebook.runCell(code);
  const names = async () => (await notebook.table("name")).map(([name]) => name).join();

  useNotebook(
    () => jupyter.create(frontEnd),
    async (opened) => {
      notebook = opened;
      keyboard = opened.page.keyboard;
      await runCell(SET_UP);
    },
  );
  afterEach(() => notebook.clear());

  describe.each([
    ["by itself", (piece) => piece],
    ["in a layout", (piece) => `row("Beside", ${piece})`],
  ])("%s", (_, placed) => {
    test("a table sorts, turns its pages and selects by mouse", async () => {
      await runCell("var picked = signal(null)");
      const picked = await notebook.echo("picked");
      const { output } = await runCell(placed("table(fruit(), { limit: 3, select: picked })"));
      const click = async (name, shown) => {
        await output.getByRole("button", { name }).click();
        await eventually(names).toBe(shown);
      };
      await click("kg", "lime,fig,pear");
      await click("Next page", "date,Apple");
      expect(await output.locator("caption").textContent()).toContain("4–5 of 5 rows");
      await click("kg", "date,pear,fig");
      expect(await output.locator("[aria-sort=descending]").textContent()).toBe("kg");
      await output.getByRole("cell", { name: "fig" }).click();
      await eventually(picked).toEqual({ name: "fig", kg: 9 });
      await click("kg", "pear,Apple,fig");
      expect(await output.locator("[aria-selected=true]").textContent()).toBe("fig9");
      await click("Last page", "date,lime");
      await click("First page", "pear,Apple,fig");
      const alignments = (cells) => cells.map((cell) => getComputedStyle(cell).textAlign);
      expect(await output.locator("tr:first-child > *").evaluateAll(alignments)).toEqual([
        "left",
        "right",
        "left",
        "right",
      ]);
    });

    test("and by keyboard, where the focus outlasts each redraw", async () => {
      await runCell("var picked = signal(null)");
      const picked = await notebook.echo("picked");
      const { output } = await runCell(placed("table(fruit(), { limit: 3, select: picked })"));
      await output.getByRole("button", { name: "name" }).press("Enter");
      await eventually(names).toBe("Apple,date,fig");
      await keyboard.press("Space");
      await eventually(names).toBe("pear,lime,fig");
      for (const key of ["Tab", "Tab", "ArrowDown", "Enter"]) await keyboard.press(key);
      await eventually(picked).toEqual({ name: "lime", kg: 1 });
      await output.locator("[aria-selected=true]").waitFor();
      for (const key of ["End", "Space"]) await keyboard.press(key);
      await eventually(() => output.locator("[aria-selected=true]").textContent()).toBe("fig9");
      await output.getByRole("button", { name: "Next page" }).press("Enter");
      await eventually(names).toBe("date,Apple");
      for (const key of ["Shift+Tab", "Enter"]) await keyboard.press(key);
      await eventually(names).toBe("pear,lime,fig");
    });

    test("a brush takes a drag, a click and the arrow keys", async () => {
      await runCell("var area = signal({ x: null, y: null })");
      const area = await notebook.echo("area");
      await runCell(placed("brush(dots('tip', { title: 'Dots' }), { x: area.x, y: area.y })"));
      const svg = notebook.outputs.getByRole("application");
      const width = () => svg.locator("[data-selection]").getAttribute("width");
      const near = (pair) => pair.map((it) => expect.closeTo(it, -0.3));
      // Backwards, and past the plot's edge.
      await notebook.drag(svg, [0.75, 0.5], [0.25, -0.3]);
      await eventually(area).toEqual({ x: near([25, 75]), y: [expect.closeTo(5, 0), 10] });
      await svg.click();
      await eventually(area).toEqual({ x: null, y: null });
      await eventually(width).toBe("0");
      await keyboard.press("ArrowRight");
      await eventually(area).toEqual({ x: [40, 60], y: [4, 6] });
      await eventually(width).toBe("40");
      await keyboard.press("Shift+ArrowRight");
      await eventually(async () => (await area()).x).toEqual([40, 63]);
      await keyboard.press("Escape");
      await eventually(area).toEqual({ x: null, y: null });
      await runCell("area.x = [0, 10]");
      await eventually(width).toBe("20");
    });
  });

  test("a table says why a click failed, and has no buttons once disposed", async () => {
    const { output } = await runCell(`
      var shown = table(fruit(), { select: computed(() => null, { set() { throw new Error("locked") } }) })`);
    await output.locator("tr[tabindex]").first().click();
    await eventually(() => output.getByRole("alert").textContent()).toBe("Error: locked");
    await runCell("shown.dispose()");
    await eventually(() => output.locator("table button").count()).toBe(0);
    expect(await names()).toBe("pear,Apple,fig,date,lime");
  });

  test("a layout puts its items side by side or one under the other, and nowhere else", async () => {
    const early = await runCell("var n = signal(1), slider = control(n, { max: 10 })");
    await early.output.getByRole("slider").waitFor();
    const { output, rerun } = await runCell(
      "row(slider, column(md`Twice is **${n.mul(2)}**`, table([{ n }])))",
    );
    await eventually(() => early.output.getByRole("slider").count()).toBe(0);
    await rerun();
    await output.locator("[data-slot] table").waitFor();
    const slider = output.locator("input:enabled");
    // A drag goes on while what stands beside it is drawn anew.
    await notebook.drag(slider, [0.1, 0.5], [1, 0.5]);
    await eventually(() => output.locator("strong").textContent()).toBe("20");
    await eventually(() => notebook.table("n")).toEqual([["10"]]);
    const boxOf = (selector) => output.locator(selector).boundingBox();
    const [input, text, table] = [await boxOf("input"), await boxOf("p"), await boxOf("table")];
    expect(text.x).toBeGreaterThan(input.x + input.width);
    expect(Math.abs(text.y - input.y)).toBeLessThan(10);
    expect([table.x, table.y > text.y]).toEqual([text.x, true]);
  });

  test("a plot is part of the page, and its tip is text", async () => {
    const { output } = await runCell(`signal(dots(${JSON.stringify(ATTACK)}))`);
    await output.locator("circle").hover();
    expect(await output.locator("circle:hover > title").textContent()).toBe(ATTACK);
    expect(await output.innerText()).not.toContain("Trust");
    expect(await notebook.page.evaluate(() => window.ran)).toBeUndefined();
  });

  test("no key that is pressed in a piece changes the notebook", async () => {
    const { output } = await runCell(EVERY_PIECE);
    await output.locator("a").waitFor();
    const stops = output.locator(
      "[data-control] :enabled:not(option), [data-drawing] :is(button, [tabindex='0']), a",
    );
    expect(await stops.count()).toBe(20);
    await stops.first().focus();
    const before = await notebook.state();
    for (const stop of await stops.all()) {
      // Enter would follow a link, and open a select's list.
      const takesEnter = await stop.evaluate((it) => it.matches("a, select"));
      const keys = SHORTCUTS.filter((key) => !(takesEnter && key.endsWith("Enter")));
      await eventually(() =>
        stop.evaluate((it) => (it.focus(), it === document.activeElement)),
      ).toBe(true);
      for (const key of keys) await keyboard.press(key);
    }
    expect(await notebook.state()).toEqual(before);
    // The same keys do reach Jupyter from the cell.
    await output.evaluate((it) => it.closest(".jp-Cell").focus());
    await keyboard.press("a");
    await eventually(async () => (await notebook.state()).cells.length).toBe(
      before.cells.length + 1,
    );
  });

  test("every piece can be read in the light and the dark theme", async () => {
    const { output } = await runCell(EVERY_PIECE);
    await output.locator("tr[tabindex]").first().click();
    await output.locator("[aria-selected=true]").waitFor();
    const inks = output.locator(
      "label, output, select, input[type=text], button, td, p, circle, svg text",
    );
    for (const theme of [frontEnd.theme === "Dark" ? "Light" : "Dark", frontEnd.theme]) {
      await notebook.setTheme(theme);
      const { count, least } = await inks.evaluateAll(leastContrast);
      expect(count).toBeGreaterThan(30);
      expect(least).toBeGreaterThan(4.5);
    }
  });
});
