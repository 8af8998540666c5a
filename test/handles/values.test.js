import { describe, expect, test, vi } from "vitest";
import {
  Computed,
  Signal,
  Variable,
  asSignal,
  batch,
  computed,
  deepEqual,
  deepUnref,
  effect,
  effectScope,
  hasValue,
  isComputed,
  isEffect,
  isEffectScope,
  isSignal,
  isVariable,
  lift,
  linkedSignal,
  reactive,
  signal,
  text,
  unref,
} from "../../src/index.js";
import { record } from "../support/watching.js";

describe("signals", () => {
  test("set, update, and a function as data", () => {
    const s = signal(1);
    const seen = record(s);
    s.set(2);
    s.update((n) => n * 5);
    s.update();
    s.set(Math.abs);
    expect(seen).toEqual([1, 2, 10, 10, Math.abs]);
  });

  test("peek and update track nothing", () => {
    const s = signal(1);
    const seen = record(() => (s.update((n) => n + 1), s.peek()));
    s.value = 10;
    expect(seen).toEqual([2]);
  });

  test.each([
    [undefined, [[1], [1], [2]]],
    [deepEqual, [[1], [2]]],
    [false, [[1], [1], [2], [2]]],
  ])("equals: %s", (equals, expected) => {
    const s = signal([1], { equals });
    const seen = record(s);
    s.value = [1];
    s.value = [2];
    s.set(s.value);
    expect(seen).toEqual(expected);
  });

  test("0 and -0 differ, and NaN is itself", () => {
    const s = signal(0);
    const seen = record(s.mul(1));
    for (const value of [-0, NaN, NaN]) s.value = value;
    expect(seen).toEqual([0, -0, NaN]);
  });

  test("watched and unwatched follow the first and last observer, through derived values", () => {
    const events = [];
    const s = signal(1, { watched: () => events.push("on"), unwatched: () => events.push("off") });
    const gate = signal(true);
    const gated = gate.where(s.add(1), 0);
    expect([gated.value, events.length]).toEqual([2, 0]);
    const [first, second] = [effect(() => gated.value), gated.subscribe(() => {})];
    first.dispose();
    gate.value = false;
    gate.value = true;
    second.unsubscribe();
    expect(events).toEqual(["on", "off", "on", "off"]);
  });

  test("a watched hook may write to its signal", () => {
    const s = signal("idle", { watched: () => s.set("live") });
    expect(record(s)).toEqual(["idle", "live"]);
  });

  test.each([
    [() => signal(1, { equals: true }), /equals option must be a function/],
    [() => signal(1, { name: 5 }), /name must be a string/],
    [() => signal(1, { watched: 1 }), /watched option/],
    [() => signal(1, "count"), /options must be an object/],
    [() => computed(5), /computed's argument must be a function, got number/],
    [() => computed(signal({ a: 1 }).a), /must be a function, got Computed/],
    [() => effect(), /effect's argument/],
    [() => signal(1).update(2), /update's argument/],
    [() => signal(1).subscribe({}), /observer/],
    [() => linkedSignal({ source: 1 }), /source option/],
    [() => lift(1), /lift's argument/],
    [() => text("a"), /template/],
    [() => reactive(1), /must be an object/],
    [() => reactive(signal({})), /pass its .value/],
  ])("bad input names its cause: %s", (call, message) => {
    expect(call).toThrow(message);
  });
});

describe("nesting", () => {
  test("a signal follows the handle that it holds, until it is given another value", () => {
    const inner = signal(6);
    const outer = signal(signal(inner));
    const seen = record(outer.add(0));
    inner.value = 7;
    outer.value = 7;
    inner.value = 8;
    outer.value = inner.mul(2);
    inner.value = 9;
    expect(seen).toEqual([6, 7, 16, 18]);
  });

  test("a signal stops following without ever having been read", () => {
    const outer = signal(signal(1));
    outer.value = undefined;
    expect(outer.value).toBeUndefined();
    const stale = signal(1);
    stale.value = signal(5);
    stale.value = 1;
    expect(stale.add(1).value).toBe(2);
  });

  test("a computed follows the handle that it returns", () => {
    const person = signal({ name: "Ada" });
    const seen = record(computed(() => person.name));
    person.name = "Bob";
    expect(seen).toEqual(["Ada", "Bob"]);
  });
});

describe("at", () => {
  test("sets for a while, and restores on a throw", () => {
    const s = signal(1);
    expect(s.at(5, () => s.add(1).value)).toBe(6);
    expect(() => s.at(5, () => JSON.parse("{"))).toThrow(SyntaxError);
    expect(s.value).toBe(1);
  });

  test("is disposable, once, and restores a nested handle", () => {
    const inner = signal(1);
    const s = signal(inner);
    const held = s.at(9);
    expect(s.value).toBe(9);
    held[Symbol.dispose]();
    inner.value = 2;
    expect(s.value).toBe(2);
    s.value = 3;
    held.dispose();
    expect(s.value).toBe(3);
  });

  test("works on members, also on one that was not there", () => {
    const config = signal({ size: 1 });
    expect(config.size.at(2, () => config.theme.at("dark", () => ({ ...config.value })))).toEqual({
      size: 2,
      theme: "dark",
    });
    expect(config.value).toStrictEqual({ size: 1 });
  });
});

describe("computeds", () => {
  test("set makes one writable, as one batch", () => {
    const [first, last] = [signal("A"), signal("B")];
    const full = computed(() => `${first} ${last}`, {
      set: (name) => ([first.value, last.value] = name.split(" ")),
    });
    const seen = record(full);
    full.value = "C D";
    full.update((name) => name.toLowerCase());
    expect(seen).toEqual(["A B", "C D", "c d"]);
  });

  test.each([
    ["a computed", () => computed(() => 1)],
    ["an operator", () => signal(1).add(1)],
    ["a read-only view", () => signal(1).asReadonly()],
  ])("writing to %s throws", (_, make) => {
    for (const write of [
      (x) => (x.value = 2),
      (x) => x.set(2),
      (x) => x.update((n) => n),
      (x) => x.at(2, () => {}),
    ]) {
      expect(() => write(make())).toThrow(TypeError);
    }
  });

  test("dependencies, observe and unobserve reach into containers", () => {
    const [a, b] = [signal(0), signal(0)];
    let runs = 0;
    const counter = computed(() => ++runs, { dependencies: { deep: [new Set([a])] } });
    const seen = record(counter);
    a.value = 1;
    expect(seen).toHaveLength(2);
    expect(counter.observe(new Map([["k", b]])).unobserve([a])).toBe(counter);
    seen.length = 0;
    a.value = 2;
    expect(seen).toHaveLength(0);
    b.value = 1;
    expect(seen).toHaveLength(1);
  });

  test("a signal that observes another passes its changes on, and can still be written", () => {
    const [source, s] = [signal(0), signal("a")];
    const seen = record(s);
    s.observe(source);
    source.value = 1;
    s.value = "b";
    s.value = "b";
    s.unobserve(source);
    source.value = 2;
    expect(seen).toEqual(["a", "a", "b"]);
  });

  test("an operator can observe too", () => {
    const [extra, list] = [signal(0), [1]];
    const copy = signal(2).mul(list).observe(extra);
    expect(copy.value).toEqual([2]);
    list.push(2);
    extra.value = 1;
    expect(copy.value).toEqual([2, 4]);
  });

  test("notify runs the dependents of a derived value", () => {
    const derived = signal(1).add(1);
    const seen = record(derived);
    derived.notify();
    expect(seen).toEqual([2, 2]);
  });
});

describe("linkedSignal", () => {
  test("a write holds until a dependency changes", () => {
    const options = signal(["a", "b"]);
    const choice = linkedSignal(() => options.value[0]);
    choice.value = "b";
    const seen = record(choice);
    signal(0).value = 1;
    options.value = ["x"];
    batch(() => {
      options.value = ["y"];
      choice.set("z");
    });
    expect(seen).toEqual(["b", "x", "z"]);
  });

  test("the long form gets the last source and value, and ignores an equal source", () => {
    const n = signal(1);
    const computation = vi.fn((source, previous) => previous?.value ?? source);
    const kept = linkedSignal({ source: () => n.value % 2, computation });
    kept.value = 7;
    n.value = 3;
    expect([kept.value, computation.mock.calls.length]).toEqual([7, 1]);
    n.value = 4;
    expect(kept.value).toBe(7);
    expect(computation).toHaveBeenLastCalledWith(0, { source: 1, value: 7 });
  });
});

describe("subscribe", () => {
  test("functions and next get values at once; update is told of changes", () => {
    const s = signal(1);
    const [fn, next, update] = [vi.fn(), vi.fn(), vi.fn()];
    const observer = { update };
    const subscription = s.subscribe(fn);
    s.subscribe({ next });
    s.subscribe(observer);
    s.subscribe(observer);
    batch(() => [2, 3].forEach((n) => s.set(n)));
    subscription[Symbol.dispose]();
    s.unsubscribe(observer);
    s.value = 4;
    expect(fn.mock.calls).toEqual([[1], [3]]);
    expect(next.mock.calls).toEqual([[1], [3], [4]]);
    expect(update.mock.calls).toEqual([[]]);
  });

  test("an observer's reads are not tracked, and what it makes outlives the call", () => {
    const [s, other] = [signal(1), signal("a")];
    const seen = [];
    s.subscribe((n) => (other.value, n === 1 && other.subscribe((value) => seen.push(value))));
    s.value = 2;
    other.value = "b";
    expect(seen).toEqual(["a", "b"]);
  });

  test("for await gives the current value and each change", async () => {
    const events = [];
    const s = signal(1, { unwatched: () => events.push("stopped") });
    for await (const value of s) {
      events.push(value);
      if (value === 1) [2, 3].forEach((n) => s.set(n));
      if (value === 3) break;
    }
    expect(events).toEqual([1, 2, 3, "stopped"]);
  });
});

describe("helpers", () => {
  test("lift takes plain values, handles and containers of them", () => {
    const n = signal(1);
    const total = lift((list, { extra }, last) => list[0] + list[1] + extra + last)(
      [n, 2],
      { extra: n.mul(10) },
      n,
    );
    expect(total.value).toBe(14);
    n.value = 2;
    expect(total.value).toBe(26);
  });

  test("text builds a string", () => {
    const name = signal("Ada");
    const greeting = text`Hello, ${name} ${1}${signal({ n: null }).n}`;
    name.value = "Bob";
    expect(greeting.value).toBe("Hello, Bob 1null");
  });

  test("deepUnref keeps container types, cycles, and what holds no handle", () => {
    const clean = { list: [1], date: new Date(0) };
    const root = { clean, map: new Map([[signal("k"), new Set([signal([signal(1)])])]]) };
    root.self = root;
    const plain = deepUnref(root);
    expect(plain.map).toEqual(new Map([["k", new Set([[1]])]]));
    expect(plain.self).toBe(plain);
    expect(plain.clean).toBe(clean);
    expect(deepUnref(clean)).toBe(clean);
    expect(isVariable([...root.map.keys()][0])).toBe(true);
    expect(Object.keys(deepUnref({ ["__proto__"]: signal(1) }))).toEqual(["__proto__"]);
  });

  test("guards tell handles, effects and scopes from look-alikes", () => {
    const s = signal({ a: 1 });
    const things = [
      s,
      s.a,
      computed(() => 1),
      effect(() => {}),
      effectScope(() => {}),
      { ...s },
      { value: 1 },
      null,
    ];
    const picks = (guard) => things.flatMap((thing, at) => (guard(thing) ? at : []));
    expect([isVariable, isSignal, isComputed, isEffect, isEffectScope].map(picks)).toEqual([
      [0, 1, 2],
      [0],
      [1, 2],
      [3],
      [4],
    ]);
    expect(asSignal(s.a)).toBe(s.a);
    expect([unref(asSignal(2)), unref(3)]).toEqual([2, 3]);
  });

  test("hasValue knows classes and primitives", () => {
    const cases = [
      [signal(1), Number],
      [1n, BigInt],
      [signal(new Date()), Date],
      [signal("1"), Number],
      [signal(null), Object],
      [1, Object],
    ];
    expect(cases.map(([value, type]) => hasValue(value, type))).toEqual([
      true,
      true,
      true,
      false,
      false,
      false,
    ]);
  });

  test("deepEqual survives cycles and depth, and sees NaN as itself", () => {
    const ring = (n) =>
      ((node) => Object.assign(node, { next: node, set: new Set([node]) }))({ n });
    const deep = () => Array.from({ length: 50_000 }).reduce((inner) => [inner], []);
    expect([deepEqual(ring(1), ring(1)), deepEqual(ring(1), ring(2))]).toEqual([true, false]);
    expect([deepEqual(deep(), deep()), deepEqual([NaN], [NaN])]).toEqual([true, true]);
  });
});

describe("subclasses", () => {
  test("of Signal keep their fields, and their setter sees every write", () => {
    class Clamped extends Signal {
      #writes = 0;
      max = 10;
      get value() {
        return super.value;
      }
      set value(n) {
        this.#writes++;
        super.value = { n: Math.min(n.n, this.max) };
      }
      get writes() {
        return this.#writes;
      }
    }
    const s = new Clamped({ n: 1 });
    s.set({ n: 50 });
    s.update(({ n }) => ({ n: n - 1 }));
    expect([s.n.add(1).value, s.writes, s instanceof Signal, s instanceof Variable]).toEqual([
      10,
      2,
      true,
      true,
    ]);
  });

  test("of Computed have operators", () => {
    class Doubled extends Computed {
      constructor(source) {
        super(() => source.value * 2);
      }
    }
    expect(new Doubled(signal(2)).add(1).value).toBe(5);
  });

  test("of Variable bring their own value, and notify", () => {
    class Ticks extends Variable {
      #count = 0;
      get value() {
        return this.#count;
      }
      tick() {
        this.#count++;
        this.notify();
      }
    }
    const ticks = new Ticks();
    const [direct, derived] = [record(ticks), record(ticks.mul(2))];
    ticks.tick();
    expect([direct, derived]).toEqual([
      [0, 1],
      [0, 2],
    ]);
    expect(() => new Variable()).toThrow(/abstract/);
  });
});
