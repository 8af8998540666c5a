// A slot is a place in an object that holds one value: a property, or an entry of a Map or a Set.
// These functions read and write slots, and tell nobody.

import { type TypedArray, isObject, isObjectOrFunction, isTypedArray } from "../graph/values.js";
import { isCollection, isSet } from "./kinds.js";

/** The content of a slot that does not exist, as opposed to one that holds `undefined`. */
export const ABSENT: unique symbol = Symbol("absent");

/** One of the two ways in which objects hold values. */
export interface Slots {
  get(raw: object, key: unknown): unknown;
  /** Stores `value`, or removes the slot for `ABSENT`. */
  put(raw: object, key: unknown, value: unknown): void;
  keys(raw: object): Iterable<unknown>;
}

/** What a property holds. An accessor counts as a slot that holds its getter, and is never run. */
export function contentOf(property: PropertyDescriptor | undefined): unknown {
  return property === undefined ? ABSENT : (property.get ?? property.value);
}

/** Own properties. */
export const fields: Slots = {
  get: (raw, key) => contentOf(Object.getOwnPropertyDescriptor(raw, key as PropertyKey)),
  put(raw, key, value) {
    const target = raw as Record<PropertyKey, unknown>;
    const name = key as PropertyKey;
    if (value === ABSENT) delete target[name];
    else if (Object.hasOwn(raw, name) || !isTakenByBase(raw, name)) target[name] = value;
    else Object.defineProperty(raw, name, { ...ORDINARY, value });
  },
  keys(raw) {
    // For ordinary objects this is several times faster than `Reflect.ownKeys`.
    const symbols = Object.getOwnPropertySymbols(raw);
    const names = Object.getOwnPropertyNames(raw);
    return symbols.length === 0 ? names : [...names, ...symbols];
  },
};

const ORDINARY = { writable: true, enumerable: true, configurable: true };

/** Whether assigning a new key would meet an inherited setter, such as `__proto__`, or be refused. */
function isTakenByBase(raw: object, key: PropertyKey): boolean {
  return key === "__proto__" || (key in raw && !(findProperty(raw, key) ?? ORDINARY).writable);
}

/** The entries of a Map, or the members of a Set, each holding itself. Overrides are bypassed. */
export const entries: Slots = {
  get(raw, key) {
    if (isSet(raw)) return Set.prototype.has.call(raw, key) ? key : ABSENT;
    return Map.prototype.has.call(raw, key) ? Map.prototype.get.call(raw, key) : ABSENT;
  },
  put(raw, key, value) {
    if (value === ABSENT) (isSet(raw) ? Set : Map).prototype.delete.call(raw, key);
    else if (isSet(raw)) Set.prototype.add.call(raw, key);
    else Map.prototype.set.call(raw, key, value);
  },
  keys: (raw) => (isSet(raw) ? Set : Map).prototype.keys.call(raw),
};

/** The keys and values of `raw` in turn: `[key, value, key, value, …]`. */
export function listSlots(raw: object, slots: Slots): unknown[] {
  const list: unknown[] = [];
  for (const key of slots.keys(raw)) list.push(key, slots.get(raw, key));
  return list;
}

/** Calls `visit` with each value that `raw` holds directly, the keys of a Map included. */
export function forEachChild(raw: object, visit: (child: unknown) => void): void {
  if (Array.isArray(raw)) {
    Array.prototype.forEach.call(raw, visit);
  } else if (!isTypedArray(raw) && isObject(raw)) {
    if (isCollection(raw)) listSlots(raw, entries).forEach((child) => visit(child));
    for (const key of fields.keys(raw)) visit(fields.get(raw, key));
  }
}

export function contains(raw: object, child: object): boolean {
  if (Array.isArray(raw)) return raw.includes(child);
  if (isSet(raw)) return raw.has(child);
  let found = false;
  forEachChild(raw, (other) => (found ||= other === child));
  return found;
}

/** The property that reading `raw[key]` would find, wherever it is on the prototype chain. */
export function findProperty(raw: object, key: PropertyKey): PropertyDescriptor | undefined {
  for (
    let holder: unknown = raw;
    isObjectOrFunction(holder);
    holder = Object.getPrototypeOf(holder)
  ) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, key);
    // An inherited `__proto__` is the way to the prototype, which no key may take.
    if (descriptor !== undefined || key === "__proto__") return descriptor;
  }
  return undefined;
}

export function isIndex(key: unknown): boolean {
  return typeof key === "string" && String(Number(key) >>> 0) === key;
}

export type Sequence = unknown[] | TypedArray;

/** A plain array of the elements from `start` up to `end`, holes kept. */
export function sliceOf(raw: Sequence, start: number, end: number): unknown[] {
  const slice = new Array<unknown>(Math.max(0, end - start));
  for (let index = start; index < end; index++) if (index in raw) slice[index - start] = raw[index];
  return slice;
}
