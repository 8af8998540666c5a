// What a store's start and save cost, beside JSON.parse and JSON.stringify on the same rows, and how
// long an oversized value takes to refuse. Run after a build: node bench/store.js

import { createStore, webStorage } from "signified-ts/store";

function fastest(job, rounds = 9) {
  let best = Infinity;
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    job();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

function report(name, ours, plain) {
  const ratio = (ours / plain).toFixed(1);
  console.log(`${name}: ${ours.toFixed(1)} ms, ${ratio} times plain JSON's ${plain.toFixed(1)} ms`);
}

function open(area = { text: null }) {
  const storage = { getItem: () => area.text, setItem: (_, text) => (area.text = text) };
  return createStore(webStorage(storage, "bench"), { autosave: false });
}

for (const length of [5_000, 100_000]) {
  const rows = Array.from({ length }, (_, id) => ({ id, title: `Row ${id}`, done: id % 2 === 0 }));
  const area = { text: null };
  const store = open(area);
  const saved = store.signal("rows", rows);
  report(
    `edit and save ${length} rows`,
    fastest(() => (saved.value[0].id++, store.save())),
    fastest(() => JSON.stringify({ rows }, null, 2)),
  );
  report(
    `open ${length} rows`,
    fastest(() => open(area).signal("rows", [])),
    fastest(() => JSON.parse(area.text)),
  );
}

const bytes = new Uint8Array(20e6);
const refusal = fastest(() => {
  try {
    open().signal("bytes", bytes);
  } catch (error) {
    if (error.code === "too-large") return;
  }
  throw new Error("The value was not refused as too large");
}, 3);
console.log(`refuse 20 million bytes: ${refusal.toFixed(0)} ms`);
