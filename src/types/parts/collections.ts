// The members of a handle on a Map or a Set.

import type { Selected } from "./arrays.js";
import type { Members, Replaced } from "./members.js";
import type { HasValue } from "./readable.js";
import type { HandleTypes } from "./registry.js";

type Computed<T> = HandleTypes<T>["computed"];

/** The methods of a Map or a Set that give an iterator. Through a handle they give an array. */
export interface CollectionMethods<K, V, G, Writes> {
  readonly size: Computed<number | G>;
  keys(): Computed<K[] | G>;
  values(): Selected<V, G, Writes>;
  entries(): Computed<[K, V][] | G>;
}

export interface SetAlgebra<E, G> {
  union<U>(other: HasValue<ReadonlySet<U>>): Computed<Set<E | U> | G>;
  intersection<U>(other: HasValue<ReadonlySet<U>>): Computed<Set<E & U> | G>;
  difference(other: HasValue<ReadonlySet<unknown>>): Computed<Set<E> | G>;
  symmetricDifference<U>(other: HasValue<ReadonlySet<U>>): Computed<Set<E | U> | G>;
}

export type CollectionMembers<T, K, V, G, Writes> = CollectionMethods<K, V, G, Writes> &
  Pick<SetAlgebra<V, G>, keyof T & keyof SetAlgebra<V, G>> &
  Members<T, G, Writes, Replaced<CollectionMethods<K, V, G, Writes> & SetAlgebra<V, G>, Writes>>;
