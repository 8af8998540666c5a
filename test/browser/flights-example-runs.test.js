import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../notebook/kernel.js";
import { FRONT_ENDS } from "./front-ends.js";
import { startJupyter } from "./jupyter.js";
import { eventually } from "./notebook-page.js";

const path = join(ROOT, "node_modules/vega-datasets/data/flights-10k.json");
const FLIGHTS = JSON.parse(readFileSync(path, "utf8"));

function countLate({ flights, end, airport, minutes }) {
  const all = flights.filter((row) => row[end] === airport);
  const late = all.filter(({ delay }) => delay > minutes);
  return { all, late, percent: Math.round((late.length / all.length) * 1000) / 10 };
}

describe.each(FRONT_ENDS)("in $name, the flights example", (frontEnd) => {
  let jupyter;
  let notebook;
  /** What the outputs should be showing. The last cell writes 30. */
  const model = { flights: FLIGHTS, end: "origin", airport: "ORD", minutes: 30, colour: "#e4572e" };

  beforeAll(async () => {
    jupyter = await startJupyter(frontEnd);
    notebook = await jupyter.open("examples/flights.ipynb");
    await notebook.runAll();
  });
  afterAll(() => jupyter?.stop());

  async function expectOutputs(changes) {
    const { airport, minutes, colour } = Object.assign(model, changes);
    const { all, late, percent } = countLate(model);
    await eventually(() => notebook.outputs.locator("pre").allTextContents()).toContain(
      `${late.length} of ${all.length} flights were late (${percent}%)`,
    );

    const routes = late.map(({ origin, destination }) => `${origin} → ${destination}`);
    const countOf = (route) => routes.filter((other) => other === route).length;
    const most = Math.max(...routes.map(countOf));
    await eventually(async () => (await notebook.table("route"))[0]?.slice(0, 2)).toEqual([
      routes.find((route) => countOf(route) === most),
      String(most),
    ]);

    const bins = late.filter(({ delay }) => delay <= 180).map(({ delay }) => Math.ceil(delay / 5));
    const lateBars = async () => (await notebook.plot()).split(`fill="${colour}"`).length - 1;
    await eventually(lateBars).toBe(new Set(bins).size);

    const atlanta = countLate({ ...model, airport: "ATL" });
    await eventually(async () => (await notebook.table("late (%)"))[0]).toEqual(
      ["ATL", atlanta.all.length, atlanta.percent].map(String),
    );
    await eventually(() => notebook.page.getByRole("slider").inputValue()).toBe(String(minutes));
    await eventually(() => notebook.outputs.locator("select").inputValue()).toBe(airport);
    expect((await notebook.outputs.allTextContents()).join()).not.toContain("Error:");
  }

  async function slideTo(minutes) {
    await notebook.page.getByRole("slider").fill(String(minutes));
    await expectOutputs({ minutes });
  }

  test("follows the controls, and agrees with a plain count", async () => {
    await expectOutputs({});
    await slideTo(5);
    await notebook.outputs.getByLabel("Airport").selectOption("SEA");
    await expectOutputs({ airport: "SEA" });
  });

  test("keeps what was chosen, and goes on following, when any one cell is run again", async () => {
    const { cells } = jupyter.read("examples/flights.ipynb");
    for (const [at, cell] of cells.slice(0, -1).entries()) {
      if (cell.cell_type !== "code") continue;
      await notebook.run(at);
      await expectOutputs({});
      await slideTo(at * 5);
    }
  });

  test.each([
    ["readTextFile(file))", "readTextFile(file)).slice(5000)", { flights: FLIGHTS.slice(5000) }],
    ['define("airport", "ORD")', 'define("airport", "LAX")', { airport: "LAX" }],
    ["row.origin === code", "row.destination === code", { end: "destination" }],
    ["max: 120", "max: 90", {}],
    ["#e4572e", "#ff00ff", { colour: "#ff00ff" }],
    ["limit: 4", "limit: 2", {}],
  ])("is right when %s becomes %s", async (before, after, changes) => {
    await notebook.edit(before, after);
    await expectOutputs(changes);
    await slideTo(model.minutes === 10 ? 20 : 10);
  });
});
