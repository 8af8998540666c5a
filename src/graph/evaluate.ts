// The pull half of the algorithm: a read brings a node up to date, and what it needs before it.

import { cycleThrough } from "./cycle.js";
import { Flag } from "./flags.js";
import { unfuse } from "./fuse.js";
import { setRightNeeded, track } from "./links.js";
import {
  type Compute,
  type Failure,
  Link,
  type NodeOptions,
  type OperatorNode,
  type Producer,
  ValueNode,
  isOperatorNode,
  programOf,
  sourcesOf,
} from "./nodes.js";
import { abandoned, isRunning } from "./overflow.js";
import { flushIfFree } from "./queue.js";
import { runClosure, runOperator } from "./run.js";
import { graph, tapBefore } from "./state.js";
import { commit } from "./write.js";

/** The current value of `node`, tracked. Throws a cached error. */
export function read(node: Producer): unknown {
  const { consumer } = graph;
  // Linking comes first, so that a consumer also depends on a source that throws.
  const link = consumer === undefined ? undefined : track(node, consumer);
  if (node.flags & (Flag.Unsettled | Flag.Polls | Flag.Failed)) {
    if (isStale(node) && !passesQuickCheck(node)) {
      if (node.flags & Flag.Running && isRunning(node)) throw cycleThrough(node);
      refresh(node);
      if (link !== undefined) link.seen = node.version;
      if (graph.pending) flushIfFree();
    }
    if (node.flags & Flag.Failed) throw (node.value as Failure).error;
  }
  return node.value;
}

/**
 * A closure node that is known to read `first` before anything else. `first` is then evaluated in
 * the loop, even on the first read, so a long chain of such nodes does not recurse.
 */
export function deriveFrom(first: Producer, compute: Compute, options?: NodeOptions): ValueNode {
  const node = new ValueNode(undefined, compute, options);
  node.flags &= ~Flag.Dirty;
  first.flags |= Flag.Polled;
  node.deps = new Link(first, node, -1, undefined);
  return node;
}

/** Has the running `node` keep the sources that it has, those that throw too. */
export function rereadSources(node: Producer): void {
  for (const source of sourcesOf(node)) {
    try {
      read(source);
    } catch {
      // The link is made before the error is thrown.
    }
  }
}

/** Whether the source of `link` differs from what its consumer saw. The caller holds a batch. */
export function hasChanged(link: Link): boolean {
  const { source } = link;
  if (isStale(source)) {
    if (source.flags & Flag.Running && isRunning(source)) return true;
    refresh(source);
  }
  return link.seen !== source.version;
}

export function isStale(node: Producer): boolean {
  const { flags } = node;
  if (flags & Flag.Unsettled) return true;
  return (flags & Flag.Polls) !== 0 && node.checkedAt < graph.stirredAt;
}

/** Most unwatched closures are only stale because of a stir, and need no walk to tell. */
function passesQuickCheck(node: Producer): boolean {
  if (node.flags & (Flag.Unsettled | Flag.Operator)) return false;
  for (let link = node.deps; link !== undefined; link = link.nextDep) {
    if (link.seen !== link.source.version || isStale(link.source)) return false;
  }
  node.checkedAt = graph.clock;
  return true;
}

/** Brings `root` up to date. The loop is apart, since an overflow as it is optimised can skip a `catch`. */
function refresh(root: Producer): void {
  graph.holds++;
  try {
    if (begin(root)) walkFrom(root);
  } catch (overflow) {
    // Runs catch their own errors, so the stack is full. This must call nothing.
    if (root.flags & Flag.Running) {
      root.waiter = abandoned.top;
      abandoned.top = root;
    }
    graph.stirredAt = ++graph.clock;
    graph.holds--;
    throw overflow;
  }
  graph.holds--;
}

/** Checks what `root` needs, depth first and without recursion, and runs what has changed. */
function walkFrom(root: Producer): void {
  let node: Producer | undefined = root;
  while (node !== undefined) {
    // Go down to the next source that needs a check of its own.
    const flags: number = node.flags;
    const source: Producer | undefined =
      (flags & Flag.Operator) === 0
        ? nextDependency(node)
        : flags & Flag.Fused
          ? nextLeaf(node as OperatorNode)
          : nextOperand(node as OperatorNode);
    if (source !== undefined) {
      if (source.flags & Flag.Running && isRunning(source)) {
        // A cycle, which this node's run will meet.
        node.flags |= Flag.Outdated;
      } else if (begin(source)) {
        source.waiter = node;
        node = source;
      }
      continue;
    }

    // Every source that matters is current: run if one changed, and go back up.
    if (node.flags & (Flag.Outdated | Flag.Dirty)) {
      if (graph.taps !== undefined) tapBefore(node);
      if (!isOperatorNode(node)) runClosure(node);
      else if (!runOperator(node)) continue;
    }
    const waiter: Producer | undefined = node.waiter;
    node.flags &= ~Flag.InProgress;
    node.waiter = undefined;
    node = waiter;
  }
}

/** Starts the check of a stale node. False if it is a stored value, which is current at once. */
function begin(node: Producer): boolean {
  if (node.flags & Flag.Written) {
    commit(node);
    if ((node as ValueNode).compute === undefined) return false;
  }
  // The marks are cleared first, so that a write made during the check sets them again.
  node.flags = (node.flags & ~(Flag.Check | Flag.Notified)) | Flag.Running;
  node.checkedAt = graph.clock;
  return true;
}

/** Whether `source` needs a check of its own. A stored value is brought up to date here. */
function needsCheck(source: Producer): boolean {
  if (!isStale(source)) return false;
  if ((source.flags & Flag.Written) === 0 || (source as ValueNode).compute !== undefined)
    return true;
  commit(source);
  return false;
}

/** The next leaf of a fused node that needs a check. Its program reads them all. */
function nextLeaf(node: OperatorNode): Producer | undefined {
  if (graph.taps !== undefined) graph.taps.forEach((tap) => tap.checking?.(node));
  if (node.flags & Flag.Fused && programOf(node).epoch !== graph.epoch) unfuse(node);
  if ((node.flags & Flag.Fused) === 0) return nextOperand(node);
  const resumed = node.flags & Flag.Resumes ? node.cursor : undefined;
  for (let link = resumed ?? node.deps; link !== undefined; link = link.nextDep) {
    const { source } = link;
    if (link !== resumed && needsCheck(source)) {
      // A branch's signal that now follows another, or a cycle, needs the operators themselves.
      if (source.flags & Flag.Running || programOf(node).optional?.includes(source)) {
        unfuse(node);
        return nextOperand(node);
      }
      node.cursor = link;
      node.flags |= Flag.Resumes;
      return source;
    }
    if (link.seen !== source.version) node.flags |= Flag.Outdated;
  }
  return undefined;
}

/** The next source of an operator that needs a check: left, then right, then what it tracked. */
function nextOperand(node: OperatorNode): Producer | undefined {
  const left = node.source;
  if ((node.flags & Flag.LeftDone) === 0) {
    node.flags |= Flag.LeftDone;
    if (needsCheck(left)) return left;
  }
  if (left.version > node.ranAt) node.flags |= Flag.Outdated;
  const right = node.flags & Flag.RightIsNode ? checkRight(node) : undefined;
  return right !== undefined || node.deps === undefined ? right : nextDependency(node);
}

/** Gives the right operand if it needs a check. Otherwise notes whether it has changed. */
function checkRight(node: OperatorNode): Producer | undefined {
  const right = node.right as Producer;
  if ((node.flags & Flag.RightDone) === 0) {
    node.flags |= Flag.RightDone;
    const { needsRight } = node.kernel;
    if (needsRight !== undefined) {
      const left = node.source;
      const needed = (left.flags & (Flag.Failed | Flag.Running)) === 0 && needsRight(left.value);
      if (needed === ((node.flags & Flag.RightIdle) !== 0)) setRightNeeded(node, needed);
    }
    if ((node.flags & Flag.RightIdle) === 0 && needsCheck(right)) return right;
  }
  if (right.version > node.ranAt && (node.flags & Flag.RightIdle) === 0)
    node.flags |= Flag.Outdated;
  return undefined;
}

/**
 * Dependencies are checked in the order they were read, and only up to the first that changed:
 * the run that follows may not read the rest.
 */
function nextDependency(node: Producer): Producer | undefined {
  const { flags } = node;
  if (flags & (Flag.Outdated | Flag.Dirty)) return undefined;
  const resumed = flags & Flag.Resumes ? node.cursor : undefined;
  for (let link = resumed ?? node.deps; link !== undefined; link = link.nextDep) {
    const { source } = link;
    if (link !== resumed && needsCheck(source)) {
      node.cursor = link;
      node.flags = flags | Flag.Resumes;
      return source;
    }
    if (link.seen !== source.version) {
      node.flags = flags | Flag.Outdated;
      break;
    }
  }
  return undefined;
}
