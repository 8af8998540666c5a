import assert from "node:assert";
import { inspect, types } from "node:util";
import { describe, expect, test } from "vitest";
import { computed, reactive, signal } from "../../src/index.js";
import { record } from "../support/watching.js";

const KINDS = [
  ["a signal", (value) => signal(value)],
  ["a computed", (value) => computed(() => value)],
  ["an operator", (value) => signal(null).orElse(value)],
  ["a member", (value) => signal({ field: value }).field],
];

describe.each(KINDS)("%s", (_, make) => {
  test("is no thenable", async () => {
    const handle = make({ then: () => {} });
    expect(await handle).toBe(handle);
  });

  test("converts to its value", () => {
    const five = make(5);
    expect([String(five), `${five}`, +five, five * 2, five + 1, five.valueOf()]).toEqual([
      "5",
      "5",
      5,
      10,
      6,
      5,
    ]);
    expect(JSON.stringify({ a: make([1]), b: make(new Date(0)) })).toBe(
      '{"a":[1],"b":"1970-01-01T00:00:00.000Z"}',
    );
    expect([+make(new Date(7)), `${make([1, 2])}`]).toEqual([7, "1,2"]);
    expect(() => five.toString(2)).toThrow(/pipe/);
  });

  test("prints its value", () => {
    expect([inspect(make(5)), inspect([make({ a: "b" })])]).toEqual(["<5>", "[ <{ a: 'b' }> ]"]);
    expect(inspect(make(null).add(1))).toBe("<TypeError: Cannot apply add to null and number>");
  });

  test("is equal to itself alone", () => {
    const [one, other] = [make({ a: 1 }), make({ a: 1 })];
    expect(one).toEqual(one);
    expect(one).not.toEqual(other);
    expect(() => assert.deepStrictEqual(one, other)).toThrow(assert.AssertionError);
  });

  test("shows no field of its own", () => {
    const names = [
      "name",
      "version",
      "flags",
      "id",
      "_value",
      "length",
      "call",
      "apply",
      "bind",
      "prototype",
      "node",
      "handle",
      "hasOwnProperty",
    ];
    const handle = make(Object.fromEntries(names.map((name) => [name, `my ${name}`])));
    expect(names.map((name) => handle[name].value)).toEqual(names.map((name) => `my ${name}`));
    expect(Object.keys(handle)).toEqual([]);
  });
});

test("conversions track, so untyped arithmetic works", () => {
  const [a, b] = [signal(2), signal(3)];
  const seen = record(computed(() => `${a * b} ${JSON.stringify({ a })}`));
  a.value = 4;
  expect(seen).toEqual(['6 {"a":2}', '12 {"a":4}']);
});

test("printing tracks nothing", () => {
  const s = signal(1);
  const seen = record(() => inspect(s));
  s.value = 2;
  expect(seen).toEqual(["<1>"]);
});

test("a view prints as its object", () => {
  expect(inspect([reactive({ a: [1] }), reactive([1]), reactive(new Set([1]))])).toBe(
    "[ { a: [ 1 ] }, [ 1 ], Set(1) { 1 } ]",
  );
});

test("format gives the value, the name, or a description", () => {
  const s = signal(5);
  expect(s.rx.format()).toBe("<5>");
  expect(s.rx.format("n")).toMatch(/^Signal#\d+$/);
  expect(s.addName("x").rx.format("n")).toBe("x");
  expect(s.rx.format("d")).toMatch(/^Signal\(name="x", value=5, id=\d+\)$/);
  expect(signal({ a: [1n], m: new Map([["k", null]]) }).rx.format()).toBe(
    '<{a: [1n], m: Map {"k" => null}}>',
  );
  expect(() => s.rx.format("q")).toThrow(/"q"/);
});

test("signals of scalars and arrays, computeds and operators are no Proxies", () => {
  const handles = [signal(1), signal("a"), signal([1]), computed(() => ({})), signal(1).add(1)];
  expect(handles.filter(types.isProxy)).toHaveLength(0);
});
