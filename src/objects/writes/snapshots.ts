// Copies of what objects hold directly, for finding the changes that no view has seen.

import { isList, isTypedArray } from "../../graph/values.js";
import { isSame } from "../../graph/write.js";
import { isCollection, isDate } from "../kinds.js";
import { entries, fields, listSlots, sliceOf } from "../slots.js";
import { walk } from "../tracking/raw.js";
import { existingTracker, trackerOf } from "../tracking/tracker.js";
import { discardRecords, door, logPosition } from "./door.js";
import { sequenceChanged, slotsChanged, timeChanged } from "./edits.js";

function areSame(these: unknown[] = [], those: unknown[] = []): boolean {
  let at = these.length === those.length ? these.length : NaN;
  while (at > 0 && isSame(these[at - 1], those[at - 1])) at--;
  return at === 0;
}

export class Snapshot {
  /** The elements of a list, the time of a Date, or else the fields as `listSlots` gives them. */
  readonly own: unknown[];
  readonly entries: unknown[] | undefined;
  readonly position: number = logPosition();

  constructor(readonly raw: object) {
    // A Buffer's own `slice` would share the bytes.
    if (isTypedArray(raw)) this.own = Uint8Array.prototype.slice.call(raw) as unknown as unknown[];
    else if (Array.isArray(raw)) this.own = sliceOf(raw, 0, raw.length);
    else this.own = isDate(raw) ? [raw.getTime()] : listSlots(raw, fields);
    this.entries = isCollection(raw) ? listSlots(raw, entries) : undefined;
  }

  /** Whether the object still holds the same. */
  holds(): boolean {
    const now = new Snapshot(this.raw);
    return areSame(this.own, now.own) && areSame(this.entries, now.entries);
  }

  /** Reports what has changed since, as edits that can be undone. The caller holds a batch. */
  report(): void {
    const { raw, own } = this;
    const tracker = trackerOf(raw);
    if (isList(raw)) sequenceChanged(tracker, own);
    else if (isDate(raw)) timeChanged(tracker, own[0] as number);
    else slotsChanged(tracker, fields, own);
    if (this.entries !== undefined) slotsChanged(tracker, entries, this.entries);
  }
}

/** Reports all that has changed. The code may also have written through a view, which must not count twice. */
export function reportAll(snapshots: Snapshot[]): void {
  if (door.recording)
    discardRecords(new Map(snapshots.map(({ raw, position }) => [raw, position])));
  for (const snapshot of snapshots) {
    const place = existingTracker(snapshot.raw)?.place;
    if (place !== undefined) place.trail = undefined;
    snapshot.report();
  }
}

/** The first snapshot that was taken of each of some objects. */
export class Snapshots extends Map<object, Snapshot> {
  /** Gives false if it has one already. */
  take(raw: object): boolean {
    return !this.has(raw) && !!this.set(raw, new Snapshot(raw));
  }

  takeAllIn(root: object): void {
    walk(root, (raw) => this.take(raw));
  }

  /** Those whose objects have changed. */
  outdated(): Snapshot[] {
    return [...this.values()].filter((snapshot) => !snapshot.holds());
  }
}
