import Decimal from "decimal.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Signal, computed, isSignal, markRaw, reactive, signal } from "../../src/index.ts";
import { seeds } from "../support/seeds.js";
import { errorOf } from "../support/watching.js";
import { memory, roundTrip } from "./support.js";

const AWKWARD_KEYS =
  "__proto__ constructor prototype $signified toJSON a.b a\\.b a/b ~0 ~1 * 0 length"
    .split(" ")
    .concat("");

/** Spells out a value, with its order, holes, prototypes and sharing, which `toEqual` passes over. */
function spell(value, seen = new Map()) {
  if (Object(value) !== value) return `${typeof value} ${Object.is(value, -0) ? "-0" : value}`;
  if (seen.has(value)) return `object ${seen.get(value)} again`;
  seen.set(value, seen.size);
  if (isSignal(value)) return ["signal", spell(value.value, seen)];
  const type = Object.getPrototypeOf(value)?.constructor.name;
  if (value instanceof Date) return [type, value.getTime()];
  if (value instanceof Map || value instanceof Set) return [type, spell([...value], seen)];
  const keys = Object.getOwnPropertyNames(value);
  return [type, keys.map((key) => [key, spell(value[key], seen)])];
}

class Point {
  constructor(x) {
    this.x = x;
  }
  get double() {
    return this.x * 2;
  }
}

class Box {
  #content;
  constructor(content) {
    this.#content = content;
  }
  get content() {
    return this.#content;
  }
}
const box = { class: Box, encode: (it) => it.content, decode: (content) => new Box(content) };

describe("a value comes back as it was", () => {
  test.each([
    ["undefined", undefined],
    ["numbers", [NaN, Infinity, -Infinity, -0, 0, 2 ** 60, 1e300, 5e-324, 0.1 + 0.2]],
    ["bigints", [0n, -(10n ** 40n)]],
    ["text that looks like other types", ["NaN", "Invalid Date", "/key", "\ud800", "\0\r\n\uFEFF"]],
    ["dates", [new Date(0), new Date(NaN), new Date(8.64e15), new Date(-8.64e15)]],
    ["the last days of months", [new Date("2024-02-29"), new Date("0050-12-31T23:59:59.999Z")]],
    [
      "a Map with any keys",
      new Map([
        [{ id: 1n }, new Set([NaN, undefined])],
        [NaN, null],
      ]),
    ],
    ["holes", Object.assign(new Array(5), { 1: undefined, 3: new Date(3) })],
    ["a hole beside a named property", Object.assign(new Array(2), { 0: "a", label: 1n })],
    ["an array that is nearly all holes", Object.assign([], { 4_000_000_000: 1 })],
    ["an object with no prototype", Object.assign(Object.create(null), { when: new Date(1) })],
    ["floats", [Float32Array.of(0.1, -0, NaN), Float64Array.of(-Infinity, 2 ** 60)]],
    ["64-bit integers", [BigInt64Array.of(-(2n ** 63n)), BigUint64Array.of(2n ** 64n - 1n)]],
    ...[
      Int8Array,
      Uint8Array,
      Uint8ClampedArray,
      Int16Array,
      Uint16Array,
      Int32Array,
      Uint32Array,
    ].map((Type) => [Type.name, Type.of(-1, 0, 127, 128, 2 ** 15, 2 ** 31)]),
  ])("%s", (_, value) => {
    expect(spell(roundTrip(value))).toEqual(spell(value));
  });

  test("patterns and URLs", () => {
    const value = [/a\/[/]\n/giu, new RegExp(""), new URL("https://example.com/a?b=c#d")];
    expect(roundTrip(value)).toStrictEqual(value);
  });

  test.each(AWKWARD_KEYS)("with the key %j at any depth", (key) => {
    const shared = { [key]: new Date(5) };
    const value = { [key]: [{ [key]: shared }, new Map([[key, shared]])], other: 1n };
    expect(spell(roundTrip(value))).toEqual(spell(value));
    expect(Object.keys(Object.prototype)).toEqual([]);
  });

  test("whatever the store's key is called", () => {
    const keys = AWKWARD_KEYS.filter((key) => key !== "$signified");
    const area = memory();
    const store = area.open();
    keys.forEach((key, at) => expect(store.signal(key, new Date(at)).value).toEqual(new Date(at)));
    store.save();
    const again = area.open();
    keys.forEach((key, at) => expect(again.signal(key, null).value).toEqual(new Date(at)));
  });

  test("in random graphs, with their sharing and their cycles", () => {
    const makers = [
      () => ({}),
      () => Object.create(null),
      () => [],
      () => new Map(),
      () => new Set(),
      () => new Point(1),
      () => signal(0),
      () => new Date(7),
    ];
    const scalar = fc.oneof(
      fc.double(),
      fc.bigInt(),
      fc.string(),
      fc.constantFrom(null, undefined),
    );
    const end = fc.oneof(fc.record({ node: fc.nat(7) }), fc.record({ scalar }));
    const key = fc.constantFrom(...AWKWARD_KEYS);
    const nodes = fc.array(fc.constantFrom(...makers), { minLength: 8, maxLength: 8 });
    const edges = fc.array(fc.tuple(fc.nat(7), key, end, end), { maxLength: 30, size: "max" });
    fc.assert(
      fc.property(nodes, edges, (makes, links) => {
        const all = makes.map((make) => make());
        const resolve = (to) => ("node" in to ? all[to.node] : to.scalar);
        for (const [from, name, first, second] of links) {
          const [node, value] = [all[from], resolve(first)];
          if (isSignal(node)) node.value = isSignal(value) ? [value] : value;
          else if (node instanceof Map) node.set(resolve(second), value);
          else if (node instanceof Set) node.add(value);
          else if (Array.isArray(node)) node[node.length + (name === "*" ? 1 : 0)] = value;
          else if (!(node instanceof Date)) {
            Object.defineProperty(node, name, { value, enumerable: true, configurable: true });
          }
        }
        expect(spell(roundTrip(all, { classes: { Point } }))).toEqual(spell(all));
      }),
      { seed: 5, numRuns: seeds(500) },
    );
  });

  test("through views and markRaw", () => {
    const row = { n: 1 };
    const [first, second, third] = roundTrip([reactive(row), row, markRaw({ n: 2 })]);
    expect(first).toBe(second);
    expect([first, third]).toEqual([{ n: 1 }, { n: 2 }]);
  });

  test("as a copy for each key, where two keys shared it", () => {
    const area = memory();
    const store = area.open();
    const row = { n: 1 };
    store.signal("rows", [row]);
    store.signal("selected", row);
    store.save();
    expect(area.json).toMatchObject({ rows: [{ n: 1 }], selected: { n: 1 } });
  });
});

describe("classes", () => {
  test("an instance gets its class back, and its constructor does not run", () => {
    let made = 0;
    class Counted extends Point {
      constructor(x) {
        super(x);
        made++;
      }
    }
    const loaded = roundTrip(new Counted(2n ** 3n), { classes: [Counted] });
    expect([loaded instanceof Counted, loaded.x, made]).toEqual([true, 8n, 1]);
  });

  test("a codec saves private state, in any form that can be saved", () => {
    const shared = new Box(new Map([[1n, new Box(-0)]]));
    const value = [shared, shared, new Box(new Box(undefined)), new Box(signal(new Date(1)))];
    const loaded = roundTrip(value, { classes: { Box: box } });
    expect(loaded[0]).toBe(loaded[1]);
    expect(loaded[0].content.get(1n).content).toBe(-0);
    expect(loaded[2].content).toBeInstanceOf(Box);
    expect(loaded[3].content.value).toEqual(new Date(1));
  });

  test("decimal.js", () => {
    const codec = { class: Decimal, encode: String, decode: (text) => new Decimal(text) };
    const loaded = roundTrip({ sum: new Decimal("0.1") }, { classes: { Decimal: codec } });
    expect(loaded.sum.add("0.2").toString()).toBe("0.3");
  });

  test("a renamed class loads under both names, and is saved under the first", () => {
    const area = memory();
    const old = area.open({ classes: { Dot: Point } });
    old.signal("at", new Point(2));
    old.dispose();
    const store = area.open({ classes: { Point, Dot: Point } });
    expect(store.signal("at", null).value.double).toBe(4);
    store.save();
    expect(area.json.$signified.types).toEqual({ "/at": "class:Point" });
  });

  test.each([
    [undefined, "does not list Box"],
    [{ Box }, "Box has private or built-in state"],
    [{ Box: { ...box, decode: () => 5 } }, "decode of Box must give one, got number"],
    [{ Box: { ...box, decode: () => JSON.parse("{") } }, "decode of Box failed"],
  ])("a class that cannot be made again is an error: %#", (classes, message) => {
    const area = memory();
    const store = area.open({ classes: { Box: box } });
    store.signal("gift", new Box(1));
    store.dispose();
    const error = errorOf(() => area.open({ classes }).signal("gift", null));
    expect(error).toMatchObject({ code: "invalid", key: "gift" });
    expect(error.message).toContain(message);
  });
});

describe("a value that cannot be saved is an error naming its key, and nothing is written", () => {
  const list = [];
  list.push(new Box(list));
  const held = signal(null);
  held.value = new Box([held]);
  class Counter extends Signal {}
  class Secret {
    #key = 1;
    get key() {
      return this.#key;
    }
  }
  test.each(
    [
      [() => {}, "a function cannot be saved"],
      [Symbol("s"), "a symbol cannot be saved"],
      [{ [Symbol("s")]: 1 }, "a property named by Symbol(s)"],
      [new Point(1), "an instance of Point cannot be saved unless the classes option lists it"],
      [new Secret(), "Secret has private or built-in state"],
      [new WeakMap(), "WeakMap has private or built-in state"],
      [new Error("x"), "Error has private or built-in state"],
      [Buffer.from("x"), "Buffer has private or built-in state"],
      [new (class Stack extends Array {})(), "Stack has private or built-in state"],
      [new (class Date {})(), "an instance of Date cannot be saved"],
      [Object.assign(new Map(), { label: 1 }), 'the property "label" of a Map'],
      [Object.assign(new Date(), { zone: 1 }), 'the property "zone" of a Date'],
      [
        new Map([
          [list, 1],
          [reactive(list), 2],
        ]),
        "both an object and its view",
      ],
      [computed(() => 1), "a derived value cannot be saved"],
      [signal(computed(() => 1)), "a derived value cannot be saved"],
      [new Counter(1), "a Counter cannot be saved inside a value"],
      [list[0], "cannot contain itself"],
      [held, "cannot contain itself"],
      [Object.defineProperty({}, "x", { enumerable: true, get: () => JSON.parse("{") }), "JSON"],
    ].map(([value, message]) => [message, [value]]),
  )("%s", (message, bad) => {
    const area = memory();
    const store = area.open({ autosave: false, classes: { Box: box, Secret } });
    const [count, doc] = [store.signal("count", 0), store.signal("doc", null)];
    store.save();
    const before = area.text;
    count.value++;
    doc.value = { rows: bad };
    const error = errorOf(() => store.save());
    expect(error).toMatchObject({ name: "StoreError", code: "unsavable", key: "doc" });
    expect(error.message).toContain('key "doc" at /doc/rows/0');
    expect(error.message).toContain(message);
    expect(area.text).toBe(before);
  });

  test("already when it is registered", () => {
    const store = memory().open();
    expect(() => store.signal("run", () => {})).toThrow('key "run": a function');
    expect(() => store.register("ui", reactive({ close() {} }))).toThrow("/ui/close");
    expect(store.signal("run", 1).value).toBe(1);
  });
});
