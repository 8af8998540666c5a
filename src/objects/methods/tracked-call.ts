// An undeclared method that runs inside a computed or an effect, and may write. Its writes must not
// wake the consumer that made the call, and yet later changes to what it read must.

import { Flag } from "../../graph/flags.js";
import type { Consumer, Producer, ValueNode } from "../../graph/nodes.js";
import {
  loopingCallers,
  noteCallers,
  settleChangedReads,
  unnoticedBy,
} from "../../graph/own-changes.js";
import { batch } from "../../graph/queue.js";
import { graph } from "../../graph/state.js";
import { isHandle, isObject } from "../../graph/values.js";
import { isSame } from "../../graph/write.js";
import { isCollection } from "../kinds.js";
import { ABSENT } from "../slots.js";
import { Trait, hasTrait } from "../source.js";
import { trackContents } from "../tracking/contents.js";
import { toRaw } from "../tracking/raw.js";
import { SlotInfo, type Tracker, existingTracker, overwritten } from "../tracking/tracker.js";
import { currentGuard } from "../writes/door.js";
import { Snapshots } from "../writes/snapshots.js";
import { Hint, type Method, isAnswer } from "./classify.js";
import { runOpen } from "./open-call.js";

/** Queries that write can wake each other. After this many runs of one in a turn, they stop. */
const PATIENCE = 3;

function isEmpty(made: object): boolean {
  return (isCollection(made) ? made.size : Object.keys(made).length) === 0;
}

/** What one call has written to slots. */
class Writes {
  private readonly before = new Map<Tracker, Map<unknown, unknown>>();
  /** The new objects that it has put in empty slots, as they were then. */
  private readonly made = new Snapshots();
  private hasOnlySetUp: boolean = true;

  /** With `usesAssignment`, what it makes need not be empty. */
  constructor(private readonly usesAssignment: boolean) {}

  readonly note: typeof overwritten.listener = (tracker, key, before, after) => {
    const known = this.before.get(tracker) ?? new Map<unknown, unknown>();
    if (known.has(key)) return;
    this.before.set(tracker, known.set(key, before));
    if (key === "size" && isCollection(tracker.raw)) return;
    const isNew = isObject(after) && !existingTracker(after)?.view;
    const isBlank = isNew ? this.usesAssignment || isEmpty(after) : after === 0 || after === "";
    this.hasOnlySetUp &&= isBlank && (before ?? ABSENT) === ABSENT;
    if (this.hasOnlySetUp && isNew) this.made.takeAllIn(after);
  };

  /** Whether it has only given empty slots a blank value, as `(this.items ??= []).length` does. */
  isSettingUp(): boolean {
    return this.hasOnlySetUp && this.made.outdated().length === 0;
  }

  /** For the cell of a slot that it wrote: whether that holds again what it did before. */
  hasRestored({ options, value }: ValueNode): boolean | undefined {
    if (!(options instanceof SlotInfo)) return undefined;
    const known = this.before.get(options.tracker);
    return known?.has(options.key) ? isSame(known.get(options.key), value) : undefined;
  }
}

type Keeps = (source: Producer, hasChanged: boolean) => boolean;

/** Which of its reads a call that wrote, and gave an answer, goes on depending on. */
function readsToKeep(writes: Writes, isNamedQuery: boolean): Keeps {
  const isSettingUp = writes.isSettingUp();
  return (source, hasChanged) => {
    if (isSettingUp && hasChanged) return true;
    // A handle's `search(text)` that stores its text must not run again for the next search's text.
    const isRestored = writes.hasRestored(source as ValueNode);
    return isNamedQuery ? (isRestored ?? true) : !hasChanged || isRestored === true;
  };
}

/**
 * A computed is after the result, and keeps all that the call read. An effect that calls
 * `add() { this.count++ }` must not come to depend on the count, so it keeps less.
 */
export function runTracked(
  consumer: Consumer,
  tracker: Tracker,
  method: Method,
  args: unknown[],
): unknown {
  const { raw } = tracker;
  const { cursor: start, flags } = consumer;
  const [clock, outer, guard] = [graph.clock, overwritten.listener, currentGuard()];
  const isNamedQuery = method.hint === Hint.Query;
  const isInEffect = (flags & Flag.Reaction) !== 0;
  const writes = (isNamedQuery ? guard : isInEffect)
    ? new Writes(hasTrait(method.fn, Trait.UsesAssignment))
    : undefined;
  const deaf = loopingCallers(raw, PATIENCE);
  const call = (): unknown => runOpen(tracker, method.fn, args);
  let result: unknown;
  return batch(() => {
    overwritten.listener = writes?.note ?? outer;
    try {
      return (result = deaf === undefined ? call() : unnoticedBy(deaf, call));
    } finally {
      overwritten.listener = outer;
      if (graph.clock !== clock && isAnswer(result, raw)) {
        const keeps = writes && readsToKeep(writes, isNamedQuery);
        // An assignment gives the raw object, so what the call has read of that has not been seen.
        for (const { value } of settleChangedReads(consumer, start, keeps ?? (() => true)))
          if (!isHandle(value) && value !== toRaw(result)) trackContents(value);
        noteCallers(raw);
      } else if (graph.clock !== clock && !guard?.mayWrite) {
        // Through a handle it is a constant, and what it read is of no more use.
        settleChangedReads(
          consumer,
          start,
          (_, hasChanged) => !hasChanged || !(isInEffect || writes),
        );
      }
    }
  });
}
