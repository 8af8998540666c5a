import { describe, expect, test } from "vitest";
import {
  batch,
  computed,
  effect,
  explain,
  linkedSignal,
  reactive,
  resource,
  signal,
} from "../../src/index.js";
import { keyed } from "../../src/rows/index.js";
import { collectGarbage } from "../support/gc.js";
import { record } from "../support/watching.js";
import { keyedList, rowsWith, someOrders } from "./support.js";

describe("a Row", () => {
  test("follows its key through moves, other objects, removal and return", () => {
    const { list, orders } = keyedList();
    const row = orders.get(2);
    const totals = record(row.total);
    list.reverse();
    list.value = someOrders();
    row.total.value = 11;
    row.value = { id: 2, total: 12 };
    expect(list.value.map(({ total }) => total)).toEqual([30, 12, 20]);
    expect([orders.delete(2), orders.delete(2)]).toEqual([true, false]);
    expect(orders.add({ id: 2, total: 13 })).toBe(row);
    expect(totals).toEqual([10, 11, 12, undefined, 13]);
  });

  test("refuses a write while there is no such row", () => {
    const { list, orders } = keyedList();
    expect(() => (orders.get(9).total.value = 1)).toThrow('Cannot set "total" of undefined');
    expect(() => (orders.get(9).value = { id: 9 })).toThrow("key 9: there is none");
    expect(() => (orders.filter((row) => row.open).get(3).total.value = 1)).toThrow(TypeError);
    expect(() => (orders.get(1).value = { id: 2 })).toThrow("Two rows have the key 2");
    expect(() => (orders.get(1).value = undefined)).toThrow("must be an object");
    expect(list.value).toEqual(someOrders());
  });

  test("refuses a class's command while there is no such row, and lets its query wait", () => {
    class Account {
      constructor(id) {
        this.id = id;
        this.balance = 0;
      }
      deposit(amount) {
        this.balance += amount;
      }
      label() {
        return `#${this.id}`;
      }
    }
    const { orders: accounts } = keyedList([new Account(1)]);
    expect(() => accounts.get(2).deposit(5)).toThrow("nothing was found");
    const label = accounts.get(2).label();
    accounts.add(new Account(2));
    expect([label.value, accounts.get(2).balance.value]).toEqual(["#2", 0]);
  });

  test("wakes the readers of one member alone", () => {
    const { list, orders } = keyedList([{ id: 1, n: 0, tags: ["a"] }, { id: 2 }]);
    const [tags, whole] = [record(orders.get(1).tags), record(orders.get(1))];
    orders.get(1).n.value = 1;
    orders.get(2).n.value = 1;
    list.unshift({ id: 0 });
    expect([tags.length, whole.length]).toEqual([1, 2]);
  });

  test("follows an edit of a key, also inside the batch", () => {
    const { orders } = keyedList();
    const [from, to] = [orders.get(1), orders.get(7)];
    const seen = record(() => [from.city.value, to.city.value]);
    batch(() => {
      from.id.value = 7;
      expect([from.value, to.total.value]).toEqual([undefined, 30]);
    });
    expect(seen).toEqual([
      ["Oslo", undefined],
      [undefined, "Oslo"],
    ]);
  });

  test("takes commands, mutate, update and delete", () => {
    class Cart {
      id = 1;
      items = [];
      note = "x";
      put(item) {
        this.items.push(item);
      }
      get count() {
        return this.items.length;
      }
    }
    const { list, orders } = keyedList([new Cart()]);
    const [cart, counts] = [orders.get(1), record(orders.sum((row) => row.count))];
    cart.put("a");
    cart.items.push("b");
    cart.mutate((row) => row.put("c"));
    delete cart.note;
    expect(list.value).toEqual([{ id: 1, items: ["a", "b", "c"] }]);
    cart.update((row) => ({ ...row, count: 9 }));
    expect(counts).toEqual([0, 1, 2, 3, 9]);
  });

  test("from a loop stays usable after it has left the selection", () => {
    const { list, orders } = keyedList();
    for (const row of orders.filter(({ open }) => open)) {
      row.open.value = false;
      row.total.value = 0;
    }
    expect(list.value.map(({ total }) => total)).toEqual([0, 0, 20]);
    const counts = record(() => [...orders].length);
    orders.get(1).total.value = 5;
    orders.delete(1);
    expect(counts).toEqual([3, 2]);
  });
});

describe("keys", () => {
  test("compare as in a Map", () => {
    const day = new Date(0);
    const { orders } = keyedList([1, "1", NaN, 0, "", false, day].map((id, n) => ({ id, n })));
    const found = [1, "1", NaN, -0, "", false, day, new Date(0), undefined];
    expect(found.map((key) => orders.get(key).n.value)).toEqual([
      0,
      1,
      2,
      3,
      4,
      5,
      6,
      undefined,
      undefined,
    ]);
    expect(orders.get(day)).toBe(orders.get(day));
  });

  test("may be handles", () => {
    const { orders } = keyedList();
    const chosen = signal(1);
    const seen = record(() => [orders.get(chosen).total.value, orders.has(chosen).value]);
    chosen.value = 2;
    orders.get(chosen).total.value = 5;
    orders.delete(chosen);
    expect(seen).toEqual([
      [30, true],
      [10, true],
      [5, true],
      [undefined, false],
    ]);
  });

  test("may come from a function that reads a handle", () => {
    const name = signal("id");
    const orders = keyed(signal(someOrders()), (row) => row[name.value]);
    const cities = record(orders.get(1).city);
    batch(() => {
      name.value = "total";
      expect([orders.get(1).value, orders.keys.value]).toEqual([undefined, [30, 10, 20]]);
    });
    expect(cities).toEqual(["Oslo", undefined]);
  });

  test.each([
    [{ id: 2 }, "Two rows have the key 2"],
    [{ total: 1 }, 'has no key "id": {total: 1}'],
    [{ id: null }, 'has no key "id"'],
    [null, "must be an object, got null"],
  ])(
    "%j is refused by add and merge, and by any other route makes readers throw",
    (bad, message) => {
      const { list, orders } = keyedList();
      expect(() => orders.add(bad)).toThrow(message);
      expect(() => orders.merge([{ id: 2, total: 0 }, bad])).toThrow(message);
      expect(() => orders.merge([{ id: 2, total: 0 }, bad], { keepOthers: true })).toThrow(message);
      expect(list.value).toEqual(someOrders());
      const readers = [orders.get(1).total, orders.size, orders.sum((row) => row.total)];
      expect(readers.map((it) => it.value)).toEqual([30, 3, 60]);
      list.push(bad);
      for (const reader of readers) expect(() => reader.value).toThrow(message);
      list.pop();
      expect(readers.map((it) => it.value)).toEqual([30, 3, 60]);
      list.push(bad);
      orders.merge([{ id: 1, total: 4 }]);
      expect(readers.map((it) => it.value)).toEqual([4, 1, 4]);
    },
  );

  test.each([true, false])(
    "that are edited to clash make another row throw, watched: %s",
    (isWatched) => {
      const { list, orders } = keyedList();
      const total = orders.get(1).total.rx.catch((error) => error.message);
      if (isWatched) record(total);
      const seen = [total.value];
      for (const id of [3, 2, 1, 5]) seen.push(((list[1].id.value = id), total.value));
      expect(seen).toEqual([30, "Two rows have the key 3", 30, "Two rows have the key 1", 30]);
    },
  );
});

describe("the source", () => {
  test("may be a view, a member, or a member of a Row", () => {
    const view = reactive(someOrders());
    const state = signal({ orders: someOrders() });
    const { orders: shops } = keyedList([{ id: 1, orders: someOrders() }]);
    for (const source of [view, state.orders, shops.get(1).orders]) {
      const orders = keyed(source, "id");
      const totals = record(orders.sum((row) => row.total));
      orders.get(1).total.value = 0;
      orders.add({ id: 4, total: 1 });
      orders.delete(2);
      orders.merge([{ id: 4, total: 2 }]);
      source.push({ id: 5, total: 1 });
      expect(totals).toEqual([60, 30, 31, 21, 2, 3]);
    }
  });

  test("may be undefined, or frozen, and then a write gives it a new array", async () => {
    const loading = resource({ loader: async () => someOrders() });
    const sizes = record(keyed(loading.data, "id").size);
    await loading.ready();
    expect(sizes).toEqual([0, 3]);
    for (const first of [undefined, null, Object.freeze([])]) {
      const lists = [signal(first), signal(first)];
      keyed(lists[0], "id").add({ id: 1 });
      keyed(lists[1], "id").merge([{ id: 1 }]);
      expect(lists.map(({ value }) => value)).toEqual([[{ id: 1 }], [{ id: 1 }]]);
    }
  });

  test.each([
    ["read-only", (list) => list.asReadonly()],
    ["a derived value", (list) => computed(() => list.value)],
    ["a derived value", (list) => list.filter(() => true)],
  ])("that is %s is followed, and refuses writes", (kind, derive) => {
    const list = signal(someOrders());
    const orders = keyed(derive(list), "id");
    const totals = record(() => [orders.get(1).total.value, orders.sum((row) => row.total).value]);
    list[0].total.value = 31;
    expect(totals).toEqual([
      [30, 60],
      [31, 61],
    ]);
    const writes = [
      () => (orders.get(1).total.value = 0),
      () => (orders.get(1).value = { id: 1 }),
      () => orders.get(1).mutate(() => {}),
      () => orders.add({ id: 4 }),
      () => orders.delete(1),
      () => orders.merge([]),
    ];
    for (const write of writes) expect(write).toThrow(kind);
    expect(list.value.map(({ total }) => total)).toEqual([31, 10, 20]);
  });

  test("is looked at again after notify", () => {
    const { list, orders } = keyedList();
    const seen = record(() => [orders.get(1).total.value, orders.keys.value]);
    list.value[0].total = 1;
    list.value.pop();
    list.notify();
    expect(seen.at(-1)).toEqual([1, [1, 2]]);
  });

  test("of the wrong kind is named", () => {
    expect(() => keyed([], "id")).toThrow("a handle on an array, or a reactive array, got Array");
    expect(() => keyed(signal([]))).toThrow("a name or a function, got undefined");
    expect(() => keyed(signal(new Map()), "id").size.value).toThrow("an array, got Map");
    expect(() => keyedList().orders.filter("open")).toThrow("filter's argument must be a function");
    expect(() => keyedList().orders.slice("1").size.value).toThrow("a number, got string");
  });

  test("takes very many rows at once", () => {
    const { list, orders } = keyedList([{ id: "a" }, { id: "z" }]);
    const keys = record(orders.keys);
    orders.merge([{ id: "a" }, ...rowsWith(Array(12_000).fill(0)), { id: "z" }]);
    expect(keys.at(-1)).toEqual(list.value.map(({ id }) => id));
    expect(keys.at(-1)).toHaveLength(12_002);
  });

  test("keeps its order through many insertions at one place", () => {
    const { list, orders } = keyedList();
    const keys = record(orders.filter(() => true).keys);
    for (let id = 4; id < 200; id++) list.splice(2, 0, { id });
    expect(keys.at(-1)).toEqual(list.value.map(({ id }) => id));
  });
});

test.each([
  ["reactive", (shop) => reactive(shop), (shop) => () => shop.total()],
  ["signal", (shop) => signal(shop), (shop) => shop.total()],
])("a class may keep its rows in a field, under %s", (_, wrap, totalOf) => {
  class Shop {
    list = signal(someOrders());
    orders = keyed(this.list, "id");
    total() {
      return this.orders.sum((row) => row.total).value;
    }
    place(id) {
      this.orders.add({ id, total: 1 });
    }
    waive(id) {
      this.orders.get(id).total.value = 0;
    }
  }
  const shop = wrap(new Shop());
  const totals = record(totalOf(shop));
  shop.place(4);
  shop.orders.delete(1);
  shop.waive(2);
  expect(totals).toEqual([60, 61, 31, 21]);
});

test("explain names each step", () => {
  const list = signal(someOrders(), { name: "list" });
  const isOpen = (row) => row.open;
  const totalOf = (row) => row.total;
  expect(explain(keyed(list, "id").filter(isOpen).sum(totalOf)).split("\n")).toEqual([
    'keyed(list, "id").filter(isOpen).sum(totalOf) = 40',
    '└─ keyed(list, "id").filter(isOpen) = "2 rows"',
    expect.stringMatching(/^ {3}└─ keyed\(list, "id"\) = \[/),
    expect.stringMatching(/^ {6}└─ list = \[/),
  ]);
});

test("explain shows the list behind a Row, watched or not", () => {
  const row = keyed(signal([{ id: 1 }], { name: "list" }), "id").get(1);
  const lines = [
    'keyed(list, "id").get(1) = {id: 1}',
    '└─ keyed(list, "id") = [{id: 1}]',
    "   └─ list = [{id: 1}]",
  ];
  expect(explain(row).split("\n")).toEqual(lines);
  record(row);
  expect(explain(row).split("\n")).toEqual(lines);
});

describe.each([
  ["a linked signal", (source) => linkedSignal(() => [...source.value])],
  ["a member of one", (source) => linkedSignal(() => ({ all: [...source.value] })).all],
])("%s that shares its rows with its source", (_, draftOf) => {
  test.each([
    ["a write to a Row", (orders) => (orders.get(2).total.value = 11)],
    ["a write to a selection's Row", (orders) => orders.slice(1).get(2).total.set(11)],
    ["a command", (orders) => orders.get(2).tags.push("late")],
    ["mutate", (orders) => orders.get(2).mutate((row) => row.total++)],
    ["merge", (orders) => orders.merge([{ id: 2, total: 11 }], { keepOthers: true })],
  ])("is not reset by %s, but by a new source", (_, edit) => {
    const source = signal(someOrders().map((row) => ({ ...row, tags: [] })));
    const orders = keyed(draftOf(source), "id");
    const keys = record(orders.keys);
    const before = structuredClone(source.value[1]);
    orders.delete(3);
    edit(orders);
    expect(orders.get(2).value).not.toEqual(before);
    source.value = [{ id: 9 }];
    expect(keys).toEqual([[1, 2, 3], [1, 2], [9]]);
  });
});

test("what is dropped is collected while its list, its table and what it read live on", async () => {
  const { list, orders } = keyedList();
  const least = signal(0);
  const held = orders.get(3).total;
  const use = (all) => {
    const token = { least };
    const some = all.filter((row) => row.total > token.least.value && orders.has(row.id).value);
    const summary = some.groupBy((row) => row.city).summarize((rows) => ({ n: rows.size }));
    const handles = [some.sortBy((row) => row.total).slice(0, 1).keys, summary, all.get(1)];
    effect(() => handles.forEach((it) => it.value)).dispose();
    return [token, ...handles].map((it) => new WeakRef(it));
  };
  const dropped = [...use(keyed(list, "id")), ...use(orders)];
  await collectGarbage();
  expect(dropped.map((ref) => ref.deref() === undefined)).not.toContain(false);
  expect(orders.get(3).total).toBe(held);
});
