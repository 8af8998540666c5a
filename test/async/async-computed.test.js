import { expect, test, vi } from "vitest";
import { CycleError, asyncComputed, computed, reactive, signal } from "../../src/index.js";
import { microtasks } from "./support.js";

test("tracks what is read before the first await, and nothing after it", async () => {
  const [early, late] = [signal(1), signal(10)];
  const sum = asyncComputed(async () => early.value + (await 0) + late.value);
  expect(await sum.ready()).toBe(11);
  late.value = 20;
  expect(sum.status.value).toBe("resolved");
  early.value = 2;
  expect([sum.status.value, sum.data.value]).toEqual(["loading", 11]);
  expect(await sum.ready()).toBe(22);
});

test("follows the branch that its last run took", async () => {
  const [useA, a, b] = [signal(true), signal("a"), signal("b")];
  const fn = vi.fn(async () => (useA.value ? a.value : b.value));
  const picked = asyncComputed(fn);
  b.value = "B";
  useA.value = false;
  a.value = "A";
  expect(fn).toHaveBeenCalledTimes(2);
  b.value = "BB";
  expect(await picked.ready()).toBe("BB");
});

test("does not run for a dependency that stays equal, or a field it did not read", async () => {
  const count = signal(1);
  const isPositive = computed(() => count.value > 0);
  const form = reactive({ name: "Ada", age: 36 });
  const fn = vi.fn(async () => isPositive.value && form.name);
  const name = asyncComputed(fn);
  count.value = 2;
  form.age++;
  expect(fn).toHaveBeenCalledTimes(1);
  form.name = "Bob";
  expect(await name.ready()).toBe("Bob");
});

test("recovers from an error thrown by a dependency, before any await", async () => {
  const json = signal("{");
  const parsed = json.pipe(JSON.parse);
  const copy = asyncComputed(() => parsed.value);
  await expect(copy.ready()).rejects.toThrow(SyntaxError);
  json.value = "1";
  expect(await copy.ready()).toBe(1);
});

test("is not restarted by its own writes", async () => {
  const [id, runs] = [signal(1), signal(0)];
  const user = asyncComputed(async () => (runs.value++, id.value));
  id.value = 2;
  expect([await user.ready(), runs.value]).toEqual([2, 2]);
});

test("keeps a dependency watched from one run to the next", () => {
  const log = [];
  const id = signal(1, { watched: () => log.push("on"), unwatched: () => log.push("off") });
  const user = asyncComputed(async () => id.value);
  id.value = 2;
  user.reload();
  expect(log).toEqual(["on"]);
  user.dispose();
  expect(log).toEqual(["on", "off"]);
});

test("may peek at its own value, but depending on it is a CycleError", async () => {
  const read = signal(() => 0);
  const total = asyncComputed(async () => read.value() + 1);
  await total.ready();
  read.value = () => total.data.peek();
  expect(await total.ready()).toBe(2);
  const tracked = vi.fn(() => total.data.value);
  read.value = tracked;
  await microtasks();
  expect(total.error.value).toBeInstanceOf(CycleError);
  expect(tracked).toHaveBeenCalledTimes(1);
  read.value = () => 5;
  expect(await total.ready()).toBe(6);
});
