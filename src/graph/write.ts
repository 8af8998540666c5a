// The push half of the algorithm: a write marks what is watched downstream, and runs nothing.

import { Flag } from "./flags.js";
import { dropDependencies, untracked } from "./links.js";
import {
  type Compute,
  type Consumer,
  type Edge,
  type NodeOptions,
  type Producer,
  type Reaction,
  type ValueNode,
  sourcesOf,
} from "./nodes.js";
import { enqueue, flushIfFree } from "./queue.js";
import { graph, tapBefore, tapChanged } from "./state.js";

/** Where `propagate` goes on once it has finished a branch. */
const branches: (Edge | undefined)[] = [];

/** Marks every watched node downstream of `source`, and queues the reactions. Gives their flags. */
export function propagate(source: Producer): number {
  let met: number = Flag.None;
  let edge = source.subs;
  let open = 0;
  while (edge !== undefined) {
    const { target } = edge;
    const { flags } = target;
    let next = edge.nextSub;
    if ((flags & Flag.Notified) === 0) {
      target.flags = flags | Flag.Notified | Flag.Check;
      if (flags & Flag.Reaction) {
        enqueue(target as Reaction);
      } else {
        met |= flags;
        if (next !== undefined) branches[open++] = next;
        next = (target as Producer).subs;
      }
    }
    if (next === undefined && open > 0) {
      next = branches[--open];
      branches[open] = undefined;
    }
    edge = next;
  }
  return met;
}

/** Lets notifications reach a reaction again after it was dropped from the queue unchecked. */
export function rearm(reaction: Reaction): void {
  const open: Consumer[] = [reaction];
  for (let node = open.pop(); node !== undefined; node = open.pop()) {
    node.flags &= ~Flag.Notified;
    for (const source of sourcesOf(node)) if (source.flags & Flag.Notified) open.push(source);
  }
}

/** Whether going from `before` to `after` is no change for `node`. */
export function isEqual(node: ValueNode, before: unknown, after: unknown): boolean {
  const equals = node.options?.equals;
  if (equals === undefined || node.flags & Flag.PastEquals) return isSame(before, after);
  return isEqualBy(equals, before, after);
}

/** Runs `fn` while `nodes` take any other value for a change, whatever their `equals` say. */
export function pastEquals(nodes: readonly Producer[], fn: () => void): void {
  for (const node of nodes) node.flags |= Flag.PastEquals;
  try {
    fn();
  } finally {
    for (const node of nodes) node.flags &= ~Flag.PastEquals;
  }
}

/** Applies an `equals` option. */
export function isEqualBy(equals: NodeOptions["equals"], a: unknown, b: unknown): boolean {
  return equals === undefined ? isSame(a, b) : equals !== false && untracked(() => equals(a, b));
}

/** `Object.is`, spelled out because engines call the built-in when they do not know the types. */
export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== "number" || typeof b !== "number") return a === b;
  return isSameNumber(a, b);
}

function isSameNumber(a: number, b: number): boolean {
  return a === b ? a !== 0 || 1 / a === 1 / b : a !== a && b !== b;
}

/** A node can change twice in one tick, when a run writes to what it reads. */
export function advanceVersion(node: Producer): void {
  node.version = node.version < graph.clock ? graph.clock : node.version + 1;
}

/** Makes a write final. Until the node is read, writing the old value back undoes it. */
export function commit(node: Producer): void {
  node.flags &= ~(Flag.Written | Flag.Touched);
  (node as ValueNode).committed = undefined;
  advanceVersion(node);
}

/** Whether writing `value` would change `node`. */
export function differs(node: ValueNode, value: unknown): boolean {
  return (node.flags & Flag.Failed) !== 0 || !isEqual(node, node.value, value);
}

/** Stores a value that `differs`. On a derived node it holds until a dependency changes. */
export function write(node: ValueNode, value: unknown): void {
  if (graph.taps !== undefined) tapBefore(node);
  if (node.flags & Flag.Failed) {
    node.flags &= ~Flag.Failed;
    graph.clock++;
    advanceVersion(node);
  } else if ((node.flags & Flag.Written) === 0) {
    node.flags |= Flag.Written;
    node.committed = node.value;
  } else if (isEqual(node, node.committed, value)) {
    node.flags &= ~Flag.Written;
    node.committed = undefined;
  }
  node.value = value;
  if (graph.taps !== undefined) tapChanged(node);
  announce(node);
}

/** Counts `node` as changed though its value is the same: something inside the value changed. */
export function touch(node: Producer): void {
  tapBefore(node);
  graph.clock++;
  commit(node);
  node.flags |= Flag.Touched;
  tapChanged(node);
  announce(node);
}

/** Has a derived node run again on its next read. */
export function invalidate(node: Producer): void {
  tapBefore(node);
  node.flags |= Flag.Dirty;
  announce(node);
}

/** Makes a node derived or, with `undefined`, stored. The caller holds a batch. */
export function setCompute(node: ValueNode, compute: Compute | undefined): void {
  tapBefore(node);
  node.compute = compute;
  if (compute === undefined) {
    node.cursor = undefined;
    dropDependencies(node, undefined);
    node.flags &= ~(Flag.Polls | Flag.Check | Flag.Notified | Flag.Dirty);
  } else {
    if (node.subs === undefined) node.flags |= Flag.Polls;
    invalidate(node);
  }
}

function announce(node: Producer): void {
  const flags = node.subs === undefined ? node.flags : node.flags | propagate(node);
  graph.clock++;
  if (flags & Flag.Stirs) graph.stirredAt = graph.clock;
  flushIfFree();
}
