// Calling a method on a view.

import { forgetChangedReads } from "../graph/own-changes.js";
import { batch } from "../graph/queue.js";
import { graph } from "../graph/state.js";
import { type AnyFunction, isFunction, isObject } from "../graph/values.js";
import { indexOnPath, trackContents } from "./contents.js";
import { currentCall } from "./door.js";
import { prepare } from "./edits.js";
import { Kind, ignoresThis, usesThis } from "./kinds.js";
import { MethodKind, callHidden, classifyMethod } from "./methods.js";
import { runMutator } from "./mutators.js";
import { runOpenCall } from "./open-call.js";
import { type ViewOf, foundIn, readEntry } from "./properties.js";
import { makeSearchable, toRaw, wrappedMethods } from "./raw.js";
import { ABSENT, isCollection } from "./slots.js";
import { type Tracker, trackerOf } from "./tracker.js";

/** The makers of views, passed in because they need this file in their turn. */
export interface Views {
  readonly viewOf: ViewOf;
  readonly toView: (value: unknown) => unknown;
}

/** A method, and the object whose view it was called on. */
export interface ViewCall {
  readonly tracker: Tracker;
  readonly key: PropertyKey;
  readonly method: AnyFunction;
  readonly views: Views;
}

const wrappers = new WeakMap<AnyFunction, AnyFunction>();

/** What a view gives for a function. Classes and stored callbacks are data, and stay as they are. */
export function methodOf(
  { raw }: Tracker,
  key: PropertyKey,
  method: unknown,
  views: Views,
): unknown {
  if (!isFunction(method) || key === "constructor") return method;
  if (Object.hasOwn(raw, key) && (Array.isArray(raw) || !usesThis(method))) return method;
  let wrapper = wrappers.get(method);
  if (wrapper === undefined) {
    // A function that captures `this` may be passed around alone, and still change its object.
    const home = ignoresThis(method) ? raw : undefined;
    wrapper = function (this: unknown, ...args: unknown[]): unknown {
      const target = toRaw(this) === this ? home : toRaw(this);
      if (!isObject(target)) return method.apply(this, args);
      return callOnView({ tracker: trackerOf(target), key, method, views }, args);
    };
    wrappers.set(method, wrapper);
    wrappedMethods.set(wrapper, method);
  }
  return wrapper;
}

export function callOnView(call: ViewCall, args: unknown[]): unknown {
  const { tracker, key, method, views } = call;
  switch (classifyMethod(tracker, key, method)) {
    case MethodKind.Mutator:
      return mutate(call, args);
    case MethodKind.Query:
    case MethodKind.Visit:
      return query(call, args);
    case MethodKind.Reactive:
      return method.apply(tracker.raw, args);
    case MethodKind.Open:
      return callOpen(call, args);
    case MethodKind.Hidden: {
      const result = callHidden(tracker, method, args);
      // A call that gives nothing back yet was made for its effect, and is no reason to run again.
      const isAnswer =
        result !== undefined && result !== tracker.raw && !(result instanceof Promise);
      if (isAnswer) trackContents(tracker.raw);
      return views.toView(foundIn(tracker, result));
    }
  }
}

/** Calls a user's method with views as `this` and as arguments, so that they can be compared. */
export function callOpen({ tracker, method, views }: ViewCall, args: unknown[]): unknown {
  const self = views.viewOf(tracker);
  // Within another call, the data is in views already, and any other object is that call's own.
  if (currentCall() !== undefined) return method.apply(self, args);
  const { consumer, clock } = graph;
  const start = consumer?.cursor;
  return batch(() => {
    try {
      return runOpenCall(() =>
        method.apply(
          self,
          args.map((arg) => views.toView(prepare(arg))),
        ),
      );
    } finally {
      // An effect that calls `add() { this.count++ }` must not come to depend on the count.
      if (consumer !== undefined && graph.clock !== clock) forgetChangedReads(consumer, start);
    }
  });
}

function mutate({ tracker, key, method, views: { toView } }: ViewCall, args: unknown[]): unknown {
  const [compare] = args;
  if (key === "sort" && isFunction(compare)) {
    args = [(a: unknown, b: unknown): unknown => compare(toView(a), toView(b))];
  }
  const result = runMutator(tracker, key as string, method, args);
  return key === "splice" ? (result as unknown[]).map(toView) : toView(result);
}

function query(call: ViewCall, args: unknown[]): unknown {
  const { tracker, key, method, views } = call;
  const { raw, kind } = tracker;
  if (kind === Kind.Record) return method.apply(views.viewOf(tracker), args);
  if (kind === Kind.Array) {
    if (key !== "at") tracker.track("elements");
    const searches = key === "includes" || key === "indexOf" || key === "lastIndexOf";
    if (searches) makeSearchable(tracker, args[0]);
    return searches
      ? method.apply(raw, args.map(toRaw))
      : method.apply(views.viewOf(tracker), args);
  }
  if (isCollection(raw)) return queryCollection(call, args);
  const result = method.apply(trackContents(raw), args.map(toRaw));
  if (raw instanceof Date && key === Symbol.toPrimitive && args[0] === "default") {
    // `new Date(view)` parses this text, and would lose the milliseconds without them in it.
    const fraction = String(1000 + raw.getMilliseconds()).replace("1", ".");
    return fraction === ".000" ? result : (result as string).replace(" GMT", `${fraction} GMT`);
  }
  return result;
}

function queryCollection({ tracker, key, method, views }: ViewCall, args: unknown[]): unknown {
  const { raw, kind } = tracker;
  const wrap = (value: unknown): unknown => {
    if (isObject(value)) indexOnPath(tracker, value);
    return views.toView(foundIn(tracker, value));
  };
  if (key === "get" || key === "has") {
    const value = readEntry(tracker, args[0]);
    return key === "has" ? value !== ABSENT : value === ABSENT ? undefined : wrap(value);
  }
  const yieldsKeys = kind === Kind.Map && key === "keys";
  tracker.track(yieldsKeys ? "shape" : "elements");
  if (key === "forEach") {
    const [visit, self] = args as [AnyFunction, unknown];
    return method.call(raw, (value: unknown, name: unknown) =>
      visit.call(self, wrap(value), wrap(name), views.viewOf(tracker)),
    );
  }
  const result = method.apply(
    raw,
    args.map((arg) => trackedRaw(arg)),
  );
  if (!isObject(result) || !("next" in result)) return result;
  const yieldsPairs = key === "entries" || (kind === Kind.Map && key === Symbol.iterator);
  return mapIterator(
    result as IterableIterator<unknown[]>,
    yieldsPairs ? (pair) => pair.map(wrap) : wrap,
  );
}

/** The raw form of another collection, as `union` and its kin take one. */
function trackedRaw(argument: unknown): unknown {
  const raw = toRaw(argument);
  if (raw !== argument && isObject(raw)) trackerOf(raw).track("elements");
  return raw;
}

function* mapIterator<T>(items: Iterable<T>, map: (item: T) => unknown): Generator<unknown> {
  for (const item of items) yield map(item);
}
