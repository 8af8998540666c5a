import { describe, expect, onTestFinished, test } from "vitest";
import { useJupyter } from "./fixtures.js";
import { FRONT_ENDS } from "./jupyter.js";
import { eventually } from "./notebook-page.js";

const jupyter = useJupyter();

describe.each(FRONT_ENDS)("in $name, a notebook that was saved", (frontEnd) => {
  async function untilTestEnds(opening) {
    const notebook = await opening;
    onTestFinished(() => notebook.close());
    return notebook;
  }

  /** Jupyter trusts what it has signed, and any change undoes that. */
  function openAsStranger({ path }) {
    const saved = jupyter.read(path);
    saved.cells[0].source = "From somebody else";
    jupyter.write(`their-${path}`, saved);
    return untilTestEnds(jupyter.open(frontEnd, `their-${path}`));
  }

  /**
   * Cell 2 has controls that were moved from where they began. Cells 3 to 5 follow them with a
   * sentence, a table and a layout.
   */
  async function chooseAndSave() {
    const notebook = await untilTestEnds(jupyter.create(frontEnd));
    const { output } = await notebook.runCell(`
      const years = define("years", 3), size = define("size", "S");
      control(years, { max: 10 });
      control(size, { choices: { Small: "S", Large: "L" } });`);
    await notebook.runCell("size.add(years.pipe(String))");
    await notebook.runCell("[{ years }]");
    await notebook.runCell(`
      import { parseHTML } from "linkedom";
      const { document } = parseHTML("<svg><text y='20'>axis</text></svg>");
      row(md\`In **\${years}** years\`, document.querySelector("svg"))`);
    const slider = output.getByRole("slider");
    const sentence = () => notebook.outputOf(3).locator("pre").textContent();
    await slider.fill("9");
    await output.locator("select").selectOption("Large");
    await eventually(sentence).toBe("L9");
    await eventually(() => notebook.table("years")).toEqual([["9"]]);
    await eventually(() => notebook.outputs.locator("strong").textContent()).toBe("9");
    expect(await output.innerText()).not.toContain("years: 9");
    expect(await notebook.frozenCells()).toEqual([]);
    await notebook.save();
    const alerts = () => output.getByRole("alert").allTextContents();
    return { notebook, output, slider, sentence, alerts };
  }

  async function expectEachToThawWithItsCell({ notebook, slider, sentence, alerts }) {
    await notebook.run(1);
    await notebook.run(2);
    await eventually(() => notebook.frozenCells()).toEqual([3, 4, 5]);
    await notebook.run(3);
    await slider.fill("7");
    await eventually(sentence).toMatch(/^[SL]7$/);
    expect(await notebook.frozenCells()).toEqual([4, 5]);
    await notebook.run(4);
    await notebook.run(5);
    await eventually(() => notebook.table("years")).toEqual([["7"]]);
    expect([await notebook.frozenCells(), (await alerts()).join("")]).toEqual([[], ""]);
  }

  test("shows the chosen values and no input where it is not trusted, and is frozen once a control works", async () => {
    const notebook = await openAsStranger((await chooseAndSave()).notebook);
    await eventually(async () => (await notebook.outputs.allInnerTexts()).join("\n")).toMatch(
      /years: 9\s+size: Large\s+L9\s+years\s+9\s+In 9 years\s+A drawing. Trust this notebook/,
    );
    expect(await notebook.outputs.locator(":is(input, select, button):visible").count()).toBe(0);
    await notebook.run(1);
    await notebook.run(2);
    await eventually(() => notebook.frozenCells()).toEqual([3, 4, 5]);
  });

  test("shows them after a reload, and each output says that it is frozen until its cell is run", async () => {
    const saved = await chooseAndSave();
    const { notebook, output, slider, sentence, alerts } = saved;
    await notebook.reload();
    await eventually(() => slider.inputValue()).toBe("9");
    await eventually(() => output.locator("select").inputValue()).toBe("Large");
    await eventually(() => notebook.outputs.locator("[data-slot] strong").textContent()).toBe("9");
    const warning = expect.stringContaining("no longer follow");
    expect(await alerts()).toEqual([warning, warning]);
    await Promise.all([notebook.page.waitForResponse(/edition=/), slider.fill("2")]);
    expect(await alerts()).toEqual([warning, warning]);
    await expectEachToThawWithItsCell(saved);
    expect(await sentence()).toBe("L7");
  });

  test("says so too after a restart, and after a cell has moved", async () => {
    const saved = await chooseAndSave();
    const { notebook } = saved;
    await notebook.restart();
    await expectEachToThawWithItsCell(saved);
    // Jupyter moves a cell by making a copy, which gets no updates.
    await notebook.moveToEnd(3);
    await eventually(() => notebook.frozenCells()).toEqual([5]);
    await notebook.run(5);
    await eventually(() => notebook.frozenCells()).toEqual([]);
  });

  // Notebook 7 has a page for each notebook.
  if (frontEnd.name === "JupyterLab") {
    test("says so at the first input, if it was closed and opened again in the same page", async () => {
      const { notebook, slider, alerts } = await chooseAndSave();
      await notebook.reopen();
      await eventually(() => slider.inputValue()).toBe("9");
      expect((await alerts()).join("")).toBe("");
      await slider.fill("2");
      await eventually(async () => (await alerts())[0]).toContain("no longer follow");
    });
  }
});
