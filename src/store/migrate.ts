// The `version` and `migrate` options.

import { isPlainObject, typeName } from "../graph/values.js";
import { fields } from "../objects/slots.js";
import type { Classes } from "./classes.js";
import { decode } from "./decode.js";
import { type Entry, HEADER, type StoreDocument, isSameEntry } from "./document.js";
import { encode } from "./encode.js";
import { StoreError, messageOf } from "./errors.js";

export type Migrate = (
  values: Record<string, unknown>,
  savedVersion: number,
) => Record<string, unknown> | void;

/** The entries of `saved`, brought up to `version`. */
export function upgrade(
  saved: StoreDocument,
  version: number,
  migrate: Migrate | undefined,
  classes: Classes,
): ReadonlyMap<string, Entry> {
  if (saved.version > version) {
    const problem = `it was saved with version ${saved.version}, and this store has version ${version}`;
    throw new StoreError("newer", problem);
  }
  const isDue = saved.version < version && saved.entries.size > 0;
  if (!isDue || migrate === undefined) return saved.entries;

  const values: Record<string, unknown> = {};
  /** What each value would be saved as, to tell afterwards whether it has changed. */
  const before = new Map<string, Entry>();
  const entries = new Map<string, Entry>();
  for (const [key, entry] of saved.entries) {
    try {
      const value = decode(key, entry, classes);
      before.set(key, encode(key, value, classes));
      fields.put(values, key, value);
    } catch (error) {
      // It may belong to another program. It is kept, and stops only a migration that asks for it.
      entries.set(key, entry);
      Object.defineProperty(values, key, unreadable(values, key, error));
    }
  }
  for (const [key, value] of Object.entries(run(migrate, values, saved.version))) {
    const after = encode(key, value, classes);
    const isUnchanged = before.has(key) && isSameEntry(before.get(key)!, after);
    entries.set(key, isUnchanged ? saved.entries.get(key)! : after);
  }
  return entries;
}

/** A property that copying passes over, reading throws on, and assigning replaces. */
function unreadable(values: object, key: string, error: unknown): PropertyDescriptor {
  return {
    configurable: true,
    get: () => {
      throw error;
    },
    set: (value: unknown) => {
      Reflect.deleteProperty(values, key);
      fields.put(values, key, value);
    },
  };
}

function run(migrate: Migrate, values: Record<string, unknown>, from: number): object {
  const failure = (problem: string, cause?: unknown): StoreError =>
    new StoreError("invalid", `migrate from version ${from} ${problem}`, { cause });
  let result: unknown;
  try {
    result = migrate(values, from);
  } catch (error) {
    throw failure(`failed: ${messageOf(error)}`, error);
  }
  if (result === undefined) result = values;
  if (!isPlainObject(result)) throw failure(`must give a plain object, got ${typeName(result)}`);
  if (Object.hasOwn(result, HEADER)) throw failure(`gave the reserved key "${HEADER}"`);
  return result;
}
