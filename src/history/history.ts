import { read } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import { ValueNode } from "../graph/nodes.js";
import { requireDelay } from "../graph/options.js";
import { Owner, type Stoppable, stoppable } from "../graph/owner.js";
import { batch, whenSettled } from "../graph/queue.js";
import { graph } from "../graph/state.js";
import { isHandle, reject, requireCount } from "../graph/values.js";
import { differs, write } from "../graph/write.js";
import { watchCaches } from "../objects/writes/caches.js";
import { type Change, admitWrite, deliver, door, isOnTrial } from "../objects/writes/door.js";
import { requireRecordable, watchWrites } from "../forwarding/writes-under.js";
import { type Computed, computed } from "../api/handles.js";
import { Joiner } from "./joiner.js";

const DEFAULT_LIMIT = 1000;

/** The options of `createHistory`. */
export interface HistoryOptions {
  /** How many steps can be undone. Older ones are forgotten. Default: 1,000. */
  limit?: number | undefined;
  /** A step that comes less than this many milliseconds after the last joins it. Default: 0. */
  mergeWithin?: number | undefined;
}

declare const SNAPSHOT: unique symbol;

/** A point in one history, to `travel` to. */
export interface HistorySnapshot {
  readonly [SNAPSHOT]: true;
}

/** The recorded steps of some signals and reactive objects. */
export interface History extends Stoppable {
  readonly canUndo: Computed<boolean>;
  readonly canRedo: Computed<boolean>;
  /** Takes back up to `steps` steps (default 1), as one batch. Returns how many it took back. */
  undo(steps?: number): number;
  /** Makes up to `steps` undone steps (default 1) again, as one batch. Returns how many it made. */
  redo(steps?: number): number;
  /**
   * Makes one step of all that is written until the result is disposed, across `await`s. Groups
   * that overlap share a step. Every other method of the history ends them.
   */
  group(): Stoppable;
  /** Marks the present state. It costs nothing. */
  snapshot(): HistorySnapshot;
  /** Undoes or redoes as far as `snapshot`. Throws if its steps have been forgotten. */
  travel(snapshot: HistorySnapshot): void;
  /** Forgets every step, and leaves the state as it is. */
  clear(): void;
}

/** A state that the history can return to. */
interface Point {
  /** What leads here from the point before. */
  changes: Change[];
}

function inverse(change: Change): Change {
  return { ...change, undo: () => change.redo(), redo: () => change.undo() };
}

function flag(): { handle: Computed<boolean>; set(value: boolean): void } {
  // A bare node: the history's own bookkeeping must not pass the door.
  const node = new ValueNode(false, undefined, undefined);
  return {
    handle: computed(() => read(node) as boolean),
    set: (value) => void (differs(node, value) && write(node, value)),
  };
}

/**
 * Records the changes to some signals and reactive objects, for undo and redo. One step is one
 * write, command, batch or transaction, with whatever effects wrote in answer.
 *
 * @example
 * const count = signal(0);
 * const history = createHistory([count]);
 * count.value = 1;
 * history.undo(); // count.value is 0
 */
export function createHistory(sources: readonly object[], options: HistoryOptions = {}): History {
  const { limit = DEFAULT_LIMIT, mergeWithin = 0 } = options;
  if (isHandle(sources) || !Array.isArray(sources))
    reject("createHistory's sources", "an array", sources);
  sources.forEach((source) => requireRecordable("Each source of a history", source));
  requireCount("The limit option", limit, 1);
  requireDelay("The mergeWithin option", mergeWithin);

  let points: Point[] = [{ changes: [] }];
  let position = 0;
  /** Later changes of this turn are effects answering an undo or a redo, and are no step. */
  let replayTurn = -1;
  let replaying = false;
  const [canUndo, canRedo] = [flag(), flag()];
  const joiner = new Joiner(mergeWithin);
  const owner = new Owner();

  function publish(): void {
    canUndo.set(position > 0);
    canRedo.set(position < points.length - 1);
  }

  function onChanges(all: Change[]): void {
    const changes = all.filter((change) => !change.hidden);
    if (replaying || changes.length === 0) return;
    const isCaching = changes.every((change) => change.isCaching);
    if (isCaching || graph.turn === replayTurn || joiner.joinsLastStep()) amendPoint(changes);
    else addPoint(changes);
  }

  /** The way here gains the changes, and the way on starts by taking them back. */
  function amendPoint(changes: Change[]): void {
    if (position > 0) changes.forEach((change) => points[position].changes.push(change));
    const next = points.at(position + 1);
    if (next) next.changes = [...changes.map(inverse).reverse(), ...next.changes];
  }

  function addPoint(changes: Change[]): void {
    points.length = ++position;
    points.push({ changes });
    if (position > limit) {
      points.shift();
      points[0].changes = [];
      position--;
    }
    publish();
  }

  function requireRunning(name: string): void {
    if (owner.disposed) throw new Error(`Cannot ${name}: the history is disposed`);
  }

  /** Runs an operation once the writes made so far are a step. */
  function operate<T>(name: string, operation: () => T): T {
    requireRunning(name);
    if (isOnTrial()) throw new Error(`Cannot ${name} inside a transaction`);
    return batch(() => {
      deliver();
      door.caches?.beforeWrite();
      deliver();
      replayTurn = -1;
      joiner.endStep();
      try {
        return untracked(operation);
      } finally {
        publish();
      }
    });
  }

  /** Gives the number of steps moved. */
  function moveTo(name: string, findTarget: () => number): number {
    // Inside a batch, the writes that follow are the user's own, and a new step.
    const standsAlone = graph.holds === 0;
    return operate(name, () => {
      const [start, target] = [position, Math.min(Math.max(findTarget(), 0), points.length - 1)];
      admitWrite();
      replaying = true;
      try {
        for (; position > target; position--)
          replay(points[position].changes.map(inverse).reverse());
        for (; position < target; position++) replay(points[position + 1].changes);
      } finally {
        deliver();
        replaying = false;
      }
      if (standsAlone) {
        replayTurn = graph.turn;
        // A turn ends with a flush, so there must be one.
        whenSettled(() => {});
      }
      return Math.abs(position - start);
    });
  }

  const watch = watchWrites(onChanges);
  sources.forEach((source) => watch.add(source));
  const stopWatchingCaches = watchCaches(watch.covers);
  const pointOf = new WeakMap<object, WeakRef<Point>>();
  owner.addCleanup(() => {
    watch.stop();
    stopWatchingCaches();
    joiner.endStep();
    [points, position] = [[{ changes: [] }], 0];
    publish();
  });

  return {
    canUndo: canUndo.handle,
    canRedo: canRedo.handle,
    undo(steps = 1) {
      requireCount("undo's argument", steps, 0);
      return moveTo("undo", () => position - steps);
    },
    redo(steps = 1) {
      requireCount("redo's argument", steps, 0);
      return moveTo("redo", () => position + steps);
    },
    group() {
      requireRunning("start a group");
      return joiner.openGroup();
    },
    snapshot: () =>
      operate("take a snapshot", () => {
        const snapshot = Object.freeze({}) as HistorySnapshot;
        pointOf.set(snapshot, new WeakRef(points[position]));
        return snapshot;
      }),
    travel(snapshot) {
      if (!pointOf.has(snapshot)) throw new TypeError("travel takes a snapshot of this history");
      moveTo("travel", () => {
        const index = points.indexOf(pointOf.get(snapshot)!.deref()!);
        if (index >= 0) return index;
        throw new RangeError(
          "The snapshot is gone: past the limit, cleared, or undone and then overwritten",
        );
      });
    },
    clear: () =>
      operate("clear", () => {
        [points, position] = [[points[position]], 0];
        points[0].changes = [];
      }),
    ...stoppable(() => owner.dispose()),
  };
}

/** Makes the changes of one step, all or none: an object may have been frozen since. */
function replay(changes: Change[]): void {
  let made = 0;
  try {
    for (; made < changes.length; made++) changes[made].redo();
  } catch (error) {
    while (made > 0) changes[--made].undo();
    throw error;
  }
}
