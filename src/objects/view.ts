// Views: proxies that are read and written like the objects behind them, and track per key.

import {
  INSPECT,
  NODE,
  isHandle,
  isObject,
  isObjectOrFunction,
  reject,
  typeName,
} from "../graph/values.js";
import { indexOnPath } from "./contents.js";
import { currentCall } from "./door.js";
import { Kind, isConstant, isViewable, peersIntoOthers } from "./kinds.js";
import { suspect } from "./open-call.js";
import { readProperty, writeProperty } from "./properties.js";
import { toRaw, viewsInUse } from "./raw.js";
import { ABSENT, fields } from "./slots.js";
import { TRACKER, type Tracker, existingTracker, trackerOf } from "./tracker.js";
import { type Views, methodOf } from "./view-methods.js";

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
    if (!isObjectOrFunction(value)) return value;
    const known = existingTracker(value);
    if (
      known?.kind === Kind.Record &&
      known.view !== undefined &&
      (known.isIndexed || !tracker.isIndexed)
    )
      return known.view;
    if (isHandle(value)) return (currentCall()?.handles.add(value), value);
    if (!isObject(value)) return methodOf(tracker, key, value, views);
    // What a getter has just made is no part of the data, and changing it is no write.
    const isTemporary =
      !known && tracker.kind === Kind.Record && fields.get(tracker.raw, key) !== value;
    if (isTemporary) return value;
    indexOnPath(tracker, toRaw(value));
    return toView(value);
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
export function toView(value: unknown): unknown {
  if (!isObject(value) || isHandle(value)) return value;
  const tracker = trackerOf(toRaw(value));
  const { raw, kind } = tracker;
  if (kind === Kind.Private) {
    // Such a class would fail on a view: `other.#cents` cannot be trapped.
    const call = currentCall();
    if (call !== undefined && peersIntoOthers(raw)) return (suspect(call, raw), raw);
  }
  return tracker.view ?? (isViewable(kind) && !isConstant(raw, kind) ? viewOf(tracker) : raw);
}

export const views: Views = { viewOf, toView };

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
  viewsInUse.byUsers = true;
  const tracker = trackerOf(toRaw(object));
  return (isViewable(tracker.kind) ? viewOf(tracker) : tracker.raw) as T;
}
