import { read } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import { ValueNode } from "../graph/nodes.js";
import { requireDelay } from "../graph/options.js";
import { Owner, type Stoppable, stoppable } from "../graph/owner.js";
import { batch, whenSettled } from "../graph/queue.js";
import { graph } from "../graph/state.js";
import { isHandle, reject, requireCount } from "../graph/values.js";
import { differs, write } from "../graph/write.js";
import {
  type Change,
  admitWrite,
  deliver,
  door,
  isOnTrial,
  watchCaches,
} from "../objects/index.js";
import { requireRecordable, watchWrites } from "../forwarding/writes-under.js";
import { type Computed, computed } from "../api/handles.js";
import { Joiner } from "./joiner.js";
import { Rebaser } from "./rebase.js";
import { type Move, forwards, reversed } from "./steps.js";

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
  moves: Move[];
  /** The points that have become this one, since the steps to them no longer applied. */
  merged?: Point[];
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

  let points: Point[] = [{ moves: [] }];
  let position = 0;
  /** Later changes of this turn are effects answering an undo or a redo, and are no step. */
  let replayTurn = -1;
  let replaying = false;
  const [canUndo, canRedo] = [flag(), flag()];
  const joiner = new Joiner(mergeWithin);
  const rebaser = new Rebaser([...sources]);
  const owner = new Owner();

  function publish(): void {
    canUndo.set(position > 0);
    canRedo.set(position < points.length - 1);
  }

  function onChanges(all: Change[]): void {
    if (replaying) return;
    const seen = all.filter((change) => !change.hidden);
    seen.forEach((change) => rebaser.hear(change));
    const changes = seen.filter((change) => !change.isUnrecorded);
    if (changes.length === 0) return;
    const isCaching = changes.every((change) => change.isCaching);
    if (isCaching || graph.turn === replayTurn || joiner.joinsLastStep())
      amendPoint(forwards(changes));
    else addPoint(forwards(changes));
  }

  /** The way here gains the changes, and the way on starts by taking them back. */
  function amendPoint(moves: Move[]): void {
    if (position > 0) moves.forEach((move) => points[position].moves.push(move));
    const next = points.at(position + 1);
    if (next) next.moves = [...reversed(moves), ...next.moves];
  }

  function addPoint(moves: Move[]): void {
    points.length = ++position;
    points.push({ moves });
    if (position > limit) {
      points.shift();
      points[0].moves = [];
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

  /** Takes one step back or on. If it no longer applies it is forgotten, and this gives false. */
  function step(isUndo: boolean): boolean {
    const at = isUndo ? position : position + 1;
    const point = points[at];
    const applies = rebaser.makeStep(isUndo ? reversed(point.moves) : point.moves);
    if (!applies) {
      point.moves = [];
      points.splice(at, 1);
      (points[at - 1].merged ??= []).push(point, ...(point.merged ?? []));
    }
    if (isUndo) position--;
    else if (applies) position++;
    return applies;
  }

  /** Steps while `distance`, given the steps made so far, is not 0: back if it is below. Counts them. */
  function move(name: string, distance: (made: number) => number): number {
    // Inside a batch, the writes that follow are the user's own, and a new step.
    const standsAlone = graph.holds === 0;
    return operate(name, () => {
      let made = 0;
      admitWrite();
      replaying = true;
      try {
        for (let left = distance(0); left !== 0; left = distance(made)) {
          if (position === (left < 0 ? 0 : points.length - 1)) break;
          if (step(left < 0)) made++;
        }
      } finally {
        deliver();
        replaying = false;
      }
      if (standsAlone) {
        replayTurn = graph.turn;
        // A turn ends with a flush, so there must be one.
        whenSettled(() => {});
      }
      return made;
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
    [points, position] = [[{ moves: [] }], 0];
    publish();
  });

  return {
    canUndo: canUndo.handle,
    canRedo: canRedo.handle,
    undo(steps = 1) {
      requireCount("undo's argument", steps, 0);
      return move("undo", (made) => made - steps);
    },
    redo(steps = 1) {
      requireCount("redo's argument", steps, 0);
      return move("redo", (made) => steps - made);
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
      const goal = pointOf.get(snapshot)!.deref()!;
      move("travel", () => {
        const index = points.findIndex((point) => point === goal || point.merged?.includes(goal));
        if (index >= 0) return index - position;
        throw new RangeError(
          "The snapshot is gone: past the limit, cleared, or undone and then overwritten",
        );
      });
    },
    clear: () =>
      operate("clear", () => {
        [points, position] = [[points[position]], 0];
        points[0].moves = [];
      }),
    ...stoppable(() => owner.dispose()),
  };
}
