import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formula } from "../../src/formula/index.js";
import { runGuarded, signal } from "../../src/index.js";
import { seeds } from "../support/seeds.js";

const NAMES = ["$a", "$b", "$c"];

/** `text` as a template, with the signals interpolated where it has their names. */
function formulaOf(text, signals = []) {
  const slots = (text.match(/\$[abc]/g) ?? []).map((name) => signals[NAMES.indexOf(name)]);
  return formula(text.split(/\$[abc]/), ...slots);
}

const javascriptOf = (text) =>
  new Function(...NAMES, `"use strict"; const { E } = Math; return (${text});`);

const number = fc.oneof(fc.integer({ min: -9, max: 9 }), fc.double({ min: -50, max: 50 }));
const numbers = fc.tuple(number, number, number);
const words = (text) => fc.constantFrom(...text.split(" "));
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((texts) => texts.join(" "));

// Operators are strung together without parentheses, so precedence alone decides the meaning.
const { numeric } = fc.letrec((tie) => ({
  numeric: fc.oneof(
    { maxDepth: 5, depthSize: "xlarge" },
    words("$a $b $c 0 1 2 3 7 0.5 .25 1e1 2. 0x1f 0b11 1_0 Math.PI Math.LN2 Infinity"),
    {
      weight: 6,
      arbitrary: joined(tie("numeric"), words("+ - * / % ** & | ^ << >> >>>"), tie("numeric")),
    },
    joined(words("- + ~"), tie("numeric")),
    joined("(", tie("numeric"), ")"),
    joined("(", tie("numeric"), words("&& || ??"), tie("numeric"), words("&& || ??"), "$c )"),
    joined("(", tie("test"), "?", tie("numeric"), ":", tie("test"), "? $a :", tie("numeric"), ")"),
    joined("Math.", words("abs round floor ceil trunc sqrt sin sign"), "(", tie("numeric"), ")"),
    joined(
      "Math.",
      words("max min pow atan2 hypot"),
      "(",
      tie("numeric"),
      ",",
      tie("numeric"),
      ")",
    ),
  ),
  comparison: joined("(", tie("numeric"), ") + 1", words("< <= > >= == != === !=="), "$b << 1"),
  test: fc.oneof(
    tie("comparison"),
    joined("!(", tie("comparison"), ")", words("&& ||"), "$a < $c == $b > 0 || $c"),
  ),
}));

test("random numeric expressions have JavaScript's value, or its syntax error", () => {
  const outcomes = { valid: 0, invalid: 0 };
  fc.assert(
    fc.property(numeric, numbers, numbers, (text, first, second) => {
      const signals = first.map((value) => signal(value));
      const expected = runGuarded(() => javascriptOf(text));
      outcomes[expected.ok ? "valid" : "invalid"]++;
      if (!expected.ok) return void expect(() => formulaOf(text, signals)).toThrow(SyntaxError);
      const result = formulaOf(text, signals);
      expect(result.value).toBe(expected.value(...first));
      signals.forEach((input, at) => input.set(second[at]));
      expect(result.value).toBe(expected.value(...second));
    }),
    { seed: 6, numRuns: seeds(2000) },
  );
  expect(Math.min(outcomes.valid, outcomes.invalid)).toBeGreaterThan(100);
});

test("random text gives a syntax error with a column, or what JavaScript gives", () => {
  const piece = words("0 1 9 1 2 . _ e E x b n + - * ** / % ( ) ? : , < = ! ~ & | ?? ' [ ; \\ é");
  const text = fc.oneof(
    fc.array(fc.oneof(piece, fc.constantFrom(" ", " $a ", " Math.max(")), { maxLength: 7 }),
    fc.array(words("0 1 7 . _ e E x X b o f n + -"), { maxLength: 6 }),
    fc.array(fc.string({ unit: "binary", maxLength: 4 }), { maxLength: 3 }),
  );
  let accepted = 0;
  fc.assert(
    fc.property(text, (pieces) => {
      const source = pieces.join("");
      const built = runGuarded(() => formulaOf(source, [signal(3)]));
      if (!built.ok) {
        expect(built.error).toBeInstanceOf(SyntaxError);
        expect(built.error.message).toMatch(/column \d+ of the formula/);
        return;
      }
      accepted++;
      const run = javascriptOf(source);
      const result = runGuarded(() => built.value.value);
      // Operators refuse where JavaScript coerces, `==` says false there, and `+` takes a bigint.
      if (result.ok && !/==|!=|\+.*n/.test(source)) expect(result.value).toBe(run(3));
    }),
    { seed: 6, numRuns: 20_000 },
  );
  expect(accepted).toBeGreaterThan(500);
});

describe("text", () => {
  test.each([
    "2 ** 3 ** 2",
    "2 ** -1",
    "(-2) ** 2",
    "-7 % 3",
    "1 - -2",
    "0?.5:1.5",
    "0xe+1",
    "1_000.5e-1_0",
    "0XA_Bn * 2n",
    "(null ?? 0) || 5",
    "null ?? (0 || 5) ?? 1",
    "undefined ?? NaN",
    "'a' + \"b'\" < 'b' ? 'yes' : 'no'",
    "Math.max()",
    "Math.hypot(1, 2, 3)",
  ])("%s is as in JavaScript", (text) => {
    expect(formulaOf(text).value).toBe(javascriptOf(text)());
  });

  test.each([
    ["-2 ** 2", 4, "needs parentheses"],
    ["2 ** -2 ** 2", 9, "needs parentheses"],
    ["1 ?? 2 || 3", 8, "Mixing ?? with && or ||"],
    ["1 && 2 + 1 ?? 3", 12, "Mixing ?? with && or ||"],
    ["1--2", 2, "needs a space"],
    ["1 2", 3, 'Expected an operator but found "2"'],
    ["Math.max(1 2)", 12, "Expected an operator"],
    ["(1,)", 3, 'Expected ")"'],
    ["(1 + 2", 7, 'Expected ")" but found the end'],
    ["1 + 2)", 6, "Expected an operator"],
    ["1 ? 2", 6, 'Expected ":"'],
    ["1 *", 4, "Expected an operand"],
    ["", 1, "Expected an operand"],
    ["010", 1, "Malformed number"],
    ["1.5n", 1, "Malformed number"],
    ["1 + 'a", 5, "Unclosed string"],
  ])("%j is refused, as in JavaScript, at column %i", (text, column, problem) => {
    expect(() => javascriptOf(text)).toThrow(SyntaxError);
    expect(() => formulaOf(text)).toThrow(problem);
    expect(() => formulaOf(text)).toThrow(`at column ${column} of`);
  });
});
