import { readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { reactive, reactiveMethod, signal } from "../../src/index.js";
import { ROOT, linesOf } from "../support/run.js";
import { record } from "../support/watching.js";

const CART = "test/objects/cart.ts";
const TOTALS = [27, 30, 505, 27, 30, 505].map((total) => Array(4).fill(total).join(" "));

test("a cart's total follows its items and its rate, in Node", () => {
  const compilerOptions = { target: "ES2022", module: "ESNext" };
  const { outputText } = ts.transpileModule(readFileSync(`${ROOT}/${CART}`, "utf8"), {
    compilerOptions,
  });
  expect(linesOf(process.execPath, ["--input-type=module"], { input: outputText })).toEqual(TOTALS);
});

test("and in Deno", () => {
  expect(linesOf(`${ROOT}/node_modules/.bin/deno`, ["run", "--no-lock", CART])).toEqual(TOTALS);
});

test("it follows plain fields, and arguments that hold handles", () => {
  class Box {
    size = 2;
    viaArrow = reactiveMethod(([by]) => this.size * by);
    viaThis = reactiveMethod(function ([by]) {
      return this.size * by;
    });
  }
  const [box, by] = [new Box(), signal(1)];
  const seen = [
    box.viaArrow([by]),
    box.viaThis([by]),
    reactive(box).viaArrow([by]),
    signal(box).viaThis([by]),
  ].map(record);
  reactive(box).size = 3;
  by.value = 2;
  expect(seen).toEqual(Array(4).fill([2, 3, 6]));
});

test("its body may not write through this", () => {
  const box = {
    n: 0,
    bump: reactiveMethod(function () {
      return this.n++;
    }),
  };
  expect(() => box.bump().value).toThrow(/live query/);
  expect(box.n).toBe(0);
});

test("misuse is named", () => {
  expect(() => reactiveMethod(1)).toThrow(/a function or field names/);
  expect(() => reactiveMethod(undefined, { kind: "field" })).toThrow(/only for methods/);
  expect(() => reactiveMethod({}, "legacy", {})).toThrow(/standard decorator/);
  expect(() => ({ m: reactiveMethod(() => 1, "typo") }).m().value).toThrow(/"typo"/);
});
