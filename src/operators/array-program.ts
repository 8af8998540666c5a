// Fusing an expression on flat arrays of numbers, so that the arrays in between are never made.

import { read } from "../graph/evaluate.js";
import { Flag } from "../graph/flags.js";
import { relink } from "../graph/links.js";
import {
  type Kernel,
  type OperatorNode,
  type Producer,
  type Program,
  UNFIT,
  hasOperandEdges,
  rightNodeOf,
} from "../graph/nodes.js";
import { type Step, Steps, type Term } from "../graph/steps.js";
import { isObject } from "../graph/values.js";
import { trackContents } from "../objects/index.js";
import { runBlocks } from "./blocks.js";

/** An expression on arrays is fused this many steps deep, since each of its slots takes a block. */
const MAX_DEPTH = 6;

/** A step between others must give what it took, and these are the arrays for which it does. */
function keepsDoubles(value: unknown): boolean {
  const type: unknown = isObject(value) && Object.getPrototypeOf(value);
  if (type !== Array.prototype && type !== Float64Array.prototype) return false;
  return typeof (value as unknown[])[0] === "number";
}

class ArrayProgram extends Steps implements Program {
  readonly optional = undefined;

  constructor(
    root: Step,
    readonly kernel: Kernel,
    /** Which leaves are arrays. The steps on numbers alone were left to nodes of their own. */
    private readonly lists: Set<Producer>,
  ) {
    super(root);
  }

  evaluate(node: OperatorNode): unknown {
    const { leaves, lists } = this;
    const fits = (leaf: Producer): boolean =>
      lists.has(leaf) ? keepsDoubles(leaf.value) : typeof leaf.value === "number";
    const result =
      leaves.every(fits) &&
      runBlocks(
        this,
        this.slots.map((slot, at) => leaves[at]?.value ?? slot),
      );
    if (!result) return UNFIT;
    this.trackLeaves(node);
    return result;
  }

  trackLeaves(node: OperatorNode): void {
    relink(node, () => this.leaves.forEach((leaf) => trackContents(read(leaf), leaf)));
  }
}

export function fuseArrays(root: OperatorNode): Program | undefined {
  const lists = new Set<Producer>();
  let count = 0;
  const step = (node: OperatorNode, depth: number): Step | undefined => {
    const { op, fuseArrays: isArithmetic } = node.kernel;
    const right = rightNodeOf(node);
    const values = [node.source.value, right ? right.value : node.right];
    const fit = values.every((value) => typeof value === "number" || keepsDoubles(value));
    if (!isArithmetic || !fit || !keepsDoubles(node.value) || (!right && isObject(node.right)))
      return undefined;
    count++;
    const termOf = (operand: Producer): Term => {
      const inner =
        depth < MAX_DEPTH &&
        count < 2 * MAX_DEPTH &&
        !(operand.flags & Flag.Shared) &&
        hasOperandEdges(operand) &&
        step(operand, depth + 1);
      if (!inner && isObject(operand.value)) lists.add(operand);
      return inner || { leaf: operand, reader: node };
    };
    return {
      node,
      op,
      operands: [termOf(node.source), right ? termOf(right) : (node.right as number)],
    };
  };
  const last = step(root, 1);
  return count > 1 ? new ArrayProgram(last!, root.kernel, lists) : undefined;
}
