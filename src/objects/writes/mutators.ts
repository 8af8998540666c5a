// The built-in methods that change their object, run once on the raw object and then reported.

import { untracked } from "../../graph/links.js";
import { batch } from "../../graph/queue.js";
import {
  type AnyFunction,
  type TypedArray,
  isFunction,
  isHandle,
  isList,
} from "../../graph/values.js";
import { isSame } from "../../graph/write.js";
import { Kind } from "../kinds.js";
import { ABSENT, entries, sliceOf } from "../slots.js";
import type { Tracker } from "../tracking/tracker.js";
import { admitWrite } from "./door.js";
import { putSlot, replaceRange, replaceSlots, spliced } from "./edits.js";
import { makeSearchable, prepare } from "./prepare.js";
import { rescan } from "./raw-access.js";
import { Snapshot } from "./snapshots.js";

/** `callback` with any handle that it gives read: a handle is always truthy, and no number. */
export function givingValues(callback: AnyFunction): AnyFunction {
  return function (first, second, third) {
    const result = callback.call(this, first, second, third);
    return isHandle(result) ? result.value : result;
  };
}

export function runMutator(
  tracker: Tracker,
  name: string,
  method: AnyFunction,
  given: unknown[],
): unknown {
  const { raw, kind } = tracker;
  admitWrite(raw);
  const args = given.map(prepare);
  if (name === "sort" && isFunction(args[0])) args[0] = givingValues(args[0]);
  const apply = (): unknown => method.apply(raw, args);
  return batch(() =>
    untracked(() => {
      if (kind === Kind.Map || kind === Kind.Set) return editCollection(tracker, name, args);
      if (kind === Kind.Array && name in RESIZERS) return resize(tracker, name, args, apply);
      const part = kind === Kind.TypedArray ? partWritten(name, args) : undefined;
      if (part !== undefined) return overwrite(tracker, ...part, apply);
      const before = kind === Kind.Listed ? undefined : new Snapshot(raw);
      try {
        return apply();
      } finally {
        if (before === undefined) rescan(raw);
        else before.report();
      }
    }),
  );
}

function editCollection(tracker: Tracker, name: string, [key, value]: unknown[]): unknown {
  const { raw } = tracker;
  makeSearchable(tracker, key);
  const had = entries.get(raw, key) !== ABSENT;
  switch (name) {
    case "clear":
      return replaceSlots(tracker, entries, []);
    case "delete":
      putSlot(tracker, entries, key, ABSENT);
      return had;
    case "add":
      if (!had) putSlot(tracker, entries, key, key);
      return raw;
    case "set":
      putSlot(tracker, entries, key, value);
      return raw;
    default:
      if (!had) {
        const inserted = name === "getOrInsert" ? value : prepare((value as AnyFunction)(key));
        putSlot(tracker, entries, key, inserted);
      }
      return entries.get(raw, key);
  }
}

function clamp(given: unknown, lowest: number, highest: number): number {
  return Math.min(Math.max(Math.trunc(Number(given)) || 0, lowest), highest);
}

/** For each method that changes an array's length: where it starts, and how much it removes. */
const RESIZERS: Record<string, (length: number, args: unknown[]) => [number, number]> = {
  push: (length) => [length, 0],
  pop: (length) => (length === 0 ? [0, 0] : [length - 1, 1]),
  shift: (length) => [0, Math.min(length, 1)],
  unshift: () => [0, 0],
  splice: (length, args) => {
    const relative = clamp(args[0], -length, length);
    const start = relative < 0 ? length + relative : relative;
    return [start, args.length === 1 ? length - start : clamp(args[1], 0, length - start)];
  },
};

/** For the methods of typed arrays and Buffers that write a little: from where, and how much at most. */
function partWritten(name: string, [value, offset = 0]: unknown[]): [number, number] | undefined {
  if (!Number.isInteger(offset) || (offset as number) < 0) return undefined;
  if (/^write[A-Z]/.test(name)) return [offset as number, 8];
  return name === "set" && isList(value) ? [offset as number, value.length] : undefined;
}

function overwrite(tracker: Tracker, start: number, count: number, apply: () => unknown): unknown {
  const raw = tracker.raw as TypedArray;
  const before = sliceOf(raw, start, Math.min(start + count, raw.length));
  try {
    return apply();
  } finally {
    if (before.some((was, at) => !isSame(was, raw[start + at])))
      spliced(tracker, start, before, before.length);
  }
}

/** The caller's arguments are on the stack already, and so many may not fit there a second time. */
const MANY_ARGUMENTS = 1000;

/** Costs what the method removes and inserts, not the length of the array. */
function resize(tracker: Tracker, name: string, args: unknown[], apply: () => unknown): unknown {
  const raw = tracker.raw as unknown[];
  // The built-ins would move the elements of a sealed array before they fail.
  if (!Object.isExtensible(raw))
    throw new TypeError(`Cannot ${name}: the array is frozen or sealed`);
  const { length } = raw;
  const [start, count] = RESIZERS[name](length, args);
  const removed = sliceOf(raw, start, start + count);
  if (args.length > MANY_ARGUMENTS) {
    replaceRange(tracker, start, removed, name === "splice" ? args.slice(2) : args);
    return name === "splice" ? removed : raw.length;
  }
  const result = apply();
  spliced(tracker, start, removed, raw.length - length + count);
  return result;
}
