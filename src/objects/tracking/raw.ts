// Getting from views back to the user's own objects.

import {
  NODE,
  isHandle,
  isObject,
  isObjectOrFunction,
  isPlainObject,
  reject,
} from "../../graph/values.js";
import { singulars } from "../declarations.js";
import { Kind, isCollection, isData, isEnterableKind, kindOf, markedRaw } from "../kinds.js";
import { ABSENT, entries, fields, forEachChild, listSlots } from "../slots.js";
import { Tracker, existingTracker, placeOf, trackerOf } from "./tracker.js";

/** For each function that a view gives in place of another: that other. */
export const wrappedFunctions = new WeakMap<object, unknown>();

/**
 * The object behind a `reactive` view. Any other value is returned as it is.
 *
 * @example
 * const todo = { done: false };
 * toRaw(reactive(todo)) === todo; // true
 */
export function toRaw<T>(value: T): T {
  if (typeof value === "function") return (wrappedFunctions.get(value) as T | undefined) ?? value;
  if (!isObject(value)) return value;
  try {
    const tracker = (value as { [NODE]?: unknown })[NODE];
    return tracker instanceof Tracker && tracker.view === value ? (tracker.raw as T) : value;
  } catch {
    // Somebody else's Proxy.
    return value;
  }
}

/**
 * Whether `value` is a view made by `reactive`.
 *
 * @example
 * isReactive(reactive({})); // true
 */
export function isReactive(value: unknown): boolean {
  return isObject(value) && toRaw(value) !== value;
}

/**
 * Keeps `object` from ever being wrapped in a view: its methods always get the object itself as
 * `this`. For classes whose hidden state cannot be told from their source. Returns the object.
 *
 * @example
 * const state = reactive({ chart: markRaw(new Chart()) });
 * isReactive(state.chart); // false
 */
export function markRaw<T extends object>(object: T): T {
  if (!isObject(object)) reject("markRaw's argument", "an object", object);
  const raw = toRaw(object);
  markedRaw.add(raw);
  singulars.exist = true;
  trackerOf(raw).kind = Kind.Foreign;
  placeOf(raw).hidesChildren = true;
  return raw;
}

/** Whether the library looks inside `raw`. */
export function isEnterable(raw: object): boolean {
  return isEnterableKind(kindOf(raw));
}

/** The objects, views and handles that `raw` holds directly, as far as the library looks. */
export function objectsIn(raw: object, looksAnyway: boolean = false): object[] {
  const found: object[] = [];
  if (!looksAnyway && !isEnterable(raw)) return found;
  forEachChild(raw, (child) => {
    if (isData(child)) found.push(child);
  });
  return found;
}

/**
 * Calls `visit` once with each object reachable from `root`, and goes inside those for which it
 * gives true. It stops at handles, and uses no recursion.
 */
export function walk(root: object, visit: (raw: object) => boolean): void {
  const seen = new Set<object>([root]);
  for (const raw of seen) {
    if (!visit(raw)) continue;
    for (const child of objectsIn(raw, raw === root && markedRaw.has(raw))) {
      if (!isHandle(child)) seen.add(toRaw(child));
    }
  }
}

/** `child` as it may be stored: itself, the object behind a view, or a mended copy. */
function storable(child: unknown, open?: Set<object>): unknown {
  const raw = toRaw(child);
  if (!isObject(raw) || isHandle(raw)) return raw;
  if (raw !== child) trackerOf(raw).isClean = true;
  else if (Object.isFrozen(raw) && !existingTracker(raw)?.isClean) return mendFrozen(raw, open);
  return raw;
}

/** A frozen container cannot be mended in place, so one that holds views gives way to a copy. */
function mendFrozen(frozen: object, open: Set<object> = new Set()): object {
  const kind = kindOf(frozen);
  if (open.has(frozen) || (kind !== Kind.Record && kind !== Kind.Array)) return frozen;
  const properties = Object.getOwnPropertyDescriptors(frozen);
  let changed = false;
  open.add(frozen);
  for (const descriptor of Object.values<PropertyDescriptor>(properties)) {
    const mended = storable(descriptor.value, open);
    if (Object.is(mended, descriptor.value)) continue;
    descriptor.value = mended;
    changed = true;
  }
  if (!changed) return frozen;
  const copy: object = kind === Kind.Array ? [] : {};
  Object.setPrototypeOf(copy, Object.getPrototypeOf(frozen) as object | null);
  return Object.freeze(Object.defineProperties(copy, properties));
}

/** Swaps the views that `raw` holds directly for their objects. */
export function stripViews(raw: object): void {
  let found = false;
  forEachChild(raw, (child) => (found ||= !Object.is(storable(child), child)));
  if (!found) return;
  for (const key of fields.keys(raw)) {
    const child = fields.get(raw, key);
    const mended = storable(child);
    if (!Object.is(mended, child)) Reflect.set(raw, key as PropertyKey, mended);
  }
  if (!isCollection(raw)) return;
  const list = listSlots(raw, entries);
  for (let at = 0; at < list.length; at += 2) entries.put(raw, list[at], ABSENT);
  for (let at = 0; at < list.length; at += 2)
    entries.put(raw, toRaw(list[at]), storable(list[at + 1]));
}

/** Until there is a view, no container needs a search for one. */
export const viewCount: { made: number } = { made: 0 };

/**
 * `value` with no view at its top level, which is where `view.filter(…)` and `new Set(view)` put
 * them. For containers that are wrapped or written whole, and must not be walked.
 */
export function unwrapTop<T>(value: T): T {
  const raw = toRaw(value);
  if (viewCount.made === 0 || raw !== value || !isObject(raw) || isHandle(raw)) return raw;
  const kind = kindOf(raw);
  // An instance has its getters on its class, so its fields can be listed, which is much faster.
  const isInstance = kind === Kind.Record && !isPlainObject(raw);
  if (isInstance ? Object.values(raw).some(isReactive) : isEnterableKind(kind)) stripViews(raw);
  return raw;
}

export function spreadError(): TypeError {
  return new TypeError("Cannot store a spread handle: spread its .value, as in { ...user.value }");
}

const WIDE = 64;

function needsSearch(value: unknown): value is object {
  return (
    isObject(value) && !isHandle(value) && !existingTracker(value)?.isClean && isEnterable(value)
  );
}

/**
 * Swaps the views in `containers`, at any depth, for their objects. The search stops at what is
 * already part of the data. With `later`, it mends nothing, and only adds to that what it finds.
 */
export function unwrapAll(containers: Set<object>, later?: Set<object>): void {
  for (const raw of containers) {
    if (Object.hasOwn(raw, NODE)) throw spreadError();
    let [isSuspect, width] = [false, 0];
    forEachChild(raw, (child) => {
      width++;
      if (!isObjectOrFunction(child)) return;
      const target = toRaw(child);
      if (target !== child && isObject(target)) trackerOf(target).isClean = true;
      else if (needsSearch(child) && !later?.has(child)) containers.add(child);
      isSuspect ||= target !== child || Object.isFrozen(child);
    });
    if (later !== undefined) {
      later.add(raw);
      continue;
    }
    // A wide container may be stored again and again, and is worth a tracker to be searched once.
    const tracker = width > WIDE ? trackerOf(raw) : existingTracker(raw);
    if (tracker !== undefined) tracker.isClean = true;
    if (isSuspect) stripViews(raw);
  }
}

/** `value` with no view in it, by `unwrapAll`. New containers are mended in place. */
export function unwrap<T>(value: T, later?: Set<object>): T {
  if (!isObjectOrFunction(value)) return value;
  const root = storable(value) as T;
  if (needsSearch(root) && !later?.has(root)) unwrapAll(new Set([root]), later);
  return root;
}
