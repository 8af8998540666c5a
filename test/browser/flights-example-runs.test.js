import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "../notebook/kernel.js";
import { eventually, runAll, startJupyter } from "./jupyter.js";

const NOTEBOOK = "examples/flights.ipynb";
const readJson = (path) => JSON.parse(readFileSync(join(ROOT, path), "utf8"));
const flights = readJson("node_modules/vega-datasets/data/flights-10k.json");

let jupyter;
beforeAll(async () => {
  jupyter = await startJupyter();
});
afterAll(() => jupyter?.stop());

function countLate(airport, minutes) {
  const all = flights.filter(({ origin }) => origin === airport);
  const late = all.filter(({ delay }) => delay > minutes);
  return { all, late, percent: Math.round((late.length / all.length) * 1000) / 10 };
}

async function expectOutputs(page, airport, minutes) {
  const { all, late, percent } = countLate(airport, minutes);
  const firstRow = (heading) =>
    page.locator(".output table", { hasText: heading }).locator("tbody tr:first-child td");

  await eventually(() => page.locator(".output pre").allTextContents()).toContain(
    `${late.length} of ${all.length} flights were late (${percent}%)`,
  );

  const counts = {};
  for (const { destination } of late) counts[destination] = (counts[destination] ?? 0) + 1;
  await eventually(async () => (await firstRow("route").allTextContents()).slice(0, 2)).toEqual([
    expect.stringContaining(`${airport} →`),
    String(Math.max(...Object.values(counts))),
  ]);

  const bins = late.filter(({ delay }) => delay <= 180).map(({ delay }) => Math.ceil(delay / 5));
  const lateBars = page.locator('.output svg rect[fill="#e4572e"]');
  await eventually(() => lateBars.count()).toBe(new Set(bins).size);

  await eventually(() => firstRow("late (%)").allTextContents()).toEqual([
    "ATL",
    String(countLate("ATL", minutes).percent),
  ]);
}

test("its text, table, plot and sweep follow the controls, and agree with a plain count", async () => {
  const page = await jupyter.open(NOTEBOOK);
  await runAll(page);
  expect(await page.locator(".output_error").allTextContents()).toEqual([]);

  // The last cell writes 30.
  const slider = page.getByRole("slider");
  await eventually(() => slider.inputValue()).toBe("30");
  await expectOutputs(page, "ORD", 30);

  await slider.fill("5");
  await page.getByLabel("Airport").selectOption("SEA");
  await expectOutputs(page, "SEA", 5);
});

test("it is kept without outputs, which would hold a control's address", () => {
  expect(readJson(NOTEBOOK).cells.flatMap(({ outputs }) => outputs ?? [])).toEqual([]);
});
