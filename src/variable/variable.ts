// The class tree. The methods that reach into the value, or build new handles, are added by the
// layer above, since they need these classes in their turn.

import { Flag } from "../graph/flags.js";
import { untracked } from "../graph/links.js";
import { setName } from "../graph/names.js";
import { type Compute, OperatorNode, type Producer, ValueNode } from "../graph/nodes.js";
import { batch, whenSettled } from "../graph/queue.js";
import {
  INSPECT,
  NODE,
  isHandle,
  isList,
  isObject,
  reject,
  requireFunction,
} from "../graph/values.js";
import {
  ABSENT,
  Kind,
  admitWrite,
  findProperty,
  isDate,
  kindOf,
  toRaw,
  wasEditedAfter,
} from "../objects/index.js";
import { plain } from "../operators/equality.js";
import type { Subscription } from "./observers.js";
import { type Inspect, inspectNode, labelOf } from "./format.js";
import { DEFAULT_QUEUE_LIMIT, iterate } from "./iterate.js";
import { Access, type NodeInfo, hooks, nodeOf, readValue } from "./node-info.js";
import { observe, unobserve } from "./observed.js";
import type { ComputedOptions, SignalOptions } from "./options.js";
import { refuseSpread, spreads } from "./spreads.js";
import { assign, follow, writeSignal } from "./storage.js";
import { subscribe, unsubscribe } from "./subscriptions.js";

function isNode(value: unknown): value is Producer {
  return value instanceof OperatorNode || value instanceof ValueNode;
}

export abstract class Variable {
  declare [NODE]: Producer;
  declare setattr: (key: unknown, value: unknown) => void;

  /** Given a node by the library. A user's subclass gives options, and has its own `value`. */
  constructor(source?: Producer | SignalOptions<unknown>) {
    const node = isNode(source) ? source : adoptAccessor(this, source);
    this[NODE] = node;
    node.handle = this;
    if (node !== source) announce(this, source as SignalOptions<unknown> | undefined);
  }

  get value(): unknown {
    const value = readValue(this[NODE]);
    hooks.active?.read(this);
    return value;
  }

  set value(value: unknown) {
    assign(this[NODE], value);
  }

  peek(...args: unknown[]): unknown {
    if (args.length > 0) console.warn("peek() takes no argument; use pipe(fn) to derive a value");
    return untracked(() => this.value);
  }

  subscribe(observer: unknown): Subscription {
    return subscribe(this[NODE], observer);
  }

  unsubscribe(observer: unknown): void {
    unsubscribe(this[NODE], observer);
  }

  observe(items: unknown): this {
    observe(this[NODE], items);
    return this;
  }

  unobserve(items: unknown): this {
    unobserve(this[NODE], items);
    return this;
  }

  addName(name: string): this {
    if (typeof name !== "string") reject("A name", "a string", name);
    setName(this[NODE], name);
    hooks.active?.named(this);
    return this;
  }

  toString(...args: unknown[]): string {
    if (args.length === 0) return String(this.value);
    throw new TypeError("toString on a handle takes no argument; use pipe((v) => v.toString(…))");
  }

  /** `JSON.stringify` calls one `toJSON` for each value, so the value's own is called here. */
  toJSON(key?: string): unknown {
    const value = this.value as { toJSON?: (key?: string) => unknown } | null | undefined;
    return typeof value?.toJSON === "function" ? value.toJSON(key) : value;
  }

  valueOf(): unknown {
    return this.value;
  }

  [Symbol.toPrimitive](hint: string): unknown {
    const { value } = this;
    if (hint === "string") return String(value);
    if (!isObject(value)) return typeof value === "function" ? String(value) : value;
    const primitive = hint === "default" && isDate(value) ? value : value.valueOf();
    return isObject(primitive) ? String(value) : primitive;
  }

  /** Unique to the handle, which is how deep-equality checks tell two handles apart. */
  get [Symbol.toStringTag](): string {
    return this[NODE] === undefined ? "Variable" : labelOf(this[NODE]);
  }

  [Symbol.asyncIterator](): AsyncIterator<unknown> {
    return iterate(this[NODE], DEFAULT_QUEUE_LIMIT, false);
  }

  [INSPECT](_depth: number, options: unknown, inspect?: Inspect): string {
    return inspectNode(this[NODE], options, inspect);
  }
}

export class Signal extends Variable {
  constructor(given: unknown, options?: SignalOptions<unknown>) {
    const value = toRaw(given);
    const node = new ValueNode(value, undefined, undefined);
    if (options !== undefined) node.options = infoFrom(options, node);
    node.flags |= Flag.Signal;
    super(node);
    if (typeof value === "object" || typeof value === "function" || value === undefined) {
      if (isHandle(value)) holdFirst(node, value);
      else refuseSpread(value);
      if (value === null || value === undefined || isList(value) || isHandle(value))
        showIterable(this);
      if (mayHaveKeys(value)) return announce(withDeleteTrap(this, new.target === Signal), options);
    }
    announce(this, options);
  }

  // The accessor again, so that it is optimised for signals apart from computeds.
  override get value(): unknown {
    const value = readValue(this[NODE]);
    hooks.active?.read(this);
    return value;
  }

  override set value(value: unknown) {
    writeSignal(this[NODE] as ValueNode, value);
  }
}

export class Computed extends Variable {
  /** Given a node by the library, and a function by users. */
  constructor(
    source: Producer | Compute,
    options?: ComputedOptions<unknown>,
    hearsDelete?: boolean,
  ) {
    super(typeof source === "object" && isNode(source) ? source : closureNode(source, options));
    if (options?.dependencies !== undefined) this.observe(options.dependencies);
    if (hearsDelete === true)
      return announce(withDeleteTrap(this, new.target === Computed), options);
    announce(this, options);
  }
}

function announce<T extends Variable>(handle: T, options: SignalOptions<unknown> | undefined): T {
  hooks.active?.created(handle);
  return options?.name === undefined ? handle : handle.addName(options.name);
}

function holdFirst(node: ValueNode, handle: unknown): void {
  node.value = undefined;
  node.version = 0;
  batch(() => follow(node, handle));
}

/**
 * Any handle gives an iterator while it holds a list. But `in` tells a prototype nothing of who asks,
 * so the key is on all handles but the signals that start as something else.
 */
function showIterable(holder: object): void {
  Object.defineProperty(holder, Symbol.iterator, ITERABLE);
}

const ITERABLE = {
  configurable: true,
  get(this: Variable): unknown {
    return Reflect.get(Variable.prototype, Symbol.iterator, this);
  },
};

showIterable(Computed.prototype);

/** Whether `delete` may be of use on a signal that starts with this value. */
export function mayHaveKeys(value: unknown): boolean {
  if (value === null || value === undefined || isHandle(value)) return true;
  const kind = isObject(value) && kindOf(value);
  return kind === Kind.Record || kind === Kind.Private;
}

const TRAPS: ProxyHandler<Variable> = {
  deleteProperty(handle, key) {
    if (Object.hasOwn(handle, key)) return Reflect.deleteProperty(handle, key);
    handle.setattr(key, ABSENT);
    return true;
  },
  ownKeys(handle) {
    spreads.isSuspected = true;
    return Reflect.ownKeys(handle);
  },
};

/** For a handle of no subclass. The layer above adds shortcuts to its members. */
export const PLAIN_TRAPS: ProxyHandler<Variable> = { ...TRAPS };

/**
 * `delete` never asks the prototype, so only a Proxy around the handle itself can hear of it. That
 * slows every access, even with no other trap, so handles of scalars and arrays go without.
 */
function withDeleteTrap<T extends Variable>(handle: T, isPlain: boolean): T {
  const wrapped = new Proxy(handle, isPlain ? PLAIN_TRAPS : TRAPS) as T;
  nodeOf(handle).handle = wrapped;
  return wrapped;
}

/** Checks the options that all handles share, and puts them in the form that nodes use. */
export function infoFrom(options: SignalOptions<unknown>, node: Producer): NodeInfo {
  if (!isObject(options)) reject("The options", "an object", options);
  const { equals, watched, unwatched } = options;
  if (equals !== undefined && equals !== false) requireFunction("The equals option", equals);
  const info = { equals, holdsEdit: equals ? wasEditedAfter : undefined };
  if (watched === undefined && unwatched === undefined) return info;
  if (watched !== undefined) requireFunction("The watched option", watched);
  if (unwatched !== undefined) requireFunction("The unwatched option", unwatched);
  let wasWatched = false;
  const tell = (): void => {
    if (wasWatched === (node.subs !== undefined)) return;
    wasWatched = !wasWatched;
    (wasWatched ? watched : unwatched)?.();
  };
  return { ...info, onWatchChange: () => whenSettled(tell) };
}

function closureNode(compute: Compute, options: ComputedOptions<unknown> | undefined): ValueNode {
  requireFunction("computed's argument", compute);
  const node = new ValueNode(undefined, compute, undefined);
  if (options !== undefined) node.options = writableBy(options.set, infoFrom(options, node));
  return node;
}

/** `info` with writes going to the user's `set`, if there is one. */
function writableBy(set: ((value: unknown) => void) | undefined, info: NodeInfo): NodeInfo {
  if (set === undefined) return info;
  requireFunction("The set option", set);
  const write = (value: unknown): void => {
    admitWrite();
    batch(() => untracked(() => set(plain(value))));
  };
  return { ...info, access: Access.Writable, assign: write };
}

/**
 * For a direct subclass of `Variable`: its `value` getter becomes the node's function, and the
 * instance gets an accessor that reads the node, so that readers hear of `notify()`.
 */
function adoptAccessor(handle: Variable, options: SignalOptions<unknown> = {}): ValueNode {
  const own: { get?: () => unknown; set?: (value: unknown) => void } = findProperty(
    handle,
    "value",
  )!;
  const base = Object.getOwnPropertyDescriptor(Variable.prototype, "value")!;
  if (own.get === undefined || own.get === base.get) {
    throw new TypeError("Variable is abstract: extend Signal or Computed, or define `get value()`");
  }
  const node = new ValueNode(undefined, own.get.bind(handle), undefined);
  node.options = writableBy(own.set?.bind(handle), {
    ...infoFrom(options, node),
    external: true,
  });
  Object.defineProperty(handle, "value", base);
  showIterable(handle);
  return node;
}
