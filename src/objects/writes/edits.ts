// The edits that all in-place changes come down to. Each changes the raw object, records how to
// take that back, and wakes the readers. Callers have passed `admitWrite`, and hold a batch.

import { isObject } from "../../graph/values.js";
import { isSame } from "../../graph/write.js";
import { Kind } from "../kinds.js";
import { currentHost } from "../running.js";
import {
  ABSENT,
  type Sequence,
  type Slots,
  entries,
  fields,
  isIndex,
  listSlots,
  sliceOf,
} from "../slots.js";
import { indexUnder, unindex } from "../tracking/indexing.js";
import { toRaw } from "../tracking/raw.js";
import { takeIn } from "../tracking/survey.js";
import type { Tracker } from "../tracking/tracker.js";
import { type Change, type PlacedSplice, isOnTrial, isRecorded, record } from "./door.js";
import { reportChange } from "./shared-buffers.js";

function exchange({ place }: Tracker, removed: unknown[], added: unknown[]): void {
  if (place === undefined) return;
  for (const child of removed) unindex(place, child);
  if (place.survey?.uses) takeIn(place.survey, added);
  if (place.isIndexed) indexUnder(place, added);
}

/** Stores `after` in a slot, or removes the slot for `ABSENT`. */
export function putSlot(
  tracker: Tracker,
  slots: Slots,
  key: unknown,
  after: unknown,
  before: unknown = slots.get(tracker.raw, key),
): void {
  if (isSame(toRaw(before), after)) return;
  const change = isRecorded(tracker.raw) && describePut(tracker, slots, key, before, after);
  slots.put(tracker.raw, key, after);
  if (change) record(change);
  slotReplaced(tracker, slots, key, before, after);
}

function describePut(
  tracker: Tracker,
  slots: Slots,
  key: unknown,
  before: unknown,
  after: unknown,
): Change {
  const { raw } = tracker;
  const oldLength = Array.isArray(raw) ? raw.length : undefined;
  const position = after === ABSENT ? positionOf(raw, slots, key) : undefined;
  return {
    target: raw,
    values: [key, before, after],
    edit:
      oldLength !== undefined && isIndex(key) && after !== ABSENT
        ? placed(raw, Number(key), before === ABSENT ? [] : [before], [after])
        : { slots, before: [key, before], after: [key, after] },
    redo: () => putSlot(tracker, slots, key, after),
    undo: () => {
      putSlot(tracker, slots, key, before);
      if (position !== undefined) moveLastSlotTo(raw, slots, position);
      if (oldLength !== undefined) setLength(tracker, oldLength);
    },
  };
}

function placed(raw: object, start: number, removed: unknown[], inserted: unknown[]): PlacedSplice {
  const list = raw as unknown[];
  const neighbours = [list[start - 1], list[start + inserted.length]] as const;
  return { start, removed, inserted, neighbours };
}

/** Defines a property with its attributes, or removes it for `undefined`. */
export function defineField(
  tracker: Tracker,
  key: PropertyKey,
  descriptor: PropertyDescriptor | undefined,
): void {
  const { raw } = tracker;
  const [old, before] = [Object.getOwnPropertyDescriptor(raw, key), fields.get(raw, key)];
  if (descriptor === undefined) fields.put(raw, key, ABSENT);
  else Object.defineProperty(raw, key, descriptor);
  const after = fields.get(raw, key);
  if (isRecorded(raw)) {
    record({
      target: raw,
      values: [before, after],
      undo: () => defineField(tracker, key, old),
      redo: () => defineField(tracker, key, descriptor),
    });
  }
  slotReplaced(tracker, fields, key, before, after);
  // Whether a key is listed may have changed too.
  tracker.touchWhole(true);
}

/** Wakes the readers of a slot that held `before`. */
function slotReplaced(
  tracker: Tracker,
  slots: Slots,
  key: unknown,
  before: unknown,
  after: unknown,
): void {
  const { raw } = tracker;
  const reshaped = before === ABSENT || after === ABSENT;
  if (isObject(before) || isObject(after) || isObject(key)) {
    exchange(
      tracker,
      after === ABSENT ? [key, before] : [before],
      after === ABSENT ? [] : [key, after],
    );
  }
  const { place } = tracker;
  if (place?.trail && isIndex(key)) {
    // A new element may leave holes before it.
    if (reshaped) place.trail = undefined;
    else place.noteInTrail({ start: Number(key), removed: [before], inserted: [after] });
  }
  // A typed array may store another number than it was given.
  tracker.slotChanged(
    slots,
    key,
    before,
    tracker.kind === Kind.TypedArray ? slots.get(raw, key) : after,
  );
  if (reshaped) tracker.syncSlot(fields, slots === entries ? "size" : "length");
  reportChange(tracker, reshaped);
}

/** Where a key stands in iteration order. Indexes need no note: they sort themselves. */
function positionOf(raw: object, slots: Slots, key: unknown): number | undefined {
  if (slots === fields && isIndex(key)) return undefined;
  let position = 0;
  for (const other of slots.keys(raw)) {
    if (other === key || isSame(other, key)) break;
    position++;
  }
  return position;
}

/** Slots can only be appended, so those that belong after the last one are appended again. */
function moveLastSlotTo(raw: object, slots: Slots, position: number): void {
  const keys = [...slots.keys(raw)].filter((key) => slots === entries || typeof key === "string");
  for (const key of keys.slice(position, -1)) {
    if (slots === entries) {
      const value = slots.get(raw, key);
      slots.put(raw, key, ABSENT);
      slots.put(raw, key, value);
    } else {
      const descriptor = Object.getOwnPropertyDescriptor(raw, key as string)!;
      if (Reflect.deleteProperty(raw, key as string)) {
        Object.defineProperty(raw, key as string, descriptor);
      }
    }
  }
}

export function setLength(tracker: Tracker, length: number): void {
  const raw = tracker.raw as unknown[];
  if (length === raw.length) return;
  const start = Math.min(length, raw.length);
  const removed = sliceOf(raw, start, raw.length);
  raw.length = length;
  spliced(tracker, start, removed, length - start);
}

/** `splice` for any number of elements, holes and typed arrays included. */
export function replaceRange(
  tracker: Tracker,
  start: number,
  expected: readonly unknown[],
  inserted: readonly unknown[],
): void {
  const raw = tracker.raw as unknown[];
  const count = expected.length;
  const removed = sliceOf(raw, start, start + count);
  // A rollback does what it can, since it has an error of its own to throw.
  if (
    !isOnTrial() &&
    (start > raw.length || expected.some((element, at) => !isSame(element, removed[at])))
  ) {
    throw new Error(
      "Cannot undo or redo: the array was changed on its raw value; use mutate() for that",
    );
  }
  const growth = inserted.length - count;
  if (growth !== 0) {
    const { length } = raw;
    if (growth > 0) raw.length = length + growth;
    Array.prototype.copyWithin.call(raw, start + inserted.length, start + count, length);
    raw.length = length + growth;
  }
  for (let offset = 0; offset < inserted.length; offset++) {
    if (offset in inserted) raw[start + offset] = inserted[offset];
    else Reflect.deleteProperty(raw, start + offset);
  }
  spliced(tracker, start, removed, inserted.length);
}

/** Reports that `removed`, which stood at `start`, has given way to `count` other elements. */
export function spliced(tracker: Tracker, start: number, removed: unknown[], count: number): void {
  if (removed.length === 0 && count === 0) return;
  const raw = tracker.raw as Sequence;
  const inserted = sliceOf(raw, start, start + count);
  if (isRecorded(raw)) {
    record({
      target: raw,
      values: [removed, inserted],
      edit: placed(raw, start, removed, inserted),
      undo: () => replaceRange(tracker, start, inserted, removed),
      redo: () => replaceRange(tracker, start, removed, inserted),
    });
  }
  exchange(tracker, removed, inserted);
  if (tracker.place?.trail) tracker.place.noteInTrail({ start, removed, inserted });
  const growth = count - removed.length;
  currentHost()?.noteSlot(raw, "length", raw.length - growth, raw.length);
  const end = growth === 0 ? start + count : Math.max(raw.length, raw.length - growth);
  if ((tracker.fieldCells?.size ?? 0) < end - start) {
    tracker.syncAllSlots();
  } else {
    for (let index = start; index < end; index++) tracker.syncSlot(fields, String(index));
    tracker.syncSlot(fields, "length");
  }
  const hasHoles = (list: unknown[]): boolean => list.includes(undefined);
  reportChange(tracker, growth !== 0 || hasHoles(removed) || hasHoles(inserted));
}

/** Reports the part of a sequence that differs from `before`, its copy from earlier. */
export function sequenceChanged(tracker: Tracker, before: unknown[]): void {
  const raw = tracker.raw as Sequence;
  const same = (then: number, now: number): boolean =>
    isSame(before[then], raw[now]) && then in before === now in raw;
  const shorter = Math.min(before.length, raw.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && same(head, head)) head++;
  while (head + tail < shorter && same(before.length - tail - 1, raw.length - tail - 1)) tail++;
  spliced(tracker, head, sliceOf(before, head, before.length - tail), raw.length - head - tail);
}

/** Reports the slots of an object, if they differ from `before`, their `listSlots` from earlier. */
export function slotsChanged(tracker: Tracker, slots: Slots, before: unknown[]): void {
  const { raw } = tracker;
  const after = listSlots(raw, slots);
  const sameAt = (at: number): boolean => isSame(before[at], after[at]);
  const reshaped =
    before.length !== after.length || before.some((_, at) => at % 2 === 0 && !sameAt(at));
  if (!reshaped) {
    // With the same keys in the same order, the record is only as large as the change.
    for (let at = 1; at < after.length; at += 2) {
      if (sameAt(at)) continue;
      slots.put(raw, after[at - 1], before[at]);
      putSlot(tracker, slots, after[at - 1], after[at]);
    }
    return;
  }
  if (isRecorded(raw)) {
    record({
      target: raw,
      values: [before, after],
      edit: { slots, before, after },
      undo: () => replaceSlots(tracker, slots, before),
      redo: () => replaceSlots(tracker, slots, after),
    });
  }
  exchange(tracker, before, after);
  if (tracker.place !== undefined) tracker.place.trail = undefined;
  tracker.syncAllSlots();
  tracker.changed(true);
}

/** Makes `list`, in the form that `listSlots` gives, the slots of the object. */
export function replaceSlots(tracker: Tracker, slots: Slots, list: unknown[]): void {
  const { raw } = tracker;
  const before = listSlots(raw, slots);
  const properties: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(raw);
  for (let at = 0; at < before.length; at += 2) {
    if (slots === entries) slots.put(raw, before[at], ABSENT);
    else Reflect.deleteProperty(raw, before[at] as PropertyKey);
  }
  for (let at = 0; at < list.length; at += 2) {
    const key = list[at] as PropertyKey;
    // A property that stays keeps its attributes, and an accessor stays an accessor.
    if (slots === fields && Object.hasOwn(properties, key)) {
      Object.defineProperty(raw, key, properties[key]);
    }
    if (!isSame(slots.get(raw, key), list[at + 1])) slots.put(raw, key, list[at + 1]);
  }
  slotsChanged(tracker, slots, before);
}

/** Reports a Date, if its time is no longer `before`. */
export function timeChanged(tracker: Tracker, before: number): void {
  const raw = tracker.raw as Date;
  const after = raw.getTime();
  if (isSame(before, after)) return;
  const setTime = (time: number): void => {
    const was = raw.getTime();
    Date.prototype.setTime.call(raw, time);
    timeChanged(tracker, was);
  };
  if (isRecorded(raw)) {
    record({ target: raw, values: [], undo: () => setTime(before), redo: () => setTime(after) });
  }
  tracker.changed(false);
}
