// Reading one step of a path, the same way for a member and for a call's method.

import { untracked } from "../graph/links.js";
import { isList, isObject, isObjectOrFunction, typeName } from "../graph/values.js";
import {
  ABSENT,
  fields,
  isData,
  isMap,
  readBeyondFields,
  readEntry,
  readField,
  trackerOf,
} from "../objects/index.js";
import { plain } from "../operators/equality.js";

export function usesEntries(owner: unknown, isItem: boolean): boolean {
  return isItem && isMap(owner);
}

/** The key as the language has it. In a sequence, a negative index counts from the end. */
export function propertyKey(owner: unknown, key: unknown): PropertyKey {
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

/** `owner[key]`, tracked for that key alone. Through null or undefined it is undefined. */
export function readMember(owner: unknown, key: unknown, isItem: boolean): unknown {
  if (owner === null || owner === undefined) return undefined;
  if (usesEntries(owner, isItem)) {
    const value = readEntry(trackerOf(owner as object), key);
    return value === ABSENT ? undefined : value;
  }
  const name = propertyKey(owner, key);
  if (isData(owner)) {
    const tracker = trackerOf(owner);
    const value = readField(tracker, name);
    return value === ABSENT ? readBeyondFields(tracker, name) : value;
  }
  return name === "__proto__" ? undefined : (owner as Record<PropertyKey, unknown>)[name];
}

/** The key that a member has at present. It may be given by a handle. */
export function currentKey(key: unknown): unknown {
  return isObjectOrFunction(key) ? untracked(() => plain(key)) : key;
}
