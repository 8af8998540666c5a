// Prints, as JSON, the bytes that one library keeps for each node of several kinds.

import { libraries } from "./libraries.js";

const library = await libraries[process.argv[2]]();
const { signal, computed, effect, read, plus, sum } = library;

async function heapInUse() {
  await new Promise((resolve) => setImmediate(resolve));
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const kept = [];

/** `make` gets two signals that outlive the measurement. The array of nodes is not counted. */
async function bytesEach(make, { count = 100_000, keep = true } = {}) {
  const [a, b] = [signal(1), signal(2)];
  const nodes = new Array(count).fill(undefined);
  kept.push(a, b, nodes);
  const before = await heapInUse();
  for (let at = 0; at < count; at++) {
    const node = make(a, b);
    read(node);
    if (keep) nodes[at] = node;
  }
  return ((await heapInUse()) - before) / count;
}

/** The cost of watching a node, without that of the link which the effect itself needs. */
async function watched(make) {
  const count = 100_000;
  const measure = async (build) => {
    const [a, b] = [signal(1), signal(2)];
    const before = await heapInUse();
    const nodes = Array.from({ length: count }, () => build(a, b));
    kept.push(
      effect(() => nodes.forEach(read)),
      nodes,
    );
    return ((await heapInUse()) - before) / count;
  };
  const linkAlone = (await measure(() => signal(0))) - (await bytesEach(() => signal(0)));
  return (await measure(make)) - linkAlone;
}

const closure = (a) => computed(() => read(a) + 1);
console.log(
  JSON.stringify({
    signal: await bytesEach(() => signal(0)),
    "`a.add(1)`": await bytesEach((a) => plus(a, 1)),
    "`a.add(1)`, ten times as many": await bytesEach((a) => plus(a, 1), { count: 1_000_000 }),
    "`a.add(b)`": await bytesEach(sum),
    "`a.add(1)`, watched": await watched((a) => plus(a, 1)),
    "`a.add(b)`, watched": await watched(sum),
    "closure computed": await bytesEach(closure),
    "closure computed, dropped": await bytesEach(closure, { keep: false }),
  }),
);
