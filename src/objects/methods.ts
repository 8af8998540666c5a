// Sorting methods by what calling them may do, and calling those whose effect cannot be seen.

import { batch } from "../graph/queue.js";
import type { AnyFunction } from "../graph/values.js";
import { currentGuard } from "./door.js";
import { prepare } from "./edits.js";
import { Kind, acceptsView, ignoresThis, isBuiltInMethod, isMutator } from "./kinds.js";
import type { Tracker } from "./tracker.js";
import { expectChanges, reportWithoutLooping } from "./unseen.js";

export const enum MethodKind {
  /** A built-in that changes its object. */
  Mutator,
  /** A built-in that does not. */
  Query,
  /** A user's method that takes a view as `this`, so its reads and writes are seen. */
  Open,
  /** A method that needs the raw object. Whether it changes anything cannot be known. */
  Hidden,
  /** A `reactiveMethod`: it gives a handle, and does its own tracking. */
  Reactive,
}

/** The functions that `reactiveMethod` made. */
export const reactiveMethods = new WeakSet<object>();

export function classifyMethod(
  tracker: Tracker,
  name: PropertyKey,
  method: AnyFunction,
): MethodKind {
  const { raw, kind } = tracker;
  if (reactiveMethods.has(method)) return MethodKind.Reactive;
  if (isBuiltInMethod(raw, name, method)) {
    if (typeof name === "string" && isMutator(kind, name)) return MethodKind.Mutator;
    const isUnknown = kind === Kind.Foreign && !(name in Object.prototype);
    return isUnknown ? MethodKind.Hidden : MethodKind.Query;
  }
  return acceptsView(raw, kind) && !ignoresThis(method) ? MethodKind.Open : MethodKind.Hidden;
}

/** Calls a `Hidden` method on the raw object, once, and has what is derived from it rechecked. */
export function callHidden({ raw }: Tracker, method: AnyFunction, given: unknown[]): unknown {
  const args = given.map(prepare);
  const guard = currentGuard();
  if (guard !== undefined) {
    // The guarded call around this one decides what becomes of it.
    guard.onHiddenCall(raw);
    return method.apply(raw, args);
  }
  return batch(() => {
    const report = expectChanges(raw);
    try {
      return method.apply(raw, args);
    } finally {
      reportWithoutLooping(raw, report);
    }
  });
}
