// The types of maths and summaries. Their names are the handle's only on values that have no others.

import type { Holding, Unwrapped } from "../basics.js";
import type {
  Arithmetical,
  ArrayResult,
  Chronological,
  Instance,
  Nothing,
  Numeric,
  NumericArray,
  Ordered,
} from "../operands.js";
import type { Binary, MaybeQuantity, MaybeResult, Summarized, UnaryMaths } from "./operators.js";
import type { HasValue } from "./readable.js";
import type { HandleTypes } from "./registry.js";

type Computed<T> = HandleTypes<T>["computed"];

export type Operand = HasValue<number>;

export interface BinaryOnNothing {
  <V extends MaybeQuantity>(
    this: Holding<V>,
    other: HasValue<NoInfer<Alike<V>>>,
  ): Computed<MaybeResult<V>>;
}

/** What goes with a `V` that may be missing. */
export type Alike<V> = V extends Nothing ? never : V extends bigint ? bigint : V | number;

export interface BinaryMaths extends Binary, BinaryOnNothing {}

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
  <V extends MaybeQuantity>(
    this: Holding<V>,
    first: HasValue<NoInfer<Alike<V>>>,
    second: HasValue<NoInfer<Alike<V>>>,
  ): Computed<MaybeResult<V>>;
}

/** The earlier or the later of two. */
export interface Picking {
  <V extends Chronological | string | Nothing>(
    this: Holding<V>,
    other: HasValue<NoInfer<Widened<NonNullable<V>>>>,
  ): Computed<V extends Nothing ? undefined : Widened<V>>;
}

export interface TimeMaths {
  /** The earlier of this and `other`. */
  min: Picking;
  /** The later of this and `other`. */
  max: Picking;
  /** This, but no earlier than `low` and no later than `high`. */
  clamp<V extends Chronological | Nothing>(
    this: Holding<V>,
    low: HasValue<NoInfer<NonNullable<V>>>,
    high: HasValue<NoInfer<NonNullable<V>>>,
  ): Computed<V extends Nothing ? undefined : V>;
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
    accessor: Accessor<E, R>,
  ): Computed<Widened<Present<R>> | Empty>;
  <E extends Maybe<Takes>>(
    this: Holding<Iterable<E> | Nothing>,
  ): Computed<Widened<Present<E>> | Empty | undefined>;
  <E, R extends Maybe<Takes>>(
    this: Holding<Iterable<E | Holding<E>> | Nothing>,
    accessor: Accessor<E, R>,
  ): Computed<Widened<Present<R>> | Empty | undefined>;
}

export type Accessor<E, R> = HasValue<(element: NonNullable<NoInfer<E>>, index: number) => R>;

/** The elements of a collection `V`, as an accessor gets them. */
export type ElementsOf<V> = V extends Iterable<infer E> ? Present<E> : never;
/** What can be added to a zero `Z`, with the total still of its type. */
export type Addend<Z> = Maybe<Z extends Numeric ? Widened<Z> : Numeric | Arithmetical>;
export type Total<V, Z> = Computed<Widened<Z> | (V extends Nothing ? undefined : never)>;

export interface SumFrom {
  <V extends Iterable<Addend<Z>> | Nothing, Z extends Numeric | Arithmetical>(
    this: Holding<V>,
    ...args:
      [options: { from: HasValue<Z> }] | [accessor: undefined, options: { from: HasValue<Z> }]
  ): Total<V, Z>;
  <V extends Iterable<unknown> | Nothing, Z extends Numeric | Arithmetical>(
    this: Holding<V>,
    accessor: HasValue<(element: ElementsOf<V>, index: number) => NoInfer<Addend<Z>>>,
    options: { from: HasValue<Z> },
  ): Total<V, Z>;
}

export interface Sum extends Summary<Numeric | Arithmetical, 0>, SumFrom {}

/** Any instance may be of a class with a static `compare`. An object literal is not. */
export interface OfInstances {
  <V extends Iterable<Maybe<Instance>> | Nothing>(
    this: Holding<V> & (ElementsOf<V> extends Record<string, unknown> ? never : unknown),
  ): Computed<ElementsOf<V> | undefined>;
  <V extends Iterable<unknown> | Nothing, R extends Maybe<Instance>>(
    this: Holding<V>,
    accessor: HasValue<(element: ElementsOf<V>, index: number) => R>,
  ): Computed<Present<R> | undefined>;
}

export interface Median extends Summary<number | Arithmetical, undefined>, OfInstances {}

export interface Extreme
  extends
    Summary<Numeric | string | Date | Ordered, undefined>,
    Binary,
    OfInstances,
    BinaryOnNothing,
    Picking {}

export interface Maths {
  /** The square root. */
  sqrt: UnaryMaths;
  /** The cube root. */
  cbrt: UnaryMaths;
  /** `e ** this`. */
  exp: UnaryMaths;
  /** The natural logarithm. */
  log: UnaryMaths;
  /** The logarithm to base 2. */
  log2: UnaryMaths;
  /** The logarithm to base 10. */
  log10: UnaryMaths;
  /** The sine of an angle in radians. */
  sin: UnaryMaths;
  /** The cosine of an angle in radians. */
  cos: UnaryMaths;
  /** The tangent of an angle in radians. */
  tan: UnaryMaths;
  /** The arcsine, in radians. */
  asin: UnaryMaths;
  /** The arccosine, in radians. */
  acos: UnaryMaths;
  /** The arctangent, in radians. */
  atan: UnaryMaths;
  /** -1, 0 or 1. */
  sign: UnaryMaths;
  /** The angle of the point (`other`, `this`), in radians. */
  atan2: BinaryMaths;
  /** `sqrt(this ** 2 + other ** 2)`. */
  hypot: BinaryMaths;
  /** This, but no less than the first argument and no more than the second. */
  clamp: Ternary;
  /** `lerp(to, t)`: the point that is the fraction `t` of the way from this to `to`. */
  lerp: Ternary;
}

export interface NumberMaths extends Maths {
  /** The smaller of this and `other`. */
  min: BinaryMaths;
  /** The larger of this and `other`. */
  max: BinaryMaths;
}

/** What the library can do for a class of numbers, from its own comparisons and arithmetic. */
export type ClassMaths<T> = Omit<Pick<NumberMaths, "min" | "max" | "clamp" | "lerp">, keyof T>;

export interface Summaries {
  /** The total of the elements, or of what an accessor gives for them. It starts from 0, or from `{ from }`. */
  sum: Sum;
  /** The average of the elements, or of what an accessor gives. Undefined if there are none. */
  mean: Summary<number | Arithmetical, undefined>;
  /** The middle one of the elements, or of what an accessor gives. Undefined if there are none. */
  median: Median;
  /** The smallest element, or result of an accessor. With a number: the smaller, for each element. */
  min: Extreme;
  /** The largest element, or result of an accessor. With a number: the larger, for each element. */
  max: Extreme;
}

export interface ListMaths extends Maths, Summaries {}
