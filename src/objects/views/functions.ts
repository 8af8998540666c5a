// The functions that a view gives: stand-ins that run a method for the view that it is called on.

import { type AnyFunction, isIterator, isPromise } from "../../graph/values.js";
import { statefulFunctions } from "../kinds.js";
import {
  Hint,
  type Method,
  MethodKind,
  canAnswer,
  isAnswer,
  isMethodField,
  methodOf,
} from "../methods/classify.js";
import { handOverRaw, views } from "../methods/open-call.js";
import { runMethod } from "../methods/run.js";
import { Trait, hasTrait, isClassSyntax, isWrittenIn } from "../source.js";
import { trackContents } from "../tracking/contents.js";
import { foundBehind } from "../tracking/indexing.js";
import { toRaw, wrappedFunctions } from "../tracking/raw.js";
import { type Tracker, trackerOf } from "../tracking/tracker.js";
import { type OpenCall, currentCall } from "../writes/door.js";
import { storedCallbacks } from "../writes/prepare.js";
import { mapIterator, mutateOnView, queryOnView } from "./built-ins.js";

/** By name, since one function may be a query under one name and a command under another. */
type StandIns = Map<PropertyKey, AnyFunction>;

const standIns = new WeakMap<AnyFunction, StandIns>();

/** A Proxy, so that the function keeps its properties and can be used with `new`. */
function standInFor(fn: AnyFunction, key: PropertyKey, home: object | undefined): AnyFunction {
  const standIn = new Proxy(fn, {
    apply(_, self: unknown, args: unknown[]) {
      const raw = toRaw(self);
      const target = raw === self ? home : (raw as object);
      if (target === undefined) return fn.apply(self, args);
      return callOnView(trackerOf(target), methodOf(target, key, fn), args);
    },
    construct: (_, args, type) => Reflect.construct(fn, args, type === standIn ? fn : type),
  }) as AnyFunction;
  wrappedFunctions.set(standIn, fn);
  return standIn;
}

/**
 * For a function that an open call has found in its data. One that the class's constructor made, as
 * in `handlers = { add: () => this.count++ }`, has the raw object as its `this`.
 */
export function noteHandler(call: OpenCall, fn: AnyFunction): void {
  if (!hasTrait(fn, Trait.Arrow) || !hasTrait(fn, Trait.Writes) || storedCallbacks.has(fn)) return;
  if (isWrittenIn(call.raw, fn)) handOverRaw(call, call.raw);
}

/** What a view gives for a function. Classes and stored callbacks are data, and stay as they are. */
export function functionAt(tracker: Tracker, key: PropertyKey, fn: AnyFunction): unknown {
  const { raw } = tracker;
  if (statefulFunctions.has(fn)) return views.viewOf(trackerOf(foundBehind(tracker, fn)));
  const known = standIns.get(fn)?.get(key);
  const call = currentCall();
  if (call !== undefined && call.raw !== raw) noteHandler(call, fn);
  if (
    Object.hasOwn(raw, key)
      ? key === "constructor" || !isMethodField(raw, key, fn)
      : !known && isClassAt(key, fn)
  ) {
    return fn;
  }
  if (known !== undefined) return known;
  // A function that captures `this` may be passed around alone, and still change its object.
  const standIn = standInFor(fn, key, hasTrait(fn, Trait.IgnoresThis) ? raw : undefined);
  standIns.set(fn, (standIns.get(fn) ?? new Map()).set(key, standIn));
  return standIn;
}

function isClassAt(key: PropertyKey, fn: AnyFunction): boolean {
  return key === "constructor" || isClassSyntax(fn);
}

export function callOnView(tracker: Tracker, method: Method, args: unknown[]): unknown {
  const { raw } = tracker;
  const { kind } = method;
  if (kind <= MethodKind.Visit) return queryOnView(tracker, method, args);
  if (kind === MethodKind.Mutator) return mutateOnView(tracker, method, args);
  const result = runMethod(tracker, method, args);
  if (kind === MethodKind.Open || kind === MethodKind.Reactive) return result;
  if (kind === MethodKind.Query && method.hint === Hint.Arithmetic) return result;
  // A method that never gives anything was called for its effect, and is no reason to run again.
  const answers = result === undefined ? canAnswer(raw, method) : isAnswer(result, raw);
  if (kind === MethodKind.Hidden && answers) trackContents(raw);
  const wrap = (value: unknown): unknown =>
    views.toView(tracker.place?.hidesChildren ? foundBehind(tracker, value) : value);
  if (isPromise(result) && kind !== MethodKind.Query) return result.then(wrap);
  return result !== raw && isIterator(result) && Object.isExtensible(result)
    ? mapIterator(result, wrap)
    : wrap(result);
}
