import type { Unwrapped } from "../types/basics.js";
import * as selection from "./selection.js";
import type { KeyedRows, ListHandle, ReadonlyRow, Selection, WritableList } from "./types.js";

export type {
  GroupSummary,
  Groups,
  KeyedRows,
  MergeOptions,
  ReadonlyRow,
  Row,
  Selection,
  SortOptions,
} from "./types.js";

/**
 * Gives the rows of a list an identity: the member named `key`, or what the function `key` gives.
 * What derives from them is then kept current one row at a time. The data stays in `list`.
 *
 * @example
 * const orders = keyed(signal([{ id: 7, total: 30 }]), "id");
 * const total = orders.sum((order) => order.total);
 * orders.get(7).total.value = 40; // total.value is 40
 */
export function keyed<T extends object, Name extends keyof T>(
  list: WritableList<T>,
  key: Name,
): KeyedRows<T, NonNullable<Unwrapped<T[Name]>>>;
export function keyed<T extends object, Key>(
  list: WritableList<T>,
  key: (row: T) => Key,
): KeyedRows<T, NonNullable<Unwrapped<Key>>>;
export function keyed<T extends object, Name extends keyof T>(
  list: ListHandle<T>,
  key: Name,
): Selection<T, NonNullable<Unwrapped<T[Name]>>, ReadonlyRow<T>>;
export function keyed<T extends object, Key>(
  list: ListHandle<T>,
  key: (row: T) => Key,
): Selection<T, NonNullable<Unwrapped<Key>>, ReadonlyRow<T>>;
export function keyed(list: unknown, key: unknown): unknown {
  return new selection.KeyedRows(list, key);
}
