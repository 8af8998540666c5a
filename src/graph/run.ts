// Running one node whose sources are current, and caching what it gives.

import { cycleThrough } from "./cycle.js";
import { Flag } from "./flags.js";
import { countRun, unfuse } from "./fuse.js";
import { dropDependencies } from "./links.js";
import {
  type Compute,
  Failure,
  type Kernel,
  Op,
  type OperatorNode,
  type Producer,
  UNFIT,
  type ValueNode,
  isOperatorNode,
  programOf,
} from "./nodes.js";
import { graph, tapChanged } from "./state.js";
import { isObject, isObjectOrFunction, mayStandIn } from "./values.js";
import { advanceVersion, isEqual, isSame } from "./write.js";

function operandValue(operand: Producer): unknown {
  if (operand.flags & Flag.Running) throw cycleThrough(operand);
  if (operand.flags & Flag.Failed) throw (operand.value as Failure).error;
  return operand.value;
}

function applyKernel(node: OperatorNode): unknown {
  node.ranAt = node.checkedAt;
  const left = operandValue(node.source);
  let right = node.right;
  if (node.flags & Flag.RightIsNode) {
    right = node.flags & Flag.RightIdle ? undefined : operandValue(right as Producer);
  }
  return node.kernel.apply(left, right, node);
}

export function runClosure(node: ValueNode): void {
  if (node.options?.applyToString === undefined || !runOnString(node))
    run(node, node.compute, lastValueOf(node));
}

/** Like an operator on primitives, a string's method needs none of the care of `run`. */
function runOnString(node: ValueNode): boolean {
  const link = node.deps;
  if (link === undefined || link.nextDep !== undefined || node.flags & Flag.Dirty) return false;
  const { value, version, flags } = link.source;
  if (typeof value !== "string" || flags & Flag.Running) return false;
  const result = node.options!.applyToString!(value);
  if (typeof result === "symbol") return false;
  link.seen = version;
  if (!isSame(result, node.value) || node.version === 0) store(node, result, Flag.None);
  return true;
}

/** Runs an operator. False if it was fused and has had to be taken apart, so its check starts over. */
export function runOperator(node: OperatorNode): boolean {
  const { flags, kernel } = node;
  const result =
    flags & Flag.Fused ? programOf(node).evaluate(node) : applyToPrimitives(node, kernel);
  if (typeof result === "symbol" && result === UNFIT) {
    if (flags & Flag.Fused) return (unfuse(node), false);
    run(node, applyKernel as Compute, node);
  } else {
    node.ranAt = node.checkedAt;
    node.flags &= ~Flag.Dirty;
    if (!isSame(result, node.value) || node.version === 0) store(node, result, Flag.None);
  }
  if ((flags & Flag.Fused) === 0) countRun(node);
  return true;
}

/** On primitives most operators neither track nor throw, and need none of the care of `run`. */
function applyToPrimitives(node: OperatorNode, kernel: Kernel): unknown {
  const { flags, source } = node;
  let { right } = node;
  let operandFlags = source.flags;
  if (flags & Flag.RightIdle) {
    right = undefined;
  } else if (flags & Flag.RightIsNode) {
    operandFlags |= (right as Producer).flags;
    right = (right as Producer).value;
  }
  if (node.deps !== undefined || operandFlags & Flag.Running) return UNFIT;
  const left = source.value;
  if (typeof left === "number" && typeof right === "number" && kernel.numbers !== undefined) {
    // A call with many targets is not inlined, so the commonest operators are spelled out.
    const { op } = kernel;
    if (op === Op.Add) return left + right;
    if (op === Op.Mul) return left * right;
    return op === Op.Sub ? left - right : kernel.numbers(left, right);
  }
  const fits =
    kernel.primitives !== undefined && !isObjectOrFunction(left) && !isObjectOrFunction(right);
  return fits ? kernel.primitives(left, right) : UNFIT;
}

/** Runs a closure or a kernel, links what it reads, and caches its result or its error. */
function run(node: Producer, compute: Compute | undefined, input: unknown): void {
  const { consumer, run: outerRun } = graph;
  node.flags &= ~Flag.Dirty;
  node.cursor = undefined;
  graph.consumer = node;
  graph.run = ++graph.runs;
  try {
    const result = compute === undefined ? input : compute(input);
    // Most results need none of the care of `settle`.
    if (
      isObjectOrFunction(result) ||
      node.flags & (Flag.Failed | Flag.Operator) ||
      (node as ValueNode).options?.equals !== undefined
    ) {
      settle(node, result);
    } else {
      dropDependencies(node, node.cursor);
      if (!isSame(result, node.value) || node.version === 0) store(node, result, Flag.None);
    }
  } catch (error) {
    graph.consumer = consumer;
    graph.run = outerRun;
    fail(node, error);
  }
  graph.consumer = consumer;
  graph.run = outerRun;
}

/** The last value of `node`, also if it has failed since. */
function lastValueOf({ flags, value }: Producer): unknown {
  return flags & Flag.Failed ? (value as Failure).previous : value;
}

function settle(node: Producer, given: unknown): void {
  const result = mayStandIn(given) ? graph.resolve(given) : given;
  const previous = node.value;
  const changed =
    (node.flags & Flag.Failed) !== 0 ||
    node.version === 0 ||
    !(isOperatorNode(node) ? isSame(previous, result) : isEqual(node, previous, result));
  // An equal object may still differ inside, and then whatever reads it must look again. The old
  // links still count here, since one of them is why the node ran.
  const touched =
    isObject(result) &&
    (!changed || result === previous) &&
    readsTouched(node) &&
    ((node as ValueNode).options?.holdsEdit?.(result, node.version) ?? true);
  dropDependencies(node, node.cursor);
  if (changed || touched) store(node, result, touched ? Flag.Touched : Flag.None);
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

function fail(node: Producer, error: unknown): void {
  dropDependencies(node, node.cursor);
  if (isStackOverflow(error)) {
    // It says how deep the reader was, not what the value is, so the next read tries again.
    node.flags |= Flag.Dirty;
    graph.stirredAt = ++graph.clock;
  }
  if (node.flags & Flag.Failed && isSame((node.value as Failure).error, error)) return;
  store(node, new Failure(error, lastValueOf(node)), Flag.Failed);
}

function isStackOverflow(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return error.name === "InternalError" || String(error.message).startsWith("Maximum call stack");
}

function store(node: Producer, value: unknown, state: Flag): void {
  node.flags = (node.flags & ~(Flag.Failed | Flag.Touched)) | state;
  node.value = value;
  if (graph.taps !== undefined && node.version !== 0) tapChanged(node);
  advanceVersion(node);
}
