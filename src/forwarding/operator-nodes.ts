// From the table of operators to nodes of the graph.

import { Flag } from "../graph/flags.js";
import { nameOf } from "../graph/names.js";
import {
  type Kernel,
  Op,
  OperatorNode,
  type Producer,
  ValueNode,
  isOperatorNode,
  rightNodeOf,
} from "../graph/nodes.js";
import { isHandle, isObject, isObjectOrFunction } from "../graph/values.js";
import { toRaw, trackContents } from "../objects/index.js";
import { fuseArrays } from "../operators/array-program.js";
import { definedOperator } from "../operators/defined.js";
import { type Site, applyOperator, argumentsFor, ownMethod } from "../operators/dispatch.js";
import { type Operator, type OperatorName, Pair, opOf } from "../operators/table.js";
import { infoOf, nodeOf } from "../variable/node-info.js";
import { Computed } from "../variable/variable.js";
import { arithmeticFinder, callOwn } from "./invoke.js";

/** A kernel that can say which operator it is. */
export interface OperatorKernel extends Kernel {
  readonly name: OperatorName;
  readonly operator: Operator;
}

/** Builds the node of one operator. Operators with fewer arguments ignore the rest. */
export type Build = (left: Producer, first: unknown, second: unknown) => Computed;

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

/** A node on an operand that may be a plain value. */
export function operandNode(operand: unknown): Producer {
  return isHandle(operand) ? nodeOf(operand) : new ValueNode(toRaw(operand), undefined, undefined);
}

/** All kernels have one shape, which keeps the walk fast. */
function createKernel(
  name: OperatorName,
  operator: Operator,
  parts: Partial<Kernel>,
): OperatorKernel {
  const { op = Op.None, numbers, triple, primitives, apply, needsRight, fuseArrays } = parts;
  return { op, numbers, triple, primitives, apply: apply!, needsRight, fuseArrays, name, operator };
}

/** The use of an operator by one node. */
class NodeSite implements Site {
  readonly callOwn = callOwn;

  constructor(
    readonly name: OperatorName,
    readonly operator: Operator,
    private readonly node: OperatorNode,
  ) {}

  operandNames(): (string | undefined)[] {
    return [this.node.source, rightNodeOf(this.node)].map((operand) => operand && nameOf(operand));
  }
}

function isArithmetic(node: Producer): boolean {
  return isOperatorNode(node) ? node.kernel.fuseArrays !== undefined : !!infoOf(node)?.isArithmetic;
}

function trackOperands(left: unknown, right: unknown, node: OperatorNode): void {
  trackContents(left, node.source);
  if (!(right instanceof Pair)) trackContents(right, rightNodeOf(node));
}

/** With `yields`, it is `x.name()`, which goes to the value's own method whatever the operator is. */
function kernelFor(name: OperatorName, operator: Operator, yields: boolean): OperatorKernel {
  const { needsRight, numbers, triple, isOnlyCalled, isOptional } = operator;
  const own = (left: unknown): ReturnType<typeof ownMethod> =>
    yields && (operator.universal || isOnlyCalled) ? ownMethod(left, name) : undefined;
  const findArithmetic = arithmeticFinder(name);
  const apply: Kernel["apply"] = (left, right, node) => {
    const known = findArithmetic?.(left);
    if (known !== undefined) {
      // What arithmetic has made is no stored data, and what that was made of is followed already.
      if (!isArithmetic(node.source)) trackContents(left, node.source);
      if (isObject(right)) trackContents(right, rightNodeOf(node));
      return known.call(left, right);
    }
    if (isOptional && (left === null || left === undefined)) return undefined;
    const method = own(left);
    if (method !== undefined && !(isOnlyCalled && definedOperator(left as object, name))) {
      if (isOnlyCalled) trackOperands(left, right, node);
      return callOwn(left as object, name, method, argumentsFor(operator, right));
    }
    if (operator.shallow) return operator.others!(left, right, undefined as never);
    trackOperands(left, right, node);
    return applyOperator(new NodeSite(name, operator, node), left, right);
  };
  return createKernel(name, operator, {
    op: opOf(name, operator),
    numbers,
    triple,
    primitives: operator.shallow && (operator.others as Kernel["primitives"]),
    apply,
    needsRight: needsRight && ((left) => needsRight(left) || own(left) !== undefined),
    fuseArrays: numbers && (operator.elementwise || operator.reflects) ? fuseArrays : undefined,
  });
}

/** `x.clamp(a, b)` is two nodes: one with no handle that pairs `a` and `b`, and the operator. */
function ternaryBuilder(kernel: OperatorKernel): Build {
  const pairing = createKernel(kernel.name, kernel.operator, {
    op: Op.Pair,
    apply: (first, second, node) => (trackOperands(first, second, node), new Pair(first, second)),
  });
  return (left, first, second) => {
    const pair = createNode(pairing, operandNode(first), second);
    return new Computed(new OperatorNode(kernel, left, pair, Flag.RightIsNode));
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
  const choose: OperatorKernel = createKernel("where", operator, {
    op: Op.Pair,
    primitives: (condition, first) => (condition ? first : OTHERWISE),
    apply(condition, first) {
      const method = yields ? ownMethod(condition, "where") : undefined;
      if (method === undefined) return choose.primitives!(condition, first);
      return new OwnWhere((second) =>
        callOwn(condition as object, "where", method, [first, second]),
      );
    },
    needsRight: isTruthy,
  });
  const complete: OperatorKernel = createKernel("where", operator, {
    op: Op.Select,
    primitives: (chosen, second) => (isOtherwise(chosen) ? second : chosen),
    apply: (chosen, second) =>
      chosen instanceof OwnWhere ? chosen.finish(second) : complete.primitives!(chosen, second),
    needsRight: needsSecond,
  });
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
  if (name === "where") return whereBuilder(operator, yields);
  const kernel = kernelFor(name, operator, yields);
  if (operator.arity === 2) return ternaryBuilder(kernel);
  const { arity } = operator;
  const withArgument = operator.withArgument && builderFor(name, operator.withArgument, yields);
  if (arity === 1 && !withArgument)
    return (left, right) => new Computed(createNode(kernel, left, right));
  // A number stands in for the missing operand, so that one test picks the fast path for all.
  return (left, first, second) =>
    withArgument !== undefined && (second !== undefined || (arity === 0 && first !== undefined))
      ? withArgument(left, first, second)
      : new Computed(createNode(kernel, left, arity === 0 ? 0 : first));
}

function mostArguments({ arity, withArgument }: Operator): number {
  return withArgument ? mostArguments(withArgument) : arity;
}

export function takesArguments(operator: Operator, count: number): boolean {
  return count === operator.arity || (count > operator.arity && count <= mostArguments(operator));
}

export function arityError(name: string, operator: Operator, count: number): TypeError {
  const most = mostArguments(operator);
  const takes = `${operator.withArgument ? "at most " : ""}${most} argument${most === 1 ? "" : "s"}`;
  return new TypeError(`${name} takes ${takes}, got ${count}`);
}
