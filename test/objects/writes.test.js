import { describe, expect, test } from "vitest";
import {
  batch,
  computed,
  deepEqual,
  linkedSignal,
  reactive,
  signal,
  trigger,
} from "../../src/index.js";
import { holdsProxy } from "../support/data.js";
import { record } from "../support/watching.js";

class Person {
  constructor(name, age) {
    Object.assign(this, { name, age });
  }
  greet() {
    return `${this.name} is ${this.age}`;
  }
}

test("both forms of assignment change the user's object, and update a method's result", () => {
  const raw = new Person("Alice", 30);
  const person = signal(raw);
  const seen = record(person.greet());
  person.name = "Bob";
  person.age.value = 35;
  expect(seen).toEqual(["Alice is 30", "Bob is 30", "Bob is 35"]);
  expect(raw).toEqual(new Person("Bob", 35));
});

test("indexes, lengths, entries and deletes, at any depth", () => {
  const state = signal({ list: [1, 2, 3], map: new Map(), config: { theme: "dark" }, gone: 1 });
  const [keys, last] = [record(state.rx.len()), record(state.list[-1])];
  state.list[0] = 9;
  state.list[-1].value = 7;
  state.list.length = 2;
  state.list.setitem(2, signal(5));
  state.map.setitem("k", { n: 1 });
  state.map.getitem("k").n.value++;
  delete state.config.theme;
  delete state.gone;
  expect(state.value).toStrictEqual({
    list: [9, 2, 5],
    map: new Map([["k", { n: 2 }]]),
    config: {},
  });
  expect([keys, last]).toEqual([
    [4, 3],
    [3, 7, 2, 5],
  ]);
});

test("a field that holds a signal is written through", () => {
  const rate = signal(1);
  const raw = { rate, list: signal([1]) };
  const cart = signal(raw);
  const [rates, wholes] = [record(cart.rate), record(cart)];
  cart.rate = 2;
  reactive(raw).rate = 3;
  cart.list[0] = 5;
  expect(raw.rate).toBe(rate);
  expect([rates, wholes.length, raw.list.value]).toEqual([[1, 2, 3], 4, [5]]);
});

test("members of a linked signal are writable", () => {
  const draft = linkedSignal(() => ({ title: "a", extra: 1 }));
  draft.title = "b";
  delete draft.extra;
  expect(draft.value).toStrictEqual({ title: "b" });
});

describe("a write that cannot happen throws and changes nothing", () => {
  const getterOnly = {
    get a() {
      return 1;
    },
  };
  test.each([
    ["frozen", () => Object.freeze({ a: 1 }), (x) => (x.a = 2), /frozen/],
    ["deleting from frozen", () => Object.freeze({ a: 1 }), (x) => delete x.a, /frozen/],
    ["a new key in sealed", () => Object.seal({ a: 1 }), (x) => (x.b = 2), /no new keys/],
    ["a frozen array", () => Object.freeze([1, 2]), (x) => x.shift(), /frozen/],
    ["a sealed array", () => Object.seal([1, 2]), (x) => x.shift(), /sealed/],
    ["a getter alone", () => getterOnly, (x) => (x.a = 2), /no setter/],
    ["through null", () => ({ a: null }), (x) => (x.a.b = 2), /"b" of null/],
    ["a string", () => "ab", (x) => (x[0] = "c"), /of string/],
    ["before the start", () => [1], (x) => (x[-2] = 2), /length is 1/],
    ["past a typed array's end", () => new Uint8Array(1), (x) => (x[1] = 2), /out of range/],
    ["a derived value", () => ({ a: 1 }), (x) => (computed(() => x.value).a = 2), /derived/],
    [
      "what a call has made",
      () => [{ a: 1 }],
      (x) => (x.map((it) => ({ ...it }))[0].a = 2),
      /derived/,
    ],
    [
      "a read-only view",
      () => ({ a: { b: 1 } }),
      (x) => (x.asReadonly().a.b.value = 2),
      /read-only/,
    ],
    ["deleting in a read-only view", () => ({ a: 1 }), (x) => delete x.asReadonly().a, /read-only/],
    [
      "a read-only view's mutate",
      () => ({ a: 1 }),
      (x) => x.asReadonly().mutate((v) => v.a++),
      /read-only/,
    ],
    [
      "a signal that holds a computed",
      () => ({ a: 1 }),
      (x) => (signal(computed(() => x.value)).a = 2),
      /derived/,
    ],
    [
      "a field that holds a read-only view",
      () => ({ a: 1 }),
      (x) => (signal({ v: x.asReadonly() }).v.a = 2),
      /read-only/,
    ],
  ])("%s", (_, make, write, message) => {
    const s = signal(make());
    const seen = record(s);
    expect(() => write(s)).toThrow(message);
    expect(seen).toEqual([make()]);
  });
});

test("no key reaches a prototype", () => {
  const attempts = [
    (x) => (x.__proto__.polluted = 1),
    (x) => x.getattr("__proto__").setattr("polluted", 1),
    (x) => x.getitem("constructor").getitem("prototype").setitem("polluted", 1),
    (x) => x.getattr("constructor").setattr("polluted", 1),
    (x) => (reactive(x.value).__proto__.polluted = 1),
  ];
  for (const attempt of attempts) expect(() => attempt(signal({}))).toThrow(TypeError);
  expect([{}.polluted, Object.polluted]).toEqual([undefined, undefined]);

  for (const wrap of [signal, reactive]) {
    const raw = {};
    wrap(raw).__proto__ = { admin: true };
    expect([raw.admin, Object.keys(raw)]).toEqual([undefined, ["__proto__"]]);
  }
});

describe("never stale", () => {
  test("a computed that returns the same object, and what hangs off it", () => {
    const state = signal({ user: { name: "a" } });
    const same = computed(() => state.value.user);
    const again = computed(() => same.value, { equals: () => true });
    const seen = [
      same.name,
      again.pipe((user) => user.name),
      computed(() => again.value.name),
      state.asReadonly().user.name,
    ].map(record);
    state.user.name = "b";
    expect(seen).toEqual(Array(4).fill(["a", "b"]));
  });

  test("an equal container of changed objects", () => {
    const list = signal([{ n: 1 }], { equals: deepEqual });
    const copy = computed(() => [...list.value], { equals: deepEqual });
    const seen = record(() => copy.value[0].n);
    list[0].n = 2;
    expect(seen).toEqual([1, 2]);
  });

  test("handles and views on one object see each other's writes", () => {
    const raw = { inner: { n: 1 } };
    const [a, b, view] = [signal(raw), signal(raw.inner), reactive(raw)];
    const seen = [a.inner.n, b.n, () => view.inner.n, () => a.value.inner.n].map(record);
    a.inner.n = 2;
    b.n = 3;
    view.inner.n = 4;
    expect(seen).toEqual(Array(4).fill([1, 2, 3, 4]));
  });

  test("a view that is held while its array is replaced", () => {
    const raw = { items: [{ n: 1 }] };
    const view = reactive(raw);
    const [item] = view.items;
    view.items = [...view.items, { n: 5 }];
    const seen = record(signal(raw).pipe(({ items }) => items[0].n));
    item.n = 2;
    expect(seen).toEqual([1, 2]);
  });

  test("an element that a query found, changed through its own view", () => {
    const todos = signal([{ id: 1, done: false }]);
    const seen = record(todos.filter((todo) => todo.done).length);
    reactive(todos.find((todo) => todo.id === 1).value).done = true;
    expect(seen).toEqual([0, 1]);
  });

  test.each([
    ["mutate", (s, change) => s.mutate(change)],
    ["notify", (s, change) => (change(s.value), s.notify())],
    ["update()", (s, change) => (change(s.value), s.update())],
    ["trigger", (s, change) => trigger(() => change(s.value))],
  ])("raw changes after %s", (_, apply) => {
    const raw = { a: { list: [{ n: 1 }] }, other: 0 };
    const s = signal(raw);
    const item = reactive(raw.a.list[0]);
    const seen = [s.a.list[0].n, () => item.n, s.a.list.length, s.a.pipe((a) => a.list.length)].map(
      record,
    );
    const sibling = record(s.other);
    apply(s, (value) => value.a.list.push({ n: value.a.list[0].n++ }));
    expect([seen, sibling]).toEqual([Array(4).fill([1, 2]), [0]]);
  });

  test("a member's own notify, and a write that follows an unreported change", () => {
    const s = signal({ n: 1 });
    const seen = record(s.n);
    s.value.n = 2;
    s.n.notify();
    s.value.n = 3;
    const late = record(() => reactive(s.peek()).n);
    s.n = 2;
    expect([seen, late]).toEqual([
      [1, 2],
      [3, 2],
    ]);
  });
});

describe("fine-grained", () => {
  test("a write wakes the field's readers and its containers', and no sibling's", () => {
    const state = signal({
      a: { x: 1, y: { z: 1 } },
      b: { x: 1 },
      map: new Map([
        ["p", {}],
        ["q", {}],
      ]),
    });
    const readers = {
      root: state,
      a: state.a,
      ax: state.a.x,
      ay: state.a.y,
      b: state.b,
      p: state.map.get("p"),
      size: state.map.size,
    };
    const seen = Object.entries(readers).map(([name, handle]) => [name, record(handle)]);
    const woken = () => seen.filter(([, runs]) => runs.splice(1).length > 0).map(([name]) => name);
    state.a.x = 2;
    expect(woken()).toEqual(["root", "a", "ax"]);
    state.map.set("q", {});
    expect(woken()).toEqual(["root"]);
    state.a.x = 2;
    expect(woken()).toEqual([]);
  });

  test("a removed element no longer wakes its array", () => {
    const list = reactive([{ n: 1 }]);
    const [item] = list;
    const seen = record(signal(list));
    list.pop();
    item.n = 2;
    expect(seen).toHaveLength(2);
  });

  test("a field changed and changed back in a batch wakes no reader of it", () => {
    const view = reactive({ n: 1 });
    const seen = record(() => view.n);
    batch(() => [2, 1].forEach((n) => (view.n = n)));
    expect(seen).toEqual([1]);
  });
});

test("wrapping looks at nothing", () => {
  let looks = 0;
  const rows = new Proxy([{ n: 1 }], {
    get: (target, key) => (key === "0" && looks++, target[key]),
  });
  const seen = record(signal(rows).length);
  expect([seen, reactive(rows).length, looks]).toEqual([[1], 1, 0]);
});

describe("no proxy ends up in the user's data", () => {
  class Box {
    constructor(content) {
      this.content = content;
    }
  }
  test.each([
    ["a view", (item) => item],
    ["an array", (item) => [[item]]],
    ["an instance", (item) => new Box(item)],
    ["a Map's key and value", (item) => new Map([[item, item]])],
    ["a Set", (item) => new Set([item])],
    ["frozen containers", (item) => ({ a: Object.freeze({ list: Object.freeze([item]) }) })],
    ["a cycle", (item) => ((box) => Object.assign(box, { box }))({ item })],
    [
      "a container that a computed has given",
      (item) => ((c) => record(c)[0])(computed(() => [item])),
    ],
  ])("%s", (_, pack) => {
    const raw = {
      item: { n: 1 },
      list: [],
      keep(value) {
        this.kept = value;
      },
    };
    const [view, handle] = [reactive(raw), signal(raw)];
    view.a = pack(view.item);
    handle.b = pack(view.item);
    handle.c = handle.item;
    view.list.push(pack(view.item));
    handle.keep(pack(view.item));
    handle.mutate((value) => (value.d = pack(view.item)));
    expect(holdsProxy(raw)).toBe(false);
  });
});
