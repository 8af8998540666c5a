// Changes made on the raw object, which no view saw: they are found by looking afterwards.

import { untracked } from "../../graph/links.js";
import {
  type Callers,
  activeCallers,
  loopingCallers,
  noteCallers,
  unnoticedBy,
} from "../../graph/own-changes.js";
import { batch } from "../../graph/queue.js";
import { graph } from "../../graph/state.js";
import { isHandle, isObject } from "../../graph/values.js";
import { touch } from "../../graph/write.js";
import { hasHiddenState, isData, kindOf, markedRaw } from "../kinds.js";
import { Place, type Survey } from "../tracking/containment.js";
import { index } from "../tracking/indexing.js";
import { isEnterable, objectsIn, stripViews, unwrapAll, walk } from "../tracking/raw.js";
import {
  SMALL,
  currentSurvey,
  recheckSurveyed,
  startSurvey,
  takeIn,
  weightOf,
} from "../tracking/survey.js";
import { type Tracker, existingTracker, registry, trackerOf } from "../tracking/tracker.js";
import { door, isRecorded, record } from "./door.js";
import { Snapshots, reportAll } from "./snapshots.js";

/** What can be reached from `root`. It stops soon after finding more than `limit` objects. */
function gather(root: object, limit: number = Infinity): object[] {
  const found: object[] = [];
  walk(root, (raw) => found.length <= limit && found.push(raw) > 0);
  return found;
}

/** Whether copying all that `root` leads to is cheap. */
export function isSmall(root: object): boolean {
  return weightOf(gather(root, SMALL)) <= SMALL;
}

/** Brings the index and the cells of an object up to date with what it holds now. */
function resync(tracker: Tracker): void {
  const { place } = tracker;
  if (place?.isIndexed) index(place);
  if (place?.survey?.uses) takeIn(place.survey, objectsIn(tracker.raw));
  tracker.syncAllSlots();
}

/** Has every reader of these objects look again. A reader of one slot wakes only if it differs. */
function recheck(objects: Iterable<object>): void {
  const places = Array.from(objects, (raw) => {
    const tracker = trackerOf(raw);
    resync(tracker);
    tracker.touchWhole(true);
    return tracker.getPlace();
  });
  if (places.length > 0) Place.edited(places);
}

/**
 * For what a method has stored. It still had the raw form, and may have gone on to fill it, as in
 * `(this.groups[key] ??= []).push(item)`.
 */
export function revisit(stored: Set<object>): void {
  unwrapAll(stored);
  for (const raw of stored) {
    const tracker = registry.has(raw) ? trackerOf(raw) : undefined;
    if (tracker !== undefined) resync(tracker);
    if (tracker?.shape !== undefined) touch(tracker.shape);
  }
}

function recordHidden(root: object): void {
  if (!isRecorded(root)) return;
  const lookAgain = (): void => rescan(root);
  record({ target: root, values: [root], hidden: true, undo: lookAgain, redo: lookAgain });
}

/**
 * Reports that anything in `root`, or only its own slots, may have changed, with no way back. The
 * caller holds a batch.
 */
export function rescan(root: object, deep: boolean = true): void {
  door.caches?.forget();
  recordHidden(root);
  recheck(deep ? gather(root) : [root]);
}

/** The objects that some code is about to get raw. */
export class RawAccess {
  private readonly roots = new Set<object>();
  private readonly args: unknown[] = [];
  /** For the roots that need no walk. */
  private readonly surveys = new Map<object, Survey>();
  /** What the other roots held before. Their readers all look again. */
  private readonly walked = new Set<object>();
  /** The objects whose changes are found one by one. */
  private readonly compared = new Snapshots();

  /** The code is called on `root`. Its arguments are seldom changed, so small ones are compared. */
  add(root: object, args: readonly unknown[] = []): this {
    door.caches?.beforeWrite();
    this.addRoot(root);
    for (const arg of args) {
      if (!isData(arg) || isHandle(arg)) continue;
      this.args.push(arg);
      const objects = gather(arg, SMALL);
      if (objects.length > SMALL && existingTracker(arg) !== undefined) this.addRoot(arg);
      for (const raw of objects.length > SMALL ? [] : objects) {
        if (hasHiddenState(kindOf(raw))) this.addRoot(raw);
        else this.compare(raw);
      }
    }
    return this;
  }

  private addRoot(root: object): void {
    if (this.roots.has(root)) return;
    this.roots.add(root);
    const survey = isRecorded(root) ? undefined : currentSurvey(root);
    if (survey !== undefined) return void this.surveys.set(root, survey);
    for (const raw of gather(root)) {
      this.walked.add(raw);
      if (isRecorded(raw)) this.compare(raw);
    }
  }

  private compare(raw: object): void {
    if (this.canSeeInto(raw)) this.compared.take(raw);
  }

  private canSeeInto(raw: object): boolean {
    return isObject(raw) && (isEnterable(raw) || (this.roots.has(raw) && markedRaw.has(raw)));
  }

  /** Reports what the code did to anything that can be reached from them. Needs a batch. */
  report(): void {
    const { roots, surveys, walked } = this;
    const objects = new Set(walked);
    const [first] = roots;
    let large: object[] | undefined;
    for (const root of roots) {
      const found = surveys.has(root) ? [] : gather(root);
      found.forEach((raw) => objects.add(raw));
      if (root === first && weightOf(found) > SMALL && !found.some(isRecorded)) large = found;
    }
    for (const raw of objects) if (this.canSeeInto(raw)) stripViews(raw);
    reportAll([...this.compared.values()]);
    for (const raw of door.recording ? walked : [])
      if (hasHiddenState(kindOf(raw))) recordHidden(raw);
    recheck(objects);
    surveys.forEach((survey, root) =>
      recheckSurveyed(survey, root, root === first ? this.args : []),
    );
    if (large !== undefined) startSurvey(large);
  }

  /**
   * Reports for a call that may have changed nothing, so that it cannot start a loop: the caller is
   * not woken by its own call, and callers wake each other once a turn.
   */
  reportWithoutLooping(subject: object, callers: Callers = activeCallers()): void {
    noteCallers(subject, callers);
    const deaf = loopingCallers(subject, 2, callers) ?? [...callers.keys()];
    // Looking at what the others have seen may run them, and their calls report in their turn.
    const own = graph.consumer === undefined ? [] : [graph.consumer];
    untracked(() => unnoticedBy(own, () => unnoticedBy(deaf, () => this.report())));
  }
}

/** Runs `fn`, which may change anything in `root` and `args`, once and untracked, and reports. */
export function changeRaw<T>(root: object, args: readonly unknown[], fn: () => T): T {
  return batch(() =>
    untracked(() => {
      const access = new RawAccess().add(root, args);
      try {
        return fn();
      } finally {
        access.report();
      }
    }),
  );
}
