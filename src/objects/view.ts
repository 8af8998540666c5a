// Views: proxies that are read and written like the objects behind them, and track per key.

import { batch } from "../graph/queue.js";
import {
  type AnyFunction,
  INSPECT,
  NODE,
  isFunction,
  isHandle,
  isObject,
  reject,
  typeName,
} from "../graph/values.js";
import { prepare } from "./edits.js";
import { Kind, ignoresThis, usesThis, isViewable } from "./kinds.js";
import { MethodKind, callHidden, classifyMethod } from "./methods.js";
import { runMutator } from "./mutators.js";
import { readEntry, readProperty, writeProperty } from "./properties.js";
import { toRaw, wrappedMethods } from "./raw.js";
import { ABSENT, fields, isCollection } from "./slots.js";
import { TRACKER, type Tracker, trackerOf } from "./tracker.js";

/**
 * The handler of a view, and its target too. The user's object cannot be the target: the language
 * would make a view of a frozen object hand out the raw objects in it.
 */
class ViewHandler implements ProxyHandler<object> {
  readonly tracker: Tracker;

  constructor(tracker: Tracker) {
    this.tracker = tracker;
  }

  get(_: object, key: PropertyKey): unknown {
    const { tracker } = this;
    if (typeof key === "symbol") {
      if (key === TRACKER) return tracker;
      if (key === NODE) return undefined;
    }
    const value = readProperty(tracker, key, viewOf);
    if (typeof value === "function") return methodOf(tracker, key, value);
    return isObject(value) ? toView(value, tracker) : value;
  }

  set(_: object, key: PropertyKey, value: unknown, receiver: object): boolean {
    // An object that inherits from a view keeps its writes to itself.
    if (receiver !== this.tracker.view) return Reflect.set({}, key, value, receiver);
    writeProperty(this.tracker, key, value, viewOf);
    return true;
  }

  deleteProperty(_: object, key: PropertyKey): boolean {
    writeProperty(this.tracker, key, ABSENT, viewOf);
    return true;
  }

  defineProperty(_: object, key: PropertyKey, descriptor: PropertyDescriptor): boolean {
    const { writable, enumerable, configurable } = descriptor;
    if (!writable || !enumerable || !configurable) refuseOnView("define a special property");
    writeProperty(this.tracker, key, descriptor.value, viewOf);
    return true;
  }

  has(_: object, key: PropertyKey): boolean {
    this.tracker.trackSlot(fields, key);
    return key in this.tracker.raw;
  }

  ownKeys(): (string | symbol)[] {
    this.tracker.track("shape");
    return Reflect.ownKeys(this.tracker.raw);
  }

  /** `Object.keys` asks for every descriptor, so this depends on the keys and not on the value. */
  getOwnPropertyDescriptor(_: object, key: PropertyKey): PropertyDescriptor | undefined {
    const { tracker } = this;
    tracker.track("shape");
    const descriptor = Object.getOwnPropertyDescriptor(tracker.raw, key);
    if (descriptor === undefined) return undefined;
    // A descriptor must agree with the target, whose only fixed property is an array's length.
    if (key === "length" && tracker.kind === Kind.Array) return { ...descriptor, writable: true };
    return { ...descriptor, configurable: true };
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.tracker.raw) as object | null;
  }

  setPrototypeOf(): never {
    return refuseOnView("change the prototype");
  }

  preventExtensions(): never {
    return refuseOnView("freeze or seal the object");
  }

  [INSPECT](): object {
    return inspectView(this);
  }
}

/** The target for a view of an array, which makes `Array.isArray` true of the view. */
class ArrayTarget extends Array<never> {
  tracker: Tracker | undefined = undefined;

  [INSPECT](): object {
    return inspectView(this);
  }
}

/** Runtimes find the hook on the target, and call it on the view (Node, Deno) or the target (Bun). */
function inspectView(self: { tracker: Tracker | undefined }): object {
  return toRaw(self) === self ? self.tracker!.raw : toRaw(self);
}

function refuseOnView(action: string): never {
  throw new TypeError(`Cannot ${action} through a reactive view; use toRaw()`);
}

export function viewOf(tracker: Tracker): object {
  if (tracker.view === undefined) {
    const handler = new ViewHandler(tracker);
    const target =
      tracker.kind === Kind.Array ? Object.assign(new ArrayTarget(), { tracker }) : handler;
    tracker.view = new Proxy(target, handler);
  }
  return tracker.view;
}

/** The view of `value` if it can have one, else `value`. */
export function toView(value: unknown, parent?: Tracker): unknown {
  if (!isObject(value) || isHandle(value)) return value;
  const tracker = trackerOf(toRaw(value));
  if (parent !== undefined) tracker.enter(parent);
  return isViewable(tracker.kind) ? viewOf(tracker) : tracker.raw;
}

const wrappers = new WeakMap<AnyFunction, AnyFunction>();

/** What a view gives for a function. Classes and stored callbacks are data, and stay as they are. */
function methodOf({ raw }: Tracker, key: PropertyKey, method: unknown): unknown {
  if (!isFunction(method) || key === "constructor") return method;
  if (Object.hasOwn(raw, key) && (Array.isArray(raw) || !usesThis(method))) return method;
  let wrapper = wrappers.get(method);
  if (wrapper === undefined) {
    // A function that captures `this` may be passed around alone, and still change its object.
    const home = ignoresThis(method) ? raw : undefined;
    wrapper = function (this: unknown, ...args: unknown[]): unknown {
      const target = toRaw(this) === this ? home : toRaw(this);
      if (!isObject(target)) return method.apply(this, args);
      return callOnView(trackerOf(target), key, method, args);
    };
    wrappers.set(method, wrapper);
    wrappedMethods.set(wrapper, method);
  }
  return wrapper;
}

function callOnView(
  tracker: Tracker,
  key: PropertyKey,
  method: AnyFunction,
  args: unknown[],
): unknown {
  switch (classifyMethod(tracker, key, method)) {
    case MethodKind.Mutator:
      return mutateView(tracker, key as string, method, args);
    case MethodKind.Query:
      return queryView(tracker, key, method, args);
    case MethodKind.Reactive:
      return method.apply(tracker.raw, args);
    case MethodKind.Open:
      return batch(() => method.apply(viewOf(tracker), toViews(args)));
    case MethodKind.Hidden: {
      const result = callHidden(tracker, method, args);
      // A call that gives nothing back was made for its effect, and is no reason to run again.
      if (result !== undefined && result !== tracker.raw) tracker.track("contents");
      return toView(result);
    }
  }
}

/** Arguments as a user's method gets them: views, so that they are identical to what `this` holds. */
export function toViews(args: unknown[]): unknown[] {
  return args.map((argument) => toView(prepare(argument)));
}

function mutateView(tracker: Tracker, name: string, method: AnyFunction, args: unknown[]): unknown {
  const [compare] = args;
  if (name === "sort" && isFunction(compare)) {
    args = [(a: unknown, b: unknown): unknown => compare(toView(a), toView(b))];
  }
  const result = runMutator(tracker, name, method, args);
  if (name === "splice") return toViews(result as unknown[]);
  return toView(result);
}

function queryView(
  tracker: Tracker,
  key: PropertyKey,
  method: AnyFunction,
  args: unknown[],
): unknown {
  const { raw, kind } = tracker;
  if (kind === Kind.Record) return method.apply(viewOf(tracker), args);
  if (kind === Kind.Array) {
    if (key !== "at") tracker.track("elements");
    const searches = key === "includes" || key === "indexOf" || key === "lastIndexOf";
    return searches ? method.apply(raw, args.map(toRaw)) : method.apply(viewOf(tracker), args);
  }
  if (isCollection(raw)) return queryCollection(tracker, key, method, args);
  tracker.track("contents");
  const result = method.apply(raw, args.map(toRaw));
  if (raw instanceof Date && key === Symbol.toPrimitive && args[0] === "default") {
    // `new Date(view)` parses this text, and would lose the milliseconds without them in it.
    const fraction = String(1000 + raw.getMilliseconds()).replace("1", ".");
    return fraction === ".000" ? result : (result as string).replace(" GMT", `${fraction} GMT`);
  }
  return result;
}

function queryCollection(
  tracker: Tracker,
  key: PropertyKey,
  method: AnyFunction,
  args: unknown[],
): unknown {
  const { raw, kind } = tracker;
  const wrap = (value: unknown): unknown => toView(value, tracker);
  if (key === "get" || key === "has") {
    const value = readEntry(tracker, args[0]);
    return key === "has" ? value !== ABSENT : value === ABSENT ? undefined : wrap(value);
  }
  const yieldsKeys = kind === Kind.Map && key === "keys";
  tracker.track(yieldsKeys ? "shape" : "elements");
  if (key === "forEach") {
    const [visit, self] = args as [AnyFunction, unknown];
    return method.call(raw, (value: unknown, name: unknown) =>
      visit.call(self, wrap(value), wrap(name), viewOf(tracker)),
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

export function* mapIterator<T>(items: Iterable<T>, map: (item: T) => unknown): Generator<unknown> {
  for (const item of items) yield map(item);
}

/**
 * A view of an object, array, Map or Set that is read and written as usual, and tracks per key. The
 * object itself is changed, and handles on it see the same changes.
 *
 * @example
 * const todo = reactive({ title: "Write", done: false });
 * effect(() => console.log(todo.done)); // logs false
 * todo.done = true; // logs true
 */
export function reactive<T extends object>(object: T): T {
  if (isHandle(object)) {
    throw new TypeError(
      `reactive() takes a plain object, got a ${typeName(object)}; pass its .value`,
    );
  }
  if (!isObject(object)) reject("reactive's argument", "an object", object);
  return toView(object) as T;
}
