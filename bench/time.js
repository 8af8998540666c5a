// One library in a process of its own. `run.js` has it set up a workload, and then asks for samples.
//
// A suite's workloads share the process, as the parts of a program do. So a library's inner calls
// meet many functions, and are not specialised for one.

import { libraries } from "./libraries.js";
import { suites } from "./suites.js";
import { byHand } from "./workloads/by-hand.js";
import { scaling } from "./workloads/scaling.js";

const CHECKED_ROUNDS = 20;
const SAMPLE_MS = 8;

const [libraryName, suite, side] = process.argv.slice(2);
const library = await libraries[libraryName]();
// Long enough, where there are rows, for each to have been written once.
const warmUpMs = side === undefined && !suites[suite].peers.includes("mobx") ? 150 : 600;

/** Gives the first results, and the function that takes one sample, in nanoseconds a round. */
async function setUp(name) {
  const workload =
    side === undefined ? suites[suite].workloads[name] : (scaling[name] ?? byHand[name])[side];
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
  for (let spent = 0; spent < warmUpMs;) {
    const time = timeOf(rounds);
    spent += time;
    rounds = Math.ceil(rounds * Math.min(4, SAMPLE_MS / time));
  }
  return { results, sample: () => (timeOf(rounds) * 1e6) / rounds };
}

let current;
process.on("message", async ({ name }) => {
  if (name !== undefined) current = await setUp(name);
  process.send(name === undefined ? current.sample() : current.results);
});
process.send("ready");
