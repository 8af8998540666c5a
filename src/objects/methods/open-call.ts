// Running a user's code with views as its data.

import { batch } from "../../graph/queue.js";
import { graph } from "../../graph/state.js";
import { type AnyFunction, isObjectOrFunction, typeName } from "../../graph/values.js";
import { touch } from "../../graph/write.js";
import { trackContents } from "../tracking/contents.js";
import { index } from "../tracking/indexing.js";
import { objectsIn, unwrapAll } from "../tracking/raw.js";
import { takeIn } from "../tracking/survey.js";
import { type Tracker, registry, trackerOf } from "../tracking/tracker.js";
import { type OpenCall, currentCall, currentGuard, door } from "../writes/door.js";
import { prepare } from "../writes/prepare.js";
import { RawAccess } from "../writes/raw-access.js";
import { declarationTarget } from "./classify.js";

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
function applyOpen(raw: object, fn: AnyFunction, self: unknown, args: unknown[]): unknown {
  try {
    return fn.apply(self, args);
  } catch (error) {
    const { name, message } = Object(error) as Error;
    if (name !== "TypeError" || !NEEDS_THE_OBJECT.test(message) || /defineMethods/.test(message)) {
      throw error;
    }
    throw new TypeError(
      `${message}: ${typeName(raw)} got a view in place of an object; add defineMethods(` +
        `${declarationTarget(raw)}, { queries: "*", commands: [/* those that change it */] })`,
      { cause: error },
    );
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
  // Within another call, the data is in views already, and any other object is that call's own.
  if (currentCall() !== undefined) return applyOpen(tracker.raw, fn, self, args);
  const given = args.map(toArgument);
  const outer = door.call;
  const call: OpenCall = {
    run: graph.run,
    stored: undefined,
    handles: undefined,
    rawAccess: undefined,
  };
  return batch(() => {
    door.call = call;
    try {
      const result = applyOpen(tracker.raw, fn, self, given);
      // What it has stored is data now, and a change to it is a write.
      return call.stored?.has(result as object) ? views.toView(result) : result;
    } finally {
      door.call = outer;
      if (call.stored !== undefined) revisit(call.stored);
      call.rawAccess?.reportWithoutLooping();
    }
  });
}

function toArgument(arg: unknown): unknown {
  return isObjectOrFunction(arg) ? views.toView(prepare(arg)) : arg;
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
