// Running a user's code with views as its data, so that its reads and writes are seen.

import { batch } from "../../graph/queue.js";
import { graph } from "../../graph/state.js";
import {
  type AnyFunction,
  isFunction,
  isObjectOrFunction,
  isPromise,
  isTypedArray,
  typeName,
} from "../../graph/values.js";
import { contains } from "../slots.js";
import { isReactive } from "../tracking/raw.js";
import { type Tracker, registry } from "../tracking/tracker.js";
import { asArgument } from "../writes/prepare.js";
import { rescan } from "../writes/raw-access.js";
import { Snapshots } from "../writes/snapshots.js";
import { adviceForClass } from "./advice.js";
import { Frame, currentFrame } from "./frame.js";
import { isMadeBy } from "./profile.js";

interface Views {
  viewOf(tracker: Tracker): object;
  /** The view of `value` if it can have one, else `value`. */
  toView(value: unknown): unknown;
}

/** The makers of views. A view runs methods, and a method runs on views, so they come from above. */
export const views = {} as Views;

/** What engines and the helpers of compilers say when a view stands where its object must. */
const NEEDS_THE_OBJECT =
  /private (member|field|element|method)|receiver must be|(incompatible|invalid) receiver|illegal invocation/i;

/** Code to run on views, and how to run it on the raw object if it turns out to need that. */
export interface Code {
  readonly fn: AnyFunction;
  readonly args: unknown[];
  /** An object that inherits from the view, and is `this` in its place. */
  readonly heir?: unknown;
  retry?(): unknown;
}

/**
 * Calls a method, getter or setter with views as `this` and as arguments, so that they can
 * be compared. Without a `frame` of its own it is part of the running call, if that has views.
 */
export function runOnViews(
  tracker: Tracker,
  code: Code,
  frame?: Frame,
  inDoubt?: boolean,
): unknown {
  const outer = currentFrame();
  const isInner = outer?.host !== undefined;
  if (isInner && frame === undefined)
    return handBack(outer, apply(outer, tracker, code, true), code.args);
  const own = frame ?? new Frame(tracker.raw);
  const result = own.execute(() => apply(own, tracker, code, isInner), true, inDoubt);
  return followLater(own, code.fn, handBack(own, result, isInner ? code.args : []));
}

function apply(frame: Frame, tracker: Tracker, code: Code, isInner: boolean): unknown {
  const { raw } = tracker;
  const { fn, args, heir } = code;
  const { code: outer, hiddenCalls } = frame;
  const { clock } = graph;
  frame.code = fn;
  try {
    const view = views.viewOf(tracker);
    const self = heir && heir !== view ? heir : tracker.isLentTo ? views.toView(view) : view;
    // Within another call, the data is in views already, and any other object is that call's own.
    return fn.apply(self, args.map(isInner ? inCall : toArgument));
  } catch (error) {
    const { name, message } = Object(error) as Error;
    if (
      name !== "TypeError" ||
      !NEEDS_THE_OBJECT.test(message) ||
      message.includes("defineMethods")
    )
      throw error;
    const isUntouched = graph.clock === clock && frame.hiddenCalls === hiddenCalls;
    if (code.retry && isUntouched && !frame.host!.lent?.outdated().length) return code.retry();
    throw new TypeError(
      `${message}: ${typeName(raw)} got a view in place of an object; ${adviceForClass(raw)}`,
      { cause: error },
    );
  } finally {
    frame.code = outer;
  }
}

/** A view, or the constant behind it, as the code now running gets that. */
function inCall(value: unknown): unknown {
  return isReactive(value) ? views.toView(value) : value;
}

function toArgument(arg: unknown): unknown {
  if (!isObjectOrFunction(arg)) return arg;
  // Native functions take no view of bytes, and bytes from outside have no readers.
  if (isTypedArray(arg) && !registry.has(arg)) return currentFrame()!.lend(arg);
  return views.toView(asArgument(arg));
}

/** What code has stored or was lent is data, so its caller gets a view, unless that gave the object. */
function handBack({ host }: Frame, result: unknown, args: unknown[]): unknown {
  const { stored, lent } = host!;
  const isData =
    stored?.has(result as object) || (lent?.has(result as object) && !isTypedArray(result));
  if (isData) return args.includes(result) ? result : views.toView(result);
  if (lent !== undefined && Array.isArray(result) && !isReactive(result))
    result.forEach((item, at) => lent.has(item) && Reflect.set(result, at, views.toView(item)));
  return result;
}

/**
 * A method may go on changing the objects that it has raw: until its promise settles, or in a function
 * that it gives. Gives `result`, or a stand-in that looks for such changes.
 */
export function followLater(
  { raw, stored, lent }: Frame,
  fn: AnyFunction,
  result: unknown,
): unknown {
  if (!stored?.size && lent === undefined) return result;
  const watch = (): (() => void) => {
    const before = new Snapshots();
    [...(stored ?? []), ...(lent?.keys() ?? [])].forEach((it) => before.take(it));
    return () => batch(() => before.outdated().forEach((it) => rescan(it.raw)));
  };
  // A promise that the object keeps, or that has fields, must stay the same.
  if (isPromise(result) && Object.keys(result).length === 0 && !contains(raw, result))
    return result.finally(watch());
  if (!isFunction(result) || !isMadeBy(fn, result) || contains(raw, result)) return result;
  const apply = (_: unknown, self: unknown, args: unknown[]): unknown => {
    const report = watch();
    try {
      return result.apply(self, args);
    } finally {
      report();
    }
  };
  return new Proxy(result, { apply });
}
