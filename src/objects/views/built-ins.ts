// The built-in methods on a view. They run on the raw object, and its elements come out as views.

import { Flag } from "../../graph/flags.js";
import { graph } from "../../graph/state.js";
import { type AnyFunction, isFunction, isObject, isObjectOrFunction } from "../../graph/values.js";
import { Kind } from "../kinds.js";
import { currentFrame } from "../calls/frame.js";
import { mapIterator } from "../calls/iterators.js";
import { views } from "../calls/on-views.js";
import type { Profile } from "../calls/profile.js";
import { readEntry } from "../calls/properties.js";
import { runMethod } from "../calls/run.js";
import { ABSENT } from "../slots.js";
import { trackContents } from "../tracking/contents.js";
import { foundIn } from "../tracking/indexing.js";
import { toRaw } from "../tracking/raw.js";
import { type Tracker, trackerOf } from "../tracking/tracker.js";
import { givingValues } from "../writes/mutators.js";
import { makeSearchable } from "../writes/prepare.js";
import { shareBuffer } from "../writes/shared-buffers.js";

/** The view of what was read from the object of `tracker`. */
export function childView(tracker: Tracker, child: unknown): unknown {
  if (!isObjectOrFunction(child)) return child;
  if (tracker.place !== undefined) foundIn(tracker, child);
  return views.toView(child);
}

export function mutateOnView(tracker: Tracker, profile: Profile, args: unknown[]): unknown {
  const { toView } = views;
  const [compare] = args;
  const sorts = profile.name === "sort";
  if (sorts && isFunction(compare))
    args = [(a: unknown, b: unknown) => compare(toView(a), toView(b))];
  const result = runMethod(tracker, profile, args);
  // A mutator reads too. That matters to a computed, which is after a result.
  const { consumer } = graph;
  if (consumer !== undefined && (consumer.flags & Flag.Reaction) === 0) {
    if (sorts) trackContents(tracker.raw);
    else if (currentFrame()?.host !== undefined) tracker.track("elements");
  }
  return profile.name === "splice" ? (result as unknown[]).map(toView) : toView(result);
}

export function queryOnView(tracker: Tracker, profile: Profile, args: unknown[]): unknown {
  const { raw, kind } = tracker;
  const { fn, name } = profile;
  if (kind === Kind.Record) return fn.apply(views.viewOf(tracker), args);
  if (kind === Kind.Array) return queryArray(tracker, profile, args);
  if (kind <= Kind.Set) return queryCollection(tracker, profile, args);
  const result = fn.apply(trackContents(raw), args.map(toRaw));
  if (kind === Kind.Date && name === Symbol.toPrimitive && args[0] === "default") {
    // `new Date(view)` parses this text, and would lose the milliseconds without them in it.
    const fraction = String(1000 + (raw as Date).getMilliseconds()).replace("1", ".");
    return fraction === ".000" ? result : (result as string).replace(" GMT", `${fraction} GMT`);
  }
  return givesPart(tracker, name, result) ? childView(tracker, result) : result;
}

/** The built-in queries that give an element, and not a copy. */
export const FINDERS: ReadonlySet<unknown> = new Set(["get", "at", "find", "findLast"]);

/** Whether a built-in query has given a part of its object. It notes which. */
export function givesPart(tracker: Tracker, name: PropertyKey, result: unknown): boolean {
  return tracker.kind === Kind.TypedArray ? shareBuffer(tracker, result) : FINDERS.has(name);
}

/** The methods that take a predicate or a comparator. */
export const TESTS: ReadonlySet<unknown> = new Set(
  "filter find findLast findIndex findLastIndex some every toSorted".split(" "),
);

function queryArray(tracker: Tracker, { fn, name }: Profile, args: unknown[]): unknown {
  const raw = tracker.raw as unknown[];
  const view = views.viewOf(tracker);
  const wrap = (element: unknown): unknown => childView(tracker, element);
  if (name !== "at") tracker.track("elements");
  if (name === "includes" || name === "indexOf" || name === "lastIndexOf") {
    makeSearchable(tracker, args[0]);
    return fn.apply(raw, args.map(toRaw));
  }
  if (name === Symbol.iterator || name === "values") return mapIterator(fn.call(raw), wrap);
  const [given, second] = args;
  if (!isFunction(given)) return fn.apply(view, args);
  // Going through the view would cost two traps for each element.
  if (name === "reduce" && args.length > 1) {
    const step = (sum: unknown, element: unknown, at: number) =>
      given(sum, wrap(element), at, view);
    return fn.call(raw, step, second);
  }
  const isTest = TESTS.has(name);
  const callback = isTest ? givingValues(given) : given;
  if (isTest ? name === "toSorted" : name !== "map" && name !== "forEach") {
    return fn.apply(view, [callback, ...args.slice(1)]);
  }
  const result = fn.call(raw, (element: unknown, at: number) =>
    callback.call(second, wrap(element), at, view),
  );
  if (name === "filter") (result as unknown[]).forEach((kept, at, all) => (all[at] = wrap(kept)));
  return givesPart(tracker, name, result) ? wrap(result) : result;
}

function queryCollection(tracker: Tracker, { fn, name }: Profile, args: unknown[]): unknown {
  const { raw, kind } = tracker;
  const wrap = (value: unknown): unknown => childView(tracker, value);
  if (name === "get" || name === "has") {
    const value = readEntry(tracker, args[0]);
    return name === "has" ? value !== ABSENT : value === ABSENT ? undefined : views.toView(value);
  }
  tracker.track(kind === Kind.Map && name === "keys" ? "shape" : "elements");
  if (name === "forEach") {
    const [visit, self] = args as [AnyFunction, unknown];
    return fn.call(raw, (value: unknown, key: unknown) =>
      visit.call(self, wrap(value), wrap(key), views.viewOf(tracker)),
    );
  }
  const result = fn.apply(raw, args.map(trackedRaw));
  if (!isObject(result) || !("next" in result)) return result === raw ? tracker.view : result;
  const yieldsPairs = name === "entries" || (kind === Kind.Map && name === Symbol.iterator);
  return mapIterator(result, yieldsPairs ? (pair) => (pair as unknown[]).map(wrap) : wrap);
}

/** The raw form of another collection, as `union` and its kin take one. */
function trackedRaw(argument: unknown): unknown {
  const raw = toRaw(argument);
  if (raw !== argument && isObject(raw)) trackerOf(raw).track("elements");
  return raw;
}
