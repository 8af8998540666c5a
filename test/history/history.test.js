import { expect, test } from "vitest";
import {
  batch,
  computed,
  createHistory,
  effect,
  effectScope,
  linkedSignal,
  reactive,
  signal,
  transaction,
} from "../../src/index.js";
import { record } from "../support/watching.js";

test("a step is one write, command, batch or transaction, over all sources and no others", () => {
  const [n, doc, outside] = [
    signal(0),
    reactive({
      list: [],
      two() {
        this.a = this.b = 1;
      },
    }),
    signal(0),
  ];
  const history = createHistory([n, doc]);
  n.value = 1;
  doc.list.push(1, 2);
  outside.value = 1;
  doc.two();
  batch(() => (n.set(2), doc.list.pop()));
  transaction(() => (n.set(3), n.set(4)));
  expect([history.undo(99), n.value, doc.list.length, "a" in doc, outside.value]).toEqual([
    5,
    0,
    0,
    false,
    1,
  ]);
  expect([history.redo(2), n.value, doc.list.length]).toEqual([2, 1, 2]);
});

test("canUndo and canRedo are handles, current when effects run", () => {
  const n = signal(0);
  const history = createHistory([n]);
  const seen = record(() => [n.value, history.canUndo.value, history.canRedo.value].join());
  n.value = 1;
  history.undo();
  n.value = 2;
  history.clear();
  expect(seen).toEqual([
    "0,false,false",
    "1,true,false",
    "0,false,true",
    "2,true,false",
    "2,false,false",
  ]);
});

test("it hears of writes through any root, and to signals inside its data", () => {
  const raw = { rows: [{ n: 1 }], rate: signal(1) };
  const history = createHistory([signal(raw)]);
  reactive(raw.rows[0]).n = 2;
  raw.rate.value = 2;
  expect([history.undo(2), raw.rows[0].n, raw.rate.value]).toEqual([2, 1, 1]);
});

test("what effects write in answer is part of the step, and does not cost the redo", () => {
  const [n, edits] = [signal(0), signal(0)];
  effect(() => void (n.value, edits.update((count) => count + 1)));
  const history = createHistory([n, edits]);
  n.value = 1;
  n.value = 2;
  expect([history.undo(), n.value, history.undo(), n.value, history.canUndo.value]).toEqual([
    1,
    1,
    1,
    0,
    false,
  ]);
  expect([history.redo(2), n.value]).toEqual([2, 2]);
});

test("a write after an undo in one batch is a step of its own", () => {
  const n = signal(0);
  const history = createHistory([n]);
  batch(() => (n.set(1), history.undo(), n.set(2)));
  history.undo(0);
  n.value = 3;
  expect([history.undo(), n.value, history.undo(), n.value]).toEqual([1, 2, 1, 0]);
});

test("holes, key order and a linked signal's override come back", () => {
  const doc = signal({
    list: Object.assign([1], { 3: 4 }),
    map: new Map([
      ["a", 1],
      ["b", 2],
    ]),
    z: 1,
  });
  const before = structuredClone(doc.value);
  const linked = linkedSignal(() => 1);
  const history = createHistory([doc, linked]);
  doc.list[6] = 1;
  doc.list.shift();
  doc.map.delete("a");
  delete doc.list;
  linked.value = 2;
  history.undo(5);
  expect(doc.value).toStrictEqual(before);
  expect([Object.keys(doc.value), doc.map.keys().value, linked.value]).toEqual([
    ["list", "map", "z"],
    ["a", "b"],
    1,
  ]);
});

test("the limit forgets old steps, and their snapshots", () => {
  const n = signal(0);
  const [short, usual] = [createHistory([n], { limit: 2 }), createHistory([n])];
  const start = short.snapshot();
  for (let value = 1; value <= 1005; value++) n.value = value;
  expect(() => short.travel(start)).toThrow(/gone/);
  expect(() => usual.travel(start)).toThrow(/this history/);
  expect([short.undo(9), n.value]).toEqual([2, 1003]);
  short.dispose();
  expect(usual.undo(Infinity)).toBe(1000);
});

test("a snapshot of an undone step is gone once something else is written", () => {
  const n = signal(0);
  const history = createHistory([n]);
  n.value = 1;
  const one = history.snapshot();
  history.undo();
  n.value = 2;
  expect(() => history.travel(one)).toThrow(RangeError);
  expect(n.value).toBe(2);
});

test("an undo that cannot be finished changes nothing", () => {
  const [first, second] = [{ n: 0 }, { n: 0 }];
  const doc = reactive([first, second]);
  const history = createHistory([doc]);
  batch(() => doc.forEach((row) => row.n++));
  Object.freeze(first);
  expect(() => history.undo()).toThrow(TypeError);
  expect([first.n, second.n, history.canUndo.value]).toEqual([1, 1, true]);
});

test("it stops with its scope, and says so", () => {
  let history;
  effectScope(() => (history = createHistory([signal(0)]))).dispose();
  expect(() => history.undo()).toThrow(/disposed/);
});

test.each([
  [() => createHistory(signal([])), /must be an array/],
  [() => createHistory([{}]), /a signal or a reactive object, got Object/],
  [() => createHistory([computed(() => 1)]), /got Computed/],
  [() => createHistory([], { limit: 0 }), /limit/],
  [() => createHistory([]).undo(-1), /undo's argument/],
  [() => transaction(() => createHistory([]).undo()), /inside a transaction/],
])("bad input names its cause: %s", (call, message) => {
  expect(call).toThrow(message);
});
