import { afterEach, expect, test, vi } from "vitest";
import { effect, effectScope, schedulers, signal } from "../../src/index.js";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

function setUp(scheduler, count = signal(0)) {
  const seen = [];
  const scope = effectScope(() => effect(() => seen.push(count.value)), { scheduler });
  return { count, seen, scope };
}

test("sync reruns after each write", () => {
  const { count, seen } = setUp(schedulers.sync);
  [1, 2].forEach((next) => count.set(next));
  expect(seen).toEqual([0, 1, 2]);
});

test.each([
  ["microtask", () => () => Promise.resolve()],
  ["manual", () => (scope) => scope.flush()],
  ["frame", () => (vi.useFakeTimers(), () => vi.advanceTimersByTime(16))],
  [
    "frame",
    () => {
      const frames = [];
      vi.stubGlobal("requestAnimationFrame", (callback) => frames.push(callback));
      return () => frames.shift()(16);
    },
  ],
])("%s makes the first run at once, and one rerun of many writes (%#)", async (name, prepare) => {
  const pass = prepare();
  const { count, seen, scope } = setUp(schedulers[name]);
  [1, 2].forEach((next) => count.set(next));
  expect(seen).toEqual([0]);
  await pass(scope);
  count.value = 3;
  await pass(scope);
  expect(seen).toEqual([0, 2, 3]);
});

test("a scheduler of one's own is asked once for each round of pending work", () => {
  const flushes = [];
  const { count, seen, scope } = setUp((flush) => flushes.push(flush));
  scope.run(() => effect(() => seen.push(-count.value - 1)));
  [1, 2].forEach((next) => count.set(next));
  expect(flushes).toHaveLength(1);
  flushes[0]();
  flushes[0]();
  expect(seen).toEqual([0, -1, 2, -3]);
});

test("scopes with different schedulers keep their own queues", async () => {
  const count = signal(0);
  const all = ["sync", "microtask", "manual", "manual"].map((name) =>
    setUp(schedulers[name], count),
  );
  const latest = () => all.map(({ seen }) => seen.at(-1));
  count.value = 1;
  expect(latest()).toEqual([1, 0, 0, 0]);
  all[2].scope.flush();
  expect(latest()).toEqual([1, 0, 1, 0]);
  await Promise.resolve();
  expect(latest()).toEqual([1, 1, 1, 0]);
});

test("an inner scope inherits the scheduler unless it names one, and is flushed with the outer", () => {
  const count = signal(0);
  const outer = effectScope(undefined, { scheduler: schedulers.manual });
  const [heir, own] = outer.run(() => [setUp(undefined, count), setUp(schedulers.sync, count)]);
  count.value = 1;
  expect([heir.seen, own.seen]).toEqual([[0], [0, 1]]);
  outer.flush();
  expect(heir.seen).toEqual([0, 1]);
});

test("a flush also runs the effects that it sets off", () => {
  const { count, seen, scope } = setUp(schedulers.manual);
  const source = signal(0);
  scope.run(() => effect(() => count.set(source.value * 2)));
  source.value = 2;
  scope.flush();
  expect(seen).toEqual([0, 4]);
});

test("a value changed back before the flush, and unread, runs nothing", () => {
  const { count, seen, scope } = setUp(schedulers.manual);
  [1, 0].forEach((next) => count.set(next));
  scope.flush();
  expect(seen).toEqual([0]);
});

test.each(["pause", "dispose"])("%s holds back a flush that is already scheduled", async (stop) => {
  const { count, seen, scope } = setUp(schedulers.microtask);
  count.value = 1;
  scope[stop]();
  await Promise.resolve();
  expect(seen).toEqual([0]);
  scope.resume();
  await Promise.resolve();
  expect(seen).toEqual(stop === "pause" ? [0, 1] : [0]);
});

test("deferred effects that never settle stop with an error, and the scope works afterwards", () => {
  const { count, seen, scope } = setUp(schedulers.manual);
  const runaway = scope.run(() => effect(() => count.value++));
  expect(() => scope.flush()).toThrow("did not settle");
  runaway.dispose();
  count.value = -1;
  scope.flush();
  expect(seen.at(-1)).toBe(-1);
});

test("a scheduler that throws is reported, and its effects can still be flushed", () => {
  const { count, seen, scope } = setUp(() => JSON.parse("{"));
  expect(() => count.set(1)).toThrow(SyntaxError);
  scope.flush();
  expect(seen).toEqual([0, 1]);
});
