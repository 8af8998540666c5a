// What the layer of handles keeps on a node, and the plainest things that it does with one.

import { copies, warnIfOtherCopyReads } from "../graph/copies.js";
import { read } from "../graph/evaluate.js";
import { Flag } from "../graph/flags.js";
import { untracked } from "../graph/links.js";
import { nameOf } from "../graph/names.js";
import { type NodeOptions, type Producer, type ValueNode, isOperatorNode } from "../graph/nodes.js";
import { batch } from "../graph/queue.js";
import { graph } from "../graph/state.js";
import { type Handle, NODE, isObjectOrFunction } from "../graph/values.js";
import { currentHost, trackContents, views } from "../objects/index.js";

/** Whether the object that a handle gives may be changed through the handle. */
export const enum Access {
  Writable,
  /** Stored data, seen through a read-only view. It is safe to look at. */
  ReadOnly,
  Derived,
}

export interface MemberOrigin {
  readonly kind: "member";
  readonly parent: Producer;
  /** A plain key, or a handle on one. */
  readonly key: unknown;
  /** Made by `getitem`, which reads the entries of a Map and not its properties. */
  readonly isItem: boolean;
}

/** How a node came about, for writes to find their way and for `explain`. */
export type Origin =
  | MemberOrigin
  | { readonly kind: "readonly"; readonly source: Producer }
  | {
      readonly kind: "call";
      /** Undefined for a function of its arguments alone, such as a lifted one. */
      readonly receiver: Producer | undefined;
      readonly name: string;
      readonly args: readonly unknown[];
    };

export interface NodeInfo extends NodeOptions {
  /** For a member: that of the root of its path. Signals leave it out. */
  readonly access?: Access;
  readonly origin?: Origin;
  /** Takes a write to `.value`. Signals leave it out. */
  assign?(value: unknown): void;
  /** The value comes from outside the graph, so `notify()` has it read again. */
  readonly external?: boolean;
  /** On a linked signal and all that is reached through it: makes an edit that does not reset it. */
  readonly edit?: (<T>(change: () => T) => T) | undefined;
  /** For a call on stored data, and all that is built on it by members and calls: that data. */
  readonly home?: Producer | undefined;
  /** Beside `home`: the value is something that a built-in has made, such as a filtered array. */
  readonly isCopy?: boolean;
  /** Whether a call's result is a part of its receiver. Undefined if the call cannot tell. */
  gavePart?(result: object): boolean | undefined;
  /** The handle that its last run found in place of a value, if any. */
  readonly held?: Handle | undefined;
  /** It is the result of a call that has run, and will not run again. */
  readonly isCommand?: boolean;
  /** It is a call whose last run was arithmetic. */
  readonly isArithmetic?: boolean;
  /** It is a call that is known to only read, so running it again does no harm. */
  readonly isHarmless?: boolean;
}

export function nodeOf(handle: object): Producer {
  return (handle as Handle)[NODE];
}

export function infoOf(node: Producer): NodeInfo | undefined {
  return isOperatorNode(node) ? undefined : node.options;
}

/** The value, tracked with everything inside it: whoever gets the raw object may walk all of it. */
export function readValue(node: Producer): unknown {
  if (graph.consumer === undefined && copies.length > 1) warnIfOtherCopyReads();
  const value = read(node);
  return isObjectOrFunction(value) ? objectValue(node, value) : value;
}

function objectValue(node: Producer, value: object): unknown {
  // A method that keeps its data in a signal must find views there, as it does in its other fields.
  return currentHost()?.handles?.has(node.handle!)
    ? views.toView(value)
    : trackContents(value, node);
}

export function peekValue(node: Producer): unknown {
  return graph.consumer === undefined ? read(node) : untracked(() => read(node));
}

/** The value of `node`, or undefined if reading it throws. */
export function peekQuietly(node: Producer): unknown {
  try {
    return peekValue(node);
  } catch {
    return undefined;
  }
}

/** Makes an edit through `node`, as one batch. */
export function editThrough<T>(node: Producer, change: () => T): T {
  return (infoOf(node)?.edit ?? batch)(change);
}

export function isSignalNode(node: Producer): node is ValueNode {
  return (node.flags & Flag.Signal) !== 0;
}

/** The access that the root of a path gives. It evaluates nothing. */
export function rootAccess(node: Producer): Access {
  return isSignalNode(node) ? Access.Writable : (infoOf(node)?.access ?? Access.Derived);
}

export function refusal(
  action: string,
  node: Producer,
  access: Access,
  hint: string = "",
): TypeError {
  const name = nameOf(node);
  const kind = access === Access.ReadOnly ? "read-only" : "a derived value";
  return new TypeError(`Cannot ${action}: ${name ? `"${name}"` : "this"} is ${kind}${hint}`);
}

/** What handles tell the plugins. Changes of value reach them through a tap on the graph. */
export interface HandleHooks {
  created(handle: object): void;
  read(handle: object): void;
  named(handle: object): void;
  /** The member `handle` was assigned, or the object in `handle` was changed through it. */
  edited(handle: object): void;
}

export const hooks: { active: HandleHooks | undefined } = { active: undefined };
