// Running one node whose sources are current, and caching what it gives.

import { cycleThrough } from "./cycle.js";
import { Flag } from "./flags.js";
import { countRun, unfuse } from "./fuse.js";
import { dropDependencies } from "./links.js";
import {
  Failure,
  type Kernel,
  Op,
  type OperatorNode,
  type Producer,
  UNFIT,
  isOperatorNode,
  programOf,
} from "./nodes.js";
import { graph, tapBefore, tapChanged } from "./state.js";
import { isObject, isObjectOrFunction } from "./values.js";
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

/** Runs an operator. False if it was fused and has had to be taken apart, so its check starts over. */
export function runOperator(node: OperatorNode): boolean {
  const { flags, kernel } = node;
  if (graph.taps !== undefined) tapBefore(node);
  const result =
    flags & Flag.Fused ? programOf(node).evaluate(node) : applyToPrimitives(node, kernel);
  if (typeof result === "symbol" && result === UNFIT) {
    if (flags & Flag.Fused) return (unfuse(node), false);
    run(node);
  } else {
    node.ranAt = node.checkedAt;
    node.flags &= ~Flag.Dirty;
    if (!isSame(result, node.value) || node.version === 0) {
      node.flags &= ~(Flag.Failed | Flag.Touched);
      store(node, result);
    }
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
export function run(node: Producer): void {
  if (graph.taps !== undefined) tapBefore(node);
  const { consumer, run: outerRun } = graph;
  const failed = (node.flags & Flag.Failed) !== 0;
  const previous = failed ? (node.value as Failure).previous : node.value;
  node.flags &= ~Flag.Dirty;
  node.cursor = undefined;
  graph.consumer = node;
  graph.run = ++graph.runs;
  let result: unknown;
  let changed: boolean;
  try {
    if (isOperatorNode(node)) {
      result = applyKernel(node);
    } else {
      const { compute } = node;
      result = compute === undefined ? previous : compute(previous);
    }
    if (isObjectOrFunction(result)) result = graph.resolve(result);
    changed =
      failed ||
      node.version === 0 ||
      !(isOperatorNode(node) ? isSame(previous, result) : isEqual(node, previous, result));
  } catch (error) {
    graph.consumer = consumer;
    graph.run = outerRun;
    fail(node, error, previous);
    return;
  }
  graph.consumer = consumer;
  graph.run = outerRun;
  // An equal object may still differ inside, and then whatever reads it must look again. The old
  // links still count here, since one of them is why the node ran.
  const touched = isObject(result) && (!changed || result === previous) && readsTouched(node);
  dropDependencies(node, node.cursor);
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
