// Turning a tree of operators into a flat list of steps.
//
// Steps work on one running value and on numbered slots, which hold the leaves first, and then
// constants and the results of side branches. No code is generated, so a content security policy
// costs nothing.

import { Flag } from "./flags.js";
import { Op, type OperatorNode, type Producer, hasOperandEdges, isOperatorNode } from "./nodes.js";
import { graph } from "./state.js";
import { isObject } from "./values.js";

/** A leaf, a constant, or a step with its operands. */
export type Term = Leaf | number | Step;

export interface Leaf {
  readonly leaf: Producer;
  readonly reader: OperatorNode;
}

export interface Step {
  readonly node: OperatorNode;
  readonly op: Op;
  readonly operands: readonly Term[];
}

type Calculation = (first: number, second: number, third: number) => unknown;

/** An instruction is its `Op`, the slots of two more operands, and the place of a function or a slot. */
export const enum Field {
  OpMask = 31,
  Second = 5,
  Third = 13,
  Function = 21,
  Mask = 255,
}

/** Whether a step writes to `slot`, which then holds no fixed number. */
export function isScratchSlot(code: readonly number[], slot: number): boolean {
  return code.includes(Op.Store | (slot << Field.Second));
}

/** Up to four steps in a row that come to `((value + a) * b + c) / d`, each in its place. */
export type Formula = (number | undefined)[];

/** Where a step can stand in that formula, by its `Op`. */
const PLACES = [[0, 2], [0, 2], [1], [3]];

/** `code` with its runs of arithmetic joined, since picking the next step costs more than taking it. */
export function joinSteps(
  code: number[],
  fits: (op: Op, slot: number) => boolean,
): (number | Formula)[] {
  const joined: (number | Formula)[] = [];
  for (const instruction of code) {
    const op = instruction & Field.OpMask;
    const last = joined.at(-1);
    if (op > Op.Div || !fits(op, slotIn(instruction))) {
      joined.push(instruction);
      continue;
    }
    const place = Array.isArray(last) ? PLACES[op].find((at) => at >= last.length) : undefined;
    if (place === undefined) joined.push([]);
    (joined.at(-1) as Formula)[place ?? PLACES[op][0]] = instruction;
  }
  return joined;
}

/** The slot of an instruction's second operand. */
export function slotIn(instruction: number): number {
  return (instruction >> Field.Second) & Field.Mask;
}

export class Steps {
  readonly epoch: number = graph.epoch;
  readonly leaves: Producer[] = [];
  readonly readers: OperatorNode[] = [];
  readonly code: number[] = [];
  readonly functions: Calculation[] = [];
  readonly slots: number[];

  constructor(root: Step) {
    this.findLeaves(root);
    this.slots = this.leaves.map(({ value }) => (isObject(value) ? 0 : Number(value)));
    // A fraction, so that the engine gives all such arrays one unboxed form.
    this.slots.push(0.5);
    this.emit(root);
  }

  /** They are checked in this order, which is the one in which the operators would read them. */
  private findLeaves(term: Term): void {
    if (typeof term === "number") return;
    if ("op" in term) return term.operands.forEach((operand) => this.findLeaves(operand));
    if (this.leaves.includes(term.leaf)) return;
    this.leaves.push(term.leaf);
    this.readers.push(term.reader);
  }

  private slotOf(term: Term): number {
    if (typeof term === "number") return this.slots.push(term) - 1;
    if ("leaf" in term) return this.leaves.indexOf(term.leaf);
    this.emit(term);
    const slot = this.slots.push(0) - 1;
    this.code.push(Op.Store | (slot << Field.Second));
    return slot;
  }

  /** Adds the steps that make `term` the running value. */
  private emit(term: Term): void {
    if (typeof term === "number" || "leaf" in term) {
      this.code.push(Op.Load | (this.slotOf(term) << Field.Second));
      return;
    }
    const { node, op, operands } = term;
    const [second, third = 0] = operands.slice(1).map((operand) => this.slotOf(operand));
    const calculation = op > Op.Div && (node.kernel.triple ?? node.kernel.numbers);
    const place = calculation ? this.functions.push(calculation) - 1 : 0;
    this.emit(operands[0]);
    this.code.push(
      op | (second << Field.Second) | (third << Field.Third) | (place << Field.Function),
    );
    node.flags |= Flag.Inlined;
  }
}

/** Whether `node` may be made a step of the expression above it. */
export function canInline(node: Producer): node is OperatorNode {
  if (!hasOperandEdges(node)) return false;
  const { flags, source, right } = node;
  // Running a node twice over is cheaper than visiting it, as long as it is a single step.
  const isSingle =
    !isOperatorNode(source) && !(flags & Flag.RightIsNode && isOperatorNode(right as Producer));
  return isSingle || ((flags & Flag.Shared) === 0 && (flags & Flag.Runs) < 4 * Flag.OneRun);
}
