// Reading and writing one property or entry, the same way for a view and for a handle's member.

import { untracked } from "../../graph/links.js";
import { batch } from "../../graph/queue.js";
import { graph } from "../../graph/state.js";
import { type AnyFunction, isHandle, typeName } from "../../graph/values.js";
import { isDeclaredWhole } from "../declarations.js";
import { Kind } from "../kinds.js";
import { ABSENT, contentOf, entries, fields, findProperty, isIndex } from "../slots.js";
import { trackContents } from "../tracking/contents.js";
import { foundBehind, foundIn } from "../tracking/indexing.js";
import { toRaw, unwrap } from "../tracking/raw.js";
import type { Tracker } from "../tracking/tracker.js";
import { admitWrite, door, logPosition, markAsCaching } from "../writes/door.js";
import { defineField, putSlot, setLength } from "../writes/edits.js";
import { makeSearchable, prepare } from "../writes/prepare.js";
import { changeRaw } from "../writes/raw-access.js";
import { runOnViews } from "./on-views.js";
import { isNative, takesView } from "./profile.js";
import { beforeDeclaredQuery } from "./run.js";

/** What an own data property holds, tracked. `ABSENT` for any other property. */
export function readField(tracker: Tracker, key: PropertyKey): unknown {
  const raw = tracker.raw as Record<PropertyKey, unknown>;
  const cell = tracker.trackSlot(fields, key);
  // The cell of an accessor holds its getter.
  if (cell !== undefined && typeof cell.value !== "function" && cell.value !== ABSENT)
    return raw[key];
  if (tracker.kind === Kind.Array) return Object.hasOwn(raw, key) ? raw[key] : ABSENT;
  const own = Object.getOwnPropertyDescriptor(raw, key);
  return own === undefined || own.get !== undefined ? ABSENT : raw[key];
}

/** A property that `readField` did not find. `heir` is an object that inherits from the view. */
export function readBeyondFields(tracker: Tracker, key: PropertyKey, heir?: unknown): unknown {
  const { raw, kind } = tracker;
  const getter = findProperty(raw, key)?.get;
  if (getter === undefined) return key === "__proto__" ? undefined : Reflect.get(raw, key);
  // What a getter reads of the raw object cannot be seen, so it depends on all of that.
  const retry = (): unknown => foundBehind(tracker, getter.call(trackContents(raw)));
  if (takesView(raw, getter, kind)) {
    const run = (): unknown => runOnViews(tracker, { fn: getter, args: [], heir, retry });
    return door.recording ? batch(() => asCaching(run)) : run();
  }
  // Sizes are slots.
  if (kind <= Kind.TypedArray && kind > Kind.Array && isNative(getter)) return getter.call(raw);
  if (door.caches !== undefined && isDeclaredWhole(raw)) beforeDeclaredQuery(raw);
  return retry();
}

function asCaching(run: () => unknown): unknown {
  const position = logPosition();
  const value = run();
  markAsCaching(position);
  return value;
}

export function readEntry(tracker: Tracker, key: unknown): unknown {
  const rawKey = toRaw(key);
  makeSearchable(tracker, rawKey);
  tracker.trackSlot(entries, rawKey);
  return foundIn(tracker, entries.get(tracker.raw, rawKey));
}

function refuse(raw: object, key: PropertyKey, reason: string): never {
  throw new TypeError(`Cannot change "${String(key)}" of ${typeName(raw)}: ${reason}`);
}

function whyLocked(raw: object): string {
  return Object.isFrozen(raw) ? "the object is frozen" : "it is read-only";
}

function requireNoPrototype(raw: object, key: PropertyKey): void {
  const type = Object.hasOwn(raw, "constructor") && fields.get(raw, "constructor");
  if (typeof type === "function" && type.prototype === raw) {
    refuse(raw, key, "the object is a prototype");
  }
}

/** A slot that holds a handle passes a plain value on to it. True if it did. */
function writesThrough(tracker: Tracker, current: unknown, value: unknown): boolean {
  if (!isHandle(current) || isHandle(value) || value === ABSENT) return false;
  batch(() => {
    const { clock } = graph;
    current.value = prepare(value);
    if (graph.clock !== clock) tracker.changed(false);
  });
  return true;
}

/** Assigns a property, or deletes it for `ABSENT`. A write that cannot happen throws first. */
export function writeProperty(tracker: Tracker, key: PropertyKey, value: unknown): void {
  const { raw, kind } = tracker;
  const own = Object.getOwnPropertyDescriptor(raw, key);
  const property = value === ABSENT ? own : (own ?? findProperty(raw, key));
  const isAccessor = value !== ABSENT && property !== undefined && !("value" in property);
  requireNoPrototype(raw, key);
  if (value === ABSENT) {
    if (own?.configurable === false || (own && kind === Kind.TypedArray)) {
      refuse(raw, key, whyLocked(raw));
    }
  } else if (isAccessor) {
    if (property.set === undefined) refuse(raw, key, "it has no setter");
  } else if (property?.writable === false) {
    if (!isHandle(own?.value) || isHandle(value)) refuse(raw, key, whyLocked(raw));
  } else if (own === undefined) {
    if (!Object.isExtensible(raw)) refuse(raw, key, "the object takes no new keys");
    if (kind === Kind.TypedArray && (isIndex(key) || Number(String(key)) < 0)) {
      refuse(raw, key, "the index is out of range");
    }
  }
  admitWrite(raw);
  if (isAccessor) return runSetter(tracker, property.set as AnyFunction, value);
  if (writesThrough(tracker, own?.value, value)) return;
  const stored = prepare(value);
  batch(() => {
    if (key === "length" && kind === Kind.Array) setLength(tracker, Number(stored));
    else putSlot(tracker, fields, key, stored, contentOf(own));
  });
}

export function defineProperty(
  tracker: Tracker,
  key: PropertyKey,
  given: PropertyDescriptor,
): void {
  const { raw } = tracker;
  const own = Object.getOwnPropertyDescriptor(raw, key);
  const attributes = { ...own, ...given };
  const isAssignment = own?.writable && Object.keys(given).join() === "value";
  const isOrdinary = attributes.writable && attributes.enumerable && attributes.configurable;
  if (isAssignment || (isOrdinary && !(key in raw)))
    return writeProperty(tracker, key, given.value);
  requireNoPrototype(raw, key);
  admitWrite(raw);
  const descriptor = "value" in given ? { ...given, value: unwrap(given.value) } : given;
  batch(() => defineField(tracker, key, descriptor));
}

function runSetter(tracker: Tracker, fn: AnyFunction, value: unknown): void {
  const { raw } = tracker;
  const retry = (): unknown => changeRaw(raw, [], () => fn.call(raw, unwrap(value)));
  untracked(takesView(raw, fn) ? () => runOnViews(tracker, { fn, args: [value], retry }) : retry);
}

/** Sets an entry of a Map, or deletes it for `ABSENT`. */
export function writeEntry(tracker: Tracker, key: unknown, value: unknown): void {
  admitWrite(tracker.raw);
  const rawKey = prepare(key);
  makeSearchable(tracker, rawKey);
  if (writesThrough(tracker, entries.get(tracker.raw, rawKey), value)) return;
  batch(() => putSlot(tracker, entries, rawKey, prepare(value)));
}
