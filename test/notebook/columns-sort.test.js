import Decimal from "decimal.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { orderOf } from "../../src/notebook/tables/order.js";

const sorted = (values, isDescending = false) =>
  orderOf(values, isDescending).map((at) => values[at]);

test.each([
  ["numbers", [-Infinity, -1, 2, 10, Infinity, Infinity]],
  ["text", ["apple", "Éclair", "fig 2", "fig 10", "Pear"]],
  ["dates", [new Date(-1), new Date(5)]],
  ["booleans", [false, true]],
  ["bigints among numbers", [1.5, 2n ** 64n, 2n ** 64n + 1n]],
  ["Decimals", [new Decimal(-10), new Decimal(-2), 0.5, new Decimal("1e21")]],
  ["numbers before text", [9, 10, "1", "n/a"]],
  ["what has no order, by its text", [{ a: 2 }, { a: 10 }, { b: 1 }]],
])("%s go in order, and missing values last", (_, values) => {
  const missing = [null, NaN, undefined, new Date(NaN)];
  expect(sorted([...missing, ...values.toReversed()])).toEqual([...values, ...missing]);
  expect(sorted([...missing, ...values], true)).toEqual([...values.toReversed(), ...missing]);
});

test("equal values keep their order, in both directions", () => {
  const property = fc.property(
    fc.array(fc.nat(5)),
    fc.boolean(),
    fc.constantFrom(Number, String, BigInt),
    (numbers, down, kind) => {
      const expected = [...numbers.keys()].sort(
        (a, b) => (numbers[a] - numbers[b]) * (down ? -1 : 1),
      );
      expect(orderOf(numbers.map(kind), down)).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 21 });
});
