// What the layer of handles keeps on a node, and the plainest things that it does with one.

import { read } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import { type NodeOptions, type Producer, isOperatorNode } from "../graph/nodes.js";
import { graph } from "../graph/state.js";
import { type Handle, NODE, isObject } from "../graph/values.js";
import { trackContents } from "../objects/contents.js";
import { currentCall } from "../objects/door.js";
import { toView } from "../objects/view.js";

/** Whether the object that a handle gives may be changed through the handle. */
export const enum Access {
  Writable,
  /** Stored data, seen through a read-only view or found by a call. It is safe to look at. */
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
  readonly assign?: ((value: unknown) => void) | undefined;
  /** The value comes from outside the graph, so `notify()` has it read again. */
  readonly external?: boolean;
}

export function nodeOf(handle: object): Producer {
  return (handle as Handle)[NODE];
}

export function infoOf(node: Producer): NodeInfo | undefined {
  return isOperatorNode(node) ? undefined : node.options;
}

/** The value, tracked with everything inside it: whoever gets the raw object may walk all of it. */
export function readValue(node: Producer): unknown {
  const value = read(node);
  return isObject(value) ? objectValue(node, value) : value;
}

function objectValue(node: Producer, value: object): unknown {
  // A method that keeps its data in a signal must find views there, as it does in its other fields.
  return currentCall()?.handles.has(node.handle!) ? toView(value) : trackContents(value, node);
}

export function peekValue(node: Producer): unknown {
  return graph.consumer === undefined ? read(node) : untracked(() => read(node));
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
