// A fused expression on numbers and booleans.
//
// Such operators are pure, and cannot fail, so nobody can tell whether the nodes inside were kept up
// to date. For the same reason both sides of a branch are computed, and one is picked.

import { type Kernel, Op, type OperatorNode, type Producer, type Program, UNFIT } from "./nodes.js";
import { Field, type Step, Steps, isScratchSlot, joinSteps, slotIn } from "./steps.js";

export class ScalarProgram extends Steps implements Program {
  /** A bit for each leaf that is a boolean. */
  readonly booleans: number;

  constructor(
    root: Step,
    readonly kernel: Kernel,
    readonly optional: Producer[] | undefined,
    private readonly table: unknown[] | undefined,
  ) {
    super(root);
    this.joinProducts();
    this.booleans = this.leaves.reduce(
      (bits, { value }, at) => bits | (Number(typeof value === "boolean") << at),
      0,
    );
  }

  /** A product and its neighbours become one step. Adding -0 changes no number, nor its sign. */
  private joinProducts(): void {
    const { code, slots, leaves } = this;
    const isConstant = (slot: number): boolean =>
      slot >= leaves.length && !isScratchSlot(code, slot);
    const termOf = (step: number | undefined): number => {
      if (step !== undefined && (step & Field.OpMask) === Op.Add) return slotIn(step);
      return slots.push(step === undefined ? -0 : -slots[slotIn(step)]) - 1;
    };
    const steps = joinSteps(code, (op, slot) => op < Op.Div && (op !== Op.Sub || isConstant(slot)));
    const joined = steps.flatMap((step) => {
      if (typeof step === "number") return step;
      const [before, product, after] = step;
      if (product === undefined || (before ?? after) === undefined) return step.flat() as number[];
      return (
        (product - Op.Mul + Op.Affine) |
        (termOf(after) << Field.Third) |
        (termOf(before) << Field.Function)
      );
    });
    code.splice(0, code.length, ...joined);
  }

  evaluate(node: OperatorNode): unknown {
    const { code, slots, booleans } = this;
    let leaf = 0;
    for (let link = node.deps; link !== undefined; link = link.nextDep) {
      const { value, version } = link.source;
      if ((booleans >> leaf) & 1) {
        if (typeof value !== "boolean") return UNFIT;
        slots[leaf++] = value ? 1 : 0;
      } else {
        if (typeof value !== "number") return UNFIT;
        slots[leaf++] = value;
      }
      link.seen = version;
    }
    let value = 0;
    for (let at = 0; at < code.length; at++) {
      const instruction = code[at];
      const second = slots[(instruction >> Field.Second) & Field.Mask];
      switch (instruction & Field.OpMask) {
        case Op.Add:
          value += second;
          break;
        case Op.Sub:
          value -= second;
          break;
        case Op.Mul:
          value *= second;
          break;
        case Op.Affine:
          value = (value + slots[instruction >> Field.Function]) * second;
          value += slots[(instruction >> Field.Third) & Field.Mask];
          break;
        case Op.Div:
          value /= second;
          break;
        case Op.Rem:
          value = remainder(value, second);
          break;
        case Op.Pow:
          value **= second;
          break;
        case Op.Less:
          value = value < second ? 1 : 0;
          break;
        case Op.Greater:
          value = value > second ? 1 : 0;
          break;
        case Op.Select:
          value = value ? second : slots[(instruction >> Field.Third) & Field.Mask];
          break;
        case Op.Load:
          value = second;
          break;
        case Op.Store:
          slots[(instruction >> Field.Second) & Field.Mask] = value;
          break;
        default: {
          const third = slots[(instruction >> Field.Third) & Field.Mask];
          value = +(this.functions[instruction >> Field.Function](value, second, third) as number);
        }
      }
    }
    return this.table === undefined ? value : this.table[value];
  }
}

/** On doubles `%` is a slow call, and slots hold nothing else. For small whole numbers this is exact. */
function remainder(a: number, b: number): number {
  if ((a | 0) !== a || (b | 0) !== b || a <= 0 || b <= 0) return a % b;
  const rest = a - Math.floor(a * (1 / b)) * b;
  return rest < 0 ? rest + b : rest < b ? rest : rest - b;
}
