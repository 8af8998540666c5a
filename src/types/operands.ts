// The kinds of plain value that operators take, and what they give for each.

import type { Holding, Unwrapped, VALUE } from "./basics.js";

export type Numeric = number | bigint;

export type FloatArray = Float32Array | Float64Array | BigInt64Array | BigUint64Array;
export type IntegerArray =
  Int8Array | Uint8Array | Uint8ClampedArray | Int16Array | Uint16Array | Int32Array | Uint32Array;

/** An instance of a class that may have operators of its own, or have been taught some. */
export type Instance = object & {
  readonly [VALUE]?: never;
  // Not an array, a Map or a Set, or a Date.
  readonly lastIndexOf?: never;
  readonly has?: never;
  readonly getTime?: never;
};

export type AnyMethod = (...args: never[]) => unknown;

export type Arithmetical = Instance & ({ add: AnyMethod } | { mul: AnyMethod });
export type Ordered = Instance & ({ lt: AnyMethod } | { gt: AnyMethod });

/** A point or a span of time, which has an order. Types cannot see a class's static `compare`. */
export type Chronological = Date | { readonly [Symbol.toStringTag]: `Temporal.${string}` };

export type Nothing = null | undefined;

/** An instance of a class of numbers, such as a Decimal. */
export interface NumberLike {
  add: AnyMethod;
  lt: AnyMethod;
}

export type Scalars = Numeric | Arithmetical | Holding<Numeric | Arithmetical>;

export type NumericArray =
  FloatArray | IntegerArray | readonly (Scalars | NumericArray | Holding<NumericArray>)[];

/**
 * Handles give way to their values, and an integer array becomes a Float64Array when a result does
 * not fit it. An array is written as such, so that a recursive type is unfolded only on demand.
 */
export type ArrayResult<A> = A extends Holding<infer Value> ? PlainResult<Value> : PlainResult<A>;

export type PlainResult<A> = A extends IntegerArray
  ? A | Float64Array
  : A extends readonly unknown[]
    ? number extends A["length"]
      ? ArrayResult<A[number]>[]
      : { -readonly [I in keyof A]: ArrayResult<A[I]> }
    : A extends number
      ? number
      : A extends bigint
        ? bigint
        : A;

export type ElementOf<A> = A extends ArrayLike<infer E> ? Unwrapped<E> : never;
export type Scalar<A> = ArrayResult<ElementOf<A> extends ArrayLike<infer E> ? E : ElementOf<A>>;
export type IsMatrix<A> = ElementOf<A> extends ArrayLike<unknown> ? true : false;

export type Product<A, B> = [IsMatrix<A>, IsMatrix<B>] extends [true, true]
  ? Scalar<A>[][]
  : [IsMatrix<A>, IsMatrix<B>] extends [false, false]
    ? Scalar<A>
    : Scalar<A>[];

export type Truthy<T> = Exclude<T, false | 0 | 0n | "" | null | undefined>;
export type Falsy<T> = T extends object | true ? never : T;

export type ItemKey<T> =
  T extends ReadonlyMap<infer K, unknown> ? K : T extends ArrayLike<unknown> ? number : keyof T;

/** What `getitem` finds at `K`. `Missing` is what a Map gives for a key that it lacks. */
export type Item<T, K, Missing = undefined> =
  T extends ReadonlyMap<unknown, infer V>
    ? V | Missing
    : K extends keyof T
      ? T[K]
      : T extends ArrayLike<infer E>
        ? E
        : never;
