import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../notebook/kernel.js";
import { useJupyter, useNotebook } from "./fixtures.js";
import { FRONT_ENDS } from "./jupyter.js";
import { eventually } from "./notebook-page.js";

const path = join(ROOT, "node_modules/vega-datasets/data/seattle-weather.csv");
const DAYS = readFileSync(path, "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(","))
  .map(([date, rain, high, , , kind]) => ({ date, rain: Number(rain), high: Number(high), kind }));

const jupyter = useJupyter();

function summaryOf(days) {
  const rows = [...new Set(days.map(({ kind }) => kind))].map((kind) => {
    const group = days.filter((day) => day.kind === kind);
    const sum = (field) => group.reduce((total, day) => total + day[field], 0);
    return [kind, group.length, sum("high") / group.length, sum("rain")];
  });
  return rows.sort((a, b) => b[1] - a[1]);
}

describe.each(FRONT_ENDS)("in $name, the weather example", (frontEnd) => {
  let notebook;
  const field = (label) => notebook.outputs.getByLabel(new RegExp(`^${label}`));
  const sentences = () => notebook.outputs.locator("p").allTextContents();

  useNotebook(
    () => jupyter.openExample(frontEnd, "weather"),
    (opened) => (notebook = opened).runAll(),
  );

  /** Without a `kind`, it is the commonest. */
  async function expectOutputs(since, kind) {
    const days = DAYS.filter(({ date }) => date >= since && date <= `${since.slice(0, 4)}-12-31`);
    const summary = summaryOf(days);
    const [chosen, count] = summary.find(([name]) => name === (kind ?? name));
    await eventually(sentences).toContain(`${count} of ${days.length} days had ${chosen}.`);
    const numbersIn = ([name, ...texts]) => [name, ...texts.map(Number)];
    await eventually(async () => (await notebook.table("mean high")).map(numbersIn)).toEqual(
      summary.map(([name, ...numbers]) => [name, ...numbers.map((it) => +it.toFixed(1))]),
    );
    await eventually(() => notebook.plot.locator("circle").count()).toBe(count);
    const rain = days.reduce((sum, day) => sum + day.rain, 0) / days.length;
    await eventually(sentences).toContain(`That takes a roof of ${Math.ceil(150 / rain)} m².`);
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

  test("lists the brushed days, sorts them, and tells of the one that is clicked", async () => {
    await notebook.outputs.getByRole("cell", { name: "rain" }).click();
    await expectOutputs("2015-01-01", "rain");
    // From the middle of the year to past its end.
    await notebook.drag(notebook.plot, [0.55, 0.5], [0.999, 0.5]);
    await eventually(async () => (await notebook.table("low"))[0][0] > "2015-07").toBe(true);
    const [[first]] = await notebook.table("low");
    const listed = DAYS.filter(({ date, kind }) => date >= first && kind === "rain");
    await notebook.outputs.getByText(`5 of ${listed.length} rows`).waitFor();
    await notebook.outputs.getByRole("button", { name: "high (°C)", exact: true }).click();
    const [coldest] = listed.toSorted((a, b) => a.high - b.high);
    await eventually(async () => (await notebook.table("low"))[0][0]).toBe(coldest.date);
    await notebook.outputs.getByRole("cell", { name: coldest.date }).click();
    await notebook.outputs.getByText(`${coldest.date} had ${coldest.rain} mm`).waitFor();
  });

  // The flights example has this test in the other front end.
  if (frontEnd !== FRONT_ENDS[1]) return;

  test("keeps what was chosen, and goes on following, when any one cell is run again", async () => {
    const { cells } = jupyter.read("examples/weather.ipynb");
    await field("Weather").selectOption("fog");
    await expectOutputs("2015-01-01", "fog");
    let since = "2015-01-01";
    for (const [at, cell] of cells.entries()) {
      if (cell.cell_type !== "code") continue;
      await notebook.run(at);
      await expectOutputs(since, "fog");
      since = `2015-02-${10 + at}`;
      await field("Since").fill(since);
      await expectOutputs(since, "fog");
    }
  });
});
