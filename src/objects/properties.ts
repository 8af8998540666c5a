// Reading and writing one property or entry, the same way for a view and for a handle's member.

import { untracked } from "../graph/links.js";
import { batch } from "../graph/queue.js";
import { graph } from "../graph/state.js";
import { isHandle, isObject, typeName } from "../graph/values.js";
import { trackContents } from "./contents.js";
import { admitWrite, currentCall } from "./door.js";
import { prepare, putSlot, setLength } from "./edits.js";
import { Kind, acceptsView } from "./kinds.js";
import { runOpenCall } from "./open-call.js";
import { makeSearchable, toRaw } from "./raw.js";
import { ABSENT, entries, fields, findProperty, isCollection, isIndex } from "./slots.js";
import { type Tracker, trackerOf } from "./tracker.js";
import { expectChanges } from "./unseen.js";

/** Gives the view of a tracker's object, for a getter or a setter to use as `this`. */
export type ViewOf = (tracker: Tracker) => object;

/** Notes that `child` is inside an object by a way that no index takes. Gives `child`. */
export function foundBehind(tracker: Tracker, child: unknown): unknown {
  if (isObject(child) && !isHandle(child)) {
    const inner = trackerOf(toRaw(child));
    inner.enter(tracker);
    inner.hidesChildren = true;
  }
  return child;
}

/** Gives `child`, which was read from the object. */
export function foundIn(tracker: Tracker, child: unknown): unknown {
  return tracker.hidesChildren ? foundBehind(tracker, child) : child;
}

export function readProperty(tracker: Tracker, key: PropertyKey, viewOf: ViewOf): unknown {
  tracker.trackSlot(fields, key);
  return foundIn(tracker, propertyOf(tracker, key, viewOf));
}

function propertyOf(tracker: Tracker, key: PropertyKey, viewOf: ViewOf): unknown {
  const { raw, kind } = tracker;
  if (Object.hasOwn(raw, key)) {
    if (kind === Kind.Array) return (raw as unknown[])[key as number];
    if (kind === Kind.Record) return Reflect.get(raw, key, viewOf(tracker));
  } else if (key === "__proto__") {
    return undefined;
  }
  if (findProperty(raw, key)?.get === undefined) return Reflect.get(raw, key);
  if (acceptsView(raw, kind)) return runGetter(raw, key, viewOf(tracker));
  // What this getter reads cannot be seen, so it depends on the whole object. Sizes are slots.
  const isSize = kind === Kind.TypedArray || (key === "size" && isCollection(raw));
  return Reflect.get(isSize ? raw : trackContents(raw), key);
}

function runGetter(raw: object, key: PropertyKey, view: object): unknown {
  return runOpenCall(() => {
    const { stored } = currentCall()!;
    const start = stored.length;
    const value: unknown = Reflect.get(raw, key, view);
    // A tracker tells what the getter has stored, as `this.cache ??= []` does, from a temporary.
    if (isObject(value) && stored.includes(value, start)) trackerOf(value);
    return value;
  });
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

function isPrototype(raw: object): boolean {
  const type = fields.get(raw, "constructor");
  return typeof type === "function" && type.prototype === raw;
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
export function writeProperty(
  tracker: Tracker,
  key: PropertyKey,
  value: unknown,
  viewOf: ViewOf,
): void {
  const { raw, kind } = tracker;
  admitWrite();
  const own = Object.getOwnPropertyDescriptor(raw, key);
  if (Object.hasOwn(raw, "constructor") && isPrototype(raw))
    refuse(raw, key, "the object is a prototype");
  if (value === ABSENT) {
    if (own?.configurable === false || (own && kind === Kind.TypedArray)) {
      refuse(raw, key, whyLocked(raw));
    }
    return batch(() => putSlot(tracker, fields, key, ABSENT));
  }
  const property = own ?? findProperty(raw, key);
  if (property !== undefined && !("value" in property)) {
    if (property.set === undefined) refuse(raw, key, "it has no setter");
    return runSetter(tracker, key, value, viewOf);
  }
  if (writesThrough(tracker, own?.value, value)) return;
  if (property?.writable === false) refuse(raw, key, whyLocked(raw));
  if (own === undefined && !Object.isExtensible(raw))
    refuse(raw, key, "the object takes no new keys");
  if (own === undefined && kind === Kind.TypedArray && (isIndex(key) || Number(String(key)) < 0)) {
    refuse(raw, key, "the index is out of range");
  }
  const stored = prepare(value);
  batch(() => {
    if (key === "length" && Array.isArray(raw)) setLength(tracker, Number(stored));
    else putSlot(tracker, fields, key, stored);
  });
}

function runSetter(tracker: Tracker, key: PropertyKey, value: unknown, viewOf: ViewOf): void {
  const { raw, kind } = tracker;
  batch(() =>
    untracked(() => {
      if (acceptsView(raw, kind))
        return void runOpenCall(() => Reflect.set(raw, key, value, viewOf(tracker)));
      const report = expectChanges(raw);
      try {
        Reflect.set(raw, key, prepare(value));
      } finally {
        report();
      }
    }),
  );
}

/** Sets an entry of a Map, or deletes it for `ABSENT`. */
export function writeEntry(tracker: Tracker, key: unknown, value: unknown): void {
  admitWrite();
  const rawKey = prepare(key);
  makeSearchable(tracker, rawKey);
  if (writesThrough(tracker, entries.get(tracker.raw, rawKey), value)) return;
  batch(() => putSlot(tracker, entries, rawKey, prepare(value)));
}
