import { runInNewContext, runInThisContext } from "node:vm";
import { expect, test } from "vitest";
import { reactive } from "../../src/index.ts";
import { memory, roundTrip } from "./support.js";

function textOf(value) {
  const area = memory();
  const store = area.open();
  store.signal("key", value);
  store.save();
  return area.text;
}

test.each([
  "({ list: [1, { deep: [] }], bare: Object.create(null) })",
  "Object.assign(new Array(3), { 1: 5 })",
  "[new Date(5), new Date(NaN), /a+/gi]",
  "new Map([[{ id: 1 }, new Set([new Date(1)])]])",
  "[Uint8Array.of(1), Float64Array.of(-0, NaN), BigInt64Array.of(-1n)]",
])("another realm's %s is saved as this one's is", (source) => {
  expect(textOf(runInNewContext(source))).toBe(textOf(runInThisContext(source)));
});

test.each([
  ["new Error('x')", "Error has private or built-in state"],
  ["new DataView(new ArrayBuffer(1))", "DataView has private or built-in state"],
  ["new (class Stack extends Array {})()", "Stack has private or built-in state"],
  ["new (class Date {})()", "an instance of Date cannot be saved"],
  ["Object.assign(new Map(), { label: 1 })", 'the property "label" of a Map'],
])("another realm's %s is refused as this one's is", (source, message) => {
  expect(() => textOf(runInNewContext(source))).toThrow(message);
});

test("a codec for a built-in class serves every realm", () => {
  const foreign = runInNewContext("(message) => new Error(message)");
  const classes = { Error: { class: Error, encode: (error) => error.message, decode: foreign } };
  expect(roundTrip(foreign("lost"), { classes }).message).toBe("lost");
});

test("another realm's promise is no verdict", () => {
  const validate = runInNewContext("async () => false");
  expect(() => memory().open().signal("n", 0, { validate })).toThrow("cannot be async");
});

test.each([
  ["({ a: 1 })", { b: [2] }],
  ["[1, 2]", [3]],
  ["new Map([[1, 1]])", new Map([[2, 2]])],
  ["new Set([1])", new Set([2])],
  ["new Date(1)", new Date(2)],
  ["Uint8Array.of(1)", Uint8Array.of(2)],
])("another realm's %s is loaded in place", (source, saved) => {
  const raw = runInNewContext(source);
  memory(textOf(saved)).open().register("key", reactive(raw));
  expect(textOf(raw)).toBe(textOf(saved));
});
