import { expect, test, vi } from "vitest";
import {
  CycleError,
  batch,
  computed,
  effect,
  endBatch,
  signal,
  startBatch,
} from "../../src/index.js";
import { errorOf, record } from "../support/watching.js";

test("an error is cached until a dependency changes", () => {
  const source = signal(0);
  const fn = vi.fn(() => {
    if (source.value === 0) throw new Error("zero");
    return source.value;
  });
  const checked = computed(fn);
  const error = errorOf(() => checked.value);
  signal(0).value = 1;
  expect(errorOf(() => checked.add(1).value)).toBe(error);
  expect(fn).toHaveBeenCalledTimes(1);
  source.value = 2;
  expect(checked.value).toBe(2);
});

test("the previous value survives an error", () => {
  const source = signal(1);
  const total = computed((previous = 0) => previous + source.mul(1).value);
  expect(total.value).toBe(1);
  source.value = null;
  expect(() => total.value).toThrow(TypeError);
  source.value = 2;
  expect(total.value).toBe(3);
});

test("a cycle names the named nodes on it, and no others", () => {
  const closed = signal(true, { name: "closed" });
  const a = computed(() => (closed.value ? c.value : 1), { name: "a" });
  const b = a.add(1).addName("b");
  const c = b.mul(2).add(0).addName("c");
  const outside = computed(() => a.value, { name: "outside" });
  const error = errorOf(() => outside.value);
  expect(error).toBeInstanceOf(CycleError);
  expect(error.message).toBe("A value depends on itself: a -> c -> b -> a");
  closed.value = false;
  expect([outside.value, c.value]).toEqual([1, 4]);
});

test("a watched cycle can open and close again", () => {
  const closed = signal(false);
  const a = computed(() => (closed.value ? b.value : 1));
  const b = a.add(1);
  const seen = record(b.rx.catch((error) => error.name));
  closed.value = true;
  closed.value = false;
  closed.value = true;
  expect(seen).toEqual([2, "CycleError", 2, "CycleError"]);
});

test("signals that hold each other are a cycle", () => {
  const [a, b] = [signal(1), signal(2)];
  a.value = b;
  b.value = a;
  expect(() => a.value).toThrow(CycleError);
  b.value = 3;
  expect(a.value).toBe(3);
});

test("effects that never settle stop after 100 rounds, and work afterwards", () => {
  const [count, runaway] = [signal(0), signal(false)];
  const next = count.add(1);
  const seen = [];
  effect(() => {
    seen.push(next.value);
    if (runaway.value) count.value = next.value;
  });
  expect(() => (runaway.value = true)).toThrow(/100 rounds/);
  expect(count.value).toBe(100);
  expect(() => (count.value = 0)).toThrow(/100 rounds/);
  runaway.value = false;
  count.value = -5;
  expect(seen.at(-1)).toBe(-4);
});

test("a computed that changes its own dependency stays dirty, for its dependents too", () => {
  const count = signal(0);
  const stepper = computed(() => (count.value < 2 ? count.value++ : count.value));
  const doubled = stepper.mul(2);
  const viaClosure = computed(() => stepper.value);
  expect([doubled.value, viaClosure.value, doubled.value, viaClosure.value]).toEqual([0, 1, 4, 2]);
});

test("a write inside a computed wakes effects once the computed has ended", () => {
  const side = signal(0);
  const writer = computed(() => ((side.value = 1), "done"));
  const seen = record(() => (side.value === 1 ? writer.value : "waiting"));
  expect(writer.value).toBe("done");
  expect(seen).toEqual(["waiting", "done"]);
});

test("the error of a batch comes before that of its effects", () => {
  const source = signal(0);
  effect(() => {
    if (source.value) throw new Error("effect");
  });
  const failing = () => {
    source.value = 1;
    throw new Error("batch");
  };
  expect(() => batch(failing)).toThrow("batch");
});

test("startBatch and endBatch pair up", () => {
  const source = signal(0);
  const seen = record(source);
  startBatch();
  source.value = 1;
  source.value = 2;
  endBatch();
  expect(seen).toEqual([0, 2]);
  expect(endBatch).toThrow(/no matching/);
});

test("an equals that throws leaves the signal as it was", () => {
  const source = signal(1, { equals: (a, b) => a.toFixed() === b.toFixed() });
  expect(() => (source.value = null)).toThrow(TypeError);
  expect(source.value).toBe(1);
});
