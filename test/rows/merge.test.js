import { deepStrictEqual } from "node:assert";
import Big from "big.js";
import Decimal from "decimal.js";
import { describe, expect, test } from "vitest";
import { createHistory, reactive, signal, unrecorded } from "../../src/index.js";
import { holdsProxy } from "../support/data.js";
import { record } from "../support/watching.js";
import { chance, keyedList, rowsWith, seeds, someOrders } from "./support.js";

class Point {
  constructor(x) {
    this.x = x;
  }
}

const richRow = (id) => ({
  id,
  address: { city: "Oslo", zip: 1 },
  lines: [{ sku: "a" }, { sku: "c" }],
  seen: new Map([["a", { n: 1 }]]),
  tags: new Set(["x"]),
  due: new Date(5),
  bytes: new Uint8Array([1]),
  price: new Decimal("1.5"),
  tax: new Big("0.2"),
  at: new Point(1),
  n: NaN,
});

function objectsIn(root) {
  const found = new Set([root]);
  for (const object of found) {
    const inside = object instanceof Map ? [...object.values()] : Object.values(object);
    for (const child of inside) if (typeof child === "object" && child !== null) found.add(child);
  }
  return found;
}

test("equal rows write nothing", () => {
  const { list, orders } = keyedList([richRow(1), richRow(2)]);
  const [wakes, history] = [record(list), createHistory([list])];
  orders.merge([richRow(1), richRow(2)]);
  orders.merge(list);
  expect([wakes.length, history.canUndo.value]).toEqual([1, false]);
});

test.each([
  ["address", (row) => (row.address.zip = 2)],
  ["address", (row) => delete row.address.zip],
  ["address", (row) => (row.address = [1])],
  ["lines", (row) => row.lines.splice(1, 0, { sku: "b" })],
  ["lines", (row) => row.lines.shift()],
  ["seen", (row) => row.seen.set("b", {}).get("a").n++],
  ["seen", (row) => row.seen.clear()],
  ["tags", (row) => row.tags.add("y")],
  ["due", (row) => row.due.setTime(6)],
  ["bytes", (row) => row.bytes[0]++],
  ["price", (row) => (row.price = row.price.add(1))],
  ["tax", (row) => (row.tax = row.tax.add(1))],
  ["at", (row) => row.at.x++],
  ["n", (row) => (row.n = undefined)],
])("a change of %s wakes its readers alone, aliases nothing, and is one step", (name, edit) => {
  const { list, orders } = keyedList([richRow(1)]);
  const [row] = list.value;
  const wakes = Object.keys(row).map((key) => [key, record(orders.get(1).getattr(key))]);
  const history = createHistory([list]);
  const given = [richRow(1), richRow(2)];
  edit(given[0]);
  orders.merge(given);
  expect(list.value).toStrictEqual(given);
  expect(list.value[0]).toBe(row);
  expect(wakes.filter(([, seen]) => seen.length > 1).map(([key]) => key)).toEqual([name]);
  const ours = objectsIn(list.value);
  expect([...objectsIn(given)].filter((object) => ours.has(object))).toEqual([]);
  history.undo();
  expect(list.value).toStrictEqual([richRow(1)]);
});

test("inside a row, the objects that stay are kept, and instances are replaced whole", () => {
  const { list, orders } = keyedList([richRow(1)]);
  const { address, lines, price } = list.value[0];
  const [first, last] = lines;
  const cities = record(orders.get(1).address.city);
  const given = { ...richRow(1), address: { city: "Oslo", zip: 2 }, price: new Decimal(2) };
  given.lines.splice(1, 0, { sku: "b" });
  orders.merge([given]);
  expect([address.zip, lines.indexOf(first), lines.indexOf(last)]).toEqual([2, 0, 2]);
  expect([cities, String(price)]).toEqual([["Oslo"], "1.5"]);
});

test("keepOthers updates in place and appends", () => {
  const { list, orders } = keyedList();
  orders.merge([{ id: 9 }, { id: 2, total: 1 }], { keepOthers: true });
  const [first, , third] = someOrders();
  expect(list.value).toEqual([first, { id: 2, total: 1 }, third, { id: 9 }]);
});

test("frozen rows that are given become writable copies, and those in the list are replaced", () => {
  const frozen = (id, n) => Object.freeze({ id, inner: Object.freeze({ n }) });
  const { list, orders } = keyedList([frozen(1, 1), frozen(2, 1), frozen(3, 1)]);
  const [same] = list.value;
  orders.merge([frozen(1, 1), frozen(2, 2), frozen(3, 1), frozen(4, 1)]);
  orders.merge([frozen(3, 3)], { keepOthers: true });
  orders.get(4).inner.n.value = 4;
  expect(list.value.map(({ inner }) => inner.n)).toEqual([1, 2, 3, 4]);
  expect(list.value[0]).toBe(same);
});

test("a row of a class keeps its object and class, and constants keep their identity", () => {
  class Status {
    static OPEN = new Status();
    static PAID = new Status();
  }
  class Order {
    constructor(id, status) {
      Object.assign(this, { id, status });
    }
  }
  const { list, orders } = keyedList([new Order(1, Status.OPEN)]);
  const [row] = list.value;
  const given = [new Order(1, Status.PAID), new Order(2, Status.OPEN)];
  orders.merge(given);
  expect(list.value).toStrictEqual(given);
  expect([list.value[0] === row, list.value[1] === given[1]]).toEqual([true, false]);
  expect(list.value.map(({ status }) => status === Status.PAID)).toEqual([true, false]);
  expect(list.value[1].status).toBe(Status.OPEN);
});

test("a row with hidden state is taken as it is", () => {
  class Secret {
    id = 1;
    #n;
    constructor(n) {
      this.#n = n;
    }
    get n() {
      return this.#n;
    }
  }
  const { orders } = keyedList([new Secret(1)]);
  const sums = record(orders.sum((row) => row.n));
  orders.merge([new Secret(2)]);
  expect(sums).toEqual([1, 2]);
});

test.each([{}, { keepOthers: true }])(
  "an object that rows share is not edited for one, with %j",
  (options) => {
    const tags = [];
    const { list, orders } = keyedList([
      { id: 1, tags },
      { id: 2, tags },
    ]);
    orders.merge(
      [{ id: 1, tags: ["x"] }, ...(options.keepOthers ? [] : [{ id: 2, tags: [] }])],
      options,
    );
    expect(list.value).toEqual([
      { id: 1, tags: ["x"] },
      { id: 2, tags: [] },
    ]);
  },
);

test("what is given may hold the list's own objects, views and cycles", () => {
  const { list, orders } = keyedList([
    { id: 1, at: { x: 1 } },
    { id: 2, at: { x: 2 } },
  ]);
  const [one, two] = reactive(list.value);
  const given = [
    { id: 1, at: two.at },
    { id: 2, at: one.at },
  ];
  orders.merge(given);
  for (const rows of [given, list.value]) expect(rows.map(({ at }) => at.x)).toEqual([2, 1]);
  expect(holdsProxy(list.value)).toBe(false);

  const ring = () => {
    const rows = [{ id: 1 }, { id: 3 }];
    rows.forEach((row, at) => (row.next = rows[1 - at]));
    return rows;
  };
  orders.merge(ring());
  const wakes = record(list);
  orders.merge(ring());
  expect([list.value[0].next === list.value[1], list.value[1].next === list.value[0]]).toEqual([
    true,
    true,
  ]);
  expect(wakes).toHaveLength(1);
});

test("a member that holds a signal keeps it, and __proto__ is a member like any other", () => {
  const n = signal(1);
  const { list, orders } = keyedList([{ id: 1, n }]);
  orders.merge(JSON.parse('[{"id":1,"n":2,"__proto__":{"x":1}},{"id":2,"__proto__":{"x":1}}]'));
  expect([n.value, list.value[0].n === n]).toEqual([2, true]);
  for (const row of list.value)
    expect([row.x, Object.hasOwn(row, "__proto__")]).toEqual([undefined, true]);
});

test("a write that is refused halfway leaves the list as it was", () => {
  const locked = Object.defineProperty({ id: 2 }, "n", { value: 1, enumerable: true });
  const { list, orders } = keyedList([{ id: 1, n: 1 }, locked, { id: 3, n: 1 }]);
  expect(() => orders.merge([1, 2, 3].map((id) => ({ id, n: 2 })))).toThrow('Cannot change "n"');
  expect(list.value.map(({ n }) => n)).toEqual([1, 1, 1]);
});

test("a long list may be shuffled", () => {
  const { list, orders } = keyedList(rowsWith(Array(3000).fill(0)));
  const keys = record(orders.keys);
  const given = chance(1).shuffled(structuredClone(list.value));
  orders.merge(given);
  expect([list.value, keys[1]]).toEqual([given, given.map(({ id }) => id)]);
});

describe("undo around a refetch", () => {
  const cases = {
    "that inserts and reorders": [
      (orders) => (orders.get(2).n.value = "mine"),
      [
        [9, 0],
        [3, 0],
        [2, "mine"],
        [1, 0],
      ],
      [
        [9, 0],
        [3, 0],
        [2, 0],
        [1, 0],
      ],
    ],
    "that changes the same member": [
      (orders) => (orders.get(2).n.value = "mine"),
      [
        [1, 0],
        [2, "theirs"],
        [3, 0],
      ],
      [
        [1, 0],
        [2, "theirs"],
        [3, 0],
      ],
    ],
    "that deletes the edited row": [
      (orders) => (orders.get(2).n.value = "mine"),
      [
        [1, 0],
        [3, 0],
      ],
      [
        [1, 0],
        [3, 0],
      ],
    ],
    "that moves an added row": [
      (orders) => orders.add({ id: 4, n: 0 }),
      [
        [4, 1],
        [1, 0],
        [2, 0],
        [3, 0],
        [5, 0],
      ],
      [
        [1, 0],
        [2, 0],
        [3, 0],
        [5, 0],
      ],
    ],
    "that inserts before a deleted row": [
      (orders) => orders.delete(2),
      [
        [9, 0],
        [1, 0],
        [3, 0],
      ],
      [
        [9, 0],
        [1, 0],
        [2, 0],
        [3, 0],
      ],
    ],
    "that brings a deleted row back": [
      (orders) => orders.delete(2),
      [
        [2, 1],
        [1, 0],
        [3, 0],
      ],
      [
        [2, 1],
        [1, 0],
        [3, 0],
      ],
    ],
    "that takes a key which was given up": [
      (orders) => (orders.get(2).id.value = 7),
      [
        [1, 0],
        [7, 0],
        [3, 0],
        [2, 1],
      ],
      [
        [1, 0],
        [7, 0],
        [3, 0],
        [2, 1],
      ],
    ],
    "after the user's own merge": [
      (orders) => orders.merge([3, 1, 4].map((id) => ({ id, n: 0 }))),
      [
        [9, 0],
        [3, 0],
        [1, 0],
        [4, 0],
      ],
      [
        [9, 0],
        [1, 0],
        [2, 0],
        [3, 0],
      ],
    ],
  };
  const toRows = (pairs) => pairs.map(([id, n]) => ({ id, n }));

  test.each(Object.keys(cases))("%s", (name) => {
    const [edit, fetched, undone] = cases[name];
    const { list, orders } = keyedList([1, 2, 3].map((id) => ({ id, n: 0 })));
    const history = createHistory([list]);
    edit(orders);
    unrecorded(() => orders.merge(toRows(fetched)));
    history.undo();
    expect(orders.rows.value).toEqual(toRows(undone));
    history.redo();
    const byId = (rows) => rows.toSorted((a, b) => a.id - b.id);
    expect(byId(orders.rows.value)).toEqual(byId(toRows(fetched)));
  });

  test.each(seeds(20))(
    "repeats no key, and neither moves nor takes back the server's values, seed %d",
    (seed) => {
      const { below, pick, shuffled } = chance(seed);
      const newRow = (id) => ({ id, own: id, mine: `${id}:`, theirs: 0 });
      const { list, orders } = keyedList([0, 1, 2, 3].map(newRow));
      const history = createHistory([list]);
      let served = new Map();
      const freeKey = () => shuffled([...Array(8).keys()]).find((id) => !orders.has(id).value);
      const withRow = (edit) => () => orders.size.value > 0 && edit(pick([...orders]));
      const withKey = (edit) => () => freeKey() !== undefined && edit(freeKey());
      const steps = [
        withRow((row) => (row.mine.value = `${row.own.value}:${below(99)}`)),
        withRow((row) => orders.delete(row.id.value)),
        withKey((id) => withRow((row) => (row.id.value = id))()),
        withKey((id) => orders.add(newRow(id))),
        () => orders.merge(shuffled(structuredClone(list.value))),
        () => list.reverse(),
        ...Array(3).fill(() => history.undo()),
        ...Array(2).fill(() => history.redo()),
        ...Array(2).fill(() => {
          const rows = structuredClone(list.value).filter(() => below(5) > 0);
          withKey((id) => rows.splice(below(rows.length), 0, newRow(id)))();
          for (const row of rows) row.theirs += below(2);
          unrecorded(() => orders.merge(below(3) === 0 ? shuffled(rows) : rows));
          served = new Map(list.value.map((row) => [row, row.theirs]));
        }),
      ];
      for (let step = 0; step < 80; step++) {
        pick(steps)();
        deepStrictEqual(orders.rows.value, list.value);
        for (const row of list.value) {
          deepStrictEqual(
            [row.mine.split(":")[0], row.theirs],
            [`${row.own}`, served.get(row) ?? row.theirs],
          );
        }
      }
      expect(new Set(orders.keys.value).size).toBe(list.value.length);
    },
  );
});
