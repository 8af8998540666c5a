// Getting from views back to the user's own objects.

import { isHandle, isObject, probe, reject } from "../graph/values.js";
import { Kind, isMarkedRaw, kindOf, mark } from "./kinds.js";
import { ABSENT, entries, fields, forEachChild, isCollection, listSlots } from "./slots.js";
import { TRACKER, Tracker, existingTracker, trackerOf } from "./tracker.js";

/** For each function that a view gives in place of a method: that method. */
export const wrappedMethods = new WeakMap<object, unknown>();

/**
 * The object behind a `reactive` view. Any other value is returned as it is.
 *
 * @example
 * const todo = { done: false };
 * toRaw(reactive(todo)) === todo; // true
 */
export function toRaw<T>(value: T): T {
  if (typeof value === "function") return (wrappedMethods.get(value) as T | undefined) ?? value;
  if (!isObject(value)) return value;
  const tracker = probe(value, TRACKER);
  return tracker instanceof Tracker && tracker.view === value ? (tracker.raw as T) : value;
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
  mark(raw);
  const tracker = existingTracker(raw);
  if (tracker !== undefined) Object.assign(tracker, { kind: Kind.Foreign, hidesChildren: true });
  return raw;
}

/** Whether the library looks inside `raw`. It leaves the innards of the runtime's objects alone. */
export function isEnterable(raw: object): boolean {
  const kind = existingTracker(raw)?.kind ?? kindOf(raw);
  return kind !== Kind.Foreign && kind !== Kind.Inert && kind !== Kind.Listed;
}

/**
 * Calls `visit` once with each object reachable from `root`, and goes inside those for which it
 * gives true. It stops at handles, and uses no recursion.
 */
export function walk(root: object, visit: (raw: object) => boolean): void {
  const seen = new Set<object>([root]);
  for (const raw of seen) {
    if (!visit(raw) || !(isEnterable(raw) || (raw === root && isMarkedRaw(raw)))) continue;
    forEachChild(raw, (child) => {
      if (isObject(child) && !isHandle(child)) seen.add(toRaw(child));
    });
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

/** Until `reactive` is called, no view can be in a container that a user built outside a method. */
export const viewsInUse: { byUsers: boolean } = { byUsers: false };

/**
 * `value` with no view at its top level, which is where `view.filter(…)` and `new Set(view)` put
 * them. For containers that are wrapped or written whole, and must not be walked.
 */
export function unwrapTop<T>(value: T): T {
  const raw = toRaw(value);
  if (viewsInUse.byUsers && raw === value && isObject(raw) && !isHandle(raw) && isEnterable(raw))
    stripViews(raw);
  return raw;
}

/** Readies a container that may have been built from views for a search by identity. */
export function makeSearchable(tracker: Tracker, key: unknown): void {
  if (tracker.isSearchable || !isObject(key)) return;
  tracker.isSearchable = true;
  unwrapTop(tracker.raw);
}

/**
 * `value` with no view in it, at any depth. New containers are mended in place, and the search
 * stops at what is already part of the data. Those that it went through are added to `searched`.
 */
export function unwrap<T>(value: T, searched?: object[]): T {
  const root = storable(value) as T;
  if (!isObject(root) || isHandle(root) || existingTracker(root)?.isClean) return root;
  walk(root, (raw) => {
    const tracker = existingTracker(raw);
    if (tracker?.isClean || !isEnterable(raw)) return false;
    if (tracker !== undefined) tracker.isClean = true;
    searched?.push(raw);
    stripViews(raw);
    return true;
  });
  return root;
}
