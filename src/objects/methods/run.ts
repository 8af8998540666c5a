// The one way to run a method, for handles and views alike.

import { isObjectOrFunction, isPlainObject } from "../../graph/values.js";
import { statefulFunctions } from "../kinds.js";
import { trackContents } from "../tracking/contents.js";
import { foundBehind } from "../tracking/indexing.js";
import { toRaw, unwrap } from "../tracking/raw.js";
import type { Tracker } from "../tracking/tracker.js";
import { admitWrite, currentGuard, door } from "../writes/door.js";
import { runMutator } from "../writes/mutators.js";
import { changeRaw } from "../writes/raw-access.js";
import { Hint, type Method, MethodKind, isImmutable } from "./classify.js";
import { runInDoubt } from "./doubt.js";
import { applyRaw, runUndeclared } from "./undeclared.js";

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
      if (hint === Hint.None) beforeDeclaredQuery(raw);
      return fn.apply(raw, args.map(toQueryArgument));
    case MethodKind.Command: {
      admitWrite(raw);
      const given = args.map((arg) => unwrap(arg));
      return changeRaw(subject, given, () => applyRaw(raw, fn, given, true));
    }
  }
  const guard = currentGuard();
  const isDoubtful = guard !== undefined && hint !== Hint.None && hint !== Hint.Command;
  return isDoubtful
    ? runInDoubt(tracker, method, args, guard)
    : runUndeclared(tracker, method, args);
}

/** Call before a declared query or getter gets its raw object, where it may cache. */
export function beforeDeclaredQuery(raw: object): void {
  if (door.caches !== undefined && !isImmutable(raw)) door.caches.beforeQuery(raw);
}

export function toQueryArgument(arg: unknown): unknown {
  if (!isObjectOrFunction(arg)) return arg;
  return trackContents(Array.isArray(arg) || isPlainObject(arg) ? unwrap(arg) : toRaw(arg));
}
