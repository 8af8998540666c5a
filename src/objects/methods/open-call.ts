// Running a user's code with views as its data.

import { batch } from "../../graph/queue.js";
import { graph } from "../../graph/state.js";
import {
  type AnyFunction,
  isAsyncFunction,
  isObjectOrFunction,
  isTypedArray,
  typeName,
} from "../../graph/values.js";
import { touch } from "../../graph/write.js";
import { Trait, constantsComparedIn, hasTrait } from "../source.js";
import { trackContents } from "../tracking/contents.js";
import { index } from "../tracking/indexing.js";
import { isReactive, objectsIn, unwrapAll } from "../tracking/raw.js";
import { takeIn } from "../tracking/survey.js";
import { type Tracker, registry, trackerOf } from "../tracking/tracker.js";
import { type OpenCall, currentCall, currentGuard, door } from "../writes/door.js";
import { prepare } from "../writes/prepare.js";
import { RawAccess, rescan } from "../writes/raw-access.js";
import { Snapshots } from "../writes/snapshots.js";
import { wholeDeclarationFor } from "./classify.js";
import { takeBack, warnOfComparison } from "./identity.js";

interface Views {
  viewOf(tracker: Tracker): object;
  /** The view of `value` if it can have one, else `value`. */
  toView(value: unknown): unknown;
}

/** The makers of views. They run methods in their turn, so they fill this in from above. */
export const views = {} as Views;

/** What engines and the helpers of compilers say when a view stands where its object must. */
const NEEDS_THE_OBJECT =
  /private (member|field|element|method)|receiver must be|(incompatible|invalid) receiver|illegal invocation/i;

/** Calls `fn`, the code of `raw`, and explains an error that a view has caused. */
function applyOpen(
  call: OpenCall,
  raw: object,
  fn: AnyFunction,
  self: unknown,
  args: unknown[],
): unknown {
  const { compared } = call;
  call.compared = constantsComparedIn(fn);
  try {
    if (call.compared === undefined) return fn.apply(self, args);
    const inCall = (value: unknown): unknown => (isReactive(value) ? views.toView(value) : value);
    return fn.apply(inCall(self), args.map(inCall));
  } catch (error) {
    const { name, message } = Object(error) as Error;
    if (name !== "TypeError" || !NEEDS_THE_OBJECT.test(message) || /defineMethods/.test(message)) {
      throw error;
    }
    throw new TypeError(
      `${message}: ${typeName(raw)} got a view in place of an object; add ${wholeDeclarationFor(raw)}`,
      { cause: error },
    );
  } finally {
    call.compared = compared;
  }
}

/**
 * Calls a method, getter or setter as one batch, with views as `this` and as arguments, so that
 * they can be compared. Calls that it makes in turn are part of the same open call.
 */
export function runOpen(
  tracker: Tracker,
  fn: AnyFunction,
  args: unknown[],
  self: unknown = views.viewOf(tracker),
): unknown {
  const { raw } = tracker;
  // Within another call, the data is in views already, and any other object is that call's own.
  const current = currentCall();
  if (current !== undefined)
    return handBack(current, applyOpen(current, raw, fn, self, args), args);
  const given = args.map((arg) => toArgument(arg, fn));
  const outer = door.call;
  const call: OpenCall = {
    run: graph.run,
    stored: undefined,
    handles: undefined,
    raw,
    lent: undefined,
    compared: undefined,
    rawAccess: undefined,
  };
  return batch(() => {
    let result: unknown;
    door.call = call;
    try {
      result = applyOpen(call, raw, fn, self, given);
    } finally {
      door.call = outer;
      if (call.stored !== undefined) revisit(call.stored);
      call.rawAccess?.reportWithoutLooping();
      if (call.lent !== undefined) takeBack(call);
    }
    if (call.stored?.size) {
      if (hasTrait(fn, Trait.SeeksOwnObject)) warnOfComparison(raw, "an object that it has stored");
      // The promise of any other function may be shared, or have fields.
      if (isAsyncFunction(fn)) return followToEnd(result as Promise<unknown>, call.stored);
    }
    return handBack(call, result, []);
  });
}

/** What code has stored is data now, so its caller gets a view, unless that gave the object. */
function handBack({ stored, lent }: OpenCall, result: unknown, args: unknown[]): unknown {
  const isData = stored?.has(result as object) || lent?.has(result as object);
  return isData && !args.includes(result) ? views.toView(result) : result;
}

function toArgument(arg: unknown, fn: AnyFunction): unknown {
  if (!isObjectOrFunction(arg)) return arg;
  // Native functions take no view of bytes, and bytes from outside have no readers.
  const staysRaw = isTypedArray(arg) && !registry.has(arg) && !hasTrait(fn, Trait.WritesElements);
  return staysRaw ? arg : views.toView(prepare(arg));
}

/** An async method may go on changing the raw form of what it has stored. That shows when it ends. */
function followToEnd(result: Promise<unknown>, stored: Set<object>): Promise<unknown> {
  const before = new Snapshots();
  stored.forEach((raw) => before.take(raw));
  const report = (): void => batch(() => before.outdated().forEach(({ raw }) => rescan(raw)));
  return result.finally(report);
}

/**
 * The code still has the raw form of what it stored, and may have gone on to fill it, as in
 * `(this.groups[key] ??= []).push(item)`.
 */
function revisit(stored: Set<object>): void {
  unwrapAll(stored);
  for (const raw of stored) {
    const tracker = registry.has(raw) ? trackerOf(raw) : undefined;
    const place = tracker?.place;
    if (place?.survey?.uses) takeIn(place.survey, objectsIn(raw));
    if (place?.isIndexed) index(place);
    tracker?.syncAllSlots();
    if (tracker?.shape !== undefined) touch(tracker.shape);
  }
}

/** Notes that the open call has the raw form of `raw`, and may change it unseen. */
export function handOverRaw(call: OpenCall, raw: object): void {
  const guard = currentGuard();
  if (guard !== undefined) {
    guard.onHiddenCall();
    return guard.onRawAccess(raw, []);
  }
  (call.rawAccess ??= new RawAccess()).add(raw);
  trackContents(raw);
}
