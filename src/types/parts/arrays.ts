// The members of a handle on an array.

import type { ListMaths } from "./maths.js";
import type { Given, MayBeStored, Member, Members, Replaced } from "./members.js";
import type { HasValue } from "./readable.js";
import type { HandleTypes } from "./registry.js";

type Computed<T> = HandleTypes<T>["computed"];
type Found<T, Writes> = HandleTypes<T, Writes>["found"];

export type Visitor<E, R> = (element: E, index: number, array: E[]) => R;
export type Reducer<E, R> = (total: R, element: E, index: number, array: E[]) => R;

/** The array methods that are generic or overloaded, or give an iterator. */
export interface ArrayMethods<E, G, Writes> {
  readonly length: Computed<number | G>;
  map<R>(fn: HasValue<Visitor<E, R>>): Computed<R[] | G>;
  flatMap<R>(fn: HasValue<Visitor<E, R | readonly R[]>>): Computed<R[] | G>;
  flat<Depth extends number = 1>(depth?: Depth): Computed<FlatArray<E[], Depth>[] | G>;
  filter<S extends E>(
    test: (element: E, index: number, array: E[]) => element is S,
  ): Selected<S, G, Writes, E>;
  filter(test: HasValue<Visitor<E, unknown>>): Selected<E, G, Writes>;
  find<S extends E>(
    test: (element: E, index: number, array: E[]) => element is S,
  ): Given<S | undefined, Writes, E>;
  find(test: HasValue<Visitor<E, unknown>>): Given<E | undefined, Writes>;
  findLast<S extends E>(
    test: (element: E, index: number, array: E[]) => element is S,
  ): Given<S | undefined, Writes, E>;
  findLast(test: HasValue<Visitor<E, unknown>>): Given<E | undefined, Writes>;
  reduce(fn: Reducer<E, E>, initial?: HasValue<E>): Computed<E | G>;
  reduce<R>(fn: Reducer<E, R>, initial: HasValue<R>): Computed<R | G>;
  reduceRight(fn: Reducer<E, E>, initial?: HasValue<E>): Computed<E | G>;
  reduceRight<R>(fn: Reducer<E, R>, initial: HasValue<R>): Computed<R | G>;
  toSpliced(
    start: HasValue<number>,
    count?: HasValue<number>,
    ...items: HasValue<E>[]
  ): Computed<E[] | G>;
  toLocaleString(
    locales?: HasValue<string | string[]>,
    options?: HasValue<object>,
  ): Computed<string | G>;
  keys(): Computed<number[] | G>;
  values(): Selected<E, G, Writes>;
  slice(
    start?: HasValue<number | undefined>,
    end?: HasValue<number | undefined>,
  ): Selected<E, G, Writes>;
  concat(...items: HasValue<E | ConcatArray<E>>[]): Selected<E, G, Writes>;
  toSorted(
    compare?: HasValue<((a: E, b: E) => HasValue<number>) | undefined>,
  ): Selected<E, G, Writes>;
  toReversed(): Selected<E, G, Writes>;
  with(index: HasValue<number>, value: HasValue<E>): Selected<E, G, Writes>;
  entries(): Computed<[number, E][] | G>;
}

export interface Splice<E, G> {
  splice(
    start: HasValue<number>,
    count?: HasValue<number>,
    ...items: HasValue<E>[]
  ): Computed<E[] | G>;
}

export interface Iterating<E, G, Writes> {
  /** Gives a member for each element. */
  [Symbol.iterator](): IterableIterator<Member<E, G, Writes>>;
}

/** An array that a chain has made. It takes no commands, but the stored objects in it do. */
export type Selected<E, G, Writes, Among = E> =
  MayBeStored<Among, Writes> extends true ? Found<E[] | G, "elements"> : Computed<E[] | G>;

export type ArrayMembers<T, E, G, Writes> = ArrayMethods<E, G, Writes> &
  Members<T, G, Writes, Replaced<ArrayMethods<E, G, Writes>, Writes> | "splice"> &
  Iterating<E, G, Writes> &
  ListMaths &
  ([Writes, T] extends [true, unknown[]] ? Splice<E, G> : unknown);
