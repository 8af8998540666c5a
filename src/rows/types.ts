import type { Computed } from "../types/classes.js";
import type { Holding, Unwrapped } from "../types/basics.js";
import type { DeepUnref } from "../types/functions.js";
import type { HasValue, WritableComputed } from "../types/handles.js";
import type { Addend, Maybe, Present, Widened } from "../types/maths.js";
import type { Arithmetical, Instance, Numeric } from "../types/operands.js";

/** A handle on the row with a key, or on `undefined` while there is none. */
export type Row<T> = WritableComputed<T | undefined>;

/** A `Row` of a list that cannot be written. */
export type ReadonlyRow<T> = Computed<T | undefined>;

/** The options of `sortBy`. */
export interface SortOptions<Value = unknown> {
  /** Equal rows keep their order, and missing values stay last. Default: false. */
  descending?: HasValue<boolean | undefined>;
  /** Orders two values, as for an array's `sort`. It never gets `null`, `undefined` or `NaN`. */
  compare?: ((a: Value, b: Value) => HasValue<number>) | undefined;
}

/** The options of `merge`. */
export interface MergeOptions {
  /** Only update and append: the other rows, and the order, stay. Default: false. */
  keepOthers?: boolean | undefined;
}

/** Some rows of a keyed list, in an order. `Handle` is what it gives for a row. */
export interface Selection<T, Key = unknown, Handle = Row<T>> extends Iterable<Handle> {
  /** The row with this key, while it is one of these. The same handle while anybody holds it. */
  get(key: HasValue<Key | undefined | null>): Handle;
  /** Whether one of these rows has this key. */
  has(key: HasValue<Key | undefined | null>): Computed<boolean>;
  readonly size: Computed<number>;
  /** The keys in order. It changes only when they do, and is then a new array. */
  readonly keys: Computed<Key[]>;
  /** The rows in order, as a plain array. */
  readonly rows: Computed<T[]>;
  /** The rows that pass `test`. */
  filter<S extends T>(test: (row: T) => row is S): Selection<S, Key, Handle>;
  filter(test: HasValue<(row: T) => unknown>): Selection<T, Key, Handle>;
  /** The rows from one position up to another, as for an array. */
  slice(
    from?: HasValue<number | undefined>,
    to?: HasValue<number | undefined>,
  ): Selection<T, Key, Handle>;
  /** A stable sort. An array sorts by its parts in turn. `null`, `undefined` and `NaN` go last. */
  // The default lets a typed `compare` pass the check that comes before `Value` is inferred.
  sortBy<Value = never>(
    accessor: HasValue<(row: T) => Value>,
    options?: SortOptions<Present<NoInfer<Value>>>,
  ): Selection<T, Key, Handle>;
  /** The rows by what `accessor` gives for them. Its results compare as in a Map. */
  groupBy<Value>(
    accessor: HasValue<(row: T) => Value>,
  ): Groups<Unwrapped<Value>, Selection<T, Key, Handle>>;
  /** The total, or 0 for no rows. It depends on the present rows alone, to the last bit. */
  sum<R extends Maybe<Numeric | Arithmetical>>(
    accessor: HasValue<(row: T) => R>,
  ): Computed<Widened<Present<R>> | 0>;
  /** The total from a given zero, whose type it has. */
  sum<Zero extends Numeric | Arithmetical>(
    accessor: HasValue<(row: T) => NoInfer<Addend<Zero>>>,
    options: { from: HasValue<Zero> },
  ): Computed<Widened<Zero>>;
  /** The average. Undefined for no rows. */
  mean: RowSummary<T, number | Arithmetical>;
  /** The middle value. Undefined for no rows. */
  median: RowSummary<T, number | Instance>;
  /** The smallest value. Undefined for no rows. */
  min: RowSummary<T, Numeric | string | Date | Instance>;
  /** The largest value. Undefined for no rows. */
  max: RowSummary<T, Numeric | string | Date | Instance>;
}

/** Sums up what an accessor gives for each row, but for `null` and `undefined`. */
export type RowSummary<T, Takes> = <R extends Maybe<Takes>>(
  accessor: HasValue<(row: T) => R>,
) => Computed<Widened<Present<R>> | undefined>;

/** The line of one group in a summary: its key, and the values of `Values`. */
export type GroupSummary<Key, Values> = {
  [Name in "key" | keyof Values]: Name extends keyof Values ? DeepUnref<Values[Name]> : Key;
};

/** What `groupBy` gives. */
export interface Groups<Key, Rows> {
  /** The keys of the groups, in the order of their first rows. */
  readonly keys: Computed<Key[]>;
  /** The rows of one group. There may be none. */
  get(key: HasValue<Key>): Rows;
  /** A line for each group, with the values of the handles that `describe` gives for it. */
  summarize<Values extends object>(
    describe: (rows: Rows, key: Key) => Values,
  ): Computed<GroupSummary<Key, Values>[]>;
}

/** All the rows of a list that can be written. */
export interface KeyedRows<T, Key = unknown> extends Selection<T, Key> {
  /** Appends a row, and gives its handle. Throws for a missing or repeated key. */
  add(row: HasValue<T>): Row<T>;
  /** Removes the row with this key. False if there was none. */
  delete(key: HasValue<Key | undefined | null>): boolean;
  /**
   * Makes the list equal to `rows`, in one batch, by writing only what differs. What it takes from
   * them is copied. Throws for a missing or repeated key, and then changes nothing.
   */
  merge(rows: HasValue<readonly T[]>, options?: MergeOptions): void;
}

/** A handle on a list. `undefined` and `null` count as an empty one. */
export type ListHandle<T> = Holding<readonly T[] | null | undefined>;

/** A handle on a list that can be written, or a `reactive` view of one. */
export type WritableList<T> = (ListHandle<T> & { mutate: unknown }) | T[];
