import { describe, expect, test, vi } from "vitest";
import {
  batch,
  computed,
  effect,
  effectOnce,
  effectScope,
  isEffect,
  isEffectScope,
  keepAlive,
  schedulers,
  signal,
} from "../../src/index.js";
import { rolledBack } from "../async/support.js";

describe("a scope", () => {
  test("owns the effects, subscriptions and scopes made in it or in run", () => {
    const count = signal(0);
    const observer = vi.fn();
    const scope = effectScope(() => {
      effect(() => observer(count.value));
      effectScope(() => count.subscribe(observer));
    });
    expect(scope.run(() => (effect(() => observer(count.value)), "result"))).toBe("result");
    count.value = 1;
    scope[Symbol.dispose]();
    count.value = 2;
    expect(observer.mock.calls.flat()).toEqual([0, 0, 0, 1, 1, 1]);
    expect([isEffectScope(scope), isEffect(scope)]).toEqual([true, false]);
  });

  test("runs each cleanup once, inner ones first", () => {
    const log = [];
    const scope = effectScope(() =>
      effect(() => {
        effect(() => () => log.push("inner"));
        return () => log.push("outer");
      }),
    );
    scope.dispose();
    scope.dispose();
    expect(log).toEqual(["inner", "outer"]);
  });

  test("tracks nothing for the effect around it, and stops when that runs again", () => {
    const [round, other] = [signal(0), signal(0)];
    const log = [];
    effect(() => {
      const mine = round.value;
      effectScope(() => (other.value, effect(() => () => log.push(mine))));
    });
    other.value = 1;
    expect(log).toEqual([]);
    round.value = 1;
    expect(log).toEqual([0]);
  });

  test("stops what it made if its function throws", () => {
    const cleanup = vi.fn();
    expect(() => effectScope(() => (effect(() => cleanup), JSON.parse("{")))).toThrow(SyntaxError);
    expect(cleanup).toHaveBeenCalledTimes(1);
  });

  test("once disposed, refuses run and leaves nothing made in its last one", () => {
    const cleanup = vi.fn();
    const scope = effectScope();
    scope.run(() => (scope.dispose(), effect(() => cleanup)));
    expect(cleanup).toHaveBeenCalledTimes(1);
    expect(() => scope.run(() => {})).toThrow("disposed");
  });

  test("does not own what a cleanup or a computed makes", () => {
    const count = signal(0);
    const observer = vi.fn();
    const listen = () => void count.subscribe({ update: () => observer() });
    effectScope(() => {
      effect(() => listen).dispose();
      computed(listen).value;
    }).dispose();
    count.value = 1;
    expect(observer).toHaveBeenCalledTimes(2);
  });

  test.each([
    [() => effectScope(1), "first argument"],
    [() => effectScope(undefined, { scheduler: "microtask" }), "scheduler option"],
    [() => effectScope(undefined, { onError: true }), "onError option"],
    [() => effectScope().run(), "run's argument"],
  ])("names what is wrong with bad input %#", (call, cause) => {
    expect(call).toThrow(cause);
  });
});

describe("pause", () => {
  function setUp() {
    const count = signal(0);
    const seen = [];
    const outer = effectScope();
    const inner = outer.run(() => effectScope(() => effect(() => seen.push(count.value))));
    return { count, seen, outer, inner };
  }

  test("resume in a batch shows no half of it", () => {
    const { count, seen, inner } = setUp();
    inner.pause();
    count.value = 1;
    batch(() => (count.set(2), inner.resume(), count.set(3)));
    expect(seen).toEqual([0, 3]);
  });

  test("resume in a failed transaction shows none of its writes", () => {
    const { count, seen, inner } = setUp();
    inner.pause();
    count.value = 1;
    rolledBack(() => (count.set(2), inner.resume()));
    expect(seen).toEqual([0, 1]);
  });

  test("flush in a failed transaction shows none of its writes", () => {
    const count = signal(0);
    const seen = [];
    const scope = effectScope(() => effect(() => void seen.push(count.value)), {
      scheduler: schedulers.manual,
    });
    count.value = 1;
    rolledBack(() => (count.set(2), scope.flush()));
    expect(seen).toEqual([0, 1]);
  });

  test("holds inner scopes too, and resume runs each effect once", () => {
    const { count, seen, outer, inner } = setUp();
    outer.pause();
    count.value = 1;
    count.value = 2;
    inner.resume();
    inner.flush();
    expect(seen).toEqual([0]);
    outer.resume();
    expect(seen).toEqual([0, 2]);
  });

  test("of an inner scope outlasts that of the outer", () => {
    const { count, seen, outer, inner } = setUp();
    inner.pause();
    outer.pause();
    count.value = 1;
    outer.resume();
    expect(seen).toEqual([0]);
    inner.resume();
    expect(seen).toEqual([0, 1]);
  });

  test("ends with nothing run if the scope was disposed meanwhile", () => {
    const { count, seen, outer } = setUp();
    outer.pause();
    count.value = 1;
    outer.dispose();
    outer.resume();
    expect(seen).toEqual([0]);
  });
});

describe("effectOnce", () => {
  test("runs once, and tracks nothing for itself or the effect around it", () => {
    const count = signal(0);
    const fn = vi.fn(() => count.value);
    effect(() => void effectOnce(fn));
    count.value = 1;
    expect(fn).toHaveBeenCalledTimes(1);
  });

  test.each(["it", "its scope"])("owns its cleanups and effects until %s is disposed", (which) => {
    const log = [];
    const scope = effectScope();
    const once = scope.run(() =>
      effectOnce((onCleanup) => {
        effect(() => () => log.push("inner"));
        onCleanup(() => log.push("registered"));
        return () => log.push("returned");
      }),
    );
    expect(log).toEqual([]);
    (which === "it" ? once : scope).dispose();
    expect(log).toEqual(["inner", "registered", "returned"]);
  });
});

describe("keepAlive", () => {
  test("has a computed see every change, until disposed", () => {
    const log = [];
    const level = signal(0, { watched: () => log.push("on"), unwatched: () => log.push("off") });
    const peak = computed((highest = 0) => Math.max(highest, level.value));
    const keeper = keepAlive(peak);
    [5, 1].forEach((next) => level.set(next));
    keeper.dispose();
    [9, 1].forEach((next) => level.set(next));
    expect([peak.value, log]).toEqual([5, ["on", "off"]]);
  });

  test("leaves errors to readers", () => {
    const json = signal("{");
    const parse = vi.fn(JSON.parse);
    keepAlive(json.pipe(parse));
    json.value = "[";
    json.value = "1";
    expect(parse).toHaveBeenCalledTimes(3);
  });
});
