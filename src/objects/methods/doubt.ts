// Methods whose names say that they may be queries, and which only a run can tell.

import { batch } from "../../graph/queue.js";
import { graph } from "../../graph/state.js";
import { isList, isObject } from "../../graph/values.js";
import { isSame } from "../../graph/write.js";
import { isCollection, isDate } from "../kinds.js";
import { entries, fields, listSlots, sliceOf } from "../slots.js";
import { Trait, hasTrait } from "../source.js";
import { isReactive, walk } from "../tracking/raw.js";
import type { Tracker } from "../tracking/tracker.js";
import {
  type Guard,
  beginTrial,
  currentCall,
  discardRecordsFrom,
  logPosition,
  withGuard,
} from "../writes/door.js";
import { Hint, type Method, MethodKind, canAnswer, isAnswer } from "./classify.js";
import { runUndeclared } from "./undeclared.js";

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
export function runInDoubt(
  tracker: Tracker,
  method: Method,
  args: unknown[],
  guard: Guard,
): unknown {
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
