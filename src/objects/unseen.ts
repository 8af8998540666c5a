// Changes made on the raw object, which no view saw: they are found by looking afterwards.

import { unnoticedBy } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import type { Consumer } from "../graph/nodes.js";
import { ownership } from "../graph/owner.js";
import { EffectNode } from "../graph/effect.js";
import { graph } from "../graph/state.js";
import { isList } from "../graph/values.js";
import { door, record } from "./door.js";
import { sequenceChanged, sliceOf, slotsChanged, timeChanged } from "./edits.js";
import { hasHiddenState, isMarkedRaw, kindOf } from "./kinds.js";
import { isEnterable, stripViews, walk } from "./raw.js";
import { entries, fields, forEachChild, isCollection, listSlots } from "./slots.js";
import { existingTracker, trackerOf } from "./tracker.js";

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

function reachableFrom(root: object): object[] {
  // Its readers may be waiting on a sentinel, so the root is reported even if it has no tracker yet.
  trackerOf(root);
  const objects: object[] = [];
  walk(root, (raw) => objects.push(raw) > 0);
  return objects;
}

/** Has every reader of these objects look again. A reader of one slot wakes only if it differs. */
function recheck(objects: Iterable<object>): void {
  for (const raw of objects) {
    const tracker = existingTracker(raw);
    if (tracker === undefined) continue;
    tracker.syncAllSlots();
    tracker.changed(true);
  }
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
  if (deep) recheck(reachableFrom(root));
  else recheck([trackerOf(root).raw]);
}

/**
 * Prepares for code that may change anything reachable from `root`. The function returned reports
 * what it did, and needs a batch. Both cost the size of `root`.
 */
export function expectChanges(root: object): () => void {
  const before = reachableFrom(root);
  const visible = (raw: object): boolean => isEnterable(raw) || (raw === root && isMarkedRaw(raw));
  const reports = door.recording ? before.filter(visible).map(remember) : [];
  return () => {
    const objects = new Set([...before, ...reachableFrom(root)]);
    for (const raw of objects) if (visible(raw)) stripViews(raw);
    reports.forEach((report) => report());
    if (door.recording) before.filter((raw) => hasHiddenState(kindOf(raw))).forEach(recordHidden);
    // A view that is still held must find its way up to the containers that it is in now.
    for (const raw of [...objects].reverse()) {
      if (visible(raw)) forEachChild(raw, (child) => existingTracker(child)?.enter(trackerOf(raw)));
    }
    recheck(objects);
  };
}

/** For each object with hidden state: who has called a method on it in this turn, and in which run. */
const callers = new WeakMap<object, { turn: number; runs: Map<WeakRef<Consumer>, number> }>();
const weakRefs = new WeakMap<Consumer, WeakRef<Consumer>>();

function weakRefTo(consumer: Consumer): WeakRef<Consumer> {
  if (!weakRefs.has(consumer)) weakRefs.set(consumer, new WeakRef(consumer));
  return weakRefs.get(consumer)!;
}

/**
 * Runs `report` for a call that may not have changed anything, so that it cannot start a loop: the
 * caller is not woken by its own call, and callers wake each other once a turn.
 */
export function reportWithoutLooping(raw: object, report: () => void): void {
  const effect = ownership.owner instanceof EffectNode ? ownership.owner : undefined;
  const active = [effect, graph.consumer].filter((consumer) => consumer !== undefined);
  if (active.length === 0) return report();
  if (callers.get(raw)?.turn !== graph.turn)
    callers.set(raw, { turn: graph.turn, runs: new Map() });
  const { runs } = callers.get(raw)!;
  const run = effect === undefined ? graph.run : ownership.run;
  const isRerun = (runs.get(weakRefTo(active[0])) ?? run) !== run;
  for (const ref of active.map(weakRefTo)) if (!runs.has(ref)) runs.set(ref, run);
  const deaf = isRerun ? [...runs.keys()].flatMap((ref) => ref.deref() ?? []) : active;
  untracked(() => unnoticedBy(deaf, report));
}
