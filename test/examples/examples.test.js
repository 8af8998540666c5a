import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ROOT, linesOf } from "../support/run.js";
import { argumentsToRun } from "./support.js";

const outputOf = (name) => linesOf(process.execPath, argumentsToRun(name), { timeout: 120_000 });

test("npm start runs the flights example, which prints what a plain loop finds", () => {
  const flights = JSON.parse(
    readFileSync(`${ROOT}/node_modules/vega-datasets/data/flights-10k.json`, "utf8"),
  );
  const expected = [
    ["SFO", 15],
    ["ORD", 15],
    ["ORD", 60],
    ["ATL", 30],
  ].map(([airport, threshold]) => {
    let [count, late, minutes] = [0, 0, 0];
    for (const { origin, delay } of flights) {
      if (origin !== airport) continue;
      count++;
      minutes += delay;
      if (delay > threshold) late++;
    }
    const percent = (late / count) * 100;
    const verdict = percent > 20 ? "often late" : "mostly on time";
    return `${airport}: ${count} flights, ${percent.toFixed(1)}% over ${threshold} min late, mean delay ${(minutes / count).toFixed(1)} min (${verdict})`;
  });
  expect(flights).toHaveLength(10_000);
  expect(linesOf("npm", ["start", "--silent"])).toEqual(expected);
});

test("the order example prints each change once, to the cent", () => {
  expect(outputOf("order")).toEqual([
    "0 lines: 0.00 - 0.00 discount + 0.00 tax = 0.00",
    "1 lines: 39.98 - 0.00 discount + 3.30 tax = 43.28",
    "2 lines: 40.28 - 0.00 discount + 3.32 tax = 43.60",
    "2 lines: 100.25 - 0.00 discount + 8.27 tax = 108.52",
    "2 lines: 100.25 - 10.03 discount + 7.44 tax = 97.66",
    "2 lines: 100.25 - 10.03 discount + 18.04 tax = 108.26",
    "1 lines: 99.95 - 10.00 discount + 17.99 tax = 107.94",
  ]);
});

test("the search example asks once for each pause, aborts, retries and exits", () => {
  const lines = outputOf("search");
  const told = (who) => lines.filter((line) => line.startsWith(who)).map((line) => line.slice(8));
  // The hang-up and the next request travel on two connections, so either may arrive first.
  expect(told("server")).toContain('the client gave up on "s"');
  expect(told("server").filter((line) => line.startsWith("asked"))).toEqual([
    'asked for "s"',
    'asked for "san f"',
    'asked for "reno", and too busy to answer',
    'asked for "reno"',
  ]);
  expect(told("screen")).toEqual([
    "Type a city",
    "Searching…",
    expect.stringContaining("SFO"),
    "Searching…",
    expect.stringContaining("RNO"),
    "Type a city",
  ]);
});

test("the loan example prints what plain arithmetic finds", () => {
  const incomes = [4200, 3800, 4600, 3400];
  const expected = [
    [300_000, 40_000, 0.05, 25, incomes, "fine"],
    [300_000, 40_000, 0.07, 25, incomes, "refused"],
    [300_000, 60_000, 0.07, 35, incomes, "refused"],
    [300_000, 60_000, 0.07, 35, [...incomes, 0], "refused"],
    [500_000, 80_000, 0.07, 35, [...incomes, 0], "impossible"],
  ].map(([price, deposit, rate, years, months, verdict]) => {
    const payment = ((price - deposit) * (rate / 12)) / (1 - (1 + rate / 12) ** (-12 * years));
    const meanOf = (list) => list.reduce((sum, n) => sum + n) / list.length;
    const mean = meanOf(months);
    const income = mean - Math.sqrt(meanOf(months.map((n) => (n - mean) ** 2)));
    return `${deposit} down, ${payment.toFixed(2)} a month of ${Math.round(income)}: ${verdict}`;
  });
  expect(outputOf("loan")).toEqual(expected);
});

test("the kanban example prints the board once for each change", () => {
  expect(outputOf("kanban")).toEqual([
    "todo (8): Build | doing (3): Design | done (0): -",
    "todo (10): Build, Test | doing (3): Design | done (0): -",
    "todo (2): Test | doing (11): Design, Build | done (0): - | over the limit",
    "todo (10): Build, Test | doing (3): Design | done (0): -",
    "todo (10): Build, Test | doing (0): - | done (3): Design",
    "todo (12): Build, Test | doing (0): - | done (3): Design",
  ]);
});

test("the animation example draws each frame once, and exits", () => {
  expect(outputOf("animation")).toEqual([
    "0.0s |.                    |",
    "0.5s |   o                 |",
    "1.0s |          °          |",
    "1.5s |                 o   |",
    "2.0s |                    .|",
    "2.0s |.                    |",
  ]);
});
