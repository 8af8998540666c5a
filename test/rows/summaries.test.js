import Big from "big.js";
import Decimal from "decimal.js";
import { expect, test, vi } from "vitest";
import { runGuarded, signal } from "../../src/index.js";
import { record } from "../support/watching.js";
import { chance, keyedList, rowsWith, seeds } from "./support.js";

const valueOf = (row) => row.n;

/** The nearest double to the true sum, for terms with no bit below 2 ** -200. */
const exactSum = (terms) =>
  Number(terms.reduce((sum, term) => sum + BigInt(term * 2 ** 200), 0n)) / 2 ** 200;

test.each(seeds(4))("a sum is the true one, rounded once, after any edits, seed %d", (seed) => {
  const { next, below, pick } = chance(seed);
  // Powers of two make ties, where rounding twice would show.
  const term = () =>
    pick([1, -1]) * pick([1, next()]) * 2 ** pick([0, 0, -53, -54, -106, 53, below(120) - 60]);
  const { list, orders } = keyedList(rowsWith(Array.from({ length: 3 + 5 * (seed % 4) }, term)));
  const sum = orders.sum(valueOf);
  for (let step = 0; step < 400; step++) {
    orders.get(below(list.value.length)).n.value = term();
    expect(sum.value).toBe(exactSum(list.value.map(valueOf)));
  }
});

test("a sum recovers from NaN, infinities and overflow", () => {
  const { orders } = keyedList(rowsWith([0.1, 0, 0]));
  const sums = record(orders.sum(valueOf));
  const edits = [
    [1, NaN],
    [1, Infinity],
    [2, -Infinity],
    [1, 0],
    [2, 1.7e308],
    [1, 1.7e308],
    [1, -1.7e308],
  ];
  for (const [id, n] of edits) orders.get(id).n.value = n;
  expect(sums).toEqual([0.1, NaN, Infinity, NaN, -Infinity, 1.7e308, Infinity, 0.1]);
});

const decimals = (...values) => values.map((value) => new Decimal(value));

test.each([
  [[]],
  [[null, undefined]],
  [[3, null, 1, 2, 10]],
  [[1, NaN, 2]],
  [[0, -0, 0]],
  [[-0, 0, -0]],
  [[Infinity, -Infinity]],
  [[3n, 1n, 2n]],
  [[1n, 2]],
  [["b", "a", "c"]],
  [[1, "2"]],
  [[true, false]],
  [[[1], [2]]],
  [[new Date(2), new Date(1), new Date(3)]],
  [[new Date(2), new Date(NaN), new Date(3)]],
  [decimals("0.1", "0.7", "0.2", "9")],
  [decimals(1, NaN, 2)],
  [[new Decimal("0.3"), 0.1, 0.2]],
  [[new Big("0.1"), new Big("0.2")]],
])("the summaries of %o are those of an array", (values) => {
  const { list, orders } = keyedList(rowsWith(values));
  const outcome = (handle) => {
    const { ok, value, error } = runGuarded(() => handle.value);
    return ok ? value : error.constructor;
  };
  for (const name of ["sum", "mean", "median", "min", "max"]) {
    expect(outcome(orders[name](valueOf)), name).toEqual(outcome(list[name](valueOf)));
  }
  for (const from of [5, 5n, new Decimal(5), signal(new Decimal(0))]) {
    expect(outcome(orders.sum(valueOf, { from }))).toEqual(outcome(list.sum(valueOf, { from })));
  }
});

test("bigints are added and taken out exactly", () => {
  const { orders } = keyedList(rowsWith([2n ** 80n, 1n]));
  const sums = record(orders.sum(valueOf, { from: 0n }));
  orders.delete(0);
  orders.delete(1);
  expect(sums).toEqual([2n ** 80n + 1n, 1n, 0n]);
});

test("a sum of Decimals that round depends on the present rows alone, and an edit adds few", () => {
  const Coarse = Decimal.clone({ precision: 5 });
  const { below } = chance(3);
  const term = () => new Coarse(below(1e5)).div(10 ** below(6));
  const { list, orders } = keyedList(rowsWith(Array.from({ length: 1000 }, term)));
  const sum = orders.sum(valueOf);
  const sums = record(sum);
  const add = vi.spyOn(Decimal.prototype, "add");
  orders.get(5).n.value = term();
  const additions = add.mock.calls.length;
  add.mockRestore();
  expect(additions).toBeGreaterThan(0);
  expect(additions).toBeLessThan(50);
  for (let id = 0; id < 990; id++) {
    orders.delete(id);
    if (id % 110 === 0)
      expect(sum.value).toEqual(keyedList([...list.value]).orders.sum(valueOf).value);
  }
  expect(sum.value).toEqual(list.sum(valueOf).value);
  const { length } = sums;
  orders.get(995).note.value = "no part of the sum";
  expect(sums).toHaveLength(length);
});
