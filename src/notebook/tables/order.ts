// The order of a column's values. Equal values keep their order, and missing ones go last.

import { isObject } from "../../graph/values.js";
import { type Site, applyOperator } from "../../operators/dispatch.js";
import { operators } from "../../operators/table.js";
import { runGuarded } from "../../variable/result.js";
import { valueText } from "../text/cell-text.js";

type Compare = (a: unknown, b: unknown) => number;

const LESS_THAN: Site = {
  name: "lt",
  operator: operators.lt,
  callOwn: (target, _name, method, args) => method.apply(target, args),
  operandNames: () => [],
};

/** The number that a value sorts by: NaN if it is missing, and undefined if it has none. */
function numberFor(value: unknown): number | undefined {
  if (typeof value === "number") return value;
  if (value === null || value === undefined) return NaN;
  return typeof value === "boolean" || value instanceof Date ? Number(value) : undefined;
}

/** Gives each of `values` its place, which equal ones share. */
function placesBy(values: unknown[], compare: Compare): Map<unknown, number> {
  const places = new Map<unknown, number>();
  let place = 0;
  values.sort(compare).forEach((value, at) => {
    if (at > 0 && compare(values[at - 1], value) !== 0) place++;
    places.set(value, place);
  });
  return places;
}

/** Text goes as in a dictionary, after all else. Objects go as `lt` has them, or else by their text. */
function placesOf(values: unknown[]): Map<unknown, number> {
  const collator = new Intl.Collator(undefined, { numeric: true });
  const isLess = (a: unknown, b: unknown): boolean =>
    isObject(a) || isObject(b)
      ? applyOperator(LESS_THAN, a, b) === true
      : (a as number) < (b as number);
  const byValue: Compare = (a, b) => {
    if (typeof a === "string") return typeof b === "string" ? collator.compare(a, b) : 1;
    if (typeof b === "string" || isLess(a, b)) return -1;
    return isLess(b, a) ? 1 : 0;
  };
  const outcome = runGuarded(() => placesBy(values, byValue));
  if (outcome.ok) return outcome.value;
  const texts = new Map(values.map((value) => [value, valueText(value)]));
  return placesBy(values, (a, b) => collator.compare(texts.get(a)!, texts.get(b)!));
}

/** The indexes of `values`, in sorted order. */
export function orderOf(values: readonly unknown[], isDescending: boolean): number[] {
  const keys = new Float64Array(values.length);
  const present: number[] = [];
  const missing: number[] = [];
  let areNumbers = true;
  for (let at = 0; at < values.length; at++) {
    const key = numberFor(values[at]);
    if (key === undefined) areNumbers = false;
    else keys[at] = key;
    (Number.isNaN(key) ? missing : present).push(at);
  }
  if (!areNumbers) {
    // A column repeats its values, and comparing them is slow, so each is placed once.
    const places = placesOf([...new Set(present.map((at) => values[at]))]);
    for (const at of present) keys[at] = places.get(values[at])!;
  }
  const sign = isDescending ? -1 : 1;
  return present.sort((a, b) => sign * (keys[a] - keys[b])).concat(missing);
}
