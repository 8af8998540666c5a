import { untracked } from "../graph/links.js";
import {
  isFunction,
  isHandle,
  isList,
  isObject,
  isObjectOrFunction,
  isPlainObject,
  typeName,
} from "../graph/values.js";
import { classOfObject, isDate, isMap, isSet, toRaw, trackContents } from "../objects/index.js";

type Pair = [unknown, unknown];

/** The plain value of a handle or a view, tracked. */
export function plain(value: unknown): unknown {
  if (!isObjectOrFunction(value)) return value;
  if (isHandle(value)) return value.value;
  const raw = toRaw(value);
  return raw === value ? value : trackContents(raw);
}

/** The same, untracked. */
export function plainNow(value: unknown): unknown {
  return isObjectOrFunction(value) ? untracked(() => plain(value)) : value;
}

/** Compares by structure, with no recursion. A pair met again on a cycle counts as equal. */
export function structurallyEqual(first: unknown, second: unknown, nanIsEqual: boolean): boolean {
  const open: Pair[] = [[first, second]];
  const met = new Map<object, Set<object>>();
  for (let pair = open.pop(); pair !== undefined; pair = open.pop()) {
    const [a, b] = pair.map(plain);
    if (a === b || (nanIsEqual && Object.is(a, b))) continue;
    if (!isObject(a) || !isObject(b)) return false;
    const partners = met.get(a) ?? new Set();
    if (partners.has(b)) continue;
    met.set(a, partners.add(b));
    if (!agreeOnTop(a, b, open, nanIsEqual)) return false;
  }
  return true;
}

/** Compares the outermost level, and adds the pairs below it to `open`. */
function agreeOnTop(a: object, b: object, open: Pair[], nanIsEqual: boolean): boolean {
  if (isPlainObject(a) && isPlainObject(b) && !isFunction(a.equals)) {
    const keys = Object.keys(a);
    keys.forEach((key) => open.push([a[key], b[key]]));
    return keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key));
  }
  const { equals, eq, constructor } = a as Record<string, unknown>;
  const related = isFunction(constructor) ? b instanceof constructor : isPlainObject(b);
  if (isFunction(equals)) return related && Boolean(equals.call(a, b));
  if (!isSameClass(a, b)) return false;
  // For the operators, a Big is equal as it is alone. Other classes may mean anything by `eq`, as query builders do.
  const isNumber = !nanIsEqual && isFunction(eq) && a.valueOf !== Object.prototype.valueOf;
  if (isNumber) return eq.call(a, b) === true;
  if (isDate(a)) return Object.is(a.getTime(), (b as Date).getTime());
  if (isList(a) && isList(b) && a.length === b.length) {
    for (let index = 0; index < a.length; index++) {
      if (a[index] !== b[index]) open.push([a[index], b[index]]);
    }
    return true;
  }
  if (isMap(a) && isMap(b) && a.size === b.size) {
    a.forEach((value, key) => b.has(key) && open.push([value, b.get(key)]));
    const strays = (map: Map<unknown, unknown>, other: Map<unknown, unknown>): Pair[] =>
      [...map].filter(([key]) => !other.has(key));
    return pairOff(strays(a, b), strays(b, a), nanIsEqual);
  }
  if (isSet(a) && isSet(b) && a.size === b.size) {
    const strays = (set: Set<unknown>, other: Set<unknown>): unknown[] =>
      [...set].filter((member) => !other.has(member));
    return pairOff(strays(a, b), strays(b, a), nanIsEqual);
  }
  return false;
}

/** Each realm has its own Array, Map and so on, which count as the same. */
function isSameClass(a: object, b: object): boolean {
  if (Object.getPrototypeOf(a) === Object.getPrototypeOf(b)) return true;
  return classOfObject(a).isBuiltIn && classOfObject(b).isBuiltIn && typeName(a) === typeName(b);
}

/** The members being paired off, so that a Set that leads back to itself ends the search. */
const pairing = new Set<unknown>();

/** Whether each of `these` has an equal of its own among `those`. */
function pairOff(these: unknown[], those: unknown[], nanIsEqual: boolean): boolean {
  return these.every((item) => {
    const identity: unknown = Array.isArray(item) ? item[0] : item;
    if (isObject(identity) && pairing.has(identity)) return true;
    pairing.add(identity);
    try {
      const match = those.findIndex((other) => structurallyEqual(item, other, nanIsEqual));
      return match >= 0 && those.splice(match, 1).length > 0;
    } finally {
      pairing.delete(identity);
    }
  });
}

/**
 * Whether two values have the same structure: arrays, plain objects, Maps, Sets, Dates, typed
 * arrays, and objects with an `equals` method. NaN equals NaN, so it suits the `equals` option.
 *
 * @example
 * const point = signal({ x: 1 }, { equals: deepEqual });
 * point.value = { x: 1 }; // wakes nobody
 */
export function deepEqual(a: unknown, b: unknown): boolean {
  return structurallyEqual(a, b, true);
}
