// Arithmetic on flat arrays of numbers, a block at a time. Each step is one tight loop over a block
// that stays in the processor's cache, and no step but the last makes an array.

import { Op } from "../graph/nodes.js";
import { Field, type Steps, isScratchSlot, joinSteps, slotIn } from "../graph/steps.js";
import { isList, isTypedArray } from "../graph/values.js";

const BLOCK = 1024;

/** Scratch space, by slot. Nothing that runs here can call back. */
const blocks: Float64Array[] = [];

type Instructions = Pick<Steps, "code" | "functions">;

/** The terms of a `Formula` that leave any number as it is, the sign of a zero too. */
const NEUTRAL = [-0, 1, -0, 1];

/** A step, and then the formula on its result. */
interface Pass {
  readonly instruction: number;
  formula: number[] | undefined;
}

function toPasses(code: number[], slots: readonly unknown[]): Pass[] {
  const passes: Pass[] = [];
  const isFixed = (_: Op, slot: number): boolean =>
    typeof slots[slot] === "number" && !isScratchSlot(code, slot);
  for (const step of joinSteps(code, isFixed)) {
    if (typeof step === "number" || passes.at(-1)!.formula)
      passes.push({ instruction: typeof step === "number" ? step : Op.None, formula: undefined });
    if (typeof step === "number") continue;
    const formula = (passes.at(-1)!.formula = [...NEUTRAL]);
    step.forEach((part, at) => {
      formula[at] = (slots[slotIn(part!)] as number) * ((part! & Field.OpMask) === Op.Sub ? -1 : 1);
    });
  }
  return passes;
}

/** Four at a time, since each turn of a loop also pays for finding both arrays. */
function applyFormula(
  formula: number[],
  to: Float64Array,
  from: Float64Array,
  count: number,
): void {
  // The signs tell the engine, before the loops, that these are doubles.
  const a = +formula[0],
    b = +formula[1],
    c = +formula[2],
    d = +formula[3];
  let at = 0;
  for (; at + 4 <= count; at += 4) {
    to[at] = ((from[at] + a) * b + c) / d;
    to[at + 1] = ((from[at + 1] + a) * b + c) / d;
    to[at + 2] = ((from[at + 2] + a) * b + c) / d;
    to[at + 3] = ((from[at + 3] + a) * b + c) / d;
  }
  for (; at < count; at++) to[at] = ((from[at] + a) * b + c) / d;
}

function combineBlocks(
  op: Op,
  to: Float64Array,
  from: Float64Array,
  other: Float64Array,
  count: number,
): void {
  if (op === Op.Add) for (let at = 0; at < count; at++) to[at] = from[at] + other[at];
  else if (op === Op.Sub) for (let at = 0; at < count; at++) to[at] = from[at] - other[at];
  else if (op === Op.Mul) for (let at = 0; at < count; at++) to[at] = from[at] * other[at];
  else for (let at = 0; at < count; at++) to[at] = from[at] / other[at];
}

function callOnBlocks(
  fn: Steps["functions"][number],
  to: Float64Array,
  from: Float64Array,
  other: Float64Array,
  count: number,
): void {
  for (let at = 0; at < count; at++) to[at] = fn(from[at], other[at], 0) as number;
}

/** The same from part of a plain array. False if an element is no number. */
function copyIn(
  [a, b, c, d]: number[],
  to: Float64Array,
  list: unknown[],
  start: number,
  count: number,
): boolean {
  for (let at = 0; at < count; at++) {
    const element = list[start + at];
    if (typeof element !== "number") return false;
    to[at] = ((element + a) * b + c) / d;
  }
  return true;
}

function copyOut(block: Float64Array, start: number, count: number, list: number[]): void {
  for (let at = 0; at < count; at++) list[start + at] = block[at];
}

/** The part of a slot that a block covers, in `scratch` unless it can be used where it is. */
function blockOf(
  slot: unknown,
  start: number,
  count: number,
  scratch: Float64Array,
): Float64Array | undefined {
  if (typeof slot === "number") return scratch;
  if (Array.isArray(slot))
    return copyIn(NEUTRAL, scratch, slot, start, count) ? scratch : undefined;
  const part = (slot as Float64Array).subarray(start, start + count);
  if (typeof part[0] !== "number") return undefined;
  if (part.constructor === Float64Array) return part;
  scratch.set(part);
  return scratch;
}

/**
 * Runs steps on `slots`, which are numbers and lists of one length. Gives a Float64Array if any is
 * typed, else an array, or undefined if they are anything else.
 */
export function runBlocks(
  { code, functions }: Instructions,
  slots: readonly unknown[],
): ArrayLike<number> | undefined {
  const lists = slots.filter((slot) => typeof slot !== "number");
  const length = (lists[0] as unknown[] | undefined)?.length;
  if (!length || !lists.every((list) => isList(list) && list.length === length)) return undefined;
  while (blocks.length <= slots.length) blocks.push(new Float64Array(BLOCK));
  const running = blocks[slots.length];
  slots.forEach((slot, at) => typeof slot === "number" && blocks[at].fill(slot, 0, length));
  const result = lists.some(isTypedArray) ? new Float64Array(length) : new Array<number>(length);
  const passes = toPasses(code, slots);
  for (let start = 0; start < length; start += BLOCK) {
    const count = Math.min(BLOCK, length - start);
    // A typed result is worked on where it is.
    const to = Array.isArray(result) ? running : result.subarray(start, start + count);
    let from = to;
    for (const { instruction, formula } of passes) {
      const op = instruction & Field.OpMask;
      const place = slotIn(instruction);
      const slot = slots[place];
      if (op === Op.Load && Array.isArray(slot)) {
        if (!copyIn(formula ?? NEUTRAL, (from = to), slot, start, count)) return undefined;
        continue;
      }
      const other = op === Op.None ? from : blockOf(slot, start, count, blocks[place]);
      if (other === undefined) return undefined;
      if (op === Op.Store) other.set(from);
      else if (op <= Op.Div) combineBlocks(op, to, from, other, count);
      else if (op < Op.Load)
        callOnBlocks(functions[instruction >> Field.Function], to, from, other, count);
      from = op < Op.Load ? to : op === Op.Load ? other : from;
      if (formula !== undefined) applyFormula(formula, to, from, count);
      if (formula !== undefined) from = to;
    }
    if (Array.isArray(result)) copyOut(to, start, count, result);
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
