// Views: proxies that are read and written like the objects behind them, and track per key.

import { copies, warnIfOtherCopyReads } from "../../graph/copies.js";
import { graph } from "../../graph/state.js";
import {
  type AnyFunction,
  INSPECT,
  NODE,
  isFunction,
  isHandle,
  isObject,
  isObjectOrFunction,
  isPlainObject,
  reject,
  typeName,
} from "../../graph/values.js";
import { currentFrame } from "../calls/frame.js";
import { views } from "../calls/on-views.js";
import { boundToViews, profileOf } from "../calls/profile.js";
import { defineProperty, readBeyondFields, readField, writeProperty } from "../calls/properties.js";
import { Kind, isConstant, isData, isViewable, readsPeers } from "../kinds.js";
import { currentHost } from "../running.js";
import { ABSENT, fields } from "../slots.js";
import { trackContents } from "../tracking/contents.js";
import { toRaw, viewCount, wrappedFunctions } from "../tracking/raw.js";
import { type Tracker, existingTracker, registry, trackerOf } from "../tracking/tracker.js";
import { childView } from "./built-ins.js";
import { lendingOf } from "./constants.js";
import { callOnView, functionAt, noteHandler } from "./functions.js";

/**
 * The handler of a view, and its target too. The user's object cannot be the target: the language
 * would make a view of a frozen object hand out the raw objects in it.
 */
class ViewHandler implements ProxyHandler<object> {
  readonly tracker: Tracker;

  constructor(tracker: Tracker) {
    this.tracker = tracker;
    // Engines search for a trap at each use, and find an own property sooner.
    this.get = ViewHandler.prototype.get;
    this.set = ViewHandler.prototype.set;
  }

  get(_: object, key: PropertyKey, receiver: unknown): unknown {
    const { tracker } = this;
    if (typeof key === "symbol") {
      if (key === NODE) return tracker;
      // A Date is known by its internal slot, which a Proxy lacks.
      if (key === Symbol.toStringTag && tracker.kind === Kind.Date) return "Date";
    }
    let value = readField(tracker, key);
    if (value === ABSENT) {
      value = readBeyondFields(tracker, key, receiver);
      // What a getter has just made is no part of the data, and changing it is no write.
      if (isObject(value) && !registry.has(value) && !isHandle(value)) return value;
    }
    if (graph.consumer === undefined && copies.length > 1) warnIfOtherCopyReads();
    if (typeof value === "function" && !isHandle(value))
      return functionAt(tracker, key, value as AnyFunction);
    return childView(tracker, value);
  }

  set(_: object, key: PropertyKey, value: unknown, receiver: object): boolean {
    const { tracker } = this;
    // An heir of the view keeps its writes to itself. A Proxy around it comes back to define them.
    if (receiver !== tracker.view) return Reflect.set(tracker.raw, key, value, receiver);
    writeProperty(tracker, key, value);
    return true;
  }

  /** Only the view of a function can be called. */
  apply(_: object, self: unknown, args: unknown[]): unknown {
    const fn = this.tracker.raw as AnyFunction;
    const owner = isObject(self) ? toRaw(self) : fn;
    return callOnView(trackerOf(owner), profileOf(owner, "()", fn), args);
  }

  deleteProperty(_: object, key: PropertyKey): boolean {
    writeProperty(this.tracker, key, ABSENT);
    return true;
  }

  defineProperty(_: object, key: PropertyKey, descriptor: PropertyDescriptor): boolean {
    // The language lets a Proxy fix a property only if its target has it.
    if (descriptor.configurable === false) refuseOnView("define a fixed property");
    if ((descriptor.get ?? descriptor.set) && !currentHost()) refuseOnView("define an accessor");
    // A getter that binds a method on first use, and keeps it, binds it to this view.
    if (currentHost() && isFunction(descriptor.value)) boundToViews.add(descriptor.value);
    defineProperty(this.tracker, key, descriptor);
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

  getOwnPropertyDescriptor(_: object, key: PropertyKey): PropertyDescriptor | undefined {
    const { tracker } = this;
    // `Object.keys` asks for every descriptor, and must not come to depend on the values.
    if (tracker.shape?.trackedIn !== graph.run) tracker.trackSlot(fields, key);
    const descriptor = Object.getOwnPropertyDescriptor(tracker.raw, key);
    if (descriptor === undefined) return undefined;
    if (isObject(descriptor.value)) descriptor.value = childView(tracker, descriptor.value);
    // A descriptor must agree with the target, whose only fixed property is an array's length.
    if (key === "length" && tracker.kind === Kind.Array) descriptor.writable = true;
    else descriptor.configurable = true;
    return descriptor;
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
  constructor(readonly tracker: Tracker) {
    super();
  }

  [INSPECT](): object {
    return inspectView(this);
  }
}

/** Runtimes find the hook on the target, and call it on the view (Node, Deno) or the target (Bun). */
function inspectView(self: { tracker: Tracker }): object {
  return toRaw(self) === self ? self.tracker.raw : toRaw(self);
}

function refuseOnView(action: string): never {
  throw new TypeError(`Cannot ${action} through a reactive view; use toRaw()`);
}

function viewOf(tracker: Tracker): object {
  if (tracker.view === undefined) {
    const { raw } = tracker;
    viewCount.made++;
    if (!isPlainObject(raw)) tracker.isLentTo = lendingOf(tracker);
    const handler = new ViewHandler(tracker);
    let target: object = handler;
    if (tracker.kind === Kind.Array) target = new ArrayTarget(tracker);
    else if (typeof raw === "function") target = raw.bind(undefined) as object;
    tracker.view = new Proxy(target, handler);
    if (typeof raw === "function") wrappedFunctions.set(tracker.view, raw);
  }
  return tracker.view;
}

function toView(value: unknown): unknown {
  if (!isObjectOrFunction(value)) return value;
  const known = existingTracker(value);
  if (known?.view !== undefined && known.kind < Kind.Private && known.isLentTo === undefined)
    return known.view;
  const frame = currentFrame();
  const host = frame?.host;
  if (isHandle(value)) {
    if (host !== undefined) (host.handles ??= new Set()).add(value);
    return value;
  }
  const raw = known === undefined ? toRaw(value) : value;
  if (host !== undefined && isFunction(raw)) noteHandler(host, raw);
  if (!isData(raw) || (raw === value && isConstant(raw))) return value;
  const tracker = known ?? trackerOf(raw);
  if (!isViewable(tracker.kind)) return raw;
  const view = viewOf(tracker);
  if (host === undefined) return view;
  // Such a class would fail on a view: `other.#cents` cannot be trapped.
  if (tracker.kind === Kind.Private && readsPeers(raw)) {
    frame!.noteHidden(trackContents(raw));
    return raw;
  }
  const isLent =
    tracker.isLentTo && (host.lent?.has(raw) || tracker.isLentTo((frame!.code ?? host.code)!));
  return isLent ? frame!.lend(raw) : view;
}

export function provideViews(): void {
  Object.assign(views, { viewOf, toView });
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
  if (!isData(object)) reject("reactive's argument", "an object", object);
  const tracker = trackerOf(toRaw(object));
  return (isViewable(tracker.kind) ? viewOf(tracker) : tracker.raw) as T;
}
