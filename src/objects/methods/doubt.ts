// Methods whose names say that they may be queries, and which only a run can tell.

import { batch } from "../../graph/queue.js";
import { graph } from "../../graph/state.js";
import { isObject } from "../../graph/values.js";
import { Trait, hasTrait } from "../source.js";
import { isReactive } from "../tracking/raw.js";
import type { Tracker } from "../tracking/tracker.js";
import {
  type Guard,
  beginTrial,
  currentCall,
  logPosition,
  markAsCaching,
  withGuard,
} from "../writes/door.js";
import { Snapshots } from "../writes/snapshots.js";
import { Hint, type Method, MethodKind, canAnswer, isAnswer } from "./classify.js";
import { runUndeclared } from "./undeclared.js";

/** Lets a method do anything, and keeps what it did from the guard until its result is known. */
class Suspension implements Guard {
  readonly run: number = graph.run;
  readonly mayWrite: boolean;
  /** The objects written to, and `undefined` for a signal. */
  readonly written = new Set<object | undefined>();
  /** For an operator: what it has written to or got raw, as that was before. */
  private readonly before: Snapshots | undefined;
  isHidden: boolean = false;

  constructor(
    private readonly guard: Guard,
    compares: boolean,
  ) {
    this.before = compares ? new Snapshots() : undefined;
    this.mayWrite = guard.mayWrite;
  }

  onWrite(raw?: object): void {
    this.written.add(raw);
    if (raw !== undefined) this.before?.take(raw);
  }

  onRawAccess(raw: object, args: readonly unknown[]): void {
    this.guard.onRawAccess(raw, args);
    for (const root of [raw, ...args]) if (isObject(root)) this.before?.takeAllIn(root);
  }

  onHiddenCall(): void {
    this.isHidden = true;
  }

  leftAllAsItWas(): boolean {
    return !this.written.has(undefined) && this.before!.outdated().length === 0;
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
        if (!isQuery) suspension.written.forEach((written) => guard.onWrite(written));
        if (!isQuery && suspension.isHidden) guard.onHiddenCall();
        if (isQuery && !guard.mayWrite) markAsCaching(position);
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
  } else if (looksArithmetic(method.hint, raw, result) && !hasTrait(method.fn, Trait.Writes)) {
    method.hint = Hint.Arithmetic;
    if (method.kind === MethodKind.Open) method.kind = MethodKind.Query;
  }
  return method.hint === Hint.Arithmetic;
}
