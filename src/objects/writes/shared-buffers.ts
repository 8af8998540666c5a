// Typed arrays on one buffer, as `subarray` makes them: a write to one is a write to the others.

import { type TypedArray, isTypedArray } from "../../graph/values.js";
import { Kind } from "../kinds.js";
import { foundBehind } from "../tracking/indexing.js";
import { type Tracker, trackerOf } from "../tracking/tracker.js";

/** The typed arrays that are known to share each buffer. */
const windows = new WeakMap<object, Set<WeakRef<Tracker>>>();
const knownWindows = new WeakSet<Tracker>();

/** If `part` is on the buffer of `whole`, has a write to either reach the readers of both. */
export function shareBuffer(whole: Tracker, part: unknown): boolean {
  const { buffer } = whole.raw as TypedArray;
  if (!isTypedArray(part) || part.buffer !== buffer) return false;
  const sharing = windows.get(buffer) ?? new Set();
  for (const tracker of [whole, trackerOf(foundBehind(whole, part))]) {
    if (!knownWindows.has(tracker)) windows.set(buffer, sharing.add(new WeakRef(tracker)));
    knownWindows.add(tracker);
  }
  return true;
}

export function reportChange(tracker: Tracker, reshaped: boolean): void {
  tracker.changed(reshaped);
  if (tracker.kind !== Kind.TypedArray) return;
  windows.get((tracker.raw as TypedArray).buffer)?.forEach((ref, _, sharing) => {
    const other = ref.deref();
    if (other === undefined) sharing.delete(ref);
    if (other === undefined || other === tracker) return;
    other.syncAllSlots();
    other.changed(false);
  });
}
