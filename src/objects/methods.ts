// Sorting methods by what calling them may do, and calling those whose effect cannot be seen.

import { batch } from "../graph/queue.js";
import type { AnyFunction } from "../graph/values.js";
import { currentGuard } from "./door.js";
import { prepare } from "./edits.js";
import { Kind, acceptsView, ignoresThis, isBuiltInMethod, isMutator } from "./kinds.js";
import { isCollection } from "./slots.js";
import { type Tracker, existingTracker } from "./tracker.js";
import { Suspects, rescan } from "./unseen.js";

export const enum MethodKind {
  /** A built-in that changes its object. */
  Mutator,
  /** A built-in that does not. */
  Query,
  /** The `forEach` of a container: it is called for what its callback does. */
  Visit,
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
    if (name === "forEach" && (kind === Kind.Array || isCollection(raw))) return MethodKind.Visit;
    const isUnknown = kind === Kind.Foreign && !(name in Object.prototype);
    return isUnknown ? MethodKind.Hidden : MethodKind.Query;
  }
  return acceptsView(raw, kind) && !ignoresThis(method) ? MethodKind.Open : MethodKind.Hidden;
}

/** Calls a `Hidden` method on the raw object, once, and has what is derived from it rechecked. */
export function callHidden({ raw }: Tracker, method: AnyFunction, given: unknown[]): unknown {
  const args = given.map(prepare);
  // It gets its arguments raw too, as in `account.transfer(other, 5)`.
  const exposed = [raw, ...args.filter((arg): arg is object => existingTracker(arg) !== undefined)];
  const apply = (): unknown => {
    const result = method.apply(raw, args);
    if (!(result instanceof Promise)) return result;
    // An async method goes on after it has returned.
    return result.finally(() => batch(() => exposed.forEach((object) => rescan(object))));
  };
  const guard = currentGuard();
  if (guard !== undefined) {
    // The guarded call around this one decides what becomes of it.
    exposed.forEach((object) => guard.onHiddenCall(object));
    return apply();
  }
  return batch(() => {
    const suspects = new Suspects();
    exposed.forEach((object) => suspects.add(object));
    try {
      return apply();
    } finally {
      suspects.reportWithoutLooping();
    }
  });
}
