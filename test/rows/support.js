import { signal } from "../../src/index.js";
import { keyed } from "../../src/rows/index.js";

export const someOrders = () => [
  { id: 1, city: "Oslo", total: 30, open: true },
  { id: 2, city: "Lima", total: 10, open: true },
  { id: 3, city: "Oslo", total: 20, open: false },
];

/** A signal on `rows`, and the rows keyed by `id`. */
export function keyedList(rows = someOrders()) {
  const list = signal(rows);
  return { list, orders: keyed(list, "id") };
}

/** A row for each value, which it has as `n`. */
export const rowsWith = (values) => values.map((n, id) => ({ id, n }));

/** A seeded source of chance. `below(n)` is a whole number from 0 up to `n`. */
export function chance(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (count) => Math.floor(next() * count);
  const pick = (items) => items[below(items.length)];
  const shuffled = (items) =>
    items
      .map((item) => [next(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return { next, below, pick, shuffled };
}

/** `SEEDS=1000` makes the seeded tests longer. */
export const seeds = (usual) =>
  Array.from({ length: Number(process.env.SEEDS ?? usual) }, (_, n) => n);
