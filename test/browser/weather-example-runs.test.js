import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../notebook/kernel.js";
import { FRONT_ENDS } from "./front-ends.js";
import { startJupyter } from "./jupyter.js";
import { eventually } from "./notebook-page.js";

const path = join(ROOT, "node_modules/vega-datasets/data/seattle-weather.csv");
const DAYS = readFileSync(path, "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(","))
  .map(([date, rain, high, , , kind]) => ({ date, rain: Number(rain), high: Number(high), kind }));

function summaryOf(days) {
  const rows = [...new Set(days.map(({ kind }) => kind))].map((kind) => {
    const group = days.filter((day) => day.kind === kind);
    const sum = (field) => group.reduce((total, day) => total + day[field], 0);
    return [kind, group.length, group[0].date, sum("high") / group.length, sum("rain")];
  });
  return rows.sort((a, b) => b[1] - a[1]);
}

describe.each(FRONT_ENDS)("in $name, the weather example", (frontEnd) => {
  let jupyter;
  let notebook;
  const field = (label) => notebook.outputs.getByLabel(new RegExp(`^${label}`));

  beforeAll(async () => {
    jupyter = await startJupyter(frontEnd);
    notebook = await jupyter.open("examples/weather.ipynb");
    await notebook.runAll();
  });
  afterAll(() => jupyter?.stop());

  /** Without a `kind`, it is the commonest. */
  async function expectOutputs(since, kind) {
    const days = DAYS.filter(({ date }) => date >= since && date <= `${since.slice(0, 4)}-12-31`);
    const summary = summaryOf(days);
    const [chosen, count] = summary.find(([name]) => name === (kind ?? name));
    await eventually(() => notebook.outputs.locator("pre").allTextContents()).toEqual([
      `${count} of ${days.length} days had ${chosen}`,
    ]);
    const numbersIn = ([name, n, first, high, rain]) => [name, +n, first, +high, +rain];
    await eventually(async () => (await notebook.table("mean high")).map(numbersIn)).toEqual(
      summary.map(([name, n, first, ...means]) => [
        name,
        n,
        first,
        ...means.map((it) => +it.toFixed(1)),
      ]),
    );
    await eventually(async () => (await notebook.plot()).split("<circle").length - 1).toBe(count);
    await eventually(() => field("Weather").locator("option").allTextContents()).toEqual(
      summary.map(([name]) => name),
    );
    await eventually(() => field("Weather").inputValue()).toBe(chosen);
    await eventually(() => field("Since").inputValue()).toBe(since);
  }

  test("follows its controls, and agrees with a plain count", async () => {
    await expectOutputs("2015-01-01");
    await field("Year").selectOption("2012");
    await expectOutputs("2012-01-01", summaryOf(DAYS.filter(({ date }) => date > "2015"))[0][0]);
    expect(await field("Since").getAttribute("max")).toBe("2012-12-31");
    await field("Weather").selectOption("snow");
    await field("Since").fill("2012-10-01");
    await expectOutputs("2012-10-01", "snow");
    await notebook.outputs.getByRole("button", { name: "Whole year" }).click();
    await expectOutputs("2012-01-01", "snow");
  });

  test("lets go of a kind of weather that the days no longer have", async () => {
    await field("Year").selectOption("2015");
    await expectOutputs("2015-01-01");
  });

  test("goes on following when any one cell is run again", async () => {
    const { cells } = jupyter.read("examples/weather.ipynb");
    for (const [at, cell] of cells.entries()) {
      if (cell.cell_type !== "code") continue;
      await notebook.run(at);
      const since = `2015-02-${10 + at}`;
      await field("Weather").selectOption("fog");
      await field("Since").fill(since);
      await expectOutputs(since, "fog");
    }
  });
});
