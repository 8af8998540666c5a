// Arithmetic on flat arrays of numbers, a block at a time. Each step is one tight loop over a block
// that stays in the processor's cache, and no step but the last makes an array.

import { read } from "../graph/evaluate.js";
import { Flag } from "../graph/flags.js";
import { relink } from "../graph/links.js";
import {
  type Kernel,
  Op,
  type OperatorNode,
  type Producer,
  type Program,
  UNFIT,
  hasOperandEdges,
} from "../graph/nodes.js";
import { Field, type Step, Steps, type Term } from "../graph/steps.js";
import { isList, isObject, isTypedArray } from "../graph/values.js";
import { trackContents } from "../objects/tracking/contents.js";

const BLOCK = 1024;
/** An expression on arrays is fused this many steps deep, since each of its slots takes a block. */
const MAX_DEPTH = 6;

/** Scratch space, by slot. Nothing that runs here can call back. */
const blocks: Float64Array[] = [];

type Instructions = Pick<Steps, "code" | "functions">;

function runStep(op: Op, values: Float64Array, other: Float64Array, count: number): void {
  if (op === Op.Add) for (let at = 0; at < count; at++) values[at] += other[at];
  else if (op === Op.Sub) for (let at = 0; at < count; at++) values[at] -= other[at];
  else if (op === Op.Mul) for (let at = 0; at < count; at++) values[at] *= other[at];
  else for (let at = 0; at < count; at++) values[at] /= other[at];
}

function runCall(
  fn: Steps["functions"][number],
  values: Float64Array,
  other: Float64Array,
  count: number,
): void {
  for (let at = 0; at < count; at++) values[at] = fn(values[at], other[at], 0) as number;
}

/** False if an element is no number. */
function copyIn(
  list: ArrayLike<unknown>,
  start: number,
  count: number,
  block: Float64Array,
): boolean {
  if (!Array.isArray(list)) {
    if (typeof list[start] !== "number") return false;
    block.set((list as Float64Array).subarray(start, start + count));
    return true;
  }
  for (let at = 0; at < count; at++) {
    const element: unknown = list[start + at];
    if (typeof element !== "number") return false;
    block[at] = element;
  }
  return true;
}

function copyOut(
  block: Float64Array,
  start: number,
  count: number,
  list: number[] | Float64Array,
): void {
  if (!Array.isArray(list)) list.set(block.subarray(0, count), start);
  else for (let at = 0; at < count; at++) list[start + at] = block[at];
}

/**
 * Runs steps on `slots`, which are numbers and lists of one length. Gives a Float64Array if any is
 * typed, else an array, or undefined if they are anything else.
 */
function runBlocks(
  { code, functions }: Instructions,
  slots: readonly unknown[],
): ArrayLike<number> | undefined {
  const lists = slots.filter((slot) => typeof slot !== "number");
  const length = (lists[0] as unknown[] | undefined)?.length;
  if (!length || !lists.every((list) => isList(list) && list.length === length)) return undefined;
  while (blocks.length <= slots.length) blocks.push(new Float64Array(BLOCK));
  const values = blocks[slots.length];
  slots.forEach((slot, at) => typeof slot === "number" && blocks[at].fill(slot, 0, length));
  const result = lists.some(isTypedArray) ? new Float64Array(length) : new Array<number>(length);
  for (let start = 0; start < length; start += BLOCK) {
    const count = Math.min(BLOCK, length - start);
    for (const instruction of code) {
      const [op, slot] = [instruction & Field.OpMask, (instruction >> Field.Second) & Field.Mask];
      const [list, block] = [slots[slot] as number | ArrayLike<unknown>, blocks[slot]];
      const isLoaded = typeof list !== "number";
      if (isLoaded && !copyIn(list, start, count, op === Op.Load ? values : block))
        return undefined;
      if (op <= Op.Div) runStep(op, values, block, count);
      else if (op === Op.Store) block.set(values);
      else if (op !== Op.Load)
        runCall(functions[instruction >> Field.Function], values, block, count);
      else if (!isLoaded) values.set(block);
    }
    copyOut(values, start, count, result);
  }
  return result;
}

/** One operator on numbers. */
export interface Arithmetic {
  readonly op: Op;
  readonly numbers: (a: number, b: number) => unknown;
}

export function applyInBlocks(
  { op, numbers }: Arithmetic,
  left: unknown,
  right: unknown,
): ArrayLike<number> | undefined {
  return runBlocks({ code: [Op.Load, op | (1 << Field.Second)], functions: [numbers] }, [
    left,
    right,
  ]);
}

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
    const right = node.flags & Flag.RightIsNode ? (node.right as Producer) : undefined;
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
