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

    // A control that is new does not mend the outputs that are not.
    const added = (await notebook.runCell("control(years, { label: 'Again' })")).output;
    await added.getByRole("slider").fill("1");
    await eventually(() => added.getByRole("alert").textContent()).toEqual(warning);

    await notebook.runAll();
    await eventually(() => output.locator("pre").textContent()).toBe("L1");
    await slider.fill("4");
    await eventually(() => output.locator("pre").textContent()).toBe("L4");
    expect((await alerts()).join("")).toBe("");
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
