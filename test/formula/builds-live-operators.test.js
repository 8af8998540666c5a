import Decimal from "decimal.js";
import jsep, { Jsep } from "jsep";
import { afterEach, describe, expect, test, vi } from "vitest";
import { formula } from "../../src/formula/index.js";
import { computed, isComputed, reactive, signal } from "../../src/index.js";

afterEach(() => vi.restoreAllMocks());

describe("operands", () => {
  test("Decimals do their own arithmetic, on either side", () => {
    const price = signal(new Decimal("0.1"));
    expect(String(formula`1 - (${price} + 0.2) * 3`)).toBe("0.1");
    expect(String(formula`sqrt(${price} * 40) + abs(-${price})`)).toBe("2.1");
    expect(formula`log(${price})`.value).toEqual(new Decimal("0.1").ln());
  });

  test("what a Decimal cannot do throws, and has another spelling", () => {
    const d = signal(new Decimal("7.256"));
    const cases = [
      [formula`${d} % 2`, "Cannot apply rem", d.mod(2), "1.256"],
      [formula`round(${d}, 2)`, "takes no digits", d.toDecimalPlaces(2), "7.26"],
      [formula`${d} * ${[1, 2]}`, "DecimalError", formula`${[1, 2]} * ${d}`, "7.256,14.512"],
    ];
    for (const [refused, message, instead, text] of cases) {
      expect(() => refused.value).toThrow(message);
      expect(String(instead.value)).toBe(text);
    }
  });

  test("arrays work element by element, and @ binds as * does", () => {
    const matrix = signal([
      [1, 2],
      [3, 4],
    ]);
    const result = formula`1 + ${matrix} @ ${[1, 1]} * 2`;
    expect(result.value).toEqual([7, 15]);
    matrix[0][0].value = 2;
    expect(result.value).toEqual([9, 15]);
    expect(formula`max(sqrt(${[1, 16]}), 2)`.value).toEqual([2, 4]);
    expect(() => formula`max(${[1]}, ${[1, 2]})`.value).toThrow(RangeError);
  });

  test("a reactive array is followed", () => {
    const list = reactive([1, 4]);
    const results = [formula`${list} * 2`, formula`sqrt(${list})`, formula`${list}`.length];
    results.forEach((result) => result.value);
    list.push(9);
    expect(results.map((result) => result.value)).toEqual([[2, 8, 18], [1, 2, 3], 3]);
  });

  test("== compares structure, and nothing is coerced", () => {
    expect(formula`${[1]} == ${signal([1])}`.value).toBe(true);
    expect(formula`"1" == 1`.value).toBe(false);
    expect(() => formula`${signal("5", { name: "n" })} + 1`.value).toThrow(
      'Cannot apply add to string ("n") and number',
    );
    expect(() => formula`sqrt("4")`.value).toThrow("Cannot apply sqrt to string");
  });

  test("maths and summaries are the operators of those names", () => {
    const [x, d] = [signal([1, 2, 6]), signal(new Decimal("7.256"))];
    const results = [
      formula`sum(${x}) + mean(${x}) + median(${x})`,
      formula`max(${x}) - min(${x})`,
      formula`max(${x}, 2, ${[3, 0, 0]})`,
      formula`clamp(lerp(0, 10, 0.75), 1, 5)`,
      formula`max(${d}, 1)`.pipe(String),
      formula`max(3) + hypot(-4)`,
    ];
    expect(results.map(({ value }) => value)).toEqual([14, 5, [3, 2, 6], 5, "7.256", 7]);
    expect(() => formula`clamp(1, 2)`).toThrow("clamp takes 3 arguments but has 2");
  });

  test("a value is never read as syntax, nor text as a value", () => {
    expect(formula`${"1 + 1"}`.value).toBe("1 + 1");
    expect(() => formula`1 ${"+"} 1`).toThrow("Expected an operator but found a value");
    expect(() => formula`${Math.sqrt}(4)`).toThrow("Expected an operator");
    expect(() => formula`"a${1}"`).toThrow("A value cannot stand inside a string");
    expect(() => formula`${1} + \${…}`).toThrow('Unknown name "$"');
  });

  test("a value's own method does not take over a logical operator", () => {
    const query = { and: () => "own", where: () => "own" };
    expect(formula`(${signal(query)} && 1) + (${signal(query)} ? 1 : 0)`.value).toBe(2);
  });
});

test("it is lazy, and reads only the side that it needs", () => {
  const compute = vi.fn(() => 1);
  const [isOn, costly] = [signal(false), computed(compute)];
  const result = formula`${isOn} ? sqrt(${costly}) : ${isOn} && ${costly}`;
  expect(result.value).toBe(false);
  expect(compute).not.toHaveBeenCalled();
  isOn.value = true;
  expect(result.value).toBe(1);
});

test("a lone operand gives a read-only handle of its own", () => {
  const a = signal(1);
  expect([formula`${a}`, formula`PI`].every(isComputed)).toBe(true);
  expect(() => (formula`(${a})`.value = 2)).toThrow(TypeError);
});

test("round takes digits, and escapes are the template's", () => {
  expect(formula`round(${signal(1.005)}, 2)`.value).toBe(1.01);
  expect(formula`"\u00e9\n"`.value).toBe("é\n");
  expect(() => formula`"\u"`).toThrow("backslash");
});

test("a template is parsed once", () => {
  const parse = vi.spyOn(Jsep.prototype, "gobbleBinaryExpression");
  const double = (n) => formula`${n} * 2`;
  expect([1, 2, 3].map((n) => double(n).value)).toEqual([2, 4, 6]);
  expect(parse).toHaveBeenCalledTimes(1);
});

describe("errors", () => {
  test("point at the place", () => {
    expect(() => formula`${1} + * 2`).toThrow(
      new SyntaxError(
        'Expected an operand but found "*" at column 8 of the formula\n${…} + * 2\n       ^',
      ),
    );
    expect(
      () => formula`1 +
  rate`,
    ).toThrow(/Unknown name "rate".* at line 2, column 3 of the formula\n {2}rate\n {2}\^$/);
  });

  test.each([
    ["constructor", "Unknown name"],
    ["Math.constructor(1)", "Unknown name"],
    ["this", "Unknown name"],
    ["Math.random()", "Unknown name"],
    ["sqrt(1, 2)", "sqrt takes 1 argument but has 2"],
    ["pow(1)", "pow takes 2 arguments but has 1"],
    ["sqrt", 'Expected "("'],
    ["'a'.length", "Expected an operator"],
    ["[1]", "An array must be interpolated"],
  ])("%s is refused", (text, problem) => {
    expect(() => formula([text])).toThrow(problem);
  });

  test("a plain string is no template", () => {
    expect(() => formula("1 + 1")).toThrow("must be a template");
  });
});

describe("size", () => {
  test.each([
    ["(", ")"],
    ["abs(", ")"],
    ["+ ", ""],
    ["0 ? 0 : ", ""],
  ])("%j nests 200 deep, and no deeper", (open, close) => {
    const nest = (depth) => formula([`${open.repeat(depth)}1${close.repeat(depth)}`]);
    expect(nest(200).value).toBe(1);
    expect(() => nest(201)).toThrow("Nested more than 200 deep");
    expect(() => nest(1_000_000)).toThrow(/^Nested more than 200 deep[^]{0,200}$/);
  });

  test("length has no limit", () => {
    expect(formula([`0${" + 1".repeat(50_000)}`]).value).toBe(50_000);
    expect(formula([`2${" ** 1".repeat(50_000)}`]).value).toBe(2);
  });
});

describe("a user's own jsep", () => {
  test("does not notice formulas, even failed ones", () => {
    const settings = () => structuredClone({ ...Jsep, hooks: null, plugins: null });
    const before = settings();
    expect(formula`${[1]} @ ${[2]}`.value).toBe(2);
    expect(() => formula`1 @`).toThrow(SyntaxError);
    expect(settings()).toEqual(before);
    expect(() => jsep("a @ b")).toThrow('Unexpected "@"');
  });

  test("does not change formulas", () => {
    const hook = vi.fn();
    jsep.addBinaryOp("^", 20);
    jsep.addLiteral("PI", 3);
    jsep.hooks.add("gobble-token", hook);
    jsep.hooks.add("after-token", hook);
    expect(formula`(1 + 1 ^ 3) * PI`.value).toBe(Math.PI);
    expect(hook).not.toHaveBeenCalled();
    expect(jsep("1 + 1 ^ 3").operator).toBe("+");
  });
});
