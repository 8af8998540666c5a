// The `version` and `migrate` options.

import { isHandle, isObject, isPlainObject, typeName } from "../graph/values.js";
import { fields, forEachChild, onlyDefaultsMember } from "../objects/index.js";
import { decode } from "./decode.js";
import type { Dialect } from "./dialect.js";
import { type Entry, HEADER, type StoreDocument, isSameEntry } from "./document.js";
import { encode } from "./encode.js";
import { StoreError, messageOf } from "./errors.js";
import { Unreadable, guardStandIns } from "./unreadable.js";

export type Migrate = (
  values: Record<string, unknown>,
  savedVersion: number,
) => Record<string, unknown> | void;

export function isMigrationDue(saved: StoreDocument, version: number): boolean {
  return saved.version < version && saved.entries.size > 0;
}

/** The entries of `saved`, brought up to `version`. */
export function upgrade(
  saved: StoreDocument,
  version: number,
  migrate: Migrate | undefined,
  dialect: Dialect,
): ReadonlyMap<string, Entry> {
  if (saved.version > version) {
    const problem = `it was saved with version ${saved.version}, and this store has version ${version}`;
    throw new StoreError("newer", problem);
  }
  if (migrate === undefined || !isMigrationDue(saved, version)) return saved.entries;

  const values: Record<string, unknown> = {};
  /** What each value would be saved as, to tell afterwards whether it has changed. */
  const before = new Map<string, Entry>();
  const unreadable = new Map<string, Unreadable>();
  for (const [key, entry] of saved.entries) {
    try {
      const value = decode(key, entry, dialect);
      before.set(key, encode(key, value, dialect));
      fields.put(values, key, value);
    } catch (error) {
      unreadable.set(key, new Unreadable(entry, error));
      fields.put(values, key, unreadable.get(key)!.standIn);
    }
  }
  const result = run(migrate, values, unreadable, saved.version);

  const entries = new Map<string, Entry>();
  for (const [key, its] of unreadable) {
    its.requireUntouched(Object.hasOwn(result, key), result[key]);
    // Leaving out a value that it could not see is no decision to delete it.
    if (Object.hasOwn(values, key)) entries.set(key, its.entry);
  }
  for (const [key, value] of Object.entries(result)) {
    const isStandIn = unreadable.has(key) && value === unreadable.get(key)!.standIn;
    const after = isStandIn ? undefined : encode(key, value, dialect);
    const isUnchanged = after === undefined || isSameEntry(after, before.get(key));
    entries.set(key, isUnchanged ? saved.entries.get(key)! : after);
  }
  return entries;
}

function run(
  migrate: Migrate,
  values: Record<string, unknown>,
  unreadable: ReadonlyMap<string, Unreadable>,
  from: number,
): Record<string, unknown> {
  const failure = (problem: string, cause?: unknown): StoreError =>
    new StoreError("invalid", `migrate from version ${from} ${problem}`, { cause });
  const standIns = [...unreadable.values()].map((it) => it.standIn);
  const wasAssigned = watchAssignments(values, standIns);
  const given = guardStandIns(values, unreadable);
  let result: unknown;
  try {
    result = migrate(given, from);
  } catch (error) {
    throw failure(`failed: ${messageOf(error)}`, error);
  }
  if (result === undefined || result === given) result = values;
  const isMember = (): boolean => countPlaces(values, standIns).has(result);
  if (result !== values && (wasAssigned(result) || (onlyDefaultsMember(migrate) && isMember()))) {
    throw failure(
      "returned the member that it assigned, which would replace all the keys; " +
        "put the assignment in braces: (values) => { values.key = … }",
    );
  }
  if (!isPlainObject(result)) throw failure(`must give a plain object, got ${typeName(result)}`);
  if (Object.hasOwn(result, HEADER)) throw failure(`gave the reserved key "${HEADER}"`);
  return result;
}

/** Gives a test for whether an object has since been stored somewhere in `values`. */
function watchAssignments(
  values: Record<string, unknown>,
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
    if (!isObject(child) || opaque.includes(child) || isHandle(child)) return;
    counts.set(child, (counts.get(child) ?? 0) + 1);
  };
  Object.values(values).forEach(count);
  // A Map's iterator reaches what is added meanwhile.
  for (const holder of counts.keys()) forEachChild(holder as object, count);
  return counts;
}
