// Running a user's method of which nothing is known: with views if it takes them, else raw.

import { Flag } from "../../graph/flags.js";
import type { Consumer, ValueNode } from "../../graph/nodes.js";
import {
  loopingCallers,
  noteCallers,
  settleChangedReads,
  unnoticedBy,
} from "../../graph/own-changes.js";
import { batch } from "../../graph/queue.js";
import { graph } from "../../graph/state.js";
import { type AnyFunction, isPromise } from "../../graph/values.js";
import { isSame } from "../../graph/write.js";
import { unwrap } from "../tracking/raw.js";
import { SlotInfo, type Tracker, existingTracker, overwritten } from "../tracking/tracker.js";
import { currentCall, currentGuard } from "../writes/door.js";
import { RawAccess, rescan } from "../writes/raw-access.js";
import { Hint, type Method, MethodKind, isAnswer } from "./classify.js";
import { runOpen } from "./open-call.js";

export function applyRaw(raw: object, fn: AnyFunction, args: unknown[]): unknown {
  const result = fn.apply(raw, args);
  if (!isPromise(result)) return result;
  // An async method goes on after it has returned.
  const exposed = [raw, ...args.filter((arg): arg is object => existingTracker(arg) !== undefined)];
  return result.finally(() => batch(() => exposed.forEach((object) => rescan(object))));
}

export function runUndeclared(tracker: Tracker, method: Method, args: unknown[]): unknown {
  if (method.kind === MethodKind.Hidden) return runHidden(tracker.raw, method.fn, args);
  const { consumer } = graph;
  const isTracked = consumer !== undefined && currentCall() === undefined;
  return isTracked
    ? runTracked(consumer, tracker, method, args)
    : runOpen(tracker, method.fn, args);
}

/** Calls a method on the raw object, once, and has what is derived from that rechecked. */
function runHidden(raw: object, fn: AnyFunction, given: unknown[]): unknown {
  const args = given.map((arg) => unwrap(arg));
  const guard = currentGuard();
  if (guard !== undefined) {
    // The guarded call around this one decides what becomes of it.
    guard.onHiddenCall();
    guard.onRawAccess(raw, args);
    return applyRaw(raw, fn, args);
  }
  return batch(() => {
    const access = new RawAccess().add(raw, args);
    try {
      return applyRaw(raw, fn, args);
    } finally {
      access.reportWithoutLooping();
    }
  });
}

/** Queries that write can wake each other. After this many runs of one in a turn, they stop. */
const PATIENCE = 3;

/**
 * An open call, whose writes must not wake the consumer that makes it. A computed is after the
 * result, and keeps all that it read. An effect that calls `add() { this.count++ }` must not come to
 * depend on the count, so it keeps only what the call has left as it was.
 */
function runTracked(
  consumer: Consumer,
  tracker: Tracker,
  method: Method,
  args: unknown[],
): unknown {
  const { raw } = tracker;
  const { cursor: start, flags } = consumer;
  const [clock, outer, guard] = [graph.clock, overwritten.slots, currentGuard()];
  const isNamedQuery = method.hint === Hint.Query;
  // A handle's `search(text)` that stores its text must not run again for the next search's text.
  const isChoosy = flags & Flag.Reaction || (isNamedQuery && guard !== undefined);
  const before = isChoosy
    ? (overwritten.slots = new Map<Tracker, Map<unknown, unknown>>())
    : undefined;
  const deaf = loopingCallers(raw, PATIENCE);
  const call = (): unknown => runOpen(tracker, method.fn, args);
  let result: unknown;
  return batch(() => {
    try {
      return (result = deaf === undefined ? call() : unnoticedBy(deaf, call));
    } finally {
      overwritten.slots = outer;
      const answers = isAnswer(result, raw);
      // A command through a handle is a constant, and what it read is of no more use.
      if (graph.clock !== clock && (answers || !guard?.mayWrite)) {
        settleChangedReads(consumer, start, (source, hasChanged) => {
          if (before === undefined || (answers && isNamedQuery && !guard)) return true;
          const { options, value } = source as ValueNode;
          const slots = options instanceof SlotInfo ? before.get(options.tracker) : undefined;
          const key = (options as SlotInfo | undefined)?.key;
          if (answers && slots?.has(key) && (hasChanged || isNamedQuery))
            return isSame(slots.get(key), value);
          return !hasChanged || (answers && isNamedQuery);
        });
        if (answers) noteCallers(raw);
      }
    }
  });
}
