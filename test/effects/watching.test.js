import { describe, expect, test, vi } from "vitest";
import {
  batch,
  computed,
  deepEqual,
  effect,
  effectScope,
  reactive,
  schedulers,
  signal,
  watch,
} from "../../src/index.js";
import { rolledBack } from "../async/support.js";

function record(source, options) {
  const calls = [];
  const watcher = watch(source, (now, before) => void calls.push([now, before]), options);
  return { calls, watcher };
}

describe("sources", () => {
  test("a handle reports each change with the value before it, until disposed", () => {
    const count = signal(1);
    const { calls, watcher } = record(count);
    count.value = 2;
    batch(() => (count.set(3), count.set(4)));
    watcher[Symbol.dispose]();
    count.value = 5;
    expect(calls).toEqual([
      [2, 1],
      [4, 2],
    ]);
  });

  test("a getter reports only when its result changes", () => {
    const count = signal(1);
    const { calls } = record(() => count.value > 2);
    [2, 3, 4].forEach((next) => count.set(next));
    expect(calls).toEqual([[true, false]]);
  });

  test("a member, though callable, is a handle, and is deaf to its siblings", () => {
    const person = signal({ name: "Ada", age: 36 });
    const { calls } = record(person.name);
    person.age = 37;
    person.name = "Bob";
    expect(calls).toEqual([["Bob", "Ada"]]);
  });

  test.each([
    ["a signal", signal, (root) => root],
    ["a reactive object", reactive, (root) => root],
    ["a member", signal, (root) => root.user],
    ["a getter of a view", reactive, (root) => () => root.user],
    ["a getter of a handle", signal, (root) => () => root.user],
  ])("%s reports a change deep inside it, whatever equals says", (_, wrap, pick) => {
    const root = wrap({ user: { tags: [] } });
    const { calls } = record(pick(root), { equals: () => true });
    root.user.tags.push("a");
    root.user.tags.push("b");
    expect(calls.map(([now, before]) => now === before)).toEqual([true, true]);
  });

  test("notify, and a signal without equality, report the same value again", () => {
    const [notified, always] = [signal(1), signal(1, { equals: false })];
    const [first, second] = [record(notified), record(always)];
    notified.notify();
    always.value = 1;
    expect([first.calls, second.calls]).toEqual([[[1, 1]], [[1, 1]]]);
  });

  test("a source's error is reported, and the watcher goes on", () => {
    const json = signal("1");
    const { calls } = record(json.pipe(JSON.parse));
    expect(() => json.set("{")).toThrow(SyntaxError);
    json.value = " 1";
    json.value = "2";
    expect(calls).toEqual([[2, 1]]);
  });
});

describe("options", () => {
  test("immediate calls back at once", () => {
    expect(record(signal(1), { immediate: true }).calls).toEqual([[1, undefined]]);
  });

  test.each([false, true])("once stops after one call (immediate: %s)", (immediate) => {
    const count = signal(1);
    const { calls } = record(count, { once: true, immediate });
    count.value = 2;
    count.value = 3;
    expect(calls).toEqual([immediate ? [1, undefined] : [2, 1]]);
  });

  test("once stops also when the callback throws", () => {
    const count = signal(1);
    const callback = vi.fn(() => JSON.parse("{"));
    watch(count, callback, { once: true });
    expect(() => count.set(2)).toThrow(SyntaxError);
    count.value = 3;
    expect(callback).toHaveBeenCalledTimes(1);
  });

  test("equals compares with the last value reported, so small steps add up", () => {
    const level = signal(0);
    const { calls } = record(level, { equals: (before, now) => Math.abs(now - before) < 3 });
    [1, 0, 2, 3, 4].forEach((next) => level.set(next));
    expect(calls).toEqual([[3, 0]]);
  });

  test("equals does not hide an edit that an equal copy follows", () => {
    const point = signal({ x: 1 });
    const { calls } = record(point, { equals: deepEqual });
    point.value = { x: 1 };
    expect(calls).toEqual([]);
    point.x = 2;
    batch(() => ((point.x = 3), point.set({ x: 3 })));
    expect(calls).toHaveLength(2);
  });

  test("equals: false reports each run of a getter", () => {
    const count = signal(1);
    const { calls } = record(() => count.value > 0, { equals: false });
    count.value = 2;
    expect(calls).toEqual([[true, true]]);
  });
});

describe("the callback", () => {
  test("is untracked", () => {
    const [count, other] = [signal(1), signal(1)];
    const callback = vi.fn(() => other.value);
    watch(count, callback, { immediate: true });
    other.value = 2;
    expect(callback).toHaveBeenCalledTimes(1);
  });

  test("may write its source, and hears of that too", () => {
    const count = signal(1);
    const seen = [];
    watch(count, (now) => (seen.push(now), count.set(Math.min(now, 10))));
    count.value = 50;
    expect(seen).toEqual([50, 10]);
  });

  test("has its cleanups run and its effects stopped by the next call, and by nothing less", () => {
    const [count, tick] = [signal(0), signal(0)];
    const log = [];
    const watcher = watch(count, (now, _, onCleanup) => {
      effect(() => log.push(`effect ${now}.${tick.value}`));
      onCleanup(() => log.push(`registered ${now}`));
      return () => log.push(`returned ${now}`);
    });
    count.value = 1;
    watcher.ignoreUpdates(() => count.set(2));
    tick.value = 1;
    expect(log.splice(0)).toEqual(["effect 1.0", "effect 1.1"]);
    batch(() => (tick.set(2), count.set(3)));
    watcher.dispose();
    tick.value = 3;
    expect(log).toEqual(["registered 1", "returned 1", "effect 3.2", "registered 3", "returned 3"]);
  });

  test("follows its scope's scheduler, error handler and disposal", () => {
    const count = signal(1);
    const onError = vi.fn();
    const fail = (now, before) => {
      throw [now, before];
    };
    const scope = effectScope(() => watch(count, fail), { scheduler: schedulers.manual, onError });
    count.value = 2;
    count.value = 3;
    scope.flush();
    count.value = 4;
    scope.dispose();
    scope.flush();
    expect(onError.mock.calls).toEqual([[[3, 1]]]);
  });
});

describe("pause", () => {
  test("resume delivers the last missed change, once", () => {
    const count = signal(1);
    const { calls, watcher } = record(count);
    watcher.pause();
    count.value = 2;
    count.value = 3;
    expect(calls).toEqual([]);
    watcher.resume();
    watcher.resume();
    count.value = 4;
    expect(calls).toEqual([
      [3, 1],
      [4, 3],
    ]);
  });

  test.each([1, { an: "object" }])("%o, left and come back to, is no missed change", (start) => {
    const value = signal(start);
    const { calls, watcher } = record(value);
    effect(() => value.value);
    watcher.pause();
    value.value = 2;
    value.value = start;
    watcher.resume();
    expect(calls).toEqual([]);
  });

  test("an in-place change is a missed change", () => {
    const list = reactive([]);
    const { calls, watcher } = record(list);
    watcher.pause();
    list.push(1);
    watcher.resume();
    expect(calls).toEqual([[[1], [1]]]);
  });

  test("evaluates nothing, and resume waits for the end of a batch", () => {
    const count = signal(1);
    const double = vi.fn(() => count.value * 2);
    const { calls, watcher } = record(computed(double));
    watcher.pause();
    count.value = 2;
    expect(double).toHaveBeenCalledTimes(1);
    rolledBack(() => (count.set(3), watcher.resume()));
    expect(calls).toEqual([[4, 2]]);
  });
});

describe("ignoreUpdates", () => {
  function setUp(options) {
    const count = signal(2);
    const { calls, watcher } = record(count, options);
    const ignored = (value) => watcher.ignoreUpdates(() => count.set(value));
    return { count, calls, watcher, ignored };
  }

  test("hides a write from that watcher alone, and leaves its old value", () => {
    const { count, calls, ignored } = setUp();
    const other = record(count);
    ignored(3);
    count.value = 4;
    expect(calls).toEqual([[4, 2]]);
    expect(other.calls).toHaveLength(2);
  });

  test("in a batch, a write after the ignored one is reported once", () => {
    const { count, calls, ignored } = setUp();
    batch(() => (count.set(5), ignored(6), count.set(7)));
    batch(() => (ignored(8), count.set(9)));
    expect(calls).toEqual([
      [7, 2],
      [9, 7],
    ]);
  });

  test.each([
    ["a batch", (_, fn) => batch(fn)],
    ["a pause", (watcher, fn) => (watcher.pause(), fn(), watcher.resume())],
  ])("in %s, only a change pending from before still fires", (_, hold) => {
    const { count, calls, watcher, ignored } = setUp();
    hold(watcher, () => (ignored(3), ignored(4)));
    hold(watcher, () => (count.set(5), ignored(6)));
    expect(calls).toEqual([[6, 2]]);
  });

  test.each([undefined, { equals: Object.is }])(
    "going back to the old value is a change (options: %o)",
    (options) => {
      const { count, calls, ignored } = setUp(options);
      ignored(3);
      count.value = 2;
      expect(calls).toEqual([[2, 2]]);
    },
  );

  test("an object that came in unreported is still watched inside", () => {
    const { count, calls, watcher, ignored } = setUp();
    ignored({ n: 1 });
    watcher.ignoreUpdates(() => (count.n = 2));
    expect(calls).toEqual([]);
    count.n = 3;
    expect(calls).toEqual([[{ n: 3 }, 2]]);
  });

  test("gives the function's result, nests, and survives a throw and a rollback", () => {
    const { count, calls, watcher, ignored } = setUp();
    expect(watcher.ignoreUpdates(() => (ignored(3), count.set(4), "result"))).toBe("result");
    expect(() => watcher.ignoreUpdates(() => (count.set(5), JSON.parse("{")))).toThrow(SyntaxError);
    rolledBack(() => ignored(6));
    ignored(7);
    count.value = 8;
    expect(calls).toEqual([[8, 2]]);
  });

  test("keeps two values in step without an echo", () => {
    const [celsius, fahrenheit] = [signal(0), signal(32)];
    const up = watch(celsius, (c) => down.ignoreUpdates(() => fahrenheit.set(c * 1.8 + 32)));
    const down = watch(fahrenheit, (f) =>
      up.ignoreUpdates(() => celsius.set(Math.round((f - 32) / 1.8))),
    );
    fahrenheit.value = 71;
    expect([celsius.value, fahrenheit.value]).toEqual([22, 71]);
  });
});
