import { describe, expect, test, vi } from "vitest";
import { computed, signal } from "../../src/index.js";
import { operators } from "../../src/operators/table.js";
import { record } from "../support/watching.js";

/** The operator, the value, the arguments, and the result. */
const CASES = [
  ["add", 1, [2], 3],
  ["add", 1n, [2n], 3n],
  ["add", "a", ["b"], "ab"],
  ["sub", 1, [3], -2],
  ..."sqrt cbrt exp log log2 log10 sin cos tan asin acos atan sign"
    .split(" ")
    .map((name) => [name, 0.5, [], Math[name](0.5)]),
  ["sign", -3n, [], -1n],
  ["atan2", 1, [0], Math.PI / 2],
  ["hypot", 3, [4], 5],
  ["min", 1, [2], 1],
  ["max", 1n, [2n], 2n],
  ["max", [1, 5], [2], [2, 5]],
  ["min", ["b", "a"], [], "a"],
  ["clamp", 7, [0, 5], 5],
  ["clamp", [-1, 3, 9], [0, [5, 5, 6]], [0, 3, 6]],
  ["lerp", 2, [4, 0.25], 2.5],
  ["lerp", [0, 10], [[10, 20], 0.5], [5, 15]],
  ["sum", [1n, 2n], [], 3n],
  ["sum", [{ n: 1 }, null], [(row) => row.n], 1],
  ["mean", new Set([1, 2]), [], 1.5],
  ["median", Uint8Array.of(10, 9, 1), [], 9],
  ["mul", 2, [3], 6],
  ["mul", "ab", [2], "abab"],
  ["mul", 2, ["ab"], "abab"],
  ["div", 1, [4], 0.25],
  ["div", 1, [0], Infinity],
  ["div", 7n, [2n], 3n],
  ["pow", 2, [10], 1024],
  ["pow", 2n, [64n], 18446744073709551616n],
  ["floorDiv", -7, [2], -4],
  ["floorDiv", -7n, [2n], -4n],
  ["floorDiv", 1, [0.1], 9],
  ["floorDiv", 1, [0], Infinity],
  ["mod", -7, [3], 2],
  ["mod", 7, [-3], -2],
  ["mod", -6, [3], 0],
  ["mod", -7n, [3n], 2n],
  ["rem", -7, [3], -1],
  ["divmod", -7, [3], [-3, 2]],
  ["divmod", 7n, [-3n], [-3n, -2n]],
  ["neg", 1, [], -1],
  ["neg", 1n, [], -1n],
  ["pos", -1, [], -1],
  ["abs", -1, [], 1],
  ["abs", -1n, [], 1n],
  ["round", 2.5, [], 3],
  ["round", -2.5, [], -2],
  ["round", 1.005, [2], 1.01],
  ["round", 1250, [-2], 1300],
  ["round", 1.5e-7, [7], 2e-7],
  ["round", 1e300, [2], 1e300],
  ["round", NaN, [2], NaN],
  ["round", 1250n, [-2], 1300n],
  ["ceil", 1.1, [], 2],
  ["floor", -1.1, [], -2],
  ["trunc", -1.9, [], -1],
  ["radd", "a", ["b"], "ba"],
  ["rsub", 5, [15], 10],
  ["rmul", 2, [3], 6],
  ["rdiv", 4, [1], 0.25],
  ["rpow", 3, [2], 8],
  ["rfloorDiv", 2, [-7], -4],
  ["rmod", 3, [-7], 2],
  ["rdivmod", 3, [7], [2, 1]],
  ["rsub", 1n, [3n], 2n],
  ["eq", 1, [1], true],
  ["eq", NaN, [NaN], false],
  ["eq", 0, [-0], true],
  ["eq", 1, ["1"], false],
  ["eq", null, [undefined], false],
  ["eq", { a: [1, new Date(1)] }, [{ a: [1, new Date(1)] }], true],
  ["eq", { a: undefined }, [{ b: undefined }], false],
  ["eq", new Map([[{ k: 1 }, 2]]), [new Map([[{ k: 1 }, 2]])], true],
  ["eq", new Set([[1], [1]]), [new Set([[1], [2]])], false],
  ["eq", Uint8Array.of(1), [Uint8Array.of(1)], true],
  ["eq", Uint8Array.of(1), [[1]], false],
  ["ne", [1], [[1]], false],
  ["ne", 1, [2], true],
  ["lt", 1, [2], true],
  ["lt", "b", ["a"], false],
  ["le", new Date(1), [new Date(1)], true],
  ["gt", 2n, [1], true],
  ["ge", 1, [2], false],
  ["is", NaN, [NaN], true],
  ["is", [], [[]], false],
  ["isNot", 0, [-0], true],
  ["contains", "abc", ["bc"], true],
  ["contains", [[1]], [[1]], true],
  ["contains", new Map([["k", "v"]]), ["v"], false],
  ["contains", new Set([{ a: 1 }]), [{ a: 1 }], true],
  ["contains", { k: 1 }, ["k"], true],
  ["contains", {}, ["toString"], false],
  ["isIn", 2, [[1, 2]], true],
  ["and", 0, [5], 0],
  ["and", 1, [5], 5],
  ["or", "", ["x"], "x"],
  ["or", 1, [5], 1],
  ["orElse", 0, [5], 0],
  ["orElse", null, [5], 5],
  ["xor", 1, ["a"], false],
  ["xor", 0, ["a"], true],
  ["not", "", [], true],
  ["bool", [], [], true],
  ["where", 1, ["a", "b"], "a"],
  ["where", null, ["a", "b"], "b"],
  ["where", true, [undefined, "b"], undefined],
  ["bitAnd", 6, [3], 2],
  ["bitOr", 6, [3], 7],
  ["bitXor", 6n, [3n], 5n],
  ["bitNot", 0, [], -1],
  ["shl", 1, [3], 8],
  ["shr", -8, [1], -4],

  ["add", [1, 2], [[10, 20]], [11, 22]],
  ["mul", [[1], [2]], [3], [[3], [6]]],
  ["rsub", [1, 2], [10], [9, 8]],
  ["sub", 10, [[1, 2]], [9, 8]],
  ["neg", [[1n]], [], [[-1n]]],
  ["round", [1.005], [2], [1.01]],
  [
    "divmod",
    [7, 8],
    [3],
    [
      [2, 2],
      [1, 2],
    ],
  ],
  ["add", [], [1], []],
  ["add", Int32Array.of(1), [1], Int32Array.of(2)],
  ["mul", Float32Array.of(1), [[0.1]], Float32Array.of(0.1)],
  ["div", Int32Array.of(1), [2], Float64Array.of(0.5)],
  ["add", Uint8Array.of(255), [1], Float64Array.of(256)],
  ["neg", Int8Array.of(0, 1), [], Int8Array.of(0, -1)],
  ["add", new Float64Array(0), [1], new Float64Array(0)],
  ["matmul", [1, 2], [[3, 4]], 11],
  [
    "matmul",
    [
      [1, 2],
      [3, 4],
    ],
    [[1, 1]],
    [3, 7],
  ],
  [
    "matmul",
    [1, 1],
    [
      [
        [1, 2],
        [3, 4],
      ],
    ],
    [4, 6],
  ],
  [
    "matmul",
    [[1, 2]],
    [
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
    ],
    [[9, 12, 15]],
  ],
];

test("every operator of the table has a case", () => {
  expect(new Set(CASES.map(([name]) => name))).toEqual(new Set(Object.keys(operators)));
});

test.each(CASES)("%s of %o and %o is %o", (name, value, args, expected) => {
  const handles = [
    signal(value)[name](...args),
    signal(value).rx[name](...args.map((arg) => signal(arg))),
    computed(() => value)[name](...args.map((arg) => computed(() => arg))),
    signal({ field: value }).field[name](...args),
  ];
  for (const handle of handles) expect(handle.value).toStrictEqual(expected);
});

describe("nothing is coerced", () => {
  test.each([
    ["add", "5", 1, "Cannot apply add to string and number"],
    ["mul", null, 2, "Cannot apply mul to null and number"],
    ["add", 1n, 1, "Cannot apply add to bigint and number"],
    ["add", true, 1, "Cannot apply add to boolean and number"],
    ["rsub", "a", 1, "Cannot apply rsub to string and number"],
    ["lt", "1", 2, "Cannot apply lt to string and number"],
    ["contains", "a1", 1, "Cannot apply contains to string and number"],
    ["divmod", "a", 1, "Cannot apply divmod to string and number"],
    ["add", ["a"], ["b"], "Cannot apply add to string and string in an array"],
    ["add", {}, 1, "Cannot apply add to Object and number; defineOperators can teach it a class"],
  ])("%s of %o and %o throws on read", (name, left, right, message) => {
    const handle = signal(left)[name](right);
    expect(() => handle.value).toThrow(new TypeError(message));
  });

  test("the error has the operands' names", () => {
    const sum = signal("5", { name: "price" }).add(signal(1, { name: "fee" }));
    expect(() => sum.value).toThrow('Cannot apply add to string ("price") and number ("fee")');
    expect(() => signal("a").neg().value).toThrow(new TypeError("Cannot apply neg to string"));
  });

  test.each([
    ["add", [1, 2], [1, 2, 3], "[2] and [3]"],
    ["add", [[1, 2]], [1], "[1, 2] and [1]"],
    ["add", [[1], [1, 2]], [[1], [1]], "[2] and [1]"],
    ["matmul", [[1, 2]], [[1, 2]], "[1, 2] and [1, 2]"],
  ])("%s of %j and %j names both shapes", (name, left, right, shapes) => {
    expect(() => signal(left)[name](right).value).toThrow(shapes);
  });

  test("a wrong number of arguments throws at the call", () => {
    expect(() => signal(1).add()).toThrow("add takes 1 argument, got 0");
    expect(() => signal([1]).add(1, 2)).toThrow("add takes 1 argument, got 2");
    expect(() => signal(true).where(1)).toThrow("where takes 2 arguments, got 1");
  });

  test("fractions of a repeat or of a digit throw", () => {
    expect(() => signal("a").mul(1.5).value).toThrow(RangeError);
    expect(() => signal(1).round(0.5).value).toThrow(RangeError);
  });
});

describe("laziness", () => {
  test("no operator evaluates a derived handle at the call", () => {
    const fn = vi.fn(() => ({ n: 1 }));
    for (const [name, { arity }] of Object.entries(operators)) {
      for (const handle of [
        computed(fn),
        computed(fn).n,
        signal(computed(fn)),
        signal({ c: computed(fn) }).c,
      ]) {
        handle[name](...Array(arity).fill(computed(fn)));
      }
    }
    expect(fn.mock.calls.length).toBe(0);
  });

  test.each([
    ["and", false, (x, side) => x.and(side)],
    ["or", true, (x, side) => x.or(side)],
    ["orElse", 0, (x, side) => x.orElse(side)],
    ["where", true, (x, side) => x.where(1, side)],
    ["where", false, (x, side) => x.where(side, 1)],
  ])("%s on %s neither reads nor watches the side that it does not need", (_, value, build) => {
    const touched = vi.fn();
    record(build(signal(value), computed(touched, { watched: touched })));
    expect(touched).not.toHaveBeenCalled();
  });
});

test("an operator follows its operands from one type to another, and in place", () => {
  const left = signal(1);
  const seen = record(left.mul(2).rx.catch("error"));
  for (const value of [[1], null, "a", 2, [3]]) left.value = value;
  left.push(4);
  left[0] = 0;
  expect(seen).toEqual([2, [2], "error", "aa", 4, [6], [6, 8], [0, 8]]);
});

test("pipe, and the operators under rx", () => {
  const n = signal(2);
  const failing = n.pipe((value) => (value > 2 ? JSON.parse("{") : value));
  const handles = [
    n.pipe(Math.max, n.mul(2), 1),
    signal((a) => a + 1).rx.call(n),
    failing.rx.catch(-1),
    failing.rx.catch((error) => error.name),
    failing.rx.result().ok,
  ];
  expect(handles.map((x) => x.value)).toEqual([4, 3, 2, 2, true]);
  n.value = 3;
  expect(handles.map((x) => x.value)).toEqual([6, 4, -1, "SyntaxError", false]);
  expect(
    ["ab", [1], new Set([1]), new Map(), { a: 1 }].map((value) => signal(value).rx.len().value),
  ).toEqual([2, 1, 1, 0, 1]);
  expect(() => n.rx.len().value).toThrow("Cannot apply len to number");
  expect(() => n.rx.call().value).toThrow(/must be a function, got number/);
});
