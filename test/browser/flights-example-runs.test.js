import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../notebook/kernel.js";
import { useJupyter, useNotebook } from "./fixtures.js";
import { FRONT_ENDS } from "./jupyter.js";
import { eventually } from "./notebook-page.js";

const path = join(ROOT, "node_modules/vega-datasets/data/flights-10k.json");
const FLIGHTS = JSON.parse(readFileSync(path, "utf8"));

const jupyter = useJupyter();

function countLate({ flights, end, airport, minutes }) {
  const all = flights.filter((row) => row[end] === airport);
  const late = all.filter(({ delay }) => delay > minutes);
  return { all, late, percent: Math.round((late.length / all.length) * 1000) / 10 };
}

/** The busiest first. */
function routesOf(flights) {
  const names = flights.map(({ origin, destination }) => `${origin} → ${destination}`);
  const countOf = (name) => names.filter((other) => other === name).length;
  return [...new Set(names)].map((name) => [name, countOf(name)]).sort((a, b) => b[1] - a[1]);
}

describe.each(FRONT_ENDS)("in $name, the flights example", (frontEnd) => {
  let notebook;
  /** What the outputs should be showing. The last cell writes 30. */
  const model = { flights: FLIGHTS, end: "origin", airport: "ORD", minutes: 30, colour: "#e4572e" };
  const sentences = () => notebook.outputs.locator("p").allTextContents();
  const routes = async () => (await notebook.table("mean delay")).map(([name, n]) => [name, +n]);

  useNotebook(
    () => jupyter.openExample(frontEnd, "flights"),
    (opened) => (notebook = opened).runAll(),
  );

  async function expectOutputs(changes) {
    const { airport, minutes, colour } = Object.assign(model, changes);
    const { all, late, percent } = countLate(model);
    await eventually(sentences).toContain(
      `${late.length} of ${all.length} flights from ${airport} were late (${percent}%).`,
    );
    await eventually(async () => (await routes())[0]).toEqual(routesOf(all)[0]);

    const bins = late.filter(({ delay }) => delay <= 180).map(({ delay }) => Math.ceil(delay / 5));
    await eventually(() => notebook.plot.locator(`[fill="${colour}"]`).count()).toBe(
      new Set(bins).size,
    );

    const atlanta = countLate({ ...model, airport: "ATL" });
    await eventually(async () => (await notebook.table("late (%)"))[0]).toEqual([
      "ATL",
      String(atlanta.all.length),
      atlanta.percent.toFixed(1),
    ]);
    await eventually(() => notebook.outputs.getByLabel("Late after").inputValue()).toBe(
      String(minutes),
    );
    await eventually(() => notebook.outputs.locator("select").inputValue()).toBe(airport);
    expect(await notebook.outputs.getByText(/Error:/).count()).toBe(0);
  }

  async function slideTo(minutes) {
    await notebook.outputs.getByLabel("Late after").fill(String(minutes));
    await expectOutputs({ minutes });
  }

  test("follows the controls, and agrees with a plain count", async () => {
    await expectOutputs({});
    await slideTo(5);
    await notebook.outputs.getByLabel("Airport").selectOption("SEA");
    await expectOutputs({ airport: "SEA" });
  });

  test("narrows the table to the brush, and lists the flights of a clicked route", async () => {
    await notebook.drag(notebook.plot, [0.3, 0.5], [0.7, 0.5]);
    const scope = notebook.outputs.getByText(/^\d+ flights with a delay/);
    const [count, low, high] = (await scope.textContent()).match(/-?\d+/g).map(Number);
    const brushed = countLate(model).all.filter(({ delay }) => delay >= low && delay <= high);
    expect([count, low > 0, high < 120]).toEqual([brushed.length, true, true]);
    await eventually(routes).toEqual(routesOf(brushed).slice(0, 5));

    const [name] = routesOf(brushed)[2];
    await notebook.outputs.getByRole("cell", { name }).click();
    const listed = brushed.filter(({ destination }) => name.endsWith(destination)).slice(0, 5);
    await eventually(() => notebook.table("date")).toEqual(
      listed.map(({ date, delay }) => [date, String(delay)]),
    );
    await notebook.plot.click();
    await expectOutputs({});
  });

  test("finds the limit that a budget pays for", async () => {
    await notebook.outputs.getByLabel("Budget").fill("3000");
    const { all } = countLate(model);
    const costAt = (limit) =>
      all.reduce((sum, { delay }) => sum + 10 * Math.max(0, delay - limit), 0);
    await eventually(async () => {
      const limit = Number(
        await notebook.outputs.getByText("that pays for").locator("strong").textContent(),
      );
      return [costAt(limit - 0.05) >= 3000, costAt(limit + 0.05) <= 3000];
    }).toEqual([true, true]);
  });

  // The rest is the kernel's work, which is the same for both.
  if (frontEnd !== FRONT_ENDS[0]) return;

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
    ["flight.origin === code", "flight.destination === code", { end: "destination" }],
    ["max: 120", "max: 90", {}],
    ["#e4572e", "#ff00ff", { colour: "#ff00ff" }],
    ["format: { miles: {} }, limit: 5", "limit: 2", {}],
  ])("is right when %s becomes %s", async (before, after, changes) => {
    await notebook.edit(before, after);
    await expectOutputs(changes);
    await slideTo(model.minutes === 10 ? 20 : 10);
  });
});
