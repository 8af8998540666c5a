// What a notebook's outputs cost, in a real Deno kernel. `npm run build && node bench/notebook.js`

import { readFileSync } from "node:fs";
import { Kernel } from "../test/notebook/kernel.js";

const ROUNDS = 21;

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

async function withKernel(job) {
  const kernel = await Kernel.start();
  const run = async (code) => {
    const outputs = await kernel.run(code);
    const error = outputs.find(({ type }) => type === "error");
    if (error !== undefined) throw new Error(error.evalue);
    return outputs;
  };
  try {
    return await job(run, kernel);
  } finally {
    await kernel.stop();
  }
}

/** The times to filter 200,000 flights anew and draw each of `sources`, which take turns. */
async function timeTables(run, sources) {
  const outputs = await run(`
    import { signal } from "signified-ts";
    import { display } from "signified-ts/notebook";
    const file = "node_modules/vega-datasets/data/flights-200k.json";
    const flights = signal(JSON.parse(await Deno.readTextFile(file)));
    const sides = [${sources.map((source) => `(late) => ${source}`)}].map((shown) => {
      const minutes = signal(0);
      const late = flights.filter((row) => row.delay > minutes.value);
      return { minutes, source: shown(late), times: [] };
    });
    for (let round = 0; round < ${ROUNDS}; round++) {
      for (const { minutes, source, times } of sides) {
        const start = performance.now();
        minutes.value = round;
        // It has drawn by the time that it returns. The promise waits for the kernel's other thread.
        const showing = display(source);
        times.push(performance.now() - start);
        (await showing).dispose();
      }
    }
    await Deno.jupyter.display({ "application/json": sides.map(({ times }) => times) }, { raw: true })`);
  return outputs.at(-1).data["application/json"].map(median);
}

/** Runs the flights example, and its plot's cell `runs` times. Gives a timer from slider to plot. */
async function openFlights(run, kernel, runs) {
  const { cells } = JSON.parse(readFileSync(new URL("../examples/flights.ipynb", import.meta.url)));
  let url;
  let plot;
  for (const cell of cells.filter(({ cell_type }) => cell_type === "code")) {
    const code = cell.source.join("").replace("../node_modules", "node_modules");
    const isPlot = code.includes("Plot.plot");
    for (let left = isPlot ? runs : 1; left > 0; left--) {
      const outputs = await run(code);
      if (isPlot) [plot] = outputs;
      if (code.includes("control(")) [url] = /http:[^"]+/.exec(outputs[2].data["text/html"]);
    }
  }
  return async (minutes) => {
    const before = plot.data;
    const start = performance.now();
    await fetch(url, { method: "POST", body: String(minutes) });
    await kernel.until(() => plot.data !== before);
    return performance.now() - start;
  };
}

/** The sliders take turns, so that other work on the machine slows both alike. */
async function timeSliders(sliders) {
  const times = sliders.map(() => []);
  for (let round = 0; round < 3 * ROUNDS; round++) {
    for (const [at, moveTo] of sliders.entries()) times[at].push(await moveTo((round % 5) * 5));
  }
  return times.map(median);
}

function report(what, time, baseline) {
  const cells = [what, `${time.toFixed(1)} ms`, `${baseline.toFixed(1)} ms`];
  console.log(`| ${cells.join(" | ")} | ${(time / baseline).toFixed(2)} |`);
}

console.log("| work | time | baseline | ratio |\n| --- | --: | --: | --: |");
const tables = ["late", "late.slice(0, 50)"];
const [whole, head] = await withKernel((run) => timeTables(run, tables));
report("a filtered table of flights-200k, against its first 50 rows", whole, head);
const [sixTimes, once] = await withKernel((...first) =>
  withKernel(async (...second) =>
    timeSliders([await openFlights(...first, 6), await openFlights(...second, 1)]),
  ),
);
report("slider to plot with the plot's cell run six times, against once", sixTimes, once);
