// The kinds of plain value that operators take, and what they give for each.

import type { VALUE } from "../variable/basic-types.js";

export type Numeric = number | bigint;

type FloatArray = Float32Array | Float64Array | BigInt64Array | BigUint64Array;
type IntegerArray =
  Int8Array | Uint8Array | Uint8ClampedArray | Int16Array | Uint16Array | Int32Array | Uint32Array;

/** An instance of a class that may have operators of its own, or have been taught some. */
export type Instance = object & {
  readonly [VALUE]?: never;
  // Not an array, a Map or a Set, or a Date.
  readonly lastIndexOf?: never;
  readonly has?: never;
  readonly getTime?: never;
};

type AnyMethod = (...args: never[]) => unknown;

export type Arithmetical = Instance & ({ add: AnyMethod } | { mul: AnyMethod });
export type Ordered = Instance & ({ lt: AnyMethod } | { gt: AnyMethod });

export type NumericArray =
  FloatArray | IntegerArray | readonly (Numeric | Arithmetical | NumericArray)[];

/** An integer array becomes a Float64Array when a result does not fit it. */
export type ArrayResult<A> = A extends IntegerArray
  ? A | Float64Array
  : A extends readonly unknown[]
    ? { -readonly [I in keyof A]: ArrayResult<A[I]> }
    : A extends number
      ? number
      : A extends bigint
        ? bigint
        : A;

type Element<A> = A extends ArrayLike<infer E> ? E : never;
type Scalar<A> = ArrayResult<Element<A> extends ArrayLike<infer E> ? E : Element<A>>;
type IsMatrix<A> = Element<A> extends ArrayLike<unknown> ? true : false;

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
