// Members: the handles that `person.name` and `list[0]` give. They alone are callable, since
// `person.greet` does not know whether it is about to be read or called.

import { warnOfOtherCopy } from "../graph/copies.js";
import { deriveFrom, isStale, read } from "../graph/evaluate.js";
import { Flag } from "../graph/flags.js";
import type { Producer, ValueNode } from "../graph/nodes.js";
import { graph } from "../graph/state.js";
import {
  type Handle,
  INSPECT,
  NODE,
  isFunction,
  isHandle,
  isList,
  isObject,
} from "../graph/values.js";
import { ABSENT, findProperty, readMember, readPassingField, toRaw } from "../objects/index.js";
import { plain } from "../operators/equality.js";
import { type Inspect, inspectNode } from "../variable/format.js";
import {
  Access,
  type NodeInfo,
  hooks,
  infoOf,
  nodeOf,
  peekQuietly,
  readValue,
  rootAccess,
} from "../variable/node-info.js";
import { refuseSpread, spreads } from "../variable/spreads.js";
import { assign } from "../variable/storage.js";
import { Computed, Signal, Variable } from "../variable/variable.js";
import { mayBeStored } from "./access.js";
import { callMethod } from "./calls.js";
import { type Cached, Route, cacheMember, cachedMember, noteWatched } from "./member-cache.js";
import { isScalar } from "./operator-nodes.js";
import { answerToReact } from "./react-child.js";
import { type SharedName, sharedNames } from "./shared-names.js";
import { writeMember } from "./writes.js";

/** One member. It is also the handler of its Proxy, and the options and the origin of its node. */
class Member implements ProxyHandler<object>, NodeInfo, Cached {
  readonly kind = "member";
  readonly equals = undefined;
  readonly handle: object;
  readonly isItem: boolean;
  access: Access = Access.Derived;
  home: Producer | undefined = undefined;
  edit: NodeInfo["edit"] = undefined;
  held: Handle | undefined = undefined;
  older: Cached | undefined = undefined;
  others: Cached["others"] = undefined;
  private node: ValueNode | undefined = undefined;

  constructor(
    readonly parent: Producer,
    readonly key: unknown,
    readonly route: Route,
    readonly shared: SharedName | undefined,
  ) {
    this.isItem = route === Route.Item;
    // Engines search for a trap at each use, and find an own property sooner.
    this.get = Member.prototype.get;
    this.handle = new Proxy(SHARED_TARGET ?? createTarget(this), this);
  }

  /** The function of every member's node, which saves each a closure. */
  private static computeRunning(this: void): unknown {
    return ((graph.consumer as ValueNode).options as Member).compute();
  }

  get origin(): this {
    return this;
  }

  /** The node is made on first use: a method is only called. */
  getNode(): ValueNode {
    return this.node ?? this.createNode();
  }

  private createNode(): ValueNode {
    const { parent, key, handle } = this;
    const info = infoOf(parent);
    this.access = rootAccess(parent);
    this.edit = info?.edit;
    this.home = info?.isCopy && key === "length" ? undefined : info?.home;
    const node = (this.node = deriveFrom(parent, Member.computeRunning, this));
    node.handle = handle;
    if (this.shared && !cachedMember(parent, key, Route.Dot)) cacheMember(parent, this);
    hooks.active?.created(handle);
    return node;
  }

  private compute(): unknown {
    const owner = read(this.parent);
    const key = plain(this.key);
    this.held = undefined;
    const { version, subs } = this.node!;
    const passing = version === 0 && !subs && !this.isItem ? readPassingField(owner, key) : ABSENT;
    return passing === ABSENT ? readMember(owner, key, this.isItem, this) : passing;
  }

  onWatchChange(node: ValueNode): void {
    noteWatched(this.parent, this, node.subs !== undefined);
  }

  assign(value: unknown): void {
    writeMember(this.parent, this.key, this.isItem, value);
    hooks.active?.edited(this.handle);
  }

  get(_: object, key: PropertyKey, receiver: object): unknown {
    const node = this.getNode();
    if (typeof key === "symbol")
      return key === NODE ? node : Reflect.get(Computed.prototype, key, receiver);
    if (key !== "value")
      return forwardedMember(node, key) ?? Reflect.get(Computed.prototype, key, receiver);
    const value = readValue(node);
    hooks.active?.read(receiver);
    return value;
  }

  set(_: object, key: PropertyKey, value: unknown, receiver: object): boolean {
    if (key === "value") assign(this.getNode(), value);
    else if (sharedNames.has(key) || !isOwnName(key)) setMember(this.getNode(), key, false, value);
    else return Reflect.set(Computed.prototype, key, value, receiver);
    return true;
  }

  deleteProperty(_: object, key: PropertyKey): boolean {
    writeMember(this.getNode(), key, false, ABSENT);
    return true;
  }

  apply(_: object, _this: unknown, args: unknown[]): unknown {
    const { parent, shared } = this;
    const unread = unreadChainTo(parent);
    const result = shared === undefined ? callMethod(this, args) : shared.yielding(parent, args);
    // The chain was only looked at for a command. What it reads may not be ready, as in a constructor.
    if (
      unread &&
      isHandle(result) &&
      nodeOf(result).version === 0 &&
      !infoOf(nodeOf(result))?.isCommand
    )
      for (const step of unread)
        if (step.version > 0 && mayRunAgain(step)) step.flags |= Flag.Dirty;
    return result;
  }

  has(_: object, key: PropertyKey): boolean {
    return key === Symbol.iterator
      ? isList(peekQuietly(this.getNode()))
      : key in Computed.prototype;
  }

  /** Like any handle it shows its node alone, which is how a spread copy of it is known. */
  ownKeys(): symbol[] {
    spreads.isSuspected = true;
    return [NODE];
  }

  getOwnPropertyDescriptor(_: object, key: PropertyKey): PropertyDescriptor | undefined {
    return key === NODE
      ? { value: this.getNode(), enumerable: true, configurable: true }
      : undefined;
  }

  getPrototypeOf(): object {
    return Computed.prototype;
  }
}

/** The steps of a chain from stored data that nobody has read yet, up to `node`. */
function unreadChainTo(node: Producer | undefined): Producer[] | undefined {
  let steps: Producer[] | undefined;
  while (node && (node.version === 0 || node.flags & Flag.Dirty) && infoOf(node)?.home) {
    const { origin } = infoOf(node)!;
    (steps ??= []).push(node);
    node =
      origin?.kind === "member"
        ? origin.parent
        : origin?.kind === "call"
          ? origin.receiver
          : undefined;
  }
  return steps;
}

function mayRunAgain(step: Producer): boolean {
  return infoOf(step)!.isHarmless ?? true;
}

/** What a member's Proxy wraps: a function, and the place where runtimes look for the inspect hook. */
function createTarget(member?: Member): object {
  function inspectMember(this: object, _: number, options: unknown, inspect?: Inspect): string {
    return inspectNode(nodeOf(member?.handle ?? this), options, inspect);
  }
  return Object.assign(() => {}, { [INSPECT]: inspectMember });
}

/** Bun alone calls the hook on the target, and not on the Proxy, so there each needs its own. */
const SHARED_TARGET = "Bun" in globalThis ? undefined : createTarget();

/** Whether tools ask for `key` to tell what an object is. `@@name` stands for a symbol. */
export function isProtocol(key: PropertyKey): boolean {
  if (typeof key === "string") {
    const isProbe = key === "then" || key === "asymmetricMatch" || key === "_isMockFunction";
    return isProbe || key.startsWith("@@");
  }
  if (key !== NODE && (key as symbol).description === NODE.description) warnOfOtherCopy();
  return true;
}

/** Whether `handle[key]` is no member, on a handle of no subclass, unless it is a shared name. */
function isOwnName(key: PropertyKey): boolean {
  return (
    isProtocol(key) ||
    Object.hasOwn(Variable.prototype, key) ||
    Object.hasOwn(Computed.prototype, key)
  );
}

export function setMember(parent: Producer, key: unknown, isItem: boolean, value: unknown): void {
  refuseSpread(value, parent);
  writeMember(parent, key, isItem, value);
}

function createMember(parent: Producer, key: unknown, route: Route): Member {
  const member = new Member(parent, toRaw(key), route, undefined);
  cacheMember(parent, member);
  if (hooks.active !== undefined) member.getNode();
  return member;
}

/** What `getattr` and `getitem` give. */
export function memberOf(parent: Producer, key: unknown, isItem: boolean): object {
  const isDotted = typeof key === "string" && !isOwnName(key);
  const route = isItem ? Route.Item : isDotted ? Route.Dot : Route.Attribute;
  return ((cachedMember(parent, key, route) as Member) ?? createMember(parent, key, route)).handle;
}

/** What `handle[name]` gives. */
export function dotMemberOf(parent: Producer, name: string): object {
  const found = cachedMember(parent, name, Route.Dot) as Member | undefined;
  return found?.handle ?? createDotMember(parent, name, sharedNames.get(name));
}

function createDotMember(parent: Producer, name: string, shared: SharedName | undefined): object {
  if (shared === undefined)
    return answerToReact(parent, name) ?? createMember(parent, name, Route.Dot).handle;
  // A shared name is usually only called, so it is cached once it is known to be a field, or used as one.
  const member = new Member(parent, name, Route.Dot, shared);
  const isKnown = parent.version > 0 && !isStale(parent);
  const owner =
    isKnown || infoOf(parent)?.home || !mayBeStored(parent) ? parent.value : peekQuietly(parent);
  const property = isObject(owner) && name in owner ? findProperty(owner, name) : undefined;
  if (property !== undefined && !isFunction(property.value)) member.getNode();
  return member.handle;
}

/** `handle[key]` if that is a member. Going on to the prototypes would meet a second Proxy. */
function forwardedMember(node: Producer, key: PropertyKey): object | undefined {
  const known = cachedMember(node, key, Route.Dot) as Member | undefined;
  if (known !== undefined) return known.handle;
  const shared = sharedNames.get(key);
  return shared || !isOwnName(key) ? createDotMember(node, key as string, shared) : undefined;
}

/** For the Proxy around a handle on an object. Plugins must be told of the Proxy itself. */
export const SHORTCUTS: ProxyHandler<Variable> = {
  get(handle, key, receiver) {
    const node = handle[NODE];
    if (typeof key === "symbol") return key === NODE ? node : Reflect.get(handle, key, receiver);
    if (key === "value" && hooks.active === undefined) return readValue(node);
    const known = cachedMember(node, key, Route.Dot) as Member | undefined;
    if (known !== undefined && known.shared === undefined) return known.handle;
    const isOwn =
      isScalar(node) || Object.hasOwn(handle, key) || Object.hasOwn(Signal.prototype, key);
    return (isOwn ? undefined : forwardedMember(node, key)) ?? Reflect.get(handle, key, receiver);
  },
  set(handle, key, value, receiver) {
    if (key !== "value") return Reflect.set(handle, key, value, receiver);
    handle.value = value;
    return true;
  },
};
