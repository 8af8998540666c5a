// The shapes of the graph. A producer has a value; a consumer reads producers.
//
// Nothing extends these classes, and every field is set in the constructor: the hot loops stay
// fast only while they meet a handful of object shapes.

import { Flag } from "./flags.js";

export type Producer = ValueNode | OperatorNode;
export type Consumer = Producer | Reaction;
/** An entry in a producer's list of subscribers. */
export type Edge = Link | OperatorNode;

/** A consumer at the end of the graph, queued when a source may have changed. */
export interface Reaction {
  flags: number;
  deps: Link | undefined;
  cursor: Link | undefined;
  /** Takes its turn in the queue. Reports its own errors, so it never throws. */
  react(): void;
  /** Called in place of `react` when the queue is given up. */
  abandon(): void;
}

/**
 * One tracked read. It is always in its consumer's `deps`, and in its producer's `subs` only while
 * the consumer is watched. That is what lets an unwatched consumer be collected.
 */
export class Link {
  readonly source: Producer;
  readonly target: Consumer;
  /** The version of `source` that `target` last saw. */
  seen: number;
  nextDep: Link | undefined;
  /** Undefined while unsubscribed. The first subscriber's `prevSub` is the last subscriber. */
  prevSub: Edge | undefined = undefined;
  nextSub: Edge | undefined = undefined;

  constructor(source: Producer, target: Consumer, seen: number, nextDep: Link | undefined) {
    this.source = source;
    this.target = target;
    this.seen = seen;
    this.nextDep = nextDep;
  }
}

/** A cached error, standing in for a node's value. */
export class Failure {
  readonly error: unknown;
  /** The last value before the error, for a function that builds on its previous value. */
  readonly previous: unknown;

  constructor(error: unknown, previous: unknown) {
    this.error = error;
    this.previous = previous;
  }
}

export interface NodeOptions {
  readonly equals?: ((before: unknown, after: unknown) => boolean) | false | undefined;
  /** Whether `result` contains an object that was edited after `time`, where `equals` cannot see it. */
  readonly holdsEdit?: ((result: object, time: number) => boolean) | undefined;
  /** Called in the middle of relinking, so it may only queue work. */
  onWatchChange?(node: ValueNode): void;
  /** Its result for a string in its one source, or `UNFIT`. It neither throws nor reads anything. */
  applyToString?(text: string): unknown;
}

export type Compute = (previous: unknown) => unknown;

/** A stored value or, while it has `compute`, the cached result of a closure. */
export class ValueNode {
  flags: number;
  value: unknown;
  /** Grows with each change, and is never below the clock at that change. 0: no value yet. */
  version: number;
  /** The clock when the last check began. */
  checkedAt: number = 0;
  /** The last run that tracked this node, so that a second read in one run adds no link. */
  trackedIn: number = 0;
  subs: Edge | undefined = undefined;
  /** What the last run read, in the order it read it. */
  deps: Link | undefined = undefined;
  /** The link that the check or run under way has reached. */
  cursor: Link | undefined = undefined;
  /** While being checked: the node that waits for it. These links stand in for the call stack. */
  waiter: Producer | undefined = undefined;
  /** The public object for this node, if it has one. */
  handle: object | undefined = undefined;
  compute: Compute | undefined;
  options: NodeOptions | undefined;
  /** While `Written`: the value that readers last saw. */
  committed: unknown = undefined;
  /** The node that stands for the inside of its value, once somebody has read that raw. */
  sentinel: ValueNode | undefined = undefined;
  /** The members that have been asked of its handle. */
  members: object | undefined = undefined;

  constructor(value: unknown, compute: Compute | undefined, options: NodeOptions | undefined) {
    this.flags = compute === undefined ? Flag.None : Flag.Dirty | Flag.Polls;
    this.value = value;
    this.version = compute === undefined ? 1 : 0;
    this.compute = compute;
    this.options = options;
  }
}

/** What a step of a fused expression does. The running value is its left operand. */
export const enum Op {
  Add,
  Sub,
  Mul,
  Div,
  Rem,
  Pow,
  Less,
  Greater,
  /** Calls the kernel's `numbers`. */
  Call,
  /** The same, for a kernel that only asks whether its operands are truthy. */
  Logic,
  /** Calls the kernel's `triple`, on the operands of the `Pair` at its right. */
  Triple,
  /** Picks one of two slots. As a kernel, it is the second node of a `where`. */
  Select,
  Load,
  Store,
  /** `(value + a) * b + c`, in place of the two or three steps that come to that. */
  Affine,
  // These are kernels that become other steps, or none.
  And,
  Or,
  /** The first node of a `where`, or the two arguments of a `Triple`. */
  Pair,
  None,
}

/** What an `OperatorNode` computes. */
export interface Kernel {
  readonly op: Op;
  /** The whole operator on three numbers. */
  readonly triple: ((first: number, second: number, third: number) => number) | undefined;
  /** Fuses the expression that ends in a node whose value is an array, if it can. */
  readonly fuseArrays: ((node: OperatorNode) => Program | undefined) | undefined;
  /** The whole operator on two numbers. It neither throws nor reads anything. */
  readonly numbers: ((left: number, right: number) => unknown) | undefined;
  /** The same for any two primitives, where the operator takes them all. */
  readonly primitives: ((left: unknown, right: unknown) => unknown) | undefined;
  /** The operator on anything else. Runs tracked, for operands that can change in place. */
  readonly apply: (left: unknown, right: unknown, node: OperatorNode) => unknown;
  /** Present on operators that short-circuit. */
  readonly needsRight: ((left: unknown) => boolean) | undefined;
}

/** What a program gives when a leaf no longer has the kind of value that it was made for. */
export const UNFIT: unique symbol = Symbol("unfit");

/** A whole expression, run from its leaves. It stands in for the kernel of its last node. */
export interface Program {
  readonly kernel: Kernel;
  readonly leaves: readonly Producer[];
  /** For each leaf: a node of the expression that has it as an operand. */
  readonly readers: readonly OperatorNode[];
  /** The leaves that only a branch reads. It may watch them only while that costs nothing. */
  readonly optional: readonly Producer[] | undefined;
  readonly epoch: number;
  /** Gives the result, with the node's links marked as seen, or `UNFIT`. */
  evaluate(node: OperatorNode): unknown;
  /** Has the node depend on what is inside its leaves too, where they can change in place. */
  trackLeaves?(node: OperatorNode): void;
}

/**
 * A kernel applied to two fixed operands. The node is itself the edge to its left operand, so a
 * chain is one object a step, watched or not. Fields it shares with `ValueNode` mean the same.
 */
export class OperatorNode {
  flags: number;
  value: unknown = undefined;
  version: number = 0;
  checkedAt: number = 0;
  trackedIn: number = 0;
  subs: Edge | undefined = undefined;
  /** What `kernel.apply` read beyond the operands. Numbers leave it empty. */
  deps: Link | undefined = undefined;
  cursor: Link | undefined = undefined;
  waiter: Producer | undefined = undefined;
  handle: object | undefined = undefined;
  /** A `Program` while it is `Fused`. */
  kernel: Kernel;
  /** The left operand. */
  readonly source: Producer;
  /** The right operand: a producer if `RightIsNode`, else a constant. */
  readonly right: unknown;
  /** The edge to the right operand, while subscribed to it. */
  rightLink: Link | undefined = undefined;
  /** `checkedAt` as of the last run: an operand with a later version has changed since. */
  ranAt: number = 0;
  prevSub: Edge | undefined = undefined;
  nextSub: Edge | undefined = undefined;

  constructor(kernel: Kernel, left: Producer, right: unknown, flags: number) {
    this.flags = flags | Flag.Operator | Flag.Dirty | Flag.Polls;
    this.kernel = kernel;
    this.source = left;
    this.right = right;
    markUsed(left);
    if (flags & Flag.RightIsNode) markUsed(right as Producer);
  }

  get target(): Consumer {
    return this;
  }
}

function markUsed(operand: Producer): void {
  operand.flags |= operand.flags & Flag.Used ? Flag.Shared : Flag.Used;
}

export function programOf(node: OperatorNode): Program {
  return node.kernel as unknown as Program;
}

/** The kernel that the node was built with, fused or not. */
export function kernelOf(node: OperatorNode): Kernel {
  return node.flags & Flag.Fused ? programOf(node).kernel : node.kernel;
}

/** Whether it is an operator that depends on its operands directly. */
export function hasOperandEdges(node: Consumer): node is OperatorNode {
  return (node.flags & (Flag.Operator | Flag.Fused)) === Flag.Operator;
}

export function isOperatorNode(node: Consumer): node is OperatorNode {
  return (node.flags & Flag.Operator) !== 0;
}

/** The right operand, if it is a node. */
export function rightNodeOf({ flags, right }: OperatorNode): Producer | undefined {
  return flags & Flag.RightIsNode ? (right as Producer) : undefined;
}

/** The right operand, if it is a node that the operator needs at present. */
export function activeRight(node: OperatorNode): Producer | undefined {
  const needed = (node.flags & (Flag.RightIsNode | Flag.RightIdle)) === Flag.RightIsNode;
  return needed ? (node.right as Producer) : undefined;
}

/** Everything that `node` depends on at present. */
export function sourcesOf(node: Consumer): Producer[] {
  const sources: Producer[] = [];
  if (hasOperandEdges(node)) {
    const right = activeRight(node);
    sources.push(node.source);
    if (right !== undefined) sources.push(right);
  }
  for (let link = node.deps; link !== undefined; link = link.nextDep) sources.push(link.source);
  return sources;
}

/** `nodes`, and all that they depend on, the nearest first. */
export function upstreamOf(nodes: Producer[]): Set<Producer> {
  const found = new Set(nodes);
  for (const node of found) for (const source of sourcesOf(node)) found.add(source);
  return found;
}
