import Decimal from "decimal.js";
import { expect, test, vi } from "vitest";
import { parseFormula } from "../../src/formula/index.js";
import { computed, explain, reactive, signal } from "../../src/index.js";
import { record } from "../support/watching.js";

const NAMES = {
  price: signal(4),
  qty: 3,
  größe: 2,
  xs: signal([1, 2, 6]),
  set: new Set([1, 2]),
  label: "pen",
  blank: undefined,
  big: 2n,
  exact: new Decimal(2),
  max: 7,
  tax: (net, rate) => net * rate,
};
const valueOf = (text) => parseFormula(text, NAMES).value;

test.each([
  [" = ROUND(price * qty^2 / 7, 1)", 5.1],
  ["2 * 3^2 + 2**-1", 18.5],
  ["2^3^2", 512],
  ["Sqrt(price) + Math.abs(-größe)", 4],
  ["max(max, 2, 9) + max + MIN(xs)", 17],
  ["SUM(xs) + sum(1, 2, qty) + Sum(5) + sum(set)", 23],
  ["AVERAGE(xs) + median(1, 9, 2)", 5],
  ["xs * 2 + xs", [3, 6, 18]],
  ["clamp(price, 0, 3) + POWER(2, 3) + LN(E) + MOD(-7, 3) + cosh(0)", 15],
  ["pi + PI() + Math.PI", 3 * Math.PI],
  ['IF(AND(price = 4, qty <> 4, NOT(False)), label + "s", 0)', "pens"],
  ["OR(0, price < 1) ? 1 : blank ?? 2", 2],
  ["200 * 10% + 1", 21],
  ["1.1%", 0.011],
  ["7%4 + 7 % -4", 6],
  ["tax (price, 0.5)", 2],
  ["round(blank)", undefined],
  ["'a\\b'", "a\\b"],
])("%s", (text, expected) => {
  expect(valueOf(text)).toEqual(expected);
});

test.each([
  ["=prise * 2", 'Unknown name "prise" at column 2'],
  ["2^2^2 + Price", 'Unknown name "Price" at column 9'],
  ["e", 'Unknown name "e"'],
  ["1 +\n vlookup(1)", 'Unknown function "vlookup" at line 2, column 2'],
  ["qty(2)", '"qty" is not a function at column 1'],
  ["tax + 1", 'The function "tax" needs parentheses'],
  ["sqrt", 'The function "sqrt" needs parentheses'],
  ["Math.price", 'Unknown name "price" at column 6'],
  ["=SQRT(1, 2)", '"SQRT" takes 1 argument but has 2 at column 2'],
  ["IF(1, 2)", '"IF" takes 3 arguments but has 2'],
  ["MAX()", '"MAX" needs an argument'],
  ["=-qty^2", "as in (-2) ^ 2 or -(2 ^ 2), at column 6"],
  ["2^2 × 3", "Write * in place of × at column 5"],
  ["1 & 2", 'Expected an operator but found "&" at column 3'],
  ["xs.length", 'found "." at column 3'],
  ["xs[0]", 'found "[" at column 3'],
  ["${…}", 'found "{"'],
  ["1 + 9n", "Malformed number at column 5"],
  ["=", "Expected an operand but found the end at column 2"],
  ["==1", "at column 2"],
])("%j is refused at the call", (text, message) => {
  expect(() => parseFormula(text, NAMES)).toThrow(SyntaxError);
  expect(() => parseFormula(text, NAMES)).toThrow(message);
});

test.each([
  ["=1 + qty / label", 'Cannot apply div to number ("qty") and string ("label") at column 10'],
  ["label - (1 + 2) * 3", 'Cannot apply sub to string ("label") and number at column 7'],
  ["1 + (-label)", "at column 6"],
  ["2 * SQRT(label)", "at column 5"],
  ["label * 1e9", "Cannot apply mul to string and number at column 7"],
  ["big ^ big", "Cannot apply pow to bigint at column 5"],
  ["sinh(exact * 1e6)", "Cannot apply sinh to Decimal"],
  ["set + 1", "Cannot apply add to Set"],
])("%j says where it fails when it is read", (text, message) => {
  const formula = parseFormula(text, NAMES);
  expect(() => formula.value).toThrow(TypeError);
  expect(() => formula.value).toThrow(message);
});

test("it follows handles, what its functions read, and only the branch that it takes", () => {
  const [on, list, rate] = [signal(true), signal([1]), signal(2)];
  const other = vi.fn(() => 0);
  const names = { on, list, other, scale: (n) => rate.mul(n) };
  const seen = record(parseFormula("IF(on, scale(SUM(list)), other())", names));
  list.push(2);
  rate.value = 10;
  expect([seen, other.mock.calls.length]).toEqual([[2, 6, 30], 0]);
  on.value = false;
  expect(seen.at(-1)).toBe(0);
});

test("names may be a view, or a function that is asked once for each", () => {
  const row = reactive({ a: 1 });
  const seen = record(parseFormula("a * 2", row));
  row.a = 2;
  expect(seen).toEqual([2, 4]);
  const lookUp = vi.fn((name) => ({ a: signal(-3), b: 0 })[name]);
  expect(parseFormula("abs(a) + a * a + b", lookUp).value).toBe(12);
  expect(lookUp.mock.calls.flat()).toEqual(["abs", "a", "b"]);
});

test("a computed follows the text, and recovers from a mistake in it", () => {
  const [text, x] = [signal("x + 1"), signal(1)];
  const seen = record(computed(() => parseFormula(text.value, { x })).rx.catch("wrong"));
  text.value = "x +";
  text.value = "x * 5";
  x.value = 2;
  expect(seen).toEqual([2, "wrong", 5, 10]);
});

test("Decimals stay exact, and Dates compare", () => {
  const names = { net: new Decimal("0.1"), from: new Date(1), to: new Date(2) };
  expect(String(parseFormula("from < to ? 0.2 + net : 0", names))).toBe("0.3");
});

test("explain shows the text and what it read", () => {
  const price = signal(4, { name: "price" });
  expect(explain(parseFormula("= price^2", { price }))).toBe("price^2 = 16\n└─ price = 4");
});

test("a bad argument is named", () => {
  expect(() => parseFormula(signal("1"), {})).toThrow("computed(() => parseFormula(");
  expect(() => parseFormula(1, {})).toThrow("text must be a string, got number");
  for (const names of [new Map(), signal({}), null]) {
    expect(() => parseFormula("1", names)).toThrow("names must be a record, or a function");
  }
});
