// Choosing how much of an expression on numbers and booleans becomes one program.

import {
  Op,
  type OperatorNode,
  type Producer,
  type Program,
  isOperatorNode,
  rightNodeOf,
} from "./nodes.js";
import { ScalarProgram } from "./program.js";
import { type Step, type Term, canInline } from "./steps.js";
import { isObjectOrFunction } from "./values.js";

/** What the number in a slot stands for. */
const enum Type {
  Number,
  Boolean,
  /** The constant at that place in the program's table. A boolean is one too. */
  Constant,
}

type Typed = [Term, Type];

/** What a step with several nodes as operands counts for. One changed leaf of a tree must stay cheap. */
const JOIN_COST = 6;

class Planner {
  readonly table: unknown[] = [false, true];
  readonly optional: Producer[] = [];
  private readonly needed = new Set<Producer>();

  /** `room` is how many steps it may take. `isOptional`: only a branch would read it. */
  step(node: OperatorNode, room: number, isOptional: boolean): Typed | undefined {
    const { op, numbers } = node.kernel;
    if (op >= Op.Pair) return undefined;
    // The operands of `where` and `clamp` are spread over two nodes.
    const [first, second, third] =
      op === Op.Select
        ? [...operandsOf(node.source as OperatorNode), operandsOf(node)[1]]
        : op === Op.Triple
          ? [operandsOf(node)[0], ...operandsOf(node.right as OperatorNode)]
          : operandsOf(node);
    const given = third === undefined ? [first, second] : [first, second, third];
    const branches = given.filter(([, operand]) => operand && canInline(operand)).length;
    const cost = given.filter(([, operand]) => operand).length > 1 ? JOIN_COST : 1;
    if (cost > room) return undefined;
    const share = (room - cost) / (branches || 1);
    const isLazy = op >= Op.Select;
    const typed: Typed[] = [];
    for (const [reader, operand] of given) {
      const isBranch = isOptional || (isLazy && typed.length > 0);
      const next = operand
        ? this.operand(operand, reader, share, isBranch)
        : this.constant(reader.right);
      if (next === undefined) return undefined;
      typed.push(next);
    }
    const [operands, types] = [typed.map(([term]) => term), typed.map(([, type]) => type)];
    if (!isLazy) {
      if (Math.max(...types) > (op === Op.Logic ? Type.Boolean : Type.Number)) return undefined;
      return [
        { node, op, operands },
        typeof numbers?.(1, 1) === "boolean" ? Type.Boolean : Type.Number,
      ];
    }
    // `a && b` is `a ? b : false`. On numbers it would need `a` twice.
    if (op !== Op.Select && types[0] !== Type.Boolean) return undefined;
    if (op !== Op.Select) operands.splice(op === Op.And ? 2 : 1, 0, op === Op.And ? 0 : 1);
    const results = op === Op.Select ? types.slice(1) : types;
    const isMixed = results.includes(Type.Number) && Math.max(...results) !== Type.Number;
    if (isMixed || types[0] === Type.Constant) return undefined;
    return [{ node, op: Op.Select, operands }, Math.max(...results)];
  }

  private constant(value: unknown): Typed | undefined {
    if (typeof value === "number") return [value, Type.Number];
    if (typeof value === "boolean") return [Number(value), Type.Boolean];
    return isObjectOrFunction(value) ? undefined : [this.table.push(value) - 1, Type.Constant];
  }

  private operand(
    node: Producer,
    reader: OperatorNode,
    room: number,
    isOptional: boolean,
  ): Typed | undefined {
    const step = canInline(node) && node.deps === undefined && this.step(node, room, isOptional);
    if (step) return step;
    const type = typeof node.value;
    if (type !== "number" && type !== "boolean") return undefined;
    if (!isOptional) {
      this.needed.add(node);
    } else if (!this.needed.has(node)) {
      // A branch that is not taken must stay unread, and only for a plain signal does that not show.
      if (isOperatorNode(node) || node.compute || node.options?.onWatchChange) return undefined;
      this.optional.push(node);
    }
    return [{ leaf: node, reader }, type === "number" ? Type.Number : Type.Boolean];
  }
}

/** Each operand beside the node that has it. A constant is left in that node. */
function operandsOf(node: OperatorNode): [OperatorNode, Producer | undefined][] {
  const right = rightNodeOf(node);
  return [
    [node, node.source],
    [node, right],
  ];
}

/** The program for the expression that ends in `node`, if it has more than one step. */
export function planScalars(node: OperatorNode, room: number): Program | undefined {
  const planner = new Planner();
  const [root, type] = planner.step(node, room, false) ?? [];
  const isSingle = (root as Step | undefined)?.operands.every(
    (term) => typeof term === "number" || "leaf" in term,
  );
  if (root === undefined || isSingle) return undefined;
  const { optional, table } = planner;
  return new ScalarProgram(
    root as Step,
    node.kernel,
    optional.length > 0 ? optional : undefined,
    type === Type.Number ? undefined : table,
  );
}
