// What one call has written to slots, and which of its reads its consumer keeps on that account.
// Its own writes must not wake the consumer, and yet later changes to what it read must.

import { read } from "../../graph/evaluate.js";
import { type Consumer, type Link, type Producer, ValueNode } from "../../graph/nodes.js";
import { settleChangedReads } from "../../graph/own-changes.js";
import { isHandle, isObject } from "../../graph/values.js";
import { isSame } from "../../graph/write.js";
import { isCollection } from "../kinds.js";
import { ABSENT } from "../slots.js";
import { trackContents } from "../tracking/contents.js";
import { SlotInfo, existingTracker } from "../tracking/tracker.js";
import { Snapshots } from "../writes/snapshots.js";

/** Which reads count, of a call that wrote and gave an answer. */
export const enum Keep {
  /** A computed is after the result. */
  All,
  /** An effect that calls `add() { this.count++ }` must not come to depend on the count. */
  Unchanged,
  /** A handle's `search(text)` that stores its text must not run again for the next search's text. */
  Unwritten,
  /** The result of a command is not outdated by what it wrote, whenever it read that. */
  Untouched,
}

function isEmptySlot(content: unknown): boolean {
  return (content ?? ABSENT) === ABSENT;
}

function isBlank(value: unknown): boolean {
  if (!isObject(value)) return value === 0 || value === "";
  return (isCollection(value) ? value.size : Object.keys(value).length) === 0;
}

export class SlotLog {
  private readonly before = new Map<object, Map<unknown, unknown>>();
  /** While it has only filled empty slots, as `(this.items ??= []).length` does: its new objects. */
  private made: Snapshots | undefined = new Snapshots();

  note(raw: object, key: unknown, before: unknown, after: unknown): void {
    const known = this.before.get(raw) ?? new Map<unknown, unknown>();
    if (known.has(key)) return;
    this.before.set(raw, known.set(key, before));
    if (key === "size" && isCollection(raw)) return;
    const isNew = isObject(after) && !existingTracker(after)?.view;
    if (!isEmptySlot(before) || !(isNew || (!isObject(after) && isBlank(after))))
      this.made = undefined;
    else if (isNew) this.made?.takeAllIn(after);
  }

  /** For the cell of a slot that it wrote: whether that holds again what it did before. */
  private hasRestored({ options, value }: ValueNode): boolean | undefined {
    if (!(options instanceof SlotInfo)) return undefined;
    const known = this.before.get(options.tracker.raw);
    return known?.has(options.key) ? isSame(known.get(options.key), value) : undefined;
  }

  /** Sorts out what `consumer` has read since `start`, for a call that has given `result`. */
  settle(
    consumer: Consumer,
    start: Link | undefined,
    keep: Keep,
    result: unknown,
    isHelper: (made: object) => boolean,
  ): void {
    const isSettingUp = this.made?.outdated().length === 0;
    const wholes = new Set<unknown>();
    for (const raw of keep === Keep.Untouched && !isSettingUp ? this.before.keys() : [])
      wholes.add(existingTracker(raw)?.elements).add(existingTracker(raw)?.shape);
    const helpers: Producer[] = [];
    const keeps = (source: Producer, hasChanged: boolean): boolean => {
      if (keep === Keep.All) return true;
      if (isSettingUp && hasChanged) {
        if (!isObject(source.value) || isBlank(source.value)) return true;
        if (isHelper(source.value)) helpers.push(source);
      }
      const isRestored = this.hasRestored(source as ValueNode);
      if (keep === Keep.Unchanged) return !hasChanged || isRestored === true;
      return isRestored ?? (keep === Keep.Unwritten || !(hasChanged || wholes.has(source)));
    };
    // An assignment gives the raw object, so what the call has read of that has not been seen.
    for (const { value } of settleChangedReads(consumer, start, keeps))
      if (!isHandle(value) && value !== result) trackContents(value);
    helpers.forEach(followHelper);
  }
}

/**
 * Depends on what `(this.tally ??= new Tally()).count()` has made, and on any object that takes its
 * place. To empty the slot is no change: a query would give the same again, and a command must not.
 */
function followHelper(cell: Producer): void {
  const made = cell.value;
  const compute = (): unknown => trackContents(isEmptySlot(read(cell)) ? made : cell.value);
  read(new ValueNode(undefined, compute, undefined));
}
