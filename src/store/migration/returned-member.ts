// `migrate: (values) => (values.settings = …)` returns what it assigns, and that would take the
// place of all the keys. But a migration may also return a member on purpose, to unwrap it.

import { isHandle, isObject } from "../../graph/values.js";
import { forEachChild } from "../../objects/index.js";

type Values = Record<string, unknown>;

/** Gives a test for whether an object has since been stored somewhere in `values`. */
export function watchAssignments(
  values: Values,
  opaque: readonly unknown[],
): (value: unknown) => boolean {
  const before = countPlaces(values, opaque);
  // Counting misses `values.a = change(values.a)`, where that gives back the same object.
  const assigned = new Set<unknown>();
  for (const key of Object.keys(values)) {
    let held = values[key];
    Object.defineProperty(values, key, {
      get: () => held,
      set: (value: unknown) => void assigned.add((held = value)),
    });
  }
  const oldKeys = new Set(Object.keys(values));
  return (value) =>
    assigned.has(value) ||
    Object.keys(values).some((key) => !oldKeys.has(key) && values[key] === value) ||
    (countPlaces(values, opaque).get(value) ?? 0) > (before.get(value) ?? 0);
}

/** How many places hold each object. */
export function countPlaces(values: object, opaque: readonly unknown[]): Map<unknown, number> {
  const counts = new Map<unknown, number>();
  const count = (child: unknown): void => {
    if (isOpen(child, opaque)) counts.set(child, (counts.get(child) ?? 0) + 1);
  };
  Object.values(values).forEach(count);
  // A Map's iterator reaches what is added meanwhile.
  for (const holder of counts.keys()) forEachChild(holder as object, count);
  return counts;
}

function isOpen(value: unknown, opaque: readonly unknown[]): value is object {
  return isObject(value) && !opaque.includes(value) && !isHandle(value);
}
