// Prints, as JSON, what the first edit to any object costs after 200,000 rows have been read raw.

import { readFileSync } from "node:fs";
import { effect, signal } from "signified-ts";

const path = new URL("../data/flights-200k.json", import.meta.resolve("vega-datasets"));
const rows = signal(JSON.parse(readFileSync(path, "utf8")));
const settings = signal({ page: 0 });
effect(() => void rows.value);

async function heapInUse() {
  // The text of the file is let go only once this task has ended.
  await new Promise((resolve) => setImmediate(resolve));
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const [before, start] = [await heapInUse(), performance.now()];
settings.page.value++;
const milliseconds = performance.now() - start;
const megabytes = ((await heapInUse()) - before) / 1e6;
console.log(JSON.stringify({ milliseconds, megabytes, rows: rows.value.length }));
