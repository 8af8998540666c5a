// Runs the benchmarks, and prints Markdown tables. `node bench/run.js fluent memory` runs just those.

import { deepStrictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { OURS } from "./libraries.js";
import { savesFor } from "./saves.js";
import { bundleSize } from "./size.js";
import { suites } from "./suites.js";
import { typeCheckSeconds } from "./types.js";
import { byHand } from "./workloads/by-hand.js";
import { scaling } from "./workloads/scaling.js";

/** Each library is timed in this many processes, in turn with the others. The best one counts. */
const PROCESSES = Number(process.env.BENCH_PROCESSES ?? 7);

function inProcess(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const env = { ...process.env, NODE_ENV: "production" };
  return JSON.parse(execFileSync(process.execPath, ["--expose-gc", path, ...args], { env }));
}

/** For each list of arguments: the best result for each workload. */
function timeInTurn(argumentLists) {
  const best = argumentLists.map(() => ({}));
  for (let pass = 0; pass < PROCESSES; pass++) {
    argumentLists.forEach((args, at) => {
      for (const [name, result] of Object.entries(inProcess("time.js", ...args))) {
        if (!(best[at][name]?.nanoseconds < result.nanoseconds)) best[at][name] = result;
      }
    });
  }
  return best;
}

function duration({ nanoseconds }) {
  const [scale, unit] =
    nanoseconds < 1e3 ? [1, "ns"] : nanoseconds < 1e6 ? [1e3, "µs"] : [1e6, "ms"];
  return `${Number((nanoseconds / scale).toPrecision(3))} ${unit}`;
}

function printTable(title, header, rows) {
  const lines = [header, header.map((_, at) => (at === 0 ? "---" : "--:")), ...rows];
  console.log(`### ${title}\n\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`);
}

function compare(key) {
  const { title, peers } = suites[key];
  const [ours, ...theirs] = timeInTurn([OURS, ...peers].map((library) => [library, key]));
  const ratios = [];
  const rows = Object.entries(ours).map(([name, result]) => {
    const others = theirs.map((measured) => measured[name]);
    others.forEach((other, at) =>
      deepStrictEqual(result.results, other.results, `${name}: ${peers[at]} disagrees`),
    );
    ratios.push(result.nanoseconds / Math.min(...others.map((other) => other.nanoseconds)));
    return [name, ...[result, ...others].map(duration), ratios.at(-1).toFixed(2)];
  });
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  rows.push(["geometric mean", "", ...peers.map(() => ""), `**${mean.toFixed(2)}**`]);
  printTable(title, ["workload", OURS, ...peers, "ratio"], rows);
}

/** `BENCH_ONLY=matmul` times just the by-hand workloads with that in their name. */
const ONLY = new RegExp(process.env.BENCH_ONLY ?? "");

const sections = {
  "by-hand"() {
    const rows = Object.keys(byHand)
      .filter((name) => ONLY.test(name))
      .map((name) => {
        const { against } = byHand[name];
        const sides = [
          [OURS, name, "ours"],
          [against, name, "theirs"],
        ];
        const [ours, theirs] = timeInTurn(sides).map((best) => best[name]);
        deepStrictEqual(ours.results, theirs.results, `${name}: the two sides disagree`);
        return [
          name,
          duration(ours),
          duration(theirs),
          (ours.nanoseconds / theirs.nanoseconds).toFixed(2),
        ];
      });
    printTable("A chain, against writing it by hand", ["workload", OURS, "by hand", "ratio"], rows);
  },
  ...Object.fromEntries(Object.keys(suites).map((key) => [key, () => compare(key)])),
  scaling() {
    const rows = Object.keys(scaling).map((name) => {
      const [first, second] = timeInTurn([0, 1].map((side) => [OURS, name, side])).map(
        (best) => best[name],
      );
      return [
        name,
        duration(second),
        duration(first),
        (second.nanoseconds / first.nanoseconds).toFixed(2),
      ];
    });
    printTable("Scaling, proxies and plugins", ["workload", "this", "over this", "ratio"], rows);
  },
  memory() {
    const names = [OURS, "alien", "preact", "vue"];
    const measured = names.map((library) => inProcess("memory.js", library));
    const rows = Object.keys(measured[0]).map((kind) => [
      kind,
      ...measured.map((bytes) => Math.max(0, Math.round(bytes[kind]))),
    ]);
    printTable("Memory, in bytes a node", ["node", ...names], rows);
  },
  size() {
    const three = "{ signal, computed, effect }";
    const bundles = [
      [`\`signal\`, \`computed\`, \`effect\``, three, OURS],
      ["the whole root entry", "*", OURS],
      ["the same three from alien", three, "alien-signals"],
      ["the same three from preact", three, "@preact/signals-core"],
      ["`ref`, `computed`, `effect` from vue", "{ ref, computed, effect }", "@vue/reactivity"],
    ];
    const rows = bundles.map(([label, names, from]) => [
      label,
      (bundleSize(names, from) / 1000).toFixed(1),
    ]);
    printTable("Bundle size, minified and gzipped", ["imports", "kB"], rows);
  },
  async other() {
    const [without, withChains] = typeCheckSeconds();
    const edits = Array.from({ length: PROCESSES }, () => inProcess("first-edit.js"));
    const least = (key) => Math.min(...edits.map((edit) => edit[key])).toFixed(0);
    printTable(
      "Other",
      ["measure", "result"],
      [
        [
          "time that 500 chained expressions add to `tsc`",
          `${(withChains - without).toFixed(2)} s`,
        ],
        [
          "the first edit after reading 200,000 rows raw",
          `${least("milliseconds")} ms, ${least("megabytes")} MB`,
        ],
        ["saves made for 10,000 writes in a loop", await savesFor(10_000)],
      ],
    );
  },
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections);
const unknown = wanted.find((key) => !Object.hasOwn(sections, key));
if (unknown !== undefined)
  throw new Error(`No benchmark "${unknown}". There are: ${Object.keys(sections).join(", ")}`);
console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}\n`);
for (const key of wanted) await sections[key]();
