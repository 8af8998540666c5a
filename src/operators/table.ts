// The one table of operators. Methods, `rx`, error messages, `formula` and `explain` all read it.

import { Op } from "../graph/nodes.js";
import { isList, isObject } from "../graph/values.js";
import { isCollection, isDate } from "../objects/index.js";
import { matmul } from "./arrays.js";
import { plain, structurallyEqual } from "./equality.js";
import {
  comparerOf,
  flooredDiv,
  flooredDivBig,
  flooredMod,
  flooredModBig,
  isNotANumber,
  promote,
  roundTo,
} from "./numeric.js";
import { type Summary, extremeBy, mean, median, sum } from "./summaries.js";

/** What a built-in gives for operands that it does not take. */
export const UNSUPPORTED: unique symbol = Symbol("unsupported");

/** Applies another operator, by the same rules as the one that asks. */
export type Apply = (name: string, left: unknown, right: unknown) => unknown;

export interface Operator {
  /** How many arguments the method takes. */
  readonly arity: 0 | 1 | 2;
  /** How it is written in infix or prefix form. */
  readonly symbol?: string;
  /** The operator on two numbers. An operator with no argument ignores the second. */
  readonly numbers?: (a: number, b: number) => unknown;
  readonly bigints?: (a: bigint, b: bigint) => unknown;
  /** The operator on any other plain values. */
  readonly others?: (a: unknown, b: unknown, apply: Apply) => unknown;
  /** It works on arrays element by element. */
  readonly elementwise?: true;
  /** It is logic or identity: it means the same for every value, and only `x.name()` yields. */
  readonly universal?: true;
  /** It hands on an operand, or tests one, without looking inside. */
  readonly shallow?: true;
  /** It short-circuits: whether the right operand is read depends on the left. */
  readonly needsRight?: (left: unknown) => boolean;
  /** Another name under which objects offer it. */
  readonly alias?: string;
  /** The operator that gives the same result with the operands exchanged. */
  readonly mirror?: string;
  /** It is this operator with the operands exchanged. */
  readonly reflects?: string;
  /** What the method is when given the next argument, which it can do without. */
  readonly withArgument?: Operator;
  /** An operator with two arguments, on three numbers. */
  readonly triple?: (a: number, b: number, c: number) => number;
  /** With no argument, or with an accessor, it sums up a collection. */
  readonly summary?: Summary;
  /** It gives `undefined` for a left operand that is `null` or `undefined`. */
  readonly isOptional?: true;
  /** A name that objects may offer it under, and that goes before its own. */
  readonly betterName?: string;
  /** It came after names were promised to users' data, so its name is the handle's only in a call. */
  readonly isOnlyCalled?: true;
}

/** The right operand of an operator with two arguments. */
export class Pair {
  constructor(
    readonly first: unknown,
    readonly second: unknown,
  ) {}
}

type OnNumbers = NonNullable<Operator["numbers"]>;
type OnBigints = NonNullable<Operator["bigints"]>;

function binary(symbol: string | undefined, numbers: OnNumbers, bigints: OnBigints): Operator {
  return { arity: 1, symbol, numbers, bigints, elementwise: true };
}

function unary(symbol: string | undefined, numbers: OnNumbers, bigints: OnBigints): Operator {
  return { ...binary(symbol, numbers, bigints), arity: 0 };
}

function optional(numbers: OnNumbers, bigints: OnBigints = same): Operator {
  return { ...unary(undefined, numbers, bigints), isOptional: true };
}

function order(symbol: string, numbers: OnNumbers, mirror: string, alias?: string): Operator {
  const others = (a: unknown, b: unknown): unknown => {
    const fits = (test: (value: unknown) => boolean): boolean => test(a) && test(b);
    const comparable =
      fits((value) => typeof value === "number" || typeof value === "bigint") ||
      fits((value) => typeof value === "string") ||
      fits((value) => isDate(value));
    if (comparable) return numbers(a as number, b as number);
    const compare = comparerOf(a);
    const sign = compare && compare === comparerOf(b) && compare.call(a!.constructor, a, b);
    return typeof sign === "number" ? numbers(sign, 0) : UNSUPPORTED;
  };
  return { arity: 1, symbol, numbers, others, mirror, alias };
}

function logic(
  arity: 0 | 1,
  symbol: string | undefined,
  test: (a: unknown, b: unknown) => unknown,
): Operator {
  return { arity, symbol, numbers: test, others: test, universal: true, shallow: true };
}

function shortCircuit(symbol: string, needsRight: (left: unknown) => boolean): Operator {
  const others = (a: unknown, b: unknown): unknown => (needsRight(a) ? b : a);
  return { arity: 1, symbol, others, needsRight, universal: true, shallow: true };
}

function reflected(reflects: string, numbers: OnNumbers): Operator {
  return { arity: 1, reflects, numbers };
}

function contains(whole: unknown, part: unknown): unknown {
  const isPart = (element: unknown): boolean => structurallyEqual(element, part, false);
  if (typeof whole === "string")
    return typeof part === "string" ? whole.includes(part) : UNSUPPORTED;
  if (isList(whole)) return Array.prototype.some.call(whole, isPart);
  if (isCollection(whole)) {
    return whole.has(part) || (isObject(part) && [...whole.keys()].some(isPart));
  }
  const isKey = ["string", "number", "symbol"].includes(typeof part);
  return isObject(whole) && isKey ? Object.hasOwn(whole, part as PropertyKey) : UNSUPPORTED;
}

function repeat(text: unknown, times: unknown): unknown {
  if (typeof text !== "string" || typeof times !== "number") return UNSUPPORTED;
  if (Number.isInteger(times) && times >= 0) return text.repeat(times);
  throw new RangeError(`mul repeats a string a whole number of times, got ${times}`);
}

/** A function of `Math`. */
function maths(numbers: OnNumbers, arity: 0 | 1 = 0): Operator {
  return { arity, numbers, elementwise: true, isOnlyCalled: true, isOptional: true };
}

function summing(summary: Summary, withArgument?: Operator): Operator {
  const row = { summary, isOnlyCalled: true, isOptional: true } as const;
  return { ...row, arity: 0, withArgument: { arity: 1, ...withArgument, ...row } };
}

/** `min` or `max`: of a collection, or of two values. `beats` is the comparison that wins. */
function extreme(numbers: OnNumbers, beats: string): Operator {
  const others: Operator["others"] = (a, b, apply) => {
    const bWins = apply(beats, b, a) || isNotANumber(b);
    const [winner, loser] = bWins ? [b, a] : [a, b];
    // Arithmetic with a Decimal gives a Decimal, whichever operand wins.
    return (!isObject(winner) && isObject(loser) && promote(winner as number, loser)) || winner;
  };
  return summing(extremeBy(numbers, others), { ...maths(numbers, 1), others });
}

function ternary(
  triple: NonNullable<Operator["triple"]>,
  others: (a: unknown, pair: Pair, apply: Apply) => unknown,
): Operator {
  const row = { arity: 2, triple, isOnlyCalled: true, isOptional: true } as const;
  return { ...row, others: others as Operator["others"] };
}

const same = (value: bigint): bigint => value;

// Each row has functions of its own, so that the engine optimises each for its own types.
const table = {
  add: {
    ...binary(
      "+",
      (a, b) => a + b,
      (a, b) => a + b,
    ),
    others: (a, b) => (typeof a === "string" && typeof b === "string" ? a + b : UNSUPPORTED),
    mirror: "add",
  },
  sub: binary(
    "-",
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  mul: {
    ...binary(
      "*",
      (a, b) => a * b,
      (a, b) => a * b,
    ),
    others: (a, b) => (typeof a === "string" ? repeat(a, b) : repeat(b, a)),
    mirror: "mul",
  },
  div: binary(
    "/",
    (a, b) => a / b,
    (a, b) => a / b,
  ),
  pow: binary(
    "**",
    (a, b) => a ** b,
    (a, b) => a ** b,
  ),
  floorDiv: binary(undefined, flooredDiv, flooredDivBig),
  mod: binary(undefined, flooredMod, flooredModBig),
  rem: binary(
    "%",
    (a, b) => a % b,
    (a, b) => a % b,
  ),
  divmod: { arity: 1, others: (a, b, apply) => [apply("floorDiv", a, b), apply("mod", a, b)] },
  neg: unary(
    "-",
    (a) => -a,
    (a) => -a,
  ),
  pos: unary("+", (a) => a, same),
  abs: optional(
    (a) => Math.abs(a),
    (a) => (a < 0n ? -a : a),
  ),
  round: {
    ...optional((a) => Math.round(a)),
    withArgument: {
      arity: 1,
      isOptional: true,
      elementwise: true,
      others: (a, b) =>
        (typeof a === "number" || typeof a === "bigint") && typeof b === "number"
          ? roundTo(a, b)
          : UNSUPPORTED,
    },
  },
  ceil: optional((a) => Math.ceil(a)),
  floor: optional((a) => Math.floor(a)),
  trunc: optional((a) => Math.trunc(a)),
  matmul: {
    arity: 1,
    symbol: "@",
    others: (a, b, apply) =>
      isList(a) && isList(b)
        ? matmul(
            a,
            b,
            (x, y) => apply("mul", plain(x), plain(y)),
            (x, y) => apply("add", x, y),
          )
        : UNSUPPORTED,
  },

  sqrt: maths(Math.sqrt),
  cbrt: maths(Math.cbrt),
  exp: maths(Math.exp),
  // A class that has `ln` means base 10 by `log`, as decimal.js does.
  log: { ...maths(Math.log), betterName: "ln" },
  log2: maths(Math.log2),
  log10: maths(Math.log10),
  sin: maths(Math.sin),
  cos: maths(Math.cos),
  tan: maths(Math.tan),
  asin: maths(Math.asin),
  acos: maths(Math.acos),
  atan: maths(Math.atan),
  atan2: maths(Math.atan2, 1),
  hypot: maths((a, b) => Math.hypot(a, b), 1),
  sign: { ...maths(Math.sign), bigints: (a) => (a > 0n ? 1n : a < 0n ? -1n : a) },
  min: extreme((a, b) => Math.min(a, b), "lt"),
  max: extreme((a, b) => Math.max(a, b), "gt"),
  clamp: ternary(
    (a, low, high) => Math.min(Math.max(a, low), high),
    (a, { first, second }, apply) => apply("min", apply("max", a, first), second),
  ),
  lerp: ternary(
    (a, to, t) => a + (to - a) * t,
    (a, { first, second }, apply) => apply("add", a, apply("mul", apply("sub", first, a), second)),
  ),
  sum: summing(sum, { arity: 1, withArgument: { ...summing(sum).withArgument, arity: 2 } }),
  mean: summing(mean),
  median: summing(median),

  radd: reflected("add", (a, b) => b + a),
  rsub: reflected("sub", (a, b) => b - a),
  rmul: reflected("mul", (a, b) => b * a),
  rdiv: reflected("div", (a, b) => b / a),
  rpow: reflected("pow", (a, b) => b ** a),
  rfloorDiv: reflected("floorDiv", (a, b) => flooredDiv(b, a)),
  rmod: reflected("mod", (a, b) => flooredMod(b, a)),
  rdivmod: { arity: 1, reflects: "divmod" },

  eq: {
    arity: 1,
    symbol: "==",
    numbers: (a, b) => a === b,
    others: (a, b) => structurallyEqual(a, b, false),
    alias: "equals",
    mirror: "eq",
  },
  ne: {
    arity: 1,
    symbol: "!=",
    numbers: (a, b) => a !== b,
    others: (a, b, apply) => !apply("eq", a, b),
  },
  lt: order("<", (a, b) => a < b, "gt"),
  le: order("<=", (a, b) => a <= b, "ge", "lte"),
  gt: order(">", (a, b) => a > b, "lt"),
  ge: order(">=", (a, b) => a >= b, "le", "gte"),
  is: logic(1, undefined, (a, b) => Object.is(a, b)),
  isNot: logic(1, undefined, (a, b) => !Object.is(a, b)),
  contains: { arity: 1, universal: true, others: contains },
  isIn: { arity: 1, universal: true, others: (a, b) => contains(b, a) },

  and: shortCircuit("&&", (left) => Boolean(left)),
  or: shortCircuit("||", (left) => !left),
  orElse: shortCircuit("??", (left) => left === null || left === undefined),
  xor: logic(1, undefined, (a, b) => !a !== !b),
  not: logic(0, "!", (a) => !a),
  bool: logic(0, undefined, (a) => Boolean(a)),
  // Three operands, so the layer of handles builds it from two nodes that short-circuit.
  where: { arity: 2, symbol: "?:", universal: true, shallow: true },

  bitAnd: binary(
    "&",
    (a, b) => a & b,
    (a, b) => a & b,
  ),
  bitOr: binary(
    "|",
    (a, b) => a | b,
    (a, b) => a | b,
  ),
  bitXor: binary(
    "^",
    (a, b) => a ^ b,
    (a, b) => a ^ b,
  ),
  bitNot: unary(
    "~",
    (a) => ~a,
    (a) => ~a,
  ),
  shl: binary(
    "<<",
    (a, b) => a << b,
    (a, b) => a << b,
  ),
  shr: binary(
    ">>",
    (a, b) => a >> b,
    (a, b) => a >> b,
  ),
} satisfies Record<string, Operator>;

export type OperatorName = keyof typeof table;

export const operators: Readonly<Record<OperatorName, Operator>> = table;

export function isOperatorName(name: PropertyKey): name is OperatorName {
  return Object.hasOwn(operators, name);
}

/** The operators that are more to a fused expression than a call of their `numbers`. */
const OPS: Partial<Record<OperatorName, Op>> = {
  add: Op.Add,
  sub: Op.Sub,
  mul: Op.Mul,
  div: Op.Div,
  rem: Op.Rem,
  pow: Op.Pow,
  lt: Op.Less,
  gt: Op.Greater,
  not: Op.Logic,
  bool: Op.Logic,
  xor: Op.Logic,
  and: Op.And,
  or: Op.Or,
};

export function opOf(name: string, { numbers, triple }: Operator): Op {
  return OPS[name as OperatorName] ?? (triple ? Op.Triple : numbers ? Op.Call : Op.None);
}

/** The names under which objects offer operators, each with whether it is a comparison. */
export const OPERATOR_METHODS: ReadonlyMap<PropertyKey, boolean> = new Map(
  Object.entries(operators).flatMap(([name, { universal, symbol = "", alias = name }]) =>
    (universal ? [] : [name, alias]).map((it) => [it, /^([=!]=|[<>]=?)$/.test(symbol)] as const),
  ),
);
