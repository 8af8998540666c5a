// Members: the handles that `person.name` and `list[0]` give. They alone are callable, since
// `person.greet` does not know whether it is about to be read or called.

import { deriveFrom, read } from "../graph/evaluate.js";
import type { Producer, ValueNode } from "../graph/nodes.js";
import { INSPECT, NODE, isFunction, isHandle, isObject } from "../graph/values.js";
import { indexOnPath } from "../objects/contents.js";
import { foundBehind } from "../objects/properties.js";
import { toRaw, unwrap } from "../objects/raw.js";
import { ABSENT, fields, findProperty } from "../objects/slots.js";
import { trackerOf } from "../objects/tracker.js";
import { plain } from "../operators/equality.js";
import { accessOf, peekQuietly, readMember, rootAccess, writeMember } from "./access.js";
import { callMethod } from "./calls.js";
import { type Inspect, inspectNode } from "./format.js";
import { Access, type MemberOrigin, type NodeInfo, hooks, nodeOf, readValue } from "./node-info.js";
import type { SharedName } from "./shared-names.js";
import { Computed } from "./variable.js";

/** How a member was asked for. `x.add` and `x.getattr("add")` read alike, but are called differently. */
const enum Route {
  Property,
  Item,
  Shared,
}

/** For each parent, and each route: its members, for as long as somebody holds them. */
const caches = new WeakMap<Producer, Map<unknown, WeakRef<object>>[]>();

const sweeper = /* @__PURE__ */ new FinalizationRegistry<[Map<unknown, WeakRef<object>>, unknown]>(
  ([cache, key]) => cache.get(key)?.deref() ?? cache.delete(key),
);

function cached(parent: Producer, key: unknown, route: Route): object | undefined {
  return caches.get(parent)?.[route]?.get(key)?.deref();
}

function addToCache({ parent, key }: MemberOrigin, route: Route, member: object): void {
  // A key that is an object may lead back to the member, and the sweeper would keep both for ever.
  if (isObject(key) || typeof key === "function" || cached(parent, key, route)) return;
  if (!caches.has(parent)) caches.set(parent, []);
  const cache = (caches.get(parent)![route] ??= new Map());
  cache.set(key, new WeakRef(member));
  sweeper.register(member, [cache, key]);
}

function computeMember({ parent, key, isItem }: MemberOrigin): unknown {
  const owner = read(parent);
  const name = plain(key);
  const value = readMember(owner, name, isItem);
  if (!isObject(owner) || !isObject(value)) return value;
  const tracker = trackerOf(owner);
  if (isHandle(value)) return foundBehind(tracker, read(nodeOf(value)));
  const isSlot = Array.isArray(owner)
    ? !Number.isNaN(Number(String(name)))
    : (isItem && owner instanceof Map) || fields.get(owner, name) === value;
  // A getter ran with a view as `this`, and may have put views in a container of its own.
  if (!isSlot) return foundBehind(tracker, unwrap(value));
  indexOnPath(tracker, toRaw(value));
  return value;
}

class Member implements ProxyHandler<object> {
  readonly handle: object;
  private readonly origin: MemberOrigin;
  private readonly shared: SharedName | undefined;
  private node: ValueNode | undefined = undefined;

  constructor(parent: Producer, key: unknown, isItem: boolean, shared: SharedName | undefined) {
    this.origin = { kind: "member", parent, key, isItem };
    this.shared = shared;
    // Runtimes look for the inspect hook on the target, and Bun calls it on the target too.
    const target = (): object => this.handle;
    target[INSPECT] = inspectMember;
    this.handle = new Proxy(target, this);
  }

  /** The node is made on first use: a member with a shared name is usually only called. */
  getNode(): ValueNode {
    if (this.node !== undefined) return this.node;
    const { origin, handle } = this;
    const access = rootAccess(origin.parent);
    const assign = (value: unknown): void => {
      writeMember(origin, value);
      hooks.active?.edited(handle);
    };
    const info: NodeInfo = { origin, access, assign };
    this.node = deriveFrom(origin.parent, () => computeMember(origin), info);
    this.node.handle = handle;
    addToCache(
      origin,
      this.shared ? Route.Shared : origin.isItem ? Route.Item : Route.Property,
      handle,
    );
    hooks.active?.created(handle);
    return this.node;
  }

  get(_: object, key: PropertyKey, receiver: object): unknown {
    if (key === NODE) return this.getNode();
    if (key !== "value") return Reflect.get(Computed.prototype, key, receiver);
    const value = readValue(this.getNode());
    hooks.active?.read(receiver);
    return value;
  }

  set(_: object, key: PropertyKey, value: unknown, receiver: object): boolean {
    return Reflect.set(Computed.prototype, key, value, receiver);
  }

  deleteProperty(_: object, key: PropertyKey): boolean {
    writeMember({ parent: this.getNode(), key, isItem: false }, ABSENT);
    return true;
  }

  apply(_: object, _this: unknown, args: unknown[]): unknown {
    const { origin, shared } = this;
    return shared === undefined ? callMethod(origin, args) : shared.yielding(origin.parent, args);
  }

  has(_: object, key: PropertyKey): boolean {
    return key in Computed.prototype;
  }

  ownKeys(): string[] {
    return [];
  }

  getOwnPropertyDescriptor(): undefined {
    return undefined;
  }

  getPrototypeOf(): object {
    return Computed.prototype;
  }
}

function inspectMember(
  this: () => object,
  _depth: number,
  options: unknown,
  inspect?: Inspect,
): string {
  return inspectNode(nodeOf(isHandle(this) ? this : this()), options, inspect);
}

export function memberOf(parent: Producer, key: unknown, isItem: boolean): object {
  const found = cached(parent, key, isItem ? Route.Item : Route.Property);
  return found ?? new Member(parent, toRaw(key), isItem, undefined).getNode().handle!;
}

/** `parent[name]` for a shared name. It is cached once it is known to be a field, or used as one. */
export function sharedMemberOf(parent: Producer, name: string, shared: SharedName): object {
  const found = cached(parent, name, Route.Shared);
  if (found !== undefined) return found;
  const member = new Member(parent, name, false, shared);
  const owner = accessOf(parent) === Access.Derived ? parent.value : peekQuietly(parent);
  const property = isObject(owner) ? findProperty(owner, name) : undefined;
  if (property !== undefined && !isFunction(property.value)) member.getNode();
  return member.handle;
}
