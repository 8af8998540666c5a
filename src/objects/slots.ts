// A slot is a place in an object that holds one value: a property, or an entry of a Map or a Set.
// These functions read and write slots, and tell nobody.

import { isObject, isTypedArray } from "../graph/values.js";

/** The content of a slot that does not exist, as opposed to one that holds `undefined`. */
export const ABSENT: unique symbol = Symbol("absent");

/** One of the two ways in which objects hold values. */
export interface Slots {
  get(raw: object, key: unknown): unknown;
  /** Stores `value`, or removes the slot for `ABSENT`. */
  put(raw: object, key: unknown, value: unknown): void;
  keys(raw: object): Iterable<unknown>;
}

/** Own data properties. An accessor counts as a slot that holds its getter, and is never run. */
export const fields: Slots = {
  get(raw, key) {
    const descriptor = Object.getOwnPropertyDescriptor(raw, key as PropertyKey);

    return descriptor === undefined ? ABSENT : (descriptor.get ?? descriptor.value);
  },
  put(raw, key, value) {
    const target = raw as Record<PropertyKey, unknown>;
    const name = key as PropertyKey;
    if (value === ABSENT) delete target[name];
    else if (Object.hasOwn(raw, name)) target[name] = value;
    // Defining, unlike assigning, cannot reach the `__proto__` setter.
    else Object.defineProperty(raw, name, { ...ORDINARY, value });
  },
  keys: (raw) => Reflect.ownKeys(raw),
};

const ORDINARY = { writable: true, enumerable: true, configurable: true };

/** The entries of a Map, or the members of a Set, each holding itself. Overrides are bypassed. */
export const entries: Slots = {
  get(raw, key) {
    if (raw instanceof Set) return Set.prototype.has.call(raw, key) ? key : ABSENT;
    return Map.prototype.has.call(raw, key) ? Map.prototype.get.call(raw, key) : ABSENT;
  },
  put(raw, key, value) {
    if (value === ABSENT) (raw instanceof Set ? Set : Map).prototype.delete.call(raw, key);
    else if (raw instanceof Set) Set.prototype.add.call(raw, key);
    else Map.prototype.set.call(raw, key, value);
  },
  keys: (raw) => (raw instanceof Set ? Set : Map).prototype.keys.call(raw),
};

export function isCollection(raw: unknown): raw is Map<unknown, unknown> | Set<unknown> {
  return raw instanceof Map || raw instanceof Set;
}

/** The keys and values of `raw` in turn: `[key, value, key, value, …]`. */
export function listSlots(raw: object, slots: Slots): unknown[] {
  const list: unknown[] = [];
  for (const key of slots.keys(raw)) list.push(key, slots.get(raw, key));
  return list;
}

/** Calls `visit` with each value that `raw` holds directly, the keys of a Map included. */
export function forEachChild(raw: object, visit: (child: unknown) => void): void {
  if (Array.isArray(raw)) {
    Array.prototype.forEach.call(raw, (child) => visit(child));
  } else if (!isTypedArray(raw)) {
    if (isCollection(raw)) listSlots(raw, entries).forEach((child) => visit(child));
    for (const key of fields.keys(raw)) visit(fields.get(raw, key));
  }
}

export function contains(raw: object, child: object): boolean {
  if (Array.isArray(raw)) return raw.includes(child);
  if (raw instanceof Set) return raw.has(child);
  let found = false;
  forEachChild(raw, (other) => (found ||= other === child));
  return found;
}

/** The property that reading `raw[key]` would find, wherever it is on the prototype chain. */
export function findProperty(raw: object, key: PropertyKey): PropertyDescriptor | undefined {
  for (let holder: unknown = raw; isObject(holder); holder = Object.getPrototypeOf(holder)) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, key);
    // An inherited `__proto__` is the way to the prototype, which no key may take.
    if (descriptor !== undefined || key === "__proto__") return descriptor;
  }
  return undefined;
}

export function isIndex(key: unknown): boolean {
  return typeof key === "string" && String(Number(key) >>> 0) === key;
}
