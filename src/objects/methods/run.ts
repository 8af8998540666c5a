// The one way to run a method, for handles and views alike.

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
import {
  type AnyFunction,
  isList,
  isObject,
  isObjectOrFunction,
  isPlainObject,
  isPromise,
} from "../../graph/values.js";
import { isSame } from "../../graph/write.js";
import { isCollection, isDate, statefulFunctions } from "../kinds.js";
import { entries, fields, listSlots, sliceOf } from "../slots.js";
import { Trait, hasTrait } from "../source.js";
import { trackContents } from "../tracking/contents.js";
import { foundBehind } from "../tracking/indexing.js";
import { isReactive, toRaw, unwrap, walk } from "../tracking/raw.js";
import { SlotInfo, type Tracker, existingTracker, overwritten } from "../tracking/tracker.js";
import {
  type Guard,
  admitWrite,
  beginTrial,
  currentCall,
  currentGuard,
  discardRecordsFrom,
  logPosition,
  withGuard,
} from "../writes/door.js";
import { runMutator } from "../writes/mutators.js";
import { RawAccess, changeRaw, rescan } from "../writes/raw-access.js";
import { Hint, type Method, MethodKind, canAnswer, isAnswer } from "./classify.js";
import { runOpen } from "./open-call.js";

/** Runs any method but a built-in query, whose elements a handle and a view give differently. */
export function runMethod(tracker: Tracker, method: Method, args: unknown[]): unknown {
  const { raw } = tracker;
  const { fn, kind, hint } = method;
  // Where the field is itself a function with state, that state is what the call concerns.
  const subject = statefulFunctions.has(fn) ? foundBehind(tracker, fn) : raw;
  switch (kind) {
    case MethodKind.Reactive:
      return fn.apply(raw, args);
    case MethodKind.Mutator:
      return runMutator(tracker, method.name as string, fn, args);
    case MethodKind.Query:
      trackContents(subject);
      return fn.apply(raw, args.map(toQueryArgument));
    case MethodKind.Command: {
      admitWrite(raw);
      const given = args.map((arg) => unwrap(arg));
      return changeRaw(subject, given, () => applyRaw(raw, fn, given));
    }
  }
  const guard = currentGuard();
  const isDoubtful = guard !== undefined && hint !== Hint.None && hint !== Hint.Command;
  return isDoubtful
    ? runInDoubt(tracker, method, args, guard)
    : runUndeclared(tracker, method, args);
}

export function toQueryArgument(arg: unknown): unknown {
  if (!isObjectOrFunction(arg)) return arg;
  return trackContents(Array.isArray(arg) || isPlainObject(arg) ? unwrap(arg) : toRaw(arg));
}

function applyRaw(raw: object, fn: AnyFunction, args: unknown[]): unknown {
  const result = fn.apply(raw, args);
  if (!isPromise(result)) return result;
  // An async method goes on after it has returned.
  const exposed = [raw, ...args.filter((arg): arg is object => existingTracker(arg) !== undefined)];
  return result.finally(() => batch(() => exposed.forEach((object) => rescan(object))));
}

function runUndeclared(tracker: Tracker, method: Method, args: unknown[]): unknown {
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

/** Everything that `raw` holds directly, as one list. */
function snapshotOf(raw: object): unknown[] {
  const own = isList(raw) ? sliceOf(raw as unknown[], 0, raw.length) : listSlots(raw, fields);
  return own.concat(isCollection(raw) ? listSlots(raw, entries) : isDate(raw) ? +raw : []);
}

/** Lets a method do anything, and keeps what it did from the guard until its result is known. */
class Suspension implements Guard {
  readonly run: number = graph.run;
  readonly mayWrite: boolean;
  /** The objects written to, `undefined` for a signal. For an operator: each as it was before. */
  readonly written = new Map<object | undefined, unknown[] | undefined>();
  /** The same for the objects that it got raw. */
  readonly exposed = new Map<object, unknown[]>();
  isHidden: boolean = false;

  constructor(
    private readonly guard: Guard,
    private readonly compares: boolean,
  ) {
    this.mayWrite = guard.mayWrite;
  }

  onWrite(raw?: object): void {
    if (!this.written.has(raw))
      this.written.set(raw, raw && this.compares ? snapshotOf(raw) : undefined);
  }

  onRawAccess(raw: object, args: readonly unknown[]): void {
    this.guard.onRawAccess(raw, args);
    for (const root of this.compares ? [raw, ...args].filter(isObject) : []) {
      walk(
        root,
        (inner) => !this.exposed.has(inner) && !!this.exposed.set(inner, snapshotOf(inner)),
      );
    }
  }

  onHiddenCall(): void {
    this.isHidden = true;
  }

  leftAllAsItWas(): boolean {
    return [...this.written, ...this.exposed].every(([raw, before]) => {
      const after = raw && snapshotOf(raw);
      return after?.length === before?.length && after?.every((it, at) => isSame(it, before![at]));
    });
  }
}

/** A new value of the same class, or the answer to a comparison. */
function looksArithmetic(hint: Hint, raw: object, result: unknown): boolean {
  if (hint === Hint.Comparison) return typeof result === "boolean";
  if (!isObject(result) || result === raw || isReactive(result)) return false;
  return Object.getPrototypeOf(result) === Object.getPrototypeOf(raw);
}

/** Runs a method whose name says that it may be a query, whatever it writes on the way. */
function runInDoubt(tracker: Tracker, method: Method, args: unknown[], guard: Guard): unknown {
  const { raw } = tracker;
  const { kind, hint } = method;
  // Hidden state may have gained the new instance as a child, so only an operator's use counts.
  const isTrusted =
    kind === MethodKind.Open ||
    (canAnswer(raw, method) && (hint === Hint.Query || (args.length < 2 && !currentCall())));
  if (!isTrusted) return runUndeclared(tracker, method, args);
  const suspension = new Suspension(guard, hint !== Hint.Query);
  return batch(() => {
    const position = logPosition();
    const endTrial = kind === MethodKind.Open ? beginTrial() : undefined;
    let isQuery = false;
    let isRefused = true;
    try {
      const result = withGuard(suspension, () => runUndeclared(tracker, method, args));
      isQuery =
        hint === Hint.Query ? isAnswer(result, raw) : learn(method, raw, result, suspension);
      return result;
    } finally {
      try {
        if (!isQuery) suspension.written.forEach((_, written) => guard.onWrite(written));
        if (!isQuery && suspension.isHidden) guard.onHiddenCall();
        // Reading a value again is no step in a history.
        if (isQuery && !guard.mayWrite && suspension.written.size > 0) discardRecordsFrom(position);
        isRefused = false;
      } finally {
        endTrial?.(!isRefused);
      }
    }
  });
}

/** Judges a method with an operator's name by one run. True if it is arithmetic. */
function learn(method: Method, raw: object, result: unknown, suspension: Suspension): boolean {
  if (result === undefined || !suspension.leftAllAsItWas()) {
    method.hint = Hint.None;
  } else if (looksArithmetic(method.hint, raw, result) && !hasTrait(method.fn, Trait.Collects)) {
    method.hint = Hint.Arithmetic;
    if (method.kind === MethodKind.Open) method.kind = MethodKind.Query;
  }
  return method.hint === Hint.Arithmetic;
}
