// The pull half of the algorithm: a read brings a node up to date, and what it needs before it.

import { cycleThrough } from "./cycle.js";
import { Flag } from "./flags.js";
import { dropDependencies, setRightNeeded, track } from "./links.js";
import {
  type Compute,
  type Consumer,
  Failure,
  Link,
  type NodeOptions,
  type OperatorNode,
  type Producer,
  ValueNode,
  isOperatorNode,
} from "./nodes.js";
import { flushIfFree } from "./queue.js";
import { graph, tapBefore, tapChanged } from "./state.js";
import { isObject, isObjectOrFunction } from "./values.js";
import { advanceVersion, commit, isEqual, isSame } from "./write.js";

/** The current value of `node`, tracked. Throws a cached error. */
export function read(node: Producer): unknown {
  const { consumer } = graph;
  // Linking comes first, so that a consumer also depends on a source that throws.
  const link = consumer === undefined ? undefined : track(node, consumer);
  if (node.flags & (Flag.Unsettled | Flag.Polls | Flag.Failed)) {
    if (isStale(node)) {
      if (node.flags & Flag.Running) throw cycleThrough(node);
      refresh(node);
      if (link !== undefined) link.seen = node.version;
      flushIfFree();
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
  node.deps = new Link(first, node, -1, undefined);
  return node;
}

/** Whether the source of `link` differs from what its consumer saw. The caller holds a batch. */
export function hasChanged(link: Link): boolean {
  const { source } = link;
  if (isStale(source)) {
    if (source.flags & Flag.Running) return true;
    refresh(source);
  }
  return link.seen !== source.version;
}

function isStale(node: Producer): boolean {
  const { flags } = node;
  if (flags & Flag.Unsettled) return true;
  return (flags & Flag.Polls) !== 0 && node.checkedAt !== graph.clock;
}

/** Brings `root` up to date, depth first and without recursion. */
function refresh(root: Producer): void {
  if (!begin(root)) return;
  let node: Producer | undefined = root;
  graph.holds++;
  try {
    while (node !== undefined) {
      // Go down to the next source that needs a check of its own.
      let source: Producer | undefined;
      if (isOperatorNode(node)) {
        if ((node.flags & Flag.LeftDone) === 0) node = descendChain(node);
        source = nextOperand(node);
      } else {
        source = nextDependency(node);
      }
      if (source !== undefined) {
        if (source.flags & Flag.Running) {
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
        if (!isOperatorNode(node) || !runUntracked(node)) runTracked(node);
      }
      node = climbChain(node);
    }
  } catch (overflow) {
    // Runs catch their own errors, so the stack is full. This clean-up must call nothing.
    for (node = root; node !== undefined;) {
      const { source, right, cursor } = node as Partial<OperatorNode>;
      const awaited = [source, node.flags & Flag.RightIsNode ? right : undefined, cursor?.source];
      const unfinished: Producer = node;
      unfinished.waiter = node = undefined;
      unfinished.flags = (unfinished.flags & ~Flag.InProgress) | Flag.Dirty;
      for (let at = 0; at < awaited.length; at++) {
        const below = awaited[at] as Producer | undefined;
        if (below?.waiter === unfinished) node = below;
      }
    }
    graph.clock++;
    graph.holds--;
    throw overflow;
  }
  graph.holds--;
}

// Chains of operators on numbers are the common case, so each direction has a loop for them alone.
// Both do what the general walk would, with fewer tests.

/** Begins the checks of the stale operators down the left side of `top`. Gives the lowest. */
function descendChain(top: OperatorNode): OperatorNode {
  const { clock } = graph;
  for (let node = top; ;) {
    const left = node.source;
    const { flags } = left;
    if ((flags & (Flag.Operator | Flag.Running)) !== Flag.Operator || !isStale(left)) return node;
    node.flags |= Flag.LeftDone;
    left.flags = (flags & ~(Flag.Check | Flag.Notified)) | Flag.Running;
    left.checkedAt = clock;
    left.waiter = node;
    node = left as OperatorNode;
  }
}

/** Any of these keeps an operator out of `climbChain`. */
const NOT_PLAIN = Flag.RightIsNode | Flag.Failed | Flag.Touched | Flag.Resumes;

/**
 * Ends the check of `done`, and runs the operators above it for as long as each has a changed number
 * on its left and a constant on its right. Gives the next node that waits.
 */
function climbChain(done: Producer): Producer | undefined {
  let { waiter, value, version } = done;
  done.flags &= ~Flag.InProgress;
  done.waiter = undefined;
  while (waiter !== undefined && (waiter.flags & (Flag.Operator | NOT_PLAIN)) === Flag.Operator) {
    const node = waiter as OperatorNode;
    const { right, kernel } = node;
    if (typeof value !== "number" || typeof right !== "number" || version <= node.ranAt) break;
    if (kernel.numbers === undefined || node.deps !== undefined || graph.taps !== undefined) break;
    value = kernel.numbers(value, right);
    if (!isSame(value, node.value)) {
      node.value = value;
      advanceVersion(node);
    }
    node.ranAt = node.checkedAt;
    node.flags &= ~(Flag.InProgress | Flag.Dirty);
    ({ waiter, version } = node);
    node.waiter = undefined;
  }
  return waiter;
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

/** The next source of an operator that needs a check: left, then right, then what it tracked. */
function nextOperand(node: OperatorNode): Producer | undefined {
  const left = node.source;
  if ((node.flags & Flag.LeftDone) === 0) {
    node.flags |= Flag.LeftDone;
    if (isStale(left)) return left;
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
    if ((node.flags & Flag.RightIdle) === 0 && isStale(right)) return right;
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
    if (link !== resumed && isStale(source)) {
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

/** Runs an operator on operands that need no tracking and cannot throw. False if they are others. */
function runUntracked(node: OperatorNode): boolean {
  const { flags, source, kernel } = node;
  node.ranAt = node.checkedAt;
  const left = source.value;
  let right = node.right;
  let operandFlags = source.flags;
  if (flags & Flag.RightIdle) {
    right = undefined;
  } else if (flags & Flag.RightIsNode) {
    operandFlags |= (right as Producer).flags;
    right = (right as Producer).value;
  }
  if (operandFlags & Flag.Running || flags & (Flag.Failed | Flag.Touched)) return false;
  if (node.deps !== undefined) return false;
  let result: unknown;
  if (typeof left === "number" && typeof right === "number" && kernel.numbers !== undefined) {
    result = kernel.numbers(left, right);
  } else if (
    kernel.primitives === undefined ||
    isObjectOrFunction(left) ||
    isObjectOrFunction(right)
  ) {
    return false;
  } else {
    result = kernel.primitives(left, right);
  }
  node.flags = flags & ~Flag.Dirty;
  if (!isSame(result, node.value) || node.version === 0) store(node, result);
  return true;
}

function operandValue(operand: Producer): unknown {
  if (operand.flags & Flag.Running) throw cycleThrough(operand);
  if (operand.flags & Flag.Failed) throw (operand.value as Failure).error;
  return operand.value;
}

function applyKernel(node: OperatorNode): unknown {
  const left = operandValue(node.source);
  let right = node.right;
  if (node.flags & Flag.RightIsNode) {
    right = node.flags & Flag.RightIdle ? undefined : operandValue(right as Producer);
  }
  return node.kernel.apply(left, right, node);
}

/** Runs a closure or a kernel, links what it reads, and caches its result or its error. */
function runTracked(node: Producer): void {
  const { consumer, run } = graph;
  const failed = (node.flags & Flag.Failed) !== 0;
  const previous = failed ? (node.value as Failure).previous : node.value;
  node.flags &= ~Flag.Dirty;
  node.cursor = undefined;
  graph.consumer = node;
  graph.run = ++graph.runs;
  let result: unknown;
  let changed: boolean;
  try {
    let options: NodeOptions | undefined;
    if (isOperatorNode(node)) {
      result = applyKernel(node);
    } else {
      const { compute } = node;
      options = node.options;
      result = compute === undefined ? previous : compute(previous);
    }
    if (isObjectOrFunction(result)) result = graph.resolve(result);
    changed = failed || node.version === 0 || !isEqual(options, previous, result);
  } catch (error) {
    graph.consumer = consumer;
    graph.run = run;
    fail(node, error, previous);
    return;
  }
  graph.consumer = consumer;
  graph.run = run;
  dropDependencies(node, node.cursor);
  // An equal object may still differ inside, and then whatever reads it must look again.
  const touched = isObject(result) && (!changed || result === previous) && readsTouched(node);
  if (changed || touched) {
    node.flags =
      (node.flags & ~(Flag.Failed | Flag.Touched)) | (touched ? Flag.Touched : Flag.None);
    store(node, result);
  }
}

function readsTouched(node: Producer): boolean {
  const isNews = (source: Producer): boolean =>
    (source.flags & (Flag.Touched | Flag.Sentinel)) !== 0 && source.version > node.version;
  if (isOperatorNode(node)) {
    if (isNews(node.source)) return true;
    if (node.flags & Flag.RightIsNode && isNews(node.right as Producer)) return true;
  }
  for (let link = node.deps; link !== undefined; link = link.nextDep) {
    if (isNews(link.source)) return true;
  }
  return false;
}

function fail(node: Producer, error: unknown, previous: unknown): void {
  dropDependencies(node, node.cursor);
  if (isStackOverflow(error)) {
    // It says how deep the reader was, not what the value is, so the next read tries again.
    node.flags |= Flag.Dirty;
    graph.clock++;
  }
  if (node.flags & Flag.Failed && isSame((node.value as Failure).error, error)) return;
  const failure = new Failure(error, previous);
  node.value = failure;
  node.flags |= Flag.Failed;
  store(node, failure);
}

function isStackOverflow(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return error.name === "InternalError" || String(error.message).startsWith("Maximum call stack");
}

function store(node: Producer, value: unknown): void {
  node.value = value;
  if (graph.taps !== undefined && node.version !== 0) tapChanged(node);
  advanceVersion(node);
}

/**
 * Runs `change`, and counts its consequences as already seen by `consumers`. Changes that they had
 * missed before it still count. The caller holds a batch.
 */
export function unnoticedBy(consumers: Iterable<Consumer>, change: () => void): void {
  const current: Link[] = [];
  for (const consumer of consumers) {
    // While a consumer runs, the links past its cursor are leftovers of the run before.
    const running = (consumer.flags & Flag.Running) !== 0;
    if (running && consumer.cursor === undefined) continue;
    for (let link = consumer.deps; link !== undefined; link = link.nextDep) {
      if (!hasChanged(link)) current.push(link);
      if (running && link === consumer.cursor) break;
    }
  }
  change();
  for (const link of current) if (hasChanged(link)) link.seen = link.source.version;
}
