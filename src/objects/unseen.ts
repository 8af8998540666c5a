// Changes made on the raw object, which no view saw: they are found by looking afterwards.

import { unnoticedBy } from "../graph/own-changes.js";
import { untracked } from "../graph/links.js";
import type { Consumer } from "../graph/nodes.js";
import { ownership } from "../graph/owner.js";
import { EffectNode } from "../graph/effect.js";
import { graph } from "../graph/state.js";
import { isList } from "../graph/values.js";
import { index } from "./contents.js";
import { discardRecords, door, logPosition, record } from "./door.js";
import { sequenceChanged, sliceOf, slotsChanged, timeChanged } from "./edits.js";
import { hasHiddenState, isMarkedRaw, kindOf } from "./kinds.js";
import { isEnterable, stripViews, walk } from "./raw.js";
import { entries, fields, isCollection, listSlots } from "./slots.js";
import { Tracker, trackerOf } from "./tracker.js";

/** Copies what `raw` holds directly. The function returned reports what has changed since. */
export function remember(raw: object): () => void {
  if (raw instanceof Date) {
    const time = raw.getTime();
    return () => timeChanged(trackerOf(raw), time);
  }
  if (isList(raw)) {
    const elements = sliceOf(raw as unknown[], 0, raw.length);
    return () => sequenceChanged(trackerOf(raw), elements);
  }
  const properties = listSlots(raw, fields);
  const members = isCollection(raw) ? listSlots(raw, entries) : undefined;
  return () => {
    slotsChanged(trackerOf(raw), fields, properties);
    if (members !== undefined) slotsChanged(trackerOf(raw), entries, members);
  };
}

/** Adds to `found` what can be reached from `root` without passing what it has already. */
function gather(root: object, found: Set<object>, onFound?: (raw: object) => void): Set<object> {
  walk(root, (raw) => {
    if (found.has(raw)) return false;
    found.add(raw);
    onFound?.(raw);
    return true;
  });
  return found;
}

/** Has every reader of these objects look again. A reader of one slot wakes only if it differs. */
function recheck(objects: Iterable<object>): void {
  const trackers = Array.from(objects, (raw) => trackerOf(raw));
  for (const tracker of trackers) {
    if (tracker.isIndexed) index(tracker);
    tracker.syncAllSlots();
  }
  Tracker.allChanged(trackers, true);
}

function recordHidden(root: object): void {
  const lookAgain = (): void => rescan(root);
  record({ target: root, values: [root], hidden: true, undo: lookAgain, redo: lookAgain });
}

/**
 * Reports that anything in `root`, or only its own slots, may have changed, with no way back. The
 * caller holds a batch.
 */
export function rescan(root: object, deep: boolean = true): void {
  if (door.recording) recordHidden(root);
  recheck(deep ? gather(root, new Set()) : [root]);
}

/** Objects that some code is about to get raw. Adding them and reporting both cost their size. */
export class Suspects {
  readonly roots = new Set<object>();
  private readonly before = new Set<object>();
  private readonly comparisons: (() => void)[] = [];
  private readonly comparedFrom = new Map<object, number>();

  add(root: object): this {
    if (this.roots.has(root)) return this;
    this.roots.add(root);
    gather(root, this.before, (raw) => {
      if (!door.recording || !this.canSeeInto(raw)) return;
      this.comparisons.push(remember(raw));
      this.comparedFrom.set(raw, logPosition());
    });
    return this;
  }

  private canSeeInto(raw: object): boolean {
    return isEnterable(raw) || (this.roots.has(raw) && isMarkedRaw(raw));
  }

  /** Reports what the code did to anything that can be reached from them. Needs a batch. */
  report(): void {
    const objects = new Set<object>();
    for (const root of this.roots) gather(root, objects);
    for (const raw of this.before) objects.add(raw);
    for (const raw of objects) if (this.canSeeInto(raw)) stripViews(raw);
    if (door.recording) {
      // The code may also have written through a view, and that must not be recorded twice.
      discardRecords(this.comparedFrom);
      this.comparisons.forEach((compare) => compare());
      for (const raw of this.before) if (hasHiddenState(kindOf(raw))) recordHidden(raw);
    }
    recheck(objects);
  }

  /**
   * Reports for a call that may have changed nothing, so that it cannot start a loop: the caller is
   * not woken by its own call, and callers wake each other once a turn.
   */
  reportWithoutLooping(): void {
    const [first] = this.roots;
    if (first === undefined) return;
    const deaf = whoMustNotWake(first);
    untracked(() => unnoticedBy(deaf, () => this.report()));
  }
}

/**
 * Prepares for code that may change anything reachable from `root`. The function returned reports
 * what it did, and needs a batch.
 */
export function expectChanges(root: object): () => void {
  const suspects = new Suspects().add(root);
  return () => suspects.report();
}

/** For each object with hidden state: who has called a method on it in this turn, and in which run. */
const callers = new WeakMap<object, { turn: number; runs: Map<WeakRef<Consumer>, number> }>();
const weakRefs = new WeakMap<Consumer, WeakRef<Consumer>>();

function weakRefTo(consumer: Consumer): WeakRef<Consumer> {
  if (!weakRefs.has(consumer)) weakRefs.set(consumer, new WeakRef(consumer));
  return weakRefs.get(consumer)!;
}

function whoMustNotWake(raw: object): Consumer[] {
  const effect = ownership.owner instanceof EffectNode ? ownership.owner : undefined;
  const active = [effect, graph.consumer].filter((consumer) => consumer !== undefined);
  if (active.length === 0) return [];
  if (callers.get(raw)?.turn !== graph.turn)
    callers.set(raw, { turn: graph.turn, runs: new Map() });
  const { runs } = callers.get(raw)!;
  const run = effect === undefined ? graph.run : ownership.run;
  const isRerun = (runs.get(weakRefTo(active[0])) ?? run) !== run;
  for (const ref of active.map(weakRefTo)) if (!runs.has(ref)) runs.set(ref, run);
  return isRerun ? [...runs.keys()].flatMap((ref) => ref.deref() ?? []) : active;
}
