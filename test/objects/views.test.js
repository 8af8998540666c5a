import { expect, test } from "vitest";
import { computed, isReactive, reactive, signal, toRaw } from "../../src/index.js";
import { record } from "../support/watching.js";

test("a view is transparent, and there is one for each object", () => {
  class Todo {
    list = [{}];
    map = new Map([["k", {}]]);
  }
  const raw = new Todo();
  const view = reactive(raw);
  expect([
    view instanceof Todo,
    Array.isArray(view.list),
    view.map instanceof Map,
    "list" in view,
  ]).toEqual([true, true, true, true]);
  expect([JSON.stringify(view), Object.keys(view), view.constructor]).toEqual([
    JSON.stringify(raw),
    ["list", "map"],
    Todo,
  ]);
  expect([
    reactive(raw) === view,
    reactive(view) === view,
    toRaw(view) === raw,
    view.list === view.list,
  ]).toEqual([true, true, true, true]);
  expect([view.list[0], view.map.get("k"), [...view.map][0][1], raw].map(isReactive)).toEqual([
    true,
    true,
    true,
    false,
  ]);
  expect(view).toEqual(raw);
});

test("the value of a handle is never a view", () => {
  const view = reactive({ inner: {} });
  const s = signal(0);
  s.value = view;
  expect([signal(view).value, s.value, computed(() => view.inner).value].map(isReactive)).toEqual([
    false,
    false,
    false,
  ]);
});

test("searching an array finds raw objects and views alike", () => {
  const item = {};
  const list = reactive([item]);
  expect([
    list.includes(item),
    list.indexOf(list[0]),
    reactive(new Set([item])).has(list[0]),
  ]).toEqual([true, 0, true]);
});

test.each([
  [
    "an object",
    () => ({ a: 1, b: 1 }),
    (x) => x.a,
    (x) => Object.keys(x).length,
    (x, k, v) => (x[k] = v),
    ["a", "b", "c"],
  ],
  ["an array", () => [1, 1], (x) => x[0], (x) => x.length, (x, k, v) => (x[k] = v), [0, 1, 2]],
  [
    "a Map's size",
    () =>
      new Map([
        ["a", 1],
        ["b", 1],
      ]),
    (x) => x.get("a"),
    (x) => x.size,
    (x, k, v) => x.set(k, v),
    ["a", "b", "c"],
  ],
  [
    "a Map's keys",
    () =>
      new Map([
        ["a", 1],
        ["b", 1],
      ]),
    (x) => x.get("a"),
    (x) => [...x.keys()].length,
    (x, k, v) => x.set(k, v),
    ["a", "b", "c"],
  ],
])("in %s, elements and keys are tracked apart", (_, make, first, count, put, keys) => {
  const view = reactive(make());
  const [firsts, counts] = [record(() => first(view)), record(() => count(view))];
  for (const key of keys) put(view, key, 2);
  expect([firsts, counts]).toEqual([
    [1, 2],
    [2, 3],
  ]);
});

test("a missing key is tracked, and so is its return", () => {
  const [object, set] = [reactive({}), reactive(new Set())];
  const seen = [record(() => "k" in object), record(() => set.has("k"))];
  for (let round = 0; round < 2; round++) {
    object.k = undefined;
    set.add("k");
    delete object.k;
    set.delete("k");
  }
  expect(seen).toEqual(Array(2).fill([false, true, false, true, false]));
});

test("mutating an array from an effect does not make the effect depend on it", () => {
  const list = reactive([]);
  const seen = [record(() => list.push(1)), record(() => list.push(2))];
  expect([seen, toRaw(list)]).toEqual([
    [[1], [2]],
    [1, 2],
  ]);
});

test("a copy of a Date's view keeps the milliseconds", () => {
  const view = reactive({ due: new Date(1_700_000_000_012) });
  expect(new Date(view.due).getTime()).toBe(1_700_000_000_012);
});

test("stored functions, promises and handles come back as they are", () => {
  const raw = { callback: () => 1, promise: Promise.resolve(), count: signal(1), Class: Map };
  const view = reactive(raw);
  expect(Object.keys(raw).filter((key) => view[key] !== raw[key])).toEqual([]);
});

test("what a view cannot follow is refused", () => {
  const view = reactive({});
  expect(() => Object.freeze(view)).toThrow(/toRaw/);
  expect(() => Object.setPrototypeOf(view, null)).toThrow(/toRaw/);
  expect(() => Object.defineProperty(view, "a", { get: () => 1 })).toThrow(/toRaw/);
});
