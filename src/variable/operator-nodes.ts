// From the table of operators to nodes of the graph.

import { Flag } from "../graph/flags.js";
import { nameOf } from "../graph/names.js";
import { type Kernel, OperatorNode, type Producer, type ValueNode } from "../graph/nodes.js";
import { isHandle, isObjectOrFunction } from "../graph/values.js";
import { trackContents } from "../objects/contents.js";
import { toRaw } from "../objects/raw.js";
import { type Site, applyOperator, ownMethod } from "../operators/dispatch.js";
import { type Operator, type OperatorName, operators } from "../operators/table.js";
import { invoke, readOnlyGuard } from "./invoke.js";
import { nodeOf } from "./node-info.js";
import { Computed } from "./variable.js";

/** A kernel that can say which operator it is. */
export interface OperatorKernel extends Kernel {
  readonly name: OperatorName;
  readonly operator: Operator;
  /** `operator.numbers`, one step nearer. */
  readonly onNumbers: Operator["numbers"];
}

/** Builds the node of one operator. Operators with fewer arguments ignore the rest. */
export type Build = (left: Producer, first: unknown, second: unknown) => Computed;

const callOwn: Site["callOwn"] = (target, name, method, args) =>
  invoke(target, name, method, args, readOnlyGuard(name));

const [add, sub, mul, div, gt, lt] = (["add", "sub", "mul", "div", "gt", "lt"] as const).map(
  (name) => operators[name].numbers!,
);

/**
 * Every kernel's `numbers`. A call with one target is inlined where a call with many is not, so the
 * walk calls this alone, and the commonest operators each get a call of their own here.
 */
function onNumbers(this: OperatorKernel, a: number, b: number): unknown {
  const numbers = this.onNumbers!;
  if (numbers === add) return add(a, b);
  if (numbers === mul) return mul(a, b);
  if (numbers === sub) return sub(a, b);
  if (numbers === div) return div(a, b);
  if (numbers === gt) return gt(a, b);
  return numbers === lt ? lt(a, b) : numbers(a, b);
}

function isScalarValue(value: unknown): boolean {
  return value !== null && value !== undefined && !isObjectOrFunction(value);
}

/** Whether the value is known, without evaluating anything, to have no fields or methods of its own. */
export function isScalar(node: Producer): boolean {
  const { flags } = node;
  if (flags & Flag.Scalar) return true;
  if ((flags & Flag.Signal) === 0) return false;
  return (node as ValueNode).compute === undefined && isScalarValue(node.value);
}

function createNode(kernel: Kernel, left: Producer, operand: unknown): OperatorNode {
  let flags: number = isScalar(left) ? Flag.Scalar : Flag.None;
  let right = operand;
  if (typeof operand !== "number") {
    if (isHandle(operand)) {
      right = nodeOf(operand);
      if (!isScalar(right as Producer)) flags = Flag.None;
      flags |=
        kernel.needsRight === undefined ? Flag.RightIsNode : Flag.RightIsNode | Flag.RightIdle;
    } else if (!isScalarValue(operand)) {
      right = toRaw(operand);
      flags = Flag.None;
    }
  }
  return new OperatorNode(kernel, left, right, flags);
}

/** With `yields`, an operator that means the same for all values still gives way to an own method. */
function kernelFor(name: OperatorName, operator: Operator, yields: boolean): OperatorKernel {
  const { needsRight } = operator;
  const own = (left: unknown): ReturnType<typeof ownMethod> =>
    yields && operator.universal ? ownMethod(left, name) : undefined;
  const apply: Kernel["apply"] = (left, right, node) => {
    const method = own(left);
    if (method !== undefined)
      return callOwn(left as object, name, method, operator.arity ? [right] : []);
    if (operator.shallow) return operator.others!(left, right, undefined as never);
    const operandNames = (): (string | undefined)[] => [
      nameOf(node.source),
      node.flags & Flag.RightIsNode ? nameOf(node.right as Producer) : undefined,
    ];
    trackContents(left, node.source);
    trackContents(right, node.flags & Flag.RightIsNode ? (node.right as Producer) : undefined);
    return applyOperator({ name, operator, callOwn, operandNames }, left, right);
  };
  return {
    numbers: operator.numbers && onNumbers,
    onNumbers: operator.numbers,
    primitives: operator.shallow && (operator.others as Kernel["primitives"]),
    apply,
    needsRight: needsRight && ((left) => needsRight(left) || own(left) !== undefined),
    name,
    operator,
  };
}

/** What the first node of a `where` gives when the condition is false. */
const OTHERWISE = Symbol("otherwise");

/** What it gives when the condition has a `where` of its own, which needs both arguments. */
class OwnWhere {
  readonly finish: (second: unknown) => unknown;

  constructor(finish: (second: unknown) => unknown) {
    this.finish = finish;
  }
}

/** The test of type comes first, since comparing values of unknown types is a call. */
function isOtherwise(chosen: unknown): boolean {
  return typeof chosen === "symbol" && chosen === OTHERWISE;
}

/** `c.where(a, b)` is two nodes: `c ? a : OTHERWISE`, with no handle, and one that fills in `b`. */
function whereBuilder(operator: Operator, yields: boolean): Build {
  const choose: OperatorKernel = {
    numbers: undefined,
    onNumbers: undefined,
    primitives: (condition, first) => (condition ? first : OTHERWISE),
    apply(condition, first) {
      const method = yields ? ownMethod(condition, "where") : undefined;
      if (method === undefined) return choose.primitives!(condition, first);
      return new OwnWhere((second) =>
        callOwn(condition as object, "where", method, [first, second]),
      );
    },
    needsRight: isTruthy,
    name: "where",
    operator,
  };
  const complete: OperatorKernel = {
    numbers: undefined,
    onNumbers: undefined,
    primitives: (chosen, second) => (isOtherwise(chosen) ? second : chosen),
    apply: (chosen, second) =>
      chosen instanceof OwnWhere ? chosen.finish(second) : complete.primitives!(chosen, second),
    needsRight: needsSecond,
    name: "where",
    operator,
  };
  return (left, first, second) =>
    new Computed(createNode(complete, createNode(choose, left, first), second));
}

function isTruthy(condition: unknown): boolean {
  return !!condition;
}

function needsSecond(chosen: unknown): boolean {
  return typeof chosen === "object" ? chosen instanceof OwnWhere : isOtherwise(chosen);
}

export function builderFor(name: OperatorName, operator: Operator, yields: boolean): Build {
  if (operator.arity === 2) return whereBuilder(operator, yields);
  const kernel = kernelFor(name, operator, yields);
  if (operator.arity === 1) return (left, right) => new Computed(createNode(kernel, left, right));
  const withArgument = operator.withArgument && builderFor(name, operator.withArgument, yields);
  // A number stands in for the missing operand, so that one test picks the fast path for all.
  return (left, argument) =>
    withArgument !== undefined && argument !== undefined
      ? withArgument(left, argument, undefined)
      : new Computed(createNode(kernel, left, 0));
}

export function takesArguments(operator: Operator, count: number): boolean {
  return count === operator.arity || count === operator.withArgument?.arity;
}

export function arityError(name: string, { arity }: Operator, count: number): TypeError {
  return new TypeError(`${name} takes ${arity} argument${arity === 1 ? "" : "s"}, got ${count}`);
}
