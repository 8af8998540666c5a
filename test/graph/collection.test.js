import { describe, expect, test } from "vitest";
import { computed, effect, effectScope, reactive, signal, watch } from "../../src/index.js";
import { collectGarbage, heapInUse } from "../support/gc.js";

const count = signal(1);
const person = signal({ name: "Ada", tags: ["a"], floor: 1 });
const view = reactive({ n: 1 });
// A parent keeps its first few members outright.
for (let key = 0; key < 8; key++) [person[`key${key}`], person.tags[`key${key}`]];

describe.each([
  ["an operator chain", () => count.add(1).mul(count).gt(0).where(count, 0)],
  ["a closure", () => computed(() => count.value + view.n)],
  ["a member", () => person.tags[0]],
  ["a member with an operator's name", () => person.floor],
  ["a call", () => person.name.toUpperCase()],
  ["a signal that follows another", () => signal(count)],
])("%s is collected while its sources live", (_, make) => {
  test.each([
    ["once read", (handle) => handle.value],
    ["once watched and disposed", (handle) => effect(() => void handle.value).dispose()],
    ["once subscribed to and unsubscribed", (handle) => handle.subscribe(() => {}).unsubscribe()],
  ])("%s", async (_, use) => {
    const ref = ((handle) => (use(handle), count.value++, new WeakRef(handle)))(make());
    await collectGarbage();
    expect(ref.deref()).toBeUndefined();
  });
});

test("a dropped list is collected with the effects on its many members", async () => {
  const ref = (() => {
    const rows = signal(Array.from({ length: 20 }, (_, n) => ({ n })));
    for (const row of rows) effect(() => void row.n.value);
    expect(rows[15]).toBe(rows[15]);
    return new WeakRef(rows.value);
  })();
  await collectGarbage();
  expect(ref.deref()).toBeUndefined();
});

test("a branch that a watched computed has left is collected", async () => {
  const branch = signal(count.add(1));
  const ref = new WeakRef(count.add(2));
  branch.value = ref.deref();
  const watcher = effect(() => void branch.value);
  branch.value = 0;
  await collectGarbage();
  expect(ref.deref()).toBeUndefined();
  watcher.dispose();
});

test("an effect and a subscription that nobody holds keep running", async () => {
  const source = signal({ n: 1 });
  const seen = [];
  effect(() => void seen.push(source.n.add(1).value));
  source.n.mul(10).subscribe((value) => seen.push(value));
  await collectGarbage();
  source.n = 2;
  expect(seen.toSorted((a, b) => a - b)).toEqual([2, 3, 10, 20]);
});

test("a scope lets go of an effect that was disposed by itself", async () => {
  const scope = effectScope();
  const ref = new WeakRef(scope.run(() => effect(() => void count.value)));
  ref.deref().dispose();
  await collectGarbage();
  expect(ref.deref()).toBeUndefined();
  scope.dispose();
});

test.each([
  ["an effect", (big) => effect(() => void (count.value, big))],
  ["a watcher", (big) => watch(count, () => big)],
  ["a watcher's source", (big) => watch(() => (count.value, big.length), Boolean)],
  ["a subscription", (big) => count.subscribe(() => big)],
])("once disposed, %s lets go of its closure", async (_, start) => {
  const [running, ref] = ((big) => [start(big), new WeakRef(big)])([]);
  running.dispose();
  await collectGarbage();
  expect([ref.deref(), typeof running.dispose]).toEqual([undefined, "function"]);
});

test("a fused expression is collected while its leaves live", async () => {
  const ref = ((end) => {
    for (let round = 0; round < 40; round++) (count.value++, end.value);
    return new WeakRef(end);
  })(count.add(1).mul(2).gt(3));
  await collectGarbage();
  expect(ref.deref()).toBeUndefined();
});

test("an element does not keep the arrays that it was once in", async () => {
  const item = { n: 1 };
  const state = reactive({ items: [item] });
  const ref = new WeakRef(state.items);
  state.items = state.items.filter(() => true);
  state.items = state.items.filter(() => true);
  await collectGarbage();
  expect(ref.deref()).toBeUndefined();
  expect(state.items[0].n).toBe(1);
});

describe("nothing piles up", () => {
  const ROUNDS = 50_000;
  const table = reactive(new Map());
  const text = signal("x");
  const [fields, held] = [reactive({}), signal(new Map())];
  const list = reactive([]);
  test.each([
    ["members that nobody holds", (key) => text[`k${key}`].value],
    [
      "keys that a computed only asked about",
      (key) => computed(() => table.has(key) || fields[`k${key}`]).value,
    ],
    [
      "keys that an effect only asked about",
      (key) => effect(() => void (table.get(key), `k${key}` in fields)).dispose(),
    ],
    [
      "keys asked about through a handle",
      (key) =>
        held
          .get(key)
          .subscribe(() => {})
          .unsubscribe(),
    ],
    [
      "keys that go while they are watched",
      (key) => {
        table.set(key, 1);
        const watcher = effect(() => void table.get(key));
        table.delete(key);
        watcher.dispose();
      },
    ],
    [
      "the indexes of an array that has shrunk",
      (key) => {
        list.push(key);
        computed(() => list[key]).value;
        if (key === ROUNDS - 1) list.length = 0;
      },
    ],
    [
      "keys that come and go",
      (key) => {
        table.set(key, 1);
        computed(() => table.get(key)).value;
        table.delete(key);
      },
    ],
  ])("%s", async (_, once) => {
    const before = await heapInUse();
    for (let key = 0; key < ROUNDS; key++) once(key);
    await collectGarbage();
    expect(((await heapInUse()) - before) / ROUNDS).toBeLessThan(30);
  });
});
