// Summing up an array, a typed array or a Set.

import { type AnyFunction, isList, reject } from "../graph/values.js";
import { plain } from "./equality.js";
import { comparerOf, isNotANumber } from "./numeric.js";

type Apply = (name: string, left: unknown, right: unknown) => unknown;

/** Gets values that are neither null nor handles. `fold` tells which of them an error is about. */
export type Summary = (values: unknown[], fold: Fold, apply: Apply) => unknown;

/** Combines the values from the first on. Undefined if there are none. */
type Fold = (combine: (total: unknown, value: unknown) => unknown) => unknown;

function areNumbers(values: unknown[]): values is number[] {
  return values.every((value) => typeof value === "number");
}

export const sum: Summary = (values, fold, apply) => {
  if (areNumbers(values)) return values.reduce((total, value) => total + value, 0);
  return fold((total, value) => {
    // `add` would join them.
    if (typeof value === "string") reject("it", "a number", value);
    return apply("add", total, value);
  });
};

export const mean: Summary = (values, fold, apply) =>
  values.length === 0 ? undefined : apply("div", sum(values, fold, apply), values.length);

export const median: Summary = (values, fold, apply) => {
  let sorted: ArrayLike<unknown>;
  if (areNumbers(values)) {
    if (values.includes(NaN)) return NaN;
    sorted = Float64Array.from(values).sort();
  } else {
    // What cannot be added has no middle, except for an odd count of what its class orders.
    if (values.length % 2 === 0 || !comparerOf(values[0])) sum(values, fold, apply);
    if (values.some(isNotANumber)) return values.find(isNotANumber);
    sorted = values.slice().sort((a, b) => (apply("lt", a, b) ? -1 : apply("lt", b, a) ? 1 : 0));
  }
  const middle = sorted.length >> 1;
  if (sorted.length % 2 === 1 || middle === 0) return sorted[middle];
  return apply("div", apply("add", sorted[middle - 1], sorted[middle]), 2);
};

export function extremeBy(
  numbers: (a: number, b: number) => unknown,
  others: (a: unknown, b: unknown, apply: Apply) => unknown,
): Summary {
  return (_, fold, apply) =>
    fold((a, b) =>
      typeof a === "number" && typeof b === "number" ? numbers(a, b) : others(a, b, apply),
    );
}

/** `from` goes before the elements. */
export function summarize(
  summary: Summary,
  items: Iterable<unknown>,
  accessor: AnyFunction | undefined,
  apply: Apply,
  from?: unknown,
): unknown {
  const values: unknown[] = from === undefined ? [] : [from];
  const start = values.length;
  /** The indexes of the elements that were left out. */
  const gaps: number[] = [];
  for (const item of items) {
    const index = values.length - start + gaps.length;
    let value = plain(item);
    if (accessor && value !== null && value !== undefined) value = plain(accessor(value, index));
    if (value === null || value === undefined) gaps.push(index);
    else values.push(value);
  }
  const fold: Fold = (combine) => {
    let [at, total] = [0, values[0]];
    try {
      for (; at < values.length; at++) {
        if (isList(values[at])) reject("it", "a single value", values[at]);
        // The first is combined with itself, so that it cannot pass for want of a partner.
        const combined = combine(total, values[at]);
        if (at > 0) total = combined;
      }
      return total;
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      const index = gaps.reduce((place, gap) => (gap <= place ? place + 1 : place), at - start);
      const what = index < 0 ? "the from option" : `the element at index ${index}`;
      throw new TypeError(`Cannot use ${what}: ${error.message}`, { cause: error });
    }
  };
  return summary(values, fold, apply);
}
