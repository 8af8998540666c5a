// Running a user's code with views as its data.

import { graph } from "../graph/state.js";
import { batch } from "../graph/queue.js";
import { index, trackContents } from "./contents.js";
import { type OpenCall, currentCall, currentGuard, door } from "./door.js";
import { unwrap } from "./raw.js";
import { existingTracker } from "./tracker.js";
import { Suspects } from "./unseen.js";

const suspectsOf = new WeakMap<OpenCall, Suspects>();

/** Runs `fn` as one batch. Calls that it makes in turn are part of the same open call. */
export function runOpenCall<T>(fn: () => T): T {
  if (currentCall() !== undefined) return fn();
  const outer = door.call;
  const call: OpenCall = { run: graph.run, stored: [], handles: new Set() };
  return batch(() => {
    door.call = call;
    try {
      return fn();
    } finally {
      door.call = outer;
      revisit(call.stored);
      suspectsOf.get(call)?.reportWithoutLooping();
    }
  });
}

/**
 * The code still has the raw form of what it stored, and may have gone on to fill it, as in
 * `(this.groups[key] ??= []).push(item)`.
 */
function revisit(stored: object[]): void {
  const trackers = stored.flatMap((raw) => existingTracker(raw) ?? []);
  trackers.forEach((tracker) => (tracker.isClean = false));
  stored.forEach((raw) => unwrap(raw));
  for (const tracker of trackers) {
    if (tracker.isIndexed) index(tracker);
    tracker.syncAllSlots();
  }
}

/** Notes that the open call has the raw form of `raw`, and may change it unseen. */
export function suspect(call: OpenCall, raw: object): void {
  const guard = currentGuard();
  if (guard !== undefined) return guard.onHiddenCall(raw);
  if (!suspectsOf.has(call)) suspectsOf.set(call, new Suspects());
  suspectsOf.get(call)!.add(raw);
  trackContents(raw);
}
