// The types of maths and summaries. Their names are the handle's only on values that have no others.

import type { Computed } from "../api/handles.js";
import type { Holding, Unwrapped } from "./basics.js";
import type { HasValue } from "./handles.js";
import type {
  Arithmetical,
  ArrayResult,
  Instance,
  Numeric,
  NumericArray,
  Ordered,
} from "./operands.js";
import type { Binary, Summarized, Unary } from "./operators.js";

export type Operand = HasValue<number>;

export interface Ternary {
  (this: Holding<number>, first: Operand, second: Operand): Computed<number>;
  (this: Holding<bigint>, first: HasValue<bigint>, second: HasValue<bigint>): Computed<bigint>;
  <A extends NumericArray>(
    this: Holding<A>,
    first: HasValue<Numeric | NumericArray> | Summarized,
    second: HasValue<Numeric | NumericArray> | Summarized,
  ): Computed<ArrayResult<A>>;
  <A extends NumericArray>(
    this: Holding<Numeric>,
    first: HasValue<Numeric | NoInfer<A>>,
    second: HasValue<A>,
  ): Computed<ArrayResult<A>>;
  <O extends Instance>(
    this: Holding<O>,
    first: HasValue<NoInfer<O> | number>,
    second: HasValue<NoInfer<O> | number>,
  ): Computed<O>;
}

/** An element as a summary sees it: not null, and the value of a handle. */
export type Present<E> = NonNullable<Unwrapped<E>>;

export type Widened<E> = E extends number
  ? number
  : E extends bigint
    ? bigint
    : E extends string
      ? string
      : E;

export type Maybe<E> = E | Holding<E | null | undefined> | null | undefined;

/** `Takes` is what it can sum up, and `Empty` what it gives for nothing. */
export interface Summary<Takes, Empty> {
  <E extends Maybe<Takes>>(this: Holding<Iterable<E>>): Computed<Widened<Present<E>> | Empty>;
  <E, R extends Maybe<Takes>>(
    this: Holding<Iterable<E | Holding<E>>>,
    accessor: HasValue<(element: NonNullable<NoInfer<E>>, index: number) => R>,
  ): Computed<Widened<Present<R>> | Empty>;
}

export interface Extreme extends Summary<Numeric | string | Date | Ordered, undefined>, Binary {}

export interface Maths {
  /** The square root. */
  sqrt: Unary;
  /** The cube root. */
  cbrt: Unary;
  /** `e ** this`. */
  exp: Unary;
  /** The natural logarithm. */
  log: Unary;
  /** The logarithm to base 2. */
  log2: Unary;
  /** The logarithm to base 10. */
  log10: Unary;
  /** The sine of an angle in radians. */
  sin: Unary;
  /** The cosine of an angle in radians. */
  cos: Unary;
  /** The tangent of an angle in radians. */
  tan: Unary;
  /** The arcsine, in radians. */
  asin: Unary;
  /** The arccosine, in radians. */
  acos: Unary;
  /** The arctangent, in radians. */
  atan: Unary;
  /** -1, 0 or 1. */
  sign: Unary;
  /** The angle of the point (`other`, `this`), in radians. */
  atan2: Binary;
  /** `sqrt(this ** 2 + other ** 2)`. */
  hypot: Binary;
  /** This, but no less than the first argument and no more than the second. */
  clamp: Ternary;
  /** `lerp(to, t)`: the point that is the fraction `t` of the way from this to `to`. */
  lerp: Ternary;
}

export interface NumberMaths extends Maths {
  /** The smaller of this and `other`. */
  min: Binary;
  /** The larger of this and `other`. */
  max: Binary;
}

/** What the library can do for a class of numbers, from its own comparisons and arithmetic. */
export type ClassMaths<T> = Omit<Pick<NumberMaths, "min" | "max" | "clamp" | "lerp">, keyof T>;

export interface Summaries {
  /** The total of the elements, or of what an accessor gives for them. 0 if there are none. */
  sum: Summary<Numeric | Arithmetical, 0>;
  /** The average of the elements, or of what an accessor gives. Undefined if there are none. */
  mean: Summary<number | Arithmetical, undefined>;
  /** The middle one of the elements, or of what an accessor gives. Undefined if there are none. */
  median: Summary<number | Arithmetical, undefined>;
  /** The smallest element, or result of an accessor. With a number: the smaller, for each element. */
  min: Extreme;
  /** The largest element, or result of an accessor. With a number: the larger, for each element. */
  max: Extreme;
}

export interface ListMaths extends Maths, Summaries {}
