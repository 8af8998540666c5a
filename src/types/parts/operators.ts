// The types of operators. They pick their overload by `this`, which also works for a `T extends number`.

import type { Holding } from "../basics.js";
import type {
  Arithmetical,
  ArrayResult,
  Falsy,
  Instance,
  Nothing,
  Numeric,
  NumericArray,
  Ordered,
  Product,
  Truthy,
} from "../operands.js";
import type { HasValue, Readable } from "./readable.js";
import type { HandleTypes } from "./registry.js";

type Computed<T> = HandleTypes<T>["computed"];

/** The mean of an array is undefined only if that is empty, and then it goes with no element. */
export type Summarized = Readable<number | undefined>;

export interface Binary {
  (this: Holding<number>, other: HasValue<number>): Computed<number>;
  (this: Holding<bigint>, other: HasValue<bigint>): Computed<bigint>;
  <A extends NumericArray>(
    this: Holding<A>,
    other: HasValue<Numeric | NumericArray> | Summarized,
  ): Computed<ArrayResult<A>>;
  <A extends NumericArray>(this: Holding<Numeric>, other: HasValue<A>): Computed<ArrayResult<A>>;
  <O extends Arithmetical>(
    this: Holding<readonly (Numeric | NoInfer<O>)[]>,
    other: HasValue<O>,
  ): Computed<O[]>;
  <O extends Instance>(this: Holding<O>, other: HasValue<NoInfer<O> | Numeric>): Computed<O>;
  <O extends Arithmetical>(this: Holding<Numeric>, other: HasValue<O>): Computed<O>;
  /** For a sum of Decimals, which is the number 0 while there are none. */
  <O extends Arithmetical>(
    this: Holding<O | number>,
    other: HasValue<NoInfer<O> | number>,
  ): Computed<O | number>;
}

export interface Add extends Binary {
  (this: Holding<string>, other: HasValue<string>): Computed<string>;
}

export interface Multiply extends Binary {
  (this: Holding<string>, times: HasValue<number>): Computed<string>;
  (this: Holding<number>, text: HasValue<string>): Computed<string>;
}

export interface Unary {
  (this: Holding<number>): Computed<number>;
  (this: Holding<bigint>): Computed<bigint>;
  <A extends NumericArray>(this: Holding<A>): Computed<ArrayResult<A>>;
  <O extends Instance>(this: Holding<O>): Computed<O>;
  <O extends Arithmetical>(this: Holding<O | number>): Computed<O | number>;
}

/** What maths takes. It gives `undefined` for a value that is missing. */
export type MaybeQuantity = Numeric | NumericArray | Instance | Nothing;
export type MaybeResult<V> = V extends Nothing ? undefined : ArrayResult<V>;

export interface UnaryOnNothing {
  <V extends MaybeQuantity>(this: Holding<V>): Computed<MaybeResult<V>>;
}

export interface UnaryMaths extends Unary, UnaryOnNothing {}

export interface Round {
  (this: Holding<number>, digits?: HasValue<number>): Computed<number>;
  (this: Holding<bigint>, digits?: HasValue<number>): Computed<bigint>;
  <A extends NumericArray>(this: Holding<A>, digits?: HasValue<number>): Computed<ArrayResult<A>>;
  <O extends Instance>(this: Holding<O>, digits?: HasValue<number>): Computed<O>;
  <V extends MaybeQuantity>(this: Holding<V>, digits?: HasValue<number>): Computed<MaybeResult<V>>;
}

export interface DivMod {
  (this: Holding<number>, other: HasValue<number>): Computed<[number, number]>;
  (this: Holding<bigint>, other: HasValue<bigint>): Computed<[bigint, bigint]>;
  <A extends NumericArray>(
    this: Holding<A>,
    other: HasValue<Numeric | NumericArray>,
  ): Computed<[ArrayResult<A>, ArrayResult<A>]>;
  <O extends Instance>(this: Holding<O>, other: HasValue<NoInfer<O> | Numeric>): Computed<[O, O]>;
}

export interface MatMul {
  <A extends NumericArray, B extends NumericArray>(
    this: Holding<A>,
    other: HasValue<B>,
  ): Computed<Product<A, B>>;
  <O extends Instance>(this: Holding<O>, other: HasValue<NoInfer<O>>): Computed<O>;
}

export interface Compare {
  (this: Holding<Numeric | Ordered>, other: HasValue<Numeric | Ordered>): Computed<boolean>;
  (this: Holding<string>, other: HasValue<string>): Computed<boolean>;
  (this: Holding<Date>, other: HasValue<Date>): Computed<boolean>;
  (this: Holding<Ordered>, other: HasValue<Ordered | Numeric | string>): Computed<boolean>;
  <O extends Instance>(this: Holding<O>, other: HasValue<NoInfer<O> | Numeric>): Computed<boolean>;
}

/** The operators that mean something for every value. */
export interface Logic {
  /** Equal in structure. The result is a handle, and so always truthy: test its `.value`. */
  eq(other: unknown): Computed<boolean>;
  /** Not equal in structure. */
  ne(other: unknown): Computed<boolean>;
  /** `Object.is`. */
  is(other: unknown): Computed<boolean>;
  /** Not `Object.is`. */
  isNot(other: unknown): Computed<boolean>;
  /** Whether `part` is a substring, an element, or a key of this Map or object. */
  contains(this: Holding<string | object>, part: unknown): Computed<boolean>;
  /** Whether `whole` contains this. */
  isIn(whole: HasValue<string | object>): Computed<boolean>;

  /** `this && other`. Reads `other` only if needed. */
  and<V, U>(this: Holding<V>, other: HasValue<U>): Computed<Falsy<V> | U>;
  /** `this || other`. Reads `other` only if needed. */
  or<V, U>(this: Holding<V>, other: HasValue<U>): Computed<Truthy<V> | U>;
  /** Whether exactly one side is truthy. */
  xor(other: unknown): Computed<boolean>;
  /** `!this`. */
  not(): Computed<boolean>;
  /** `Boolean(this)`. */
  bool(): Computed<boolean>;
  /** `this ? ifTruthy : ifFalsy`. Reads only the side that it picks. */
  where<A, B>(ifTruthy: HasValue<A>, ifFalsy: HasValue<B>): Computed<A | B>;
  /** `this ?? other`. Reads `other` only if needed. */
  orElse<V, U>(this: Holding<V>, other: HasValue<U>): Computed<NonNullable<V> | U>;
}

/** The operators of numbers, which a class may have too. */
export interface Arithmetic {
  /** `this + other`. Joins two strings. */
  add: Add;
  /** `this - other`. */
  sub: Binary;
  /** `this * other`. Repeats a string. */
  mul: Multiply;
  /** `this / other`. */
  div: Binary;
  /** `this ** other`. */
  pow: Binary;
  /** The quotient, rounded down. */
  floorDiv: Binary;
  /** The remainder, with the sign of `other`: -7 mod 3 is 2. */
  mod: Binary;
  /** `this % other`, with the sign of `this`. */
  rem: Binary;
  /** `[floorDiv, mod]`. */
  divmod: DivMod;
  /** `-this`. */
  neg: Unary;
  /** `+this`. */
  pos: Unary;
  /** The absolute value. */
  abs: UnaryMaths;
  /** `Math.round`, or to a number of decimal digits: 1.005 gives 1.01. */
  round: Round;
  /** Rounds up. */
  ceil: UnaryMaths;
  /** Rounds down. */
  floor: UnaryMaths;
  /** Rounds toward zero. */
  trunc: UnaryMaths;
  /** The product of vectors and matrices. */
  matmul: MatMul;

  /** `other + this`. */
  radd: Add;
  /** `other - this`. */
  rsub: Binary;
  /** `other * this`. */
  rmul: Multiply;
  /** `other / this`. */
  rdiv: Binary;
  /** `other ** this`. */
  rpow: Binary;
  /** `other` floorDiv `this`. */
  rfloorDiv: Binary;
  /** `other` mod `this`. */
  rmod: Binary;
  /** `other` divmod `this`. */
  rdivmod: DivMod;

  /** `this < other`. */
  lt: Compare;
  /** `this <= other`. */
  le: Compare;
  /** `this > other`. */
  gt: Compare;
  /** `this >= other`. */
  ge: Compare;

  /** `this & other`. On numbers, the bit operators have 32 bits. */
  bitAnd: Binary;
  /** `this | other`. */
  bitOr: Binary;
  /** `this ^ other`. */
  bitXor: Binary;
  /** `~this`. */
  bitNot: Unary;
  /** `this << other`. */
  shl: Binary;
  /** `this >> other`. */
  shr: Binary;
}

/**
 * The same on a plain object, where editors list them last. They cannot be left out: a handle on
 * an object literal must pass for one on an interface, and that may be a class with operators.
 */
export interface NoArithmetic {
  /** @deprecated A plain object has no arithmetic. */
  add: Add;
  /** @deprecated A plain object has no arithmetic. */
  sub: Binary;
  /** @deprecated A plain object has no arithmetic. */
  mul: Multiply;
  /** @deprecated A plain object has no arithmetic. */
  div: Binary;
  /** @deprecated A plain object has no arithmetic. */
  pow: Binary;
  /** @deprecated A plain object has no arithmetic. */
  floorDiv: Binary;
  /** @deprecated A plain object has no arithmetic. */
  mod: Binary;
  /** @deprecated A plain object has no arithmetic. */
  rem: Binary;
  /** @deprecated A plain object has no arithmetic. */
  divmod: DivMod;
  /** @deprecated A plain object has no arithmetic. */
  neg: Unary;
  /** @deprecated A plain object has no arithmetic. */
  pos: Unary;
  /** @deprecated A plain object has no arithmetic. */
  abs: UnaryMaths;
  /** @deprecated A plain object has no arithmetic. */
  round: Round;
  /** @deprecated A plain object has no arithmetic. */
  ceil: UnaryMaths;
  /** @deprecated A plain object has no arithmetic. */
  floor: UnaryMaths;
  /** @deprecated A plain object has no arithmetic. */
  trunc: UnaryMaths;
  /** @deprecated A plain object has no arithmetic. */
  matmul: MatMul;

  /** @deprecated A plain object has no arithmetic. */
  radd: Add;
  /** @deprecated A plain object has no arithmetic. */
  rsub: Binary;
  /** @deprecated A plain object has no arithmetic. */
  rmul: Multiply;
  /** @deprecated A plain object has no arithmetic. */
  rdiv: Binary;
  /** @deprecated A plain object has no arithmetic. */
  rpow: Binary;
  /** @deprecated A plain object has no arithmetic. */
  rfloorDiv: Binary;
  /** @deprecated A plain object has no arithmetic. */
  rmod: Binary;
  /** @deprecated A plain object has no arithmetic. */
  rdivmod: DivMod;

  /** @deprecated A plain object has no arithmetic. */
  lt: Compare;
  /** @deprecated A plain object has no arithmetic. */
  le: Compare;
  /** @deprecated A plain object has no arithmetic. */
  gt: Compare;
  /** @deprecated A plain object has no arithmetic. */
  ge: Compare;

  /** @deprecated A plain object has no arithmetic. */
  bitAnd: Binary;
  /** @deprecated A plain object has no arithmetic. */
  bitOr: Binary;
  /** @deprecated A plain object has no arithmetic. */
  bitXor: Binary;
  /** @deprecated A plain object has no arithmetic. */
  bitNot: Unary;
  /** @deprecated A plain object has no arithmetic. */
  shl: Binary;
  /** @deprecated A plain object has no arithmetic. */
  shr: Binary;
}

/** Only the type of an object literal has an implicit index signature. */
export type ArithmeticOf<T> = [T] extends [Record<string, unknown>]
  ? [keyof T & (keyof Arithmetic | "lte" | "gte")] extends [never]
    ? NoArithmetic
    : Arithmetic
  : Arithmetic;
