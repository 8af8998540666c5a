// Times one suite, or one side of a pair, in one library. Prints the results as JSON.
//
// A suite's workloads share the process, as the parts of a program do. So a library's inner calls
// meet many functions, and are not specialised for one.

import { libraries } from "./libraries.js";
import { suites } from "./suites.js";
import { byHand } from "./workloads/by-hand.js";
import { scaling } from "./workloads/scaling.js";

const CHECKED_ROUNDS = 20;
const SAMPLE_MS = 15;
const SAMPLES = 5;

async function measure(workload, library, warmUp) {
  const run = await workload(library);
  let round = 0;
  const results = Array.from({ length: CHECKED_ROUNDS }, () => run(round++));
  const timeOf = (rounds) => {
    const start = performance.now();
    // The round wraps, so that a fast library does not reach larger numbers than a slow one.
    for (let left = rounds; left > 0; left--) run(round++ % 100_003);
    return performance.now() - start;
  };
  globalThis.gc();
  let rounds = 1;
  for (let spent = 0; spent < warmUp;) {
    const time = timeOf(rounds);
    spent += time;
    rounds = Math.ceil(rounds * Math.min(4, SAMPLE_MS / time));
  }
  const samples = Array.from({ length: SAMPLES }, () => (timeOf(rounds) * 1e6) / rounds);
  // Other work on the machine only ever adds time, so the least is the best estimate.
  return { results, nanoseconds: Math.min(...samples) };
}

const [libraryName, suite, side] = process.argv.slice(2);
const library = await libraries[libraryName]();

function workloadsToTime() {
  if (side === undefined) return suites[suite].workloads;
  return { [suite]: (scaling[suite] ?? byHand[suite])[side] };
}

const workloads = workloadsToTime();
// Long enough, where there are rows, for each to have been written once.
const warmUpMs = side === undefined && !suites[suite].peers.includes("mobx") ? 100 : 700;
const measured = {};
for (const [name, workload] of Object.entries(workloads))
  measured[name] = await measure(workload, library, warmUpMs);
console.log(JSON.stringify(measured));
