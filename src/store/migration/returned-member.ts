// `migrate: (values) => (values.settings = …)` returns what it assigns, and that would take the
// place of all the keys. But a migration may also return a member on purpose, to unwrap it.

import { isHandle, isObject } from "../../graph/values.js";
import { fields, forEachChild } from "../../objects/index.js";
import { runGuarded } from "../../variable/result.js";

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
function countPlaces(values: object, opaque: readonly unknown[]): Map<unknown, number> {
  const counts = new Map<unknown, number>();
  const count = (child: unknown): void => {
    if (isOpen(child, opaque)) counts.set(child, (counts.get(child) ?? 0) + 1);
  };
  Object.values(values).forEach(count);
  // A Map's iterator reaches what is added meanwhile.
  for (const holder of counts.keys()) forEachChild(holder as object, count);
  return counts;
}

/** The names that lead from `values` to `member`, if any do. */
export function pathTo(
  member: unknown,
  values: Values,
  opaque: readonly unknown[],
): string[] | undefined {
  const paths = new Map<unknown, string[]>([[values, []]]);
  for (const [holder, path] of paths) {
    if (holder === member) return path;
    if (Array.isArray(holder)) continue;
    for (const [name, child] of Object.entries(holder as object)) {
      if (isOpen(child, opaque) && !paths.has(child)) paths.set(child, [...path, name]);
    }
  }
  return undefined;
}

/**
 * `values.a ??= …` assigns nothing where the member is there. So this takes the member at `path`
 * out of `copy`, and tells whether `migrate` then returns what it puts in its place.
 */
export function assignsIfMissing(
  migrate: (values: Values) => unknown,
  copy: Values,
  path: string[],
): boolean {
  const name = path.at(-1)!;
  const trial = runGuarded(() => {
    const holder = path.slice(0, -1).reduce((it, step) => it[step] as Values, copy);
    delete holder[name];
    return migrate(copy) === fields.get(holder, name);
  });
  return trial.ok && trial.value;
}

function isOpen(value: unknown, opaque: readonly unknown[]): value is object {
  return isObject(value) && !opaque.includes(value) && !isHandle(value);
}
