// Running a user's method of which nothing is known: with views if it takes them, else raw.

import { batch } from "../../graph/queue.js";
import { graph } from "../../graph/state.js";
import {
  type AnyFunction,
  isFunction,
  isGenerator,
  isGeneratorFunction,
  isPromise,
} from "../../graph/values.js";
import { Trait, hasTrait } from "../source.js";
import { unwrap } from "../tracking/raw.js";
import { type Tracker, existingTracker } from "../tracking/tracker.js";
import { currentCall, currentGuard } from "../writes/door.js";
import { RawAccess, changeRaw, rescan } from "../writes/raw-access.js";
import { type Method, MethodKind } from "./classify.js";
import { runOpen } from "./open-call.js";
import { runTracked } from "./tracked-call.js";

/** Calls `fn` on the raw object. What it goes on doing after it has returned is reported then. */
export function applyRaw(raw: object, fn: AnyFunction, args: unknown[], writes: boolean): unknown {
  const result = fn.apply(raw, args);
  if (isPromise(result)) {
    const exposed = [
      raw,
      ...args.filter((arg): arg is object => existingTracker(arg) !== undefined),
    ];
    return result.finally(() => batch(() => exposed.forEach((object) => rescan(object))));
  }
  if (!writes) return result;
  const resuming =
    (rest: AnyFunction) =>
    (...given: unknown[]) =>
      changeRaw(raw, args, () => applyRaw(raw, rest, given, false));
  // Such as the function that ends a subscription.
  if (isFunction(result) && hasTrait(result, Trait.Arrow) && hasTrait(result, Trait.UsesThis))
    return new Proxy(result, { apply: (_, _self, given) => resuming(result)(...given) });
  for (const name of isGenerator(result) ? ["next", "return", "throw"] : []) {
    const value = resuming((Reflect.get(result!, name) as AnyFunction).bind(result));
    Reflect.defineProperty(result!, name, { value, configurable: true, writable: true });
  }
  return result;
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
  const [guard, writes] = [currentGuard(), hasTrait(fn, Trait.Writes)];
  if (guard !== undefined) {
    // The guarded call around this one decides what becomes of it.
    guard.onHiddenCall();
    guard.onRawAccess(raw, args);
    // It also runs a generator to its end, unless that is async.
    return applyRaw(raw, fn, args, writes && !isGeneratorFunction(fn));
  }
  return batch(() => {
    const access = new RawAccess().add(raw, args);
    try {
      return applyRaw(raw, fn, args, writes);
    } finally {
      access.reportWithoutLooping();
    }
  });
}
