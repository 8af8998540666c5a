// Reading and writing one property or entry, the same way for a view and for a handle's member.

import { untracked } from "../graph/links.js";
import { batch } from "../graph/queue.js";
import { graph } from "../graph/state.js";
import { isHandle, typeName } from "../graph/values.js";
import { admitWrite } from "./door.js";
import { prepare, putSlot, setLength } from "./edits.js";
import { Kind, acceptsView } from "./kinds.js";
import { toRaw } from "./raw.js";
import { ABSENT, entries, fields, findProperty, isIndex } from "./slots.js";
import type { Tracker } from "./tracker.js";
import { expectChanges } from "./unseen.js";

/** Gives the view of a tracker's object, for a getter or a setter to use as `this`. */
export type ViewOf = (tracker: Tracker) => object;

export function readProperty(tracker: Tracker, key: PropertyKey, viewOf: ViewOf): unknown {
  const { raw, kind } = tracker;
  tracker.trackSlot(fields, key);
  if (key === "__proto__" && !Object.hasOwn(raw, key)) return undefined;
  if (kind === Kind.Record) return Reflect.get(raw, key, viewOf(tracker));
  const isElement = kind === Kind.Array && Object.hasOwn(raw, key);
  if (isElement || findProperty(raw, key)?.get === undefined) return Reflect.get(raw, key);
  if (acceptsView(raw, kind)) return Reflect.get(raw, key, viewOf(tracker));
  // What this getter reads cannot be seen, so it depends on the whole object. Sizes are slots.
  const isSize =
    kind === Kind.TypedArray || (key === "size" && (kind === Kind.Map || kind === Kind.Set));
  if (!isSize) tracker.track("contents");
  return Reflect.get(raw, key);
}

export function readEntry(tracker: Tracker, key: unknown): unknown {
  const rawKey = toRaw(key);
  tracker.trackSlot(entries, rawKey);
  return entries.get(tracker.raw, rawKey);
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
  if (isPrototype(raw)) refuse(raw, key, "the object is a prototype");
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
      if (acceptsView(raw, kind)) return void Reflect.set(raw, key, value, viewOf(tracker));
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
  if (writesThrough(tracker, entries.get(tracker.raw, rawKey), value)) return;
  batch(() => putSlot(tracker, entries, rawKey, prepare(value)));
}
