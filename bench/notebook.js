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

/**
 * The times from a click on flights-200k to the new drawing. They take turns with the same written by
 * hand: a server that sorts or slices the array, and updates an output with 50 rows of HTML.
 */
async function timeClicks(run, kernel) {
  const [ours, theirs] = await run(`
    import { table } from "signified-ts/notebook";
    const file = "node_modules/vega-datasets/data/flights-200k.json";
    const flights = JSON.parse(await Deno.readTextFile(file));
    table(flights);
    await new Promise((resolve) => setTimeout(resolve, 100));
    let sorted = flights, from = 0;
    const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
      const { sort } = await request.json();
      if (sort) sorted = flights.toSorted((a, b) => a[sort] - b[sort]);
      from = sort ? 0 : from + 50;
      await draw(true);
      return Response.json({});
    });
    const rowOf = (row) => "<tr>" + Object.values(row).map((it) => "<td>" + it).join("");
    const draw = (update) => Deno.jupyter.display(
      { "text/html": '<table id="http://127.0.0.1:' + server.addr.port + '">' + sorted.slice(from, from + 50).map(rowOf).join("") },
      { raw: true, display_id: "by hand", update },
    );
    await draw(false);`);
  const times = { sort: [[], []], turn: [[], []] };
  for (let round = 0; round < ROUNDS; round++) {
    for (const input of [
      { sort: round % 2 ? "delay" : "distance" },
      ...Array(5).fill({ turn: "next" }),
    ]) {
      for (const [at, output] of [ours, theirs].entries()) {
        times[Object.keys(input)[0]][at].push(
          await timeInput(kernel, urlIn(output), input, output),
        );
      }
    }
  }
  return [times.sort.map(median), times.turn.map(median)];
}

const urlIn = (output) => /http:[^"]+/.exec(output.data["text/html"])[0];

/** The time from posting `input` until `output` has a new drawing. */
async function timeInput(kernel, url, input, output) {
  const before = output.data;
  const start = performance.now();
  await fetch(url, { method: "POST", body: JSON.stringify(input) });
  await kernel.until(() => output.data !== before);
  return performance.now() - start;
}

/** Runs the flights example, and its plot's cell `runs` times. Gives a timer from slider to plot. */
async function openFlights(run, kernel, runs) {
  const { cells } = JSON.parse(readFileSync(new URL("../examples/flights.ipynb", import.meta.url)));
  const outputs = [];
  for (const cell of cells.filter(({ cell_type }) => cell_type === "code")) {
    const code = cell.source.join("").replace("../node_modules", "node_modules");
    for (let left = code.includes("Plot.plot") ? runs : 1; left > 0; left--) {
      outputs.push(...(await run(code)));
    }
  }
  const [, url] = /"url":"([^"]+)","kind":"slider"/.exec(outputs[0].data["text/html"]);
  const plot = outputs.find(({ data }) => "image/svg+xml" in data);
  return (minutes) => timeInput(kernel, url, minutes, plot);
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
const [sorting, paging] = await withKernel(timeClicks);
report("sorting flights-200k, against toSorted and a table by hand", ...sorting);
report("turning its page, against slice and a table by hand", ...paging);
const [sixTimes, once] = await withKernel((...first) =>
  withKernel(async (...second) =>
    timeSliders([await openFlights(...first, 6), await openFlights(...second, 1)]),
  ),
);
report("slider to plot with the plot's cell run six times, against once", sixTimes, once);
