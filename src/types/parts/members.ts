// What a member or a method of a value becomes on its handle.
//
// `G` is `undefined` if the path so far may meet null. `Writes` is true on stored data, and
// "elements" on a container that a chain has made of stored data.

import type { Holding, IfConcrete, Unwrapped } from "../basics.js";
import type { HasValue, Readable } from "./readable.js";
import type { HandleTypes } from "./registry.js";

type Computed<T> = HandleTypes<T>["computed"];
type Found<T, Writes> = HandleTypes<T, Writes>["found"];
type WritableComputed<T> = HandleTypes<T>["writableComputed"];
type ComputedHandle<T> = HandleTypes<T>["computedHandle"];
type WritableComputedHandle<T> = HandleTypes<T>["writableComputedHandle"];

/** The names that are always the handle's. */
export type Reserved =
  | "observe"
  | "unobserve"
  | "addName"
  | "value"
  | "rx"
  | "peek"
  | "subscribe"
  | "unsubscribe"
  | "notify"
  | "asReadonly"
  | "getattr"
  | "getitem"
  | "setattr"
  | "setitem"
  | "mutate"
  | "pipe"
  | "then"
  | "constructor"
  | "toString"
  | "toJSON"
  | "valueOf"
  | symbol;

/** `undefined` if a path through `T` may meet null or undefined. */
export type Gap<T> = T extends null | undefined ? undefined : never;

export type Arguments<Args> = { [I in keyof Args]: HasValue<Args[I]> };
export type Values<Args> = { [I in keyof Args]: Unwrapped<Args[I]> };

/** A member of a value whose type is not checked. It may be read or called. */
export type Untyped<T, Writes> = UntypedMembers<T, Writes> &
  ([Writes] extends [true] ? WritableComputedHandle<T> : ComputedHandle<T>);

export interface UntypedMembers<T, Writes> {
  (...args: unknown[]): Untyped<T, false>;
  readonly [key: string]: Untyped<T, Writes>;
}

/** The keys come from a parameter, so that a union keeps its common keys and is not split up. */
export type Members<T, G, Writes, Omitted = never, Keys extends keyof T = keyof T> = {
  readonly [K in Keys as K extends Reserved | Omitted ? never : K]-?: K extends "set"
    ? Setter<T, T[K], G, Writes>
    : Member<T[K], G, Writes>;
};

export type Member<V, G, Writes> = 0 extends 1 & V
  ? Untyped<V, Writes>
  : [NonNullable<V>] extends [never]
    ? HandleOn<V | G, Writes>
    : [NonNullable<V>] extends [Holding<unknown>]
      ? HandleOn<Unwrapped<V> | G, [NonNullable<V>] extends [{ mutate: unknown }] ? Writes : false>
      : [NonNullable<V>] extends [(...args: never) => unknown]
        ? Overloads<NonNullable<V>, G, Writes> & Readable<V | G>
        : HandleOn<Unwrapped<V> | G, Writes>;

export type HandleOn<T, Writes> = [Writes] extends [true]
  ? WritableComputed<T>
  : [Writes] extends ["elements"]
    ? Given<T, Writes>
    : Computed<T>;

export type Call<Args extends unknown[], R, G, Writes> = (
  ...args: Arguments<Args>
) => Given<Returned<R> | G, Writes>;

/** What a call gives. On stored data, an object may be stored data too. */
export type Given<R, Writes, Among = R> =
  MayBeStored<Among, Writes> extends true ? Found<R, true> : Computed<R>;

/** False for a type parameter, whose `Found` TypeScript would not take for a `Computed`. */
export type MayBeStored<T, Writes> = [Writes] extends [true | "elements"]
  ? IfConcrete<
      T,
      Writes extends unknown ? true : true,
      [NonNullable<T>] extends [Primitive | void] ? false : true,
      false
    >
  : false;

export type Primitive = string | number | bigint | boolean | symbol;

/** One argument of these kinds replaces the value, and is not passed to its own `set`. */
export interface Replacing<T> {
  /** Replaces the value. */
  set(value: HasValue<T>): void;
  /** @deprecated A handle replaces the value. Pass its `.value` to call the value's own `set`. */
  set(value: Holding<unknown>): void;
}

export type Setter<T, V, G, Writes> = [Writes, V] extends [true, (...args: never) => unknown]
  ? Replacing<T>["set"] & Member<V, G, Writes>
  : Member<V, G, Writes>;

/** A generator is run through, and gives an array. */
export type Returned<R> = 0 extends 1 & R
  ? R
  : R extends IterableIterator<infer Item>
    ? Item[]
    : Unwrapped<R>;

/** The last four overloads of a method. With fewer, the copies are identical, and merge. */
export type Overloads<F, G, Writes> = [F] extends [
  {
    (...args: infer A): infer RA;
    (...args: infer B): infer RB;
    (...args: infer C): infer RC;
    (...args: infer D): infer RD;
  },
]
  ? Call<A, RA, G, Writes> &
      Call<B, RB, G, Writes> &
      Call<C, RC, G, Writes> &
      Call<D, RD, G, Writes>
  : never;

export type Mutators =
  | "push"
  | "pop"
  | "shift"
  | "unshift"
  | "splice"
  | "sort"
  | "reverse"
  | "fill"
  | "copyWithin"
  | "add"
  | "set"
  | "delete"
  | "clear";

/** What to leave out of a built-in's members: those typed by hand, and mutators unless writable. */
export type Replaced<ByHand, Writes> = keyof ByHand | ([Writes] extends [true] ? never : Mutators);
