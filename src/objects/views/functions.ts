// The functions that a view gives: stand-ins that run a method for the view that it is called on.

import type { AnyFunction } from "../../graph/values.js";
import { warnIfForgotten } from "../calls/advice.js";
import { Frame, currentFrame } from "../calls/frame.js";
import { followLater, views } from "../calls/on-views.js";
import { Role } from "../calls/plan.js";
import {
  type Profile,
  Way,
  ignoresThis,
  isClass,
  isClosureOf,
  isHandlerOf,
  isMethodField,
  profileOf,
  seemsToAct,
  usesThis,
} from "../calls/profile.js";
import { asViewResult, runMethod } from "../calls/run.js";
import { declaredAs, statefulFunctions } from "../declarations.js";
import { foundBehind } from "../tracking/indexing.js";
import { toRaw, wrappedFunctions } from "../tracking/raw.js";
import { type Tracker, trackerOf } from "../tracking/tracker.js";
import { mutateOnView, queryOnView } from "./built-ins.js";

/** By name, since one function may be a query under one name and a command under another. */
const standIns = new WeakMap<AnyFunction, Map<PropertyKey, AnyFunction>>();

/** A Proxy, so that the function keeps its properties and can be used with `new`. */
function standInFor(fn: AnyFunction, key: PropertyKey, home: object | undefined): AnyFunction {
  const standIn = new Proxy(fn, {
    apply(_, self: unknown, args: unknown[]) {
      const raw = toRaw(self);
      const target = raw === self ? home : (raw as object);
      if (target === undefined) return fn.apply(self, args);
      const profile = profileOf(target, key, fn);
      if (!profile.mayCapture) return callOnView(trackerOf(target), profile, args);
      // It is called as it stands, though it may reach its object by another name than `this`.
      const frame = new Frame(target, profile);
      const call = (): unknown => (frame.lend(target, seemsToAct(fn)), fn.apply(self, args));
      return followLater(frame, fn, frame.execute(call, false));
    },
    construct: (_, args, type) => Reflect.construct(fn, args, type === standIn ? fn : type),
  }) as AnyFunction;
  wrappedFunctions.set(standIn, fn);
  return standIn;
}

/**
 * For a function that a method has found in its data. One that the class's constructor made, as in
 * `handlers = { add: () => this.count++ }`, has the raw object as its `this`.
 */
export function noteHandler(host: Frame, fn: AnyFunction): void {
  if (isHandlerOf(host.raw, fn)) host.lend(host.raw, seemsToAct(fn));
}

/** What a view gives for a function. Classes and stored callbacks are data, and stay as they are. */
export function functionAt(tracker: Tracker, key: PropertyKey, fn: AnyFunction): unknown {
  const { raw } = tracker;
  if (statefulFunctions.has(fn)) return views.viewOf(trackerOf(foundBehind(tracker, fn)));
  const known = standIns.get(fn)?.get(key);
  const isOwn = Object.hasOwn(raw, key);
  const host = isOwn ? currentFrame()?.host : undefined;
  if (host !== undefined && host.raw !== raw) noteHandler(host, fn);
  // A method may hand its own closure to others, who know it by its identity.
  if (host !== undefined && !usesThis(fn) && !declaredAs(raw, key)) {
    if (isClosureOf(raw, key, fn)) host.lend(raw, seemsToAct(fn));
    return fn;
  }
  if (isOwn ? !isMethodField(raw, key, fn) : !known && (key === "constructor" || isClass(fn)))
    return fn;
  if (known !== undefined) return known;
  // A function that captures its object may be passed around alone, and still change that.
  const standIn = standInFor(
    fn,
    key,
    ignoresThis(fn) || (isOwn && !usesThis(fn)) ? raw : undefined,
  );
  standIns.set(fn, (standIns.get(fn) ?? new Map()).set(key, standIn));
  return standIn;
}

export function callOnView(tracker: Tracker, profile: Profile, args: unknown[]): unknown {
  const { way, role } = profile;
  if (way === Way.BuiltIn)
    return (role === Role.Command ? mutateOnView : queryOnView)(tracker, profile, args);
  if (profile.isForgottenCommand && !currentFrame()) warnIfForgotten(tracker.raw, profile);
  const result = runMethod(tracker, profile, args);
  const isAsItIs = way === Way.Trusted ? role === Role.Arithmetic : way !== Way.Hidden;
  return isAsItIs ? result : asViewResult(tracker, profile, result);
}
