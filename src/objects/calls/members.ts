// One step of a handle's path: a property, an element, or with `isItem` the entry of a Map.

import { read } from "../../graph/evaluate.js";
import {
  NODE,
  isHandle,
  isList,
  isObject,
  isObjectOrFunction,
  typeName,
} from "../../graph/values.js";
import { isData, isMap } from "../kinds.js";
import { ABSENT, entries, fields, isIndex } from "../slots.js";
import { anyEdit } from "../tracking/containment.js";
import { foundBehind, foundIn } from "../tracking/indexing.js";
import { unwrap } from "../tracking/raw.js";
import { registry, trackerOf } from "../tracking/tracker.js";
import { readBeyondFields, readEntry, readField, writeEntry, writeProperty } from "./properties.js";

function usesEntries(owner: unknown, isItem: boolean): boolean {
  return isItem && isMap(owner);
}

/** The key as the language has it. In a sequence, a negative index counts from the end. */
function propertyKey(owner: unknown, key: unknown): PropertyKey {
  if (typeof key === "symbol" || (typeof key === "string" && key[0] !== "-")) return key;
  if (typeof key !== "string" && typeof key !== "number") {
    throw new TypeError(
      `A key of ${typeName(owner)} must be a string or a number, got ${typeName(key)}`,
    );
  }
  const name = String(key);
  if (name[0] !== "-" || !(isList(owner) || typeof owner === "string")) return name;
  if (isObject(owner)) trackerOf(owner).trackSlot(fields, "length");
  const index = Number(name) + owner.length;
  return Number.isInteger(index) && index >= 0 ? String(index) : name;
}

/** What the slot holds, untracked. Runs no getter. */
export function peekMember(owner: object, key: unknown, isItem: boolean): unknown {
  return usesEntries(owner, isItem)
    ? entries.get(owner, key)
    : fields.get(owner, propertyKey(owner, key));
}

/**
 * `owner[key]`, tracked for that key alone. Through null or undefined it is undefined. For a `member`
 * it is fit to be cached: a handle there is read, and noted as `held` if a slot holds it.
 */
export function readMember(
  owner: unknown,
  key: unknown,
  isItem: boolean,
  member?: { held: unknown },
): unknown {
  if (owner === null || owner === undefined) return undefined;
  const isEntry = usesEntries(owner, isItem);
  const name = (isEntry ? key : propertyKey(owner, key)) as PropertyKey;
  if (!isData(owner)) return name === "__proto__" ? undefined : owner[name as never];
  const tracker = trackerOf(owner);
  let value = isEntry ? readEntry(tracker, key) : readField(tracker, name);
  const isSlot = value !== ABSENT;
  if (!isSlot) value = isEntry ? undefined : readBeyondFields(tracker, name);
  if (member === undefined || !isObjectOrFunction(value)) return value;
  if (isHandle(value)) {
    if (isSlot) member.held = value;
    return foundBehind(tracker, read(value[NODE]));
  }
  // A getter ran with a view as `this`, and may have put views in a container of its own.
  if (!isSlot) return foundBehind(tracker, unwrap(value));
  return Array.isArray(owner) && !isIndex(name)
    ? foundBehind(tracker, value)
    : foundIn(tracker, value);
}

/**
 * A primitive field of an object that has no tracker, or else `ABSENT`. It makes none: most such objects
 * are gone before anything is edited, so the reader depends on all edits until it next runs.
 */
export function readPassingField(raw: unknown, key: unknown): unknown {
  if (typeof key !== "string" || !isObject(raw) || registry.has(raw)) return ABSENT;
  const own = Object.getOwnPropertyDescriptor(raw, key);
  const value = own === undefined || own.get !== undefined ? raw : raw[key as never];
  if (isObjectOrFunction(value)) return ABSENT;
  read(anyEdit);
  return value;
}

/** Assigns a member, or deletes it for `ABSENT`. */
export function putMember(owner: object, key: unknown, isItem: boolean, value: unknown): void {
  if (usesEntries(owner, isItem)) return writeEntry(trackerOf(owner), key, value);
  const name = propertyKey(owner, key);
  if (isList(owner) && Number(String(name)) < 0)
    throw new RangeError(`Cannot change "${String(key)}": the length is ${owner.length}`);
  writeProperty(trackerOf(owner), name, value);
}
