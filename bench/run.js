// Runs the benchmarks, and prints Markdown tables. `node bench/run.js fluent memory` runs just those.

import { deepStrictEqual } from "node:assert";
import { execFileSync, fork } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { OURS } from "./libraries.js";
import { savesFor } from "./saves.js";
import { bundleSize } from "./size.js";
import { suites } from "./suites.js";
import { typeCheckSeconds } from "./types.js";
import { byHand } from "./workloads/by-hand.js";
import { scaling } from "./workloads/scaling.js";

/** Each library is timed in this many processes. The best one counts. */
const PROCESSES = Number(process.env.BENCH_PROCESSES ?? 3);
const SAMPLES = 20;

const OPTIONS = { execArgv: ["--expose-gc"], env: { ...process.env, NODE_ENV: "production" } };
const pathOf = (script) => fileURLToPath(new URL(script, import.meta.url));

function inProcess(script, ...args) {
  const { execArgv, env } = OPTIONS;
  return JSON.parse(
    execFileSync(process.execPath, [...execArgv, pathOf(script), ...args], { env }),
  );
}

function ask(child, message) {
  return new Promise((resolve, reject) => {
    child.removeAllListeners("exit").once("exit", () => reject(new Error("A workload failed")));
    child.once("message", resolve);
    if (message !== undefined) child.send(message);
  });
}

/**
 * For each list of arguments: the best result for each of the workloads `names`. The processes take
 * their samples in turn, so that all of them meet the machine at its fastest.
 */
async function timeInTurn(argumentLists, names) {
  const best = argumentLists.map(() => ({}));
  for (let pass = 0; pass < PROCESSES; pass++) {
    const children = argumentLists.map((args) => fork(pathOf("time.js"), args, OPTIONS));
    await Promise.all(children.map((child) => ask(child)));
    for (const name of names) {
      for (const [at, child] of children.entries()) {
        best[at][name] = {
          nanoseconds: Infinity,
          ...best[at][name],
          results: await ask(child, { name }),
        };
      }
      for (let sample = 0; sample < SAMPLES; sample++) {
        for (const [at, child] of children.entries()) {
          // Other work on the machine only ever adds time, so the least is the best estimate.
          best[at][name].nanoseconds = Math.min(best[at][name].nanoseconds, await ask(child, {}));
        }
      }
    }
    children.forEach((child) => child.disconnect());
  }
  return best;
}

/** A row for one workload in two forms, each given as a library and a side. */
async function timePair(name, forms) {
  const lists = forms.map(([library, side]) => [library, "pair", side]);
  const [one, other] = (await timeInTurn(lists, [name])).map((best) => best[name]);
  const row = [
    name,
    duration(one),
    duration(other),
    (one.nanoseconds / other.nanoseconds).toFixed(2),
  ];
  return { row, results: [one.results, other.results] };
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

function geometricMean(ratios) {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length).toFixed(
    2,
  );
}

async function compare(key) {
  const { title, peers, workloads } = suites[key];
  const [ours, ...theirs] = await timeInTurn(
    [OURS, ...peers].map((library) => [library, key]),
    Object.keys(workloads),
  );
  const ratios = [];
  const rows = Object.entries(ours).map(([name, result]) => {
    const others = theirs.map((measured) => measured[name]);
    others.forEach((other, at) =>
      deepStrictEqual(result.results, other.results, `${name}: ${peers[at]} disagrees`),
    );
    ratios.push(result.nanoseconds / Math.min(...others.map((other) => other.nanoseconds)));
    return [name, ...[result, ...others].map(duration), ratios.at(-1).toFixed(2)];
  });
  const means = theirs.map((measured) =>
    geometricMean(
      Object.keys(ours).map((name) => ours[name].nanoseconds / measured[name].nanoseconds),
    ),
  );
  rows.push(["geometric mean", "", ...means, `**${geometricMean(ratios)}**`]);
  printTable(title, ["workload", OURS, ...peers, "ratio"], rows);
}

/** `BENCH_ONLY=matmul` times just the by-hand workloads with that in their name. */
const ONLY = new RegExp(process.env.BENCH_ONLY ?? "");

const sections = {
  async "by-hand"() {
    const rows = [];
    for (const name of Object.keys(byHand).filter((it) => ONLY.test(it))) {
      const { row, results } = await timePair(name, [
        [OURS, "ours"],
        [byHand[name].against, "theirs"],
      ]);
      deepStrictEqual(results[0], results[1], `${name}: the two sides disagree`);
      rows.push(row);
    }
    printTable("A chain, against writing it by hand", ["workload", OURS, "by hand", "ratio"], rows);
  },
  ...Object.fromEntries(Object.keys(suites).map((key) => [key, () => compare(key)])),
  async scaling() {
    const rows = [];
    for (const name of Object.keys(scaling))
      rows.push(
        (
          await timePair(name, [
            [OURS, 1],
            [OURS, 0],
          ])
        ).row,
      );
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
