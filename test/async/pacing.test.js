import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import {
  debounce,
  effect,
  effectScope,
  isComputed,
  reactive,
  signal,
  throttle,
} from "../../src/index.js";
import { rolledBack } from "./support.js";

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => void vi.useRealTimers());

/** Writes each of `times` at that time, and gives what came out as "value@time". */
function timeline(pace, times) {
  const source = signal("start");
  const seen = [];
  pace(source, 100).subscribe((value) => seen.push(`${value}@${Date.now()}`));
  for (const time of times) setTimeout(() => source.set(time), time);
  vi.runAllTimers();
  return seen;
}

test("debounce passes a value once the source has rested", () => {
  expect(timeline(debounce, [10, 50, 149, 400])).toEqual(["start@0", "149@249", "400@500"]);
});

test("throttle passes the first change at once, then one a period, and the last", () => {
  const expected = ["start@0", "10@10", "90@110", "120@210", "400@400"];
  expect(timeline(throttle, [10, 50, 90, 120, 400])).toEqual(expected);
});

describe.each([debounce, throttle])("%o", (pace) => {
  test("gives a read-only handle that chains", () => {
    const name = signal(" ada ");
    const paced = pace(name, 100);
    const shout = paced.trim().toUpperCase();
    name.value = " bob ";
    vi.runAllTimers();
    expect([isComputed(paced), shout.value]).toEqual([true, "BOB"]);
    expect(() => (paced.value = "x")).toThrow(TypeError);
  });

  test.each([
    ["dispose", (paced) => paced.dispose()],
    ["Symbol.dispose", (paced) => paced[Symbol.dispose]()],
    ["its scope", (_, scope) => scope.dispose()],
  ])("%s clears the timer, lets go of the source and keeps the value", (_, stop) => {
    const unwatched = vi.fn();
    const count = signal(0, { unwatched });
    const scope = effectScope();
    const paced = scope.run(() => pace(count, 100));
    count.value = 1;
    count.value = 2;
    const before = paced.value;
    stop(paced, scope);
    count.value = 3;
    expect([vi.getTimerCount(), paced.value]).toEqual([0, before]);
    expect(unwatched).toHaveBeenCalledTimes(1);
  });

  test("passes errors on like values, and recovers", () => {
    const json = signal("{");
    const paced = pace(() => JSON.parse(json.value), 100);
    expect(() => paced.value).toThrow(SyntaxError);
    json.value = "1";
    json.value = "[";
    vi.runAllTimers();
    expect(() => paced.value).toThrow(SyntaxError);
    json.value = "2";
    vi.runAllTimers();
    expect(paced.value).toBe(2);
  });

  test("paces in-place changes through a getter that copies", () => {
    const form = reactive({ query: "" });
    const paced = pace(() => ({ ...form }), 100);
    form.query = "a";
    form.query = "ab";
    expect(paced.query.value).not.toBe("ab");
    vi.runAllTimers();
    expect(paced.query.value).toBe("ab");
  });

  test("starts no timer for a write that is rolled back", () => {
    const count = signal(0);
    const paced = pace(count, 100);
    rolledBack(() => count.set(1));
    expect([vi.getTimerCount(), paced.value]).toEqual([0, 0]);
  });

  test("goes on after a reader has thrown", () => {
    const count = signal(0);
    const paced = pace(count, 100);
    effect(() => {
      if (paced.value === 2) throw new Error("two");
    });
    count.value = 1;
    count.value = 2;
    expect(() => vi.runAllTimers()).toThrow("two");
    count.value = 3;
    vi.runAllTimers();
    expect(paced.value).toBe(3);
  });
});

test("debounce wakes nobody for a value that changed and changed back", () => {
  const count = signal(0);
  const update = vi.fn();
  debounce(count, 100).subscribe({ update });
  count.value = 1;
  count.value = 0;
  vi.runAllTimers();
  expect(update).not.toHaveBeenCalled();
});
