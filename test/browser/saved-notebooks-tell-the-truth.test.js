import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { FRONT_ENDS } from "./front-ends.js";
import { startJupyter } from "./jupyter.js";
import { eventually } from "./notebook-page.js";

describe.each(FRONT_ENDS)("in $name, a notebook that was saved", (frontEnd) => {
  let jupyter;
  beforeAll(async () => {
    jupyter = await startJupyter(frontEnd);
  });
  afterAll(() => jupyter?.stop());

  /** Makes a notebook, moves its controls from where they began, and saves it. */
  async function chooseAndSave(path) {
    const notebook = await jupyter.create(path);
    const { output } = await notebook.runCell(`
      const years = define("years", 3), size = define("size", "S");
      control(years, { max: 10 });
      control(size, { choices: { Small: "S", Large: "L" } });
      size.add(years.pipe(String))`);
    await output.getByRole("slider").fill("9");
    await output.locator("select").selectOption("Large");
    await eventually(() => output.locator("pre").textContent()).toBe("L9");
    expect(await output.innerText()).not.toContain("years: 9");
    await notebook.save();
    return { notebook, output };
  }

  test("shows the chosen values where it is not trusted, and no input", async () => {
    await chooseAndSave("mine.ipynb");
    // Jupyter trusts what it has signed, and any change undoes that.
    const saved = jupyter.read("mine.ipynb");
    saved.cells[0].source = "From somebody else";
    jupyter.write("theirs.ipynb", saved);
    const output = (await jupyter.open("theirs.ipynb")).outputOf(2);
    await eventually(() => output.innerText()).toMatch(/years: 9\s+size: Large\s+L9/);
    expect(await output.locator("input:visible, select:visible").count()).toBe(0);
  });

  test("shows them after a reload, and says that outputs do not follow until it is run", async () => {
    const { notebook, output } = await chooseAndSave("reloaded.ipynb");
    const slider = output.getByRole("slider");
    const alerts = () => output.getByRole("alert").allTextContents();
    await notebook.reload();
    await eventually(() => slider.inputValue()).toBe("9");
    expect(await output.locator("select").inputValue()).toBe("Large");
    const warning = expect.stringContaining("no longer follow");
    expect(await alerts()).toEqual([warning, warning]);
    await Promise.all([notebook.page.waitForResponse(/edition=/), slider.fill("2")]);
    expect(await alerts()).toEqual([warning, warning]);

    await notebook.runAll();
    await eventually(() => output.locator("pre").textContent()).toBe("L2");
    await slider.fill("4");
    await eventually(() => output.locator("pre").textContent()).toBe("L4");
    expect((await alerts()).join("")).toBe("");
  });

  /** Cell 2 has a control, and cells 3 and 4 follow it. */
  async function spreadOverCells(path) {
    const notebook = await jupyter.create(path);
    await notebook.runCell(`const n = define("n", 1); control(n)`);
    await notebook.runCell("n.mul(2)");
    await notebook.runCell("[{ n }]");
    return notebook;
  }

  test.each(["reload", "restart"])(
    "after a %s, each output says that it is frozen until its own cell is run",
    async (event) => {
      const notebook = await spreadOverCells(`${event}-in-part.ipynb`);
      expect(await notebook.frozenCells()).toEqual([]);
      await notebook.save();
      await notebook[event]();
      await notebook.run(1);
      await notebook.run(2);
      await eventually(() => notebook.frozenCells()).toEqual([3, 4]);
      await notebook.run(3);
      await notebook.outputOf(2).getByRole("slider").fill("7");
      await eventually(() => notebook.outputOf(3).locator("pre").textContent()).toBe("14");
      expect(await notebook.frozenCells()).toEqual([4]);
      await notebook.run(4);
      await eventually(() => notebook.table("n")).toEqual([["7"]]);
      expect(await notebook.frozenCells()).toEqual([]);
    },
  );

  // JupyterLab moves a cell by making a copy, which gets no updates.
  if (frontEnd.name === "JupyterLab") {
    test("a moved output says that it is frozen", async () => {
      const notebook = await spreadOverCells("moved.ipynb");
      await notebook.moveToEnd(3);
      await eventually(() => notebook.frozenCells()).toEqual([4]);
      await notebook.run(4);
      expect(await notebook.frozenCells()).toEqual([]);
    });
  }

  test("an untrusted output says that it is frozen once a control works", async () => {
    await (await spreadOverCells("signed.ipynb")).save();
    const saved = jupyter.read("signed.ipynb");
    saved.cells[0].source = "From somebody else";
    jupyter.write("unsigned.ipynb", saved);
    const notebook = await jupyter.open("unsigned.ipynb");
    await notebook.run(1);
    await notebook.run(2);
    await eventually(() => notebook.frozenCells()).toEqual([3, 4]);
  });

  test("says so at the first input, if it was only opened again in the same page", async () => {
    const { notebook, output } = await chooseAndSave("reopened.ipynb");
    // To a control, that is a reload which the page's age does not give away.
    await notebook.page.addInitScript(() =>
      Object.defineProperty(performance, "timeOrigin", { value: 0 }),
    );
    await notebook.reload();
    const alert = output.locator("[role=alert]").first();
    await eventually(() => output.getByRole("slider").inputValue()).toBe("9");
    expect(await alert.textContent()).toBe("");
    await output.getByRole("slider").fill("2");
    await eventually(() => alert.textContent()).toContain("no longer follow");
  });
});
