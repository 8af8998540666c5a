// The `version` and `migrate` options.

import { isPlainObject, typeName } from "../../graph/values.js";
import { fields, onlyDefaultsMember } from "../../objects/index.js";
import { decode } from "../decode.js";
import type { Dialect } from "../dialect.js";
import { type Entry, HEADER, type StoreDocument, isSameEntry } from "../format/document.js";
import { encode } from "../encode.js";
import { StoreError, messageOf } from "../errors.js";
import { countPlaces, watchAssignments } from "./returned-member.js";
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

  const opened = open(saved, dialect);
  const { values, before, unreadable } = opened;
  const result = run(migrate, opened, saved.version);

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

/** The saved keys, as a migration gets them. */
interface Opened {
  readonly values: Record<string, unknown>;
  /** What each value would be saved as, to tell afterwards whether it has changed. */
  readonly before: ReadonlyMap<string, Entry>;
  readonly unreadable: ReadonlyMap<string, Unreadable>;
}

function open(saved: StoreDocument, dialect: Dialect): Opened {
  const values: Record<string, unknown> = {};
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
  return { values, before, unreadable };
}

function run(
  migrate: Migrate,
  { values, unreadable }: Opened,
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
  // `(v) => (v.a ??= {})` assigns nothing where the member is there, so no run tells it from unwrapping.
  const isDefaulted = (): boolean =>
    onlyDefaultsMember(migrate) && countPlaces(values, standIns).has(result);
  if (result !== values && (wasAssigned(result) || isDefaulted())) {
    throw failure(
      "returned the member that it assigns, which would replace all the keys; put the " +
        "assignment in braces: (values) => { values.key = … }. To unwrap a member, return a copy",
    );
  }
  if (!isPlainObject(result)) throw failure(`must give a plain object, got ${typeName(result)}`);
  if (Object.hasOwn(result, HEADER)) throw failure(`gave the reserved key "${HEADER}"`);
  return result;
}
