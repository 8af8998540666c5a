// Copying and comparing the data that `merge` is given.

import { isHandle, isObject, isPlainObject, isTypedArray } from "../graph/values.js";
import { isSame } from "../graph/write.js";
import {
  entries,
  fields,
  hidesState,
  isCollection,
  isDate,
  isEnterable,
  isMap,
  toRaw,
} from "../objects/index.js";
import { deepEqual } from "../operators/equality.js";

/** Whether all of its state can be seen. */
export function isOpen(value: unknown): value is object {
  return isObject(value) && !isHandle(value) && isEnterable(value) && !hidesState(value);
}

/** An instance whose identity is its meaning, as with the members of an enum. */
function isConstant(value: object): boolean {
  if (isPlainObject(value) || Array.isArray(value) || isDate(value) || isCollection(value))
    return false;
  const type = (Object.getPrototypeOf(value) as object).constructor;
  return Object.isFrozen(value) || Object.keys(type).some((key) => fields.get(type, key) === value);
}

function blankLike(value: object): object {
  // A Buffer's own `slice` would share the bytes.
  if (isTypedArray(value)) return Uint8Array.prototype.slice.call(value);
  let blank: object | undefined;
  if (Array.isArray(value)) blank = new Array<unknown>(value.length);
  else if (isDate(value)) blank = new Date(value.getTime());
  else if (isCollection(value)) blank = isMap(value) ? new Map() : new Set();
  const prototype = Object.getPrototypeOf(value) as object | null;
  return (blank ? Object.setPrototypeOf(blank, prototype) : Object.create(prototype)) as object;
}

/**
 * A deep copy that can be written. `copies` has what stands for each object so far. Constants,
 * objects with hidden state and the keys of Maps are not copied.
 */
export function copyOf(given: unknown, copies: Map<unknown, object>): unknown {
  const open: object[] = [];
  const standIn = (child: unknown): unknown => {
    const value = toRaw(child);
    if (!isObject(value)) return value;
    if (!copies.has(value) && isOpen(value) && !isConstant(value)) {
      copies.set(value, blankLike(value));
      if (!isTypedArray(value)) open.push(value);
    }
    return copies.get(value) ?? value;
  };
  const result = standIn(given);
  for (let value = open.pop(); value !== undefined; value = open.pop()) {
    const copy = copies.get(value)!;
    if (isMap(value)) value.forEach((child, key) => entries.put(copy, toRaw(key), standIn(child)));
    else if (isCollection(value))
      for (const child of value) entries.put(copy, standIn(child), true);
    for (const key of fields.keys(value) as PropertyKey[]) {
      const property = Object.getOwnPropertyDescriptor(value, key)!;
      if ("value" in property) property.value = standIn(property.value);
      if (property.enumerable && "value" in property) fields.put(copy, key, property.value);
      else if (!Object.hasOwn(copy, key)) Object.defineProperty(copy, key, property);
    }
  }
  return result;
}

/** Like `deepEqual`, but instances that have no `equals` are compared by their fields too. */
export function isAlike(first: unknown, second: unknown): boolean {
  if (!isObject(first) || !isObject(second)) return isSame(first, second);
  const open: [unknown, unknown][] = [[first, second]];
  const met = new Map<object, Set<object>>();
  for (let pair = open.pop(); pair !== undefined; pair = open.pop()) {
    const [a, b] = pair.map(toRaw);
    if (isSame(a, b)) continue;
    if (!isObject(a) || !isObject(b) || isHandle(a) || isHandle(b)) return false;
    if (met.get(a)?.has(b)) continue;
    met.set(a, (met.get(a) ?? new Set<object>()).add(b));
    if (!hasOnlyFields(a) || Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) {
      if (deepEqual(a, b)) continue;
      return false;
    }
    const keys = Object.keys(a);
    if (keys.length !== Object.keys(b).length || isConstant(a) || isConstant(b)) return false;
    for (const key of keys) open.push([fields.get(a, key), fields.get(b, key)]);
  }
  return true;
}

/** Whether its fields are all that there is to compare. */
function hasOnlyFields(value: object): boolean {
  const isBuiltIn = isDate(value) || isCollection(value) || isTypedArray(value);
  return isOpen(value) && !isBuiltIn && typeof Reflect.get(value, "equals") !== "function";
}
