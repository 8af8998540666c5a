// The one door that every write passes, whether to a signal or inside an object. The running call
// may refuse it, and rollback, history and autosave learn of changes here and nowhere else.

import { whenSettled } from "../../graph/queue.js";
import { isObjectOrFunction } from "../../graph/values.js";
import { currentCall, running } from "../running.js";
import type { Slots } from "../slots.js";
import type { Splice } from "../tracking/trail.js";

/** Some slots before and after a change, in the form that `listSlots` gives. */
export interface SlotsEdit {
  readonly slots: Slots;
  readonly before: readonly unknown[];
  readonly after: readonly unknown[];
}

/** A splice, with the elements that stood before and behind it. */
export interface PlacedSplice extends Splice {
  readonly neighbours: readonly [unknown, unknown];
}

/** One reversible edit. Undoing and redoing pass the door again. */
export interface Change {
  /** The object that changed, or the node of the signal that did. */
  readonly target: object;
  /** The values that went in or out, for a listener that follows what its data contains. */
  readonly values: readonly unknown[];
  /** State that cannot be seen may have changed. Undo and redo only have it looked at again. */
  readonly hidden?: true;
  /** A query made it. It is undone and redone with the edit before it, and is no step of its own. */
  isCaching?: true;
  /** It was made inside `unrecorded`. */
  isUnrecorded?: true;
  /** Where it was made, for taking it back after other changes. A signal's has only its `values`. */
  readonly edit?: SlotsEdit | PlacedSplice;
  undo(): void;
  redo(): void;
}

/** Hears of the changes of each batch, in order, before the effects that they set off. */
export type Listener = (changes: readonly Change[]) => void;

interface Listening {
  /** Whether it wants the changes of an object, or of a signal's node. */
  readonly covers: (target: object) => boolean;
  /** It has not yet heard of objects that came into its data, and which it will cover. */
  isBehind: boolean;
}

/** Finds what declared queries write to their raw objects, while that may have to be undone. */
export interface CacheWatch {
  beforeQuery(raw: object): void;
  /** Records what has been cached so far, unless the write is to a `raw` that no query has had. */
  beforeWrite(raw?: object): void;
  /** For when other raw changes have been made, which could not be told from caching. */
  forget(): void;
}

interface Door {
  /** Whether anybody wants any changes recorded. */
  recording: boolean;
  /** Whether `unrecorded` is running. */
  isUnrecorded: boolean;
  caches: CacheWatch | undefined;
}

export const door: Door = {
  recording: false,
  isUnrecorded: false,
  caches: undefined,
};

const listeners = new Map<Listener, Listening>();
/** Recorded, and not yet delivered. */
let log: Change[] = [];
/** What ends each open trial, outermost first. */
const trials: ((keep: boolean) => Change[])[] = [];
let deliveryQueued = false;

/** Every write calls this first. */
export function admitWrite(raw?: object): void {
  if (running.call !== undefined) currentCall()?.noteWrite(raw);
  if (raw !== undefined) door.caches?.beforeWrite(raw);
}

/** Whether anybody wants the changes of this object, or of this signal's node. */
export function isRecorded(target: object): boolean {
  if (!door.recording || trials.length > 0) return door.recording;
  for (const { isBehind, covers } of listeners.values())
    if (isBehind || covers(target)) return true;
  return false;
}

/** Call only if the target `isRecorded`, inside a batch, and before waking any reader. */
export function record(change: Change): void {
  if (door.isUnrecorded) change.isUnrecorded = true;
  log.push(change);
  if (change.values.some(isObjectOrFunction)) {
    listeners.forEach((listening) => (listening.isBehind ||= listening.covers(change.target)));
  }
  if (deliveryQueued) return;
  deliveryQueued = true;
  whenSettled(() => {
    deliveryQueued = false;
    deliver();
  });
}

/** Where the next change will be recorded. */
export function logPosition(): number {
  return log.length;
}

/** Drops what was recorded of some objects, each from its position on, for a comparison to cover. */
export function discardRecords(positions: Map<object, number>): void {
  const [first = log.length] = positions.values();
  log.splice(first).forEach((change, offset) => {
    if (change.hidden || first + offset < (positions.get(change.target) ?? Infinity))
      log.push(change);
  });
}

/** Notes that what was recorded from `position` on is the work of a query. */
export function markAsCaching(position: number): void {
  for (let at = position; at < log.length; at++) log[at].isCaching = true;
}

/** Hands what is recorded to the listeners now. Changes on trial wait until they are kept. */
export function deliver(): void {
  if (trials.length > 0 || log.length === 0) return;
  const changes = log;
  log = [];
  for (const [listener, listening] of [...listeners]) {
    listening.isBehind = false;
    listener(changes);
  }
}

/**
 * Has `listener` hear of the later changes that it `covers`, and perhaps of others. Returns the
 * function that stops it.
 */
export function listen(listener: Listener, covers: Listening["covers"] = () => true): () => void {
  deliver();
  listeners.set(listener, { covers, isBehind: false });
  updateRecording();
  return () => {
    listeners.delete(listener);
    updateRecording();
  };
}

function updateRecording(): void {
  door.recording = listeners.size > 0 || trials.length > 0;
}

export function isOnTrial(): boolean {
  return trials.length > 0;
}

/**
 * Starts recording changes that may be taken back. The function returned ends the trial: it undoes
 * the changes unless told to keep them, and gives the hidden ones, which it could not undo.
 */
export function beginTrial(): (keep: boolean) => Change[] {
  const start = log.length;
  const end = (keep: boolean): Change[] => {
    if (!trials.includes(end)) return [];
    const { call } = running;
    try {
      if (keep) return [];
      const changes = log.slice(start).reverse();
      running.call = undefined;
      changes.forEach((change) => change.hidden || change.undo());
      log.length = start;
      return changes.filter((change) => change.hidden);
    } finally {
      running.call = call;
      trials.pop();
      updateRecording();
    }
  };
  trials.push(end);
  updateRecording();
  return end;
}

/** Undoes the changes of every open trial, for a process that exits in the middle of one. */
export function abandonTrials(): void {
  while (trials.length > 0) trials.at(-1)!(false);
}
