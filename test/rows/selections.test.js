import Decimal from "decimal.js";
import { describe, expect, test, vi } from "vitest";
import { computed, effect, signal, sweep, transaction } from "../../src/index.js";
import { NODE } from "../../src/graph/values.js";
import { keyed } from "../../src/rows/index.js";
import { record } from "../support/watching.js";
import { chance, keyedList, rowsWith } from "./support.js";

const sorted = (values, options) =>
  keyedList(rowsWith(values)).orders.sortBy((row) => row.n, options).keys.value;
const upTo = (length) => Array.from({ length }, (_, n) => n);

describe("sortBy", () => {
  test("is stable, and puts missing values last, in both directions", () => {
    const values = [2, null, 1, NaN, 2, undefined, -Infinity, 1];
    expect(sorted(values)).toEqual([6, 2, 7, 0, 4, 1, 3, 5]);
    expect(sorted(values, { descending: true })).toEqual([0, 4, 2, 7, 6, 1, 3, 5]);
  });

  test.each([
    [
      ["b", "B", "a"],
      [1, 2, 0],
    ],
    [
      [true, false, true],
      [1, 0, 2],
    ],
    [
      [3n, 2.5, 1n],
      [2, 1, 0],
    ],
    [
      [new Date(NaN), new Date(5), new Date(1)],
      [2, 1, 0],
    ],
    [
      [new Decimal(NaN), new Decimal(10), new Decimal(9)],
      [2, 1, 0],
    ],
    [
      [["b", 1], ["a", null], ["a", 10], ["a", 9], ["a"]],
      [4, 3, 2, 1, 0],
    ],
  ])("orders %o", (values, keys) => {
    expect(sorted(values)).toEqual(keys);
  });

  test("names values that have no order, until they are mended", () => {
    const { orders } = keyedList(rowsWith([3, 2, 1]));
    const keys = record(orders.sortBy((row) => row.n).keys.rx.catch((error) => error.message));
    orders.get(1).n.value = "2";
    orders.get(1).n.value = 0;
    expect(keys).toEqual([
      [2, 1, 0],
      expect.stringMatching(/Cannot apply lt to .*string/),
      [1, 2, 0],
    ]);
  });

  test("follows the handles that compare reads, and gives it no missing value", () => {
    const language = signal("sv");
    const { orders } = keyedList(rowsWith(["z", null, "ä", "b"]));
    const compare = (a, b) => a.localeCompare(b, language.value);
    const keys = record(orders.sortBy((row) => row.n, { compare }).keys);
    orders.get(1).n.value = undefined;
    language.value = "de";
    expect(keys).toEqual([
      [3, 0, 2, 1],
      [2, 3, 0, 1],
    ]);
  });

  test("follows a Date that is edited in place", () => {
    const { orders } = keyedList(rowsWith(upTo(20).map((time) => new Date(time))));
    const first = record(orders.sortBy((row) => row.n).slice(0, 2).keys);
    orders.get(0).n.setTime(99);
    expect(first).toEqual([
      [0, 1],
      [1, 2],
    ]);
  });

  test("stays right in a tree of several levels that grows, and then empties", () => {
    const { below, shuffled } = chance(1);
    const { list, orders } = keyedList([]);
    const from = signal(0);
    const page = orders.sortBy((row) => row.n).slice(from, from.add(30)).keys;
    const check = (step) => {
      const keys = page.value;
      if (step % 500 !== 0) return;
      const all = list.value.toSorted((a, b) => a.n - b.n).map(({ id }) => id);
      expect(keys).toEqual(all.slice(from.value, from.value + 30));
      from.value = below(all.length);
    };
    for (const id of upTo(4500)) check((list.push({ id, n: below(900) }), id));
    shuffled(upTo(4500)).forEach((id, step) => check((orders.delete(id), step)));
    expect(page.value).toEqual([]);
  });
});

test("keys and rows are new arrays only when they differ", () => {
  const { list, orders } = keyedList();
  const open = orders.filter((row) => row.open).sortBy((row) => row.total);
  const [keys, rows] = [record(open.keys), record(open.rows)];
  orders.get(1).total.value = 31;
  orders.get(3).total.value = 0;
  list.reverse();
  orders.get(1).total.value = 1;
  expect(keys).toEqual([
    [2, 1],
    [1, 2],
  ]);
  expect([rows.length, new Set(rows).size]).toEqual([3, 2]);
});

test("summarize describes a group once, and keeps the lines that have not changed", () => {
  const { orders } = keyedList();
  const describeGroup = vi.fn((rows, key) => ({
    name: key[0],
    sums: [rows.sum((row) => row.total)],
  }));
  const cities = orders.groupBy((row) => row.city);
  const tables = record(cities.summarize(describeGroup));
  orders.get(2).total.value = 11;
  orders.get(2).open.value = false;
  expect(tables.slice(1)).toEqual([
    [
      { key: "Oslo", name: "O", sums: [50] },
      { key: "Lima", name: "L", sums: [11] },
    ],
  ]);
  expect(tables[1][0]).toBe(tables[0][0]);
  expect(describeGroup).toHaveBeenCalledTimes(2);
  expect(cities.get("Oslo")).toBe(cities.get("Oslo"));
  expect(() => cities.summarize((rows) => rows.size).value).toThrow("a plain object, got number");
});

test("a callback's error is thrown by every reader, until its row or its handle is mended", () => {
  const { orders } = keyedList();
  const limit = signal(100);
  const small = orders.filter(({ id, total }) => {
    if (total > limit.value) throw new RangeError(`order ${id}`);
    return true;
  });
  const readers = [small.size, small.get(2).id, small.slice(1).sum((row) => row.id)];
  const seen = record(() =>
    readers.map((it) => it.rx.catch((error) => error.message).value).join(),
  );
  orders.get(3).total.value = 200;
  limit.value = 25;
  orders.delete(1);
  limit.value = 200;
  expect(seen).toEqual([
    "3,2,5",
    "order 3,order 3,order 3",
    "order 1,order 1,order 1",
    "order 3,order 3,order 3",
    "2,2,3",
  ]);
});

test("a callback may be a handle, and may give one", () => {
  const { orders } = keyedList();
  const [test, least] = [signal((row) => row.open), signal(15)];
  const keys = record(orders.filter(test).keys);
  test.value = (row) => least.lt(row.total);
  least.value = 25;
  expect(keys).toEqual([[1, 2], [1, 3], [1]]);
});

test("nothing runs until it is read, and edits that nobody reads cost nothing", () => {
  const keyOf = vi.fn((row) => row.id);
  const isOdd = vi.fn((row) => row.n % 2);
  const list = signal(rowsWith(upTo(10)));
  const orders = keyed(list, keyOf);
  const { size } = orders.filter(isOdd).sortBy(isOdd).groupBy(isOdd).get(1);
  orders.get(1).n.add(1);
  expect(isOdd).not.toHaveBeenCalled();
  expect(size.value).toBe(5);
  isOdd.mockClear();
  for (const n of upTo(1000)) list[0].n.value = n;
  expect(isOdd).not.toHaveBeenCalled();
  expect(size.value).toBe(6);
});

test("a sweep inside an effect settles, and stays current", () => {
  const { orders } = keyedList();
  const least = signal(0);
  const total = orders.filter((row) => row.total > least.value).sum((row) => row.total);
  const table = computed(() => sweep(least, [15, 25], total).map(({ output }) => output));
  const seen = record(() => [total.value, ...table.value]);
  orders.get(2).total.value = 26;
  expect(seen).toEqual([
    [60, 50, 30],
    [76, 76, 56],
  ]);
  expect(sweep(orders.get(1).total, [1], total)).toEqual([{ input: 1, output: 47 }]);
});

test("a selection that is first read in a transaction is right after the rollback", () => {
  const { list, orders } = keyedList();
  const extras = signal({ Oslo: [1] });
  const total = orders.sum((row) => row.total + (extras.value[row.city]?.length ?? 0));
  const attempt = () => {
    list[0].total.value = 0;
    extras.Oslo.push(2);
    throw new Error(`${total.value}`);
  };
  expect(() => transaction(attempt)).toThrow("34");
  expect(total.value).toBe(62);
});

describe("among 2,000 rows that are all watched, and joined to 2,000 others", () => {
  const length = 2000;
  let calls = 0;
  const counted = (callback) => (row) => (calls++, callback(row));
  const { list, orders } = keyedList(rowsWith(upTo(length)));
  const { orders: prices } = keyedList(rowsWith(upTo(length)));
  const least = signal(10);
  const valueOf = counted((row) => row.n * (prices.get(row.id).n.value ?? 1));
  const large = orders.filter(counted((row) => row.n >= least.value));
  const ranked = large.sortBy(valueOf);
  const groups = large.groupBy(counted((row) => row.id % 3));
  const readers = [ranked.slice(5).sum(valueOf), large.median(valueOf), ranked.slice(-5).keys];
  readers.push(
    groups.summarize((rows) => ({ most: rows.max(valueOf) })),
    ...orders,
  );
  for (const reader of readers) effect(() => void reader.value);
  // A member's first read waits for any edit.
  orders.get(0).n.value = 1;

  test.each([
    ["an edit", () => (orders.get(500).n.value = 9000)],
    ["an edit of a key", () => (orders.get(501).id.value = -1)],
    ["an edit in the other list", () => (prices.get(700).n.value = 1)],
    ["an insertion", () => list.unshift({ id: -2, n: 50 })],
    ["a removal", () => orders.delete(900)],
    ["a merge", () => orders.merge([{ id: -3, n: 70 }, ...structuredClone(list.value)])],
  ])("%s calls back for one row", (_, edit) => {
    calls = 0;
    edit();
    expect(calls).toBeLessThanOrEqual(7);
  });

  test("a slider tests each row, and passes on those that cross it", () => {
    calls = 0;
    least.value = 9;
    expect(calls - list.value.length).toBeLessThanOrEqual(7);
  });

  test.each([
    ["the list", orders],
    ["the other list", prices],
  ])("an edit in %s does not even check the handles of other rows", (_, rows) => {
    const other = rows.get(1200)[NODE];
    const { checkedAt } = other;
    rows.get(800).n.value = 3;
    expect([other.subs !== undefined, other.checkedAt]).toEqual([true, checkedAt]);
  });
});
