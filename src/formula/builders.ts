// What the symbols and names of a formula stand for.

import { isList, typeName } from "../graph/values.js";
import { trackContents } from "../objects/index.js";
import { elementwise } from "../operators/arrays.js";
import { type Site, applyOperator, ownMethod } from "../operators/dispatch.js";
import { plain } from "../operators/equality.js";
import { type OperatorName, isOperatorName, operators } from "../operators/table.js";
import { deriveCall } from "../forwarding/derived.js";
import { callOwn } from "../forwarding/invoke.js";
import { builderFor, operandNode, takesArguments } from "../forwarding/operator-nodes.js";

/** Makes a handle from operands that are handles or plain values. */
export type Builder = (operands: unknown[]) => unknown;

type Numeric = (...numbers: number[]) => number;

export const CONSTANTS: ReadonlyMap<string, unknown> = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
  ["undefined", undefined],
  ["NaN", NaN],
  ["Infinity", Infinity],
]);

const VARIADIC = ["max", "min", "hypot"];
/** These are not functions of numbers alone. */
const LEFT_OUT = ["random", "sumPrecise"];

const operatorBuilders = new Map<OperatorName, Builder>();

function operatorBuilder(name: OperatorName): Builder {
  if (!operatorBuilders.has(name)) {
    const build = builderFor(name, operators[name], false);
    operatorBuilders.set(name, ([left, first, second]) => {
      return build(operandNode(left), first, second);
    });
  }
  return operatorBuilders.get(name)!;
}

export function applyNumeric(name: string, fn: Numeric, args: unknown[]): unknown {
  if (args.every((arg) => typeof arg === "number")) return fn(...args);
  const [first, second] = args;
  if (isOperatorName(name) && args.length > 0) {
    // Of one collection, `max` is the largest element. Of more operands, it is taken pair by pair.
    const row = operators[name];
    const operator = args.length === 1 ? row : (row.withArgument ?? row);
    const site: Site = { name, operator, callOwn, operandNames: () => [] };
    if (args.length === 1) return applyOperator(site, trackContents(first), 0);
    return args.reduce((best, next) =>
      applyOperator(site, trackContents(best), trackContents(next)),
    );
  }
  if (args.length === fn.length && args.some(isList)) {
    return elementwise(first, second, (...pair) =>
      applyNumeric(name, fn, pair.slice(0, args.length).map(plain)),
    );
  }
  const method = fn.length === 1 ? ownMethod(first, name) : undefined;
  if (method !== undefined) return callOwn(first as object, name, method, []);
  throw new TypeError(`Cannot apply ${name} to ${args.map(typeName).join(" and ")}`);
}

function numericBuilder(name: string, fn: Numeric): Builder {
  return (operands) =>
    deriveCall(undefined, name, operands, () => applyNumeric(name, fn, operands.map(plain)));
}

/** The operator that a symbol with `count` operands stands for. */
export function operatorFor(symbol: string, count: number): OperatorName {
  // Nothing is coerced, so the strict comparisons are the loose ones.
  const spelling = symbol.replace(/^([=!]=)=$/, "$1");
  const names = Object.keys(operators) as OperatorName[];
  return names.find(
    (name) => operators[name].symbol === spelling && operators[name].arity === count - 1,
  )!;
}

export function symbolBuilder(symbol: string, count: number): Builder {
  if (symbol === ">>>") return numericBuilder("unsignedShr", (a, b) => a >>> b);
  return operatorBuilder(operatorFor(symbol, count));
}

/** The constant or function of `Math` that a formula may use under this name. */
export function mathMember(name: string): number | Numeric | undefined {
  const isOffered = Object.hasOwn(Math, name) && !LEFT_OUT.includes(name);
  return isOffered ? (Reflect.get(Math, name) as number | Numeric) : undefined;
}

/** How many arguments the function of this name takes, if a formula has one. */
export function arityOf(name: string): number | undefined {
  const member = mathMember(name);
  if (typeof member === "function") return member.length;
  return isOperatorName(name) && operators[name].isOnlyCalled
    ? operators[name].arity + 1
    : undefined;
}

/** The builder for a function, unless it cannot take `count` arguments. */
export function functionBuilder(name: string, count: number): Builder | undefined {
  const fn = mathMember(name) as Numeric | undefined;
  if (VARIADIC.includes(name) && count !== 2) return numericBuilder(name, fn!);
  if (isOperatorName(name)) {
    // The options of `sum` are no part of formulas, where `sum(1, 2, 3)` is the likelier meaning.
    const fits = takesArguments(operators[name], count - 1) && !(name === "sum" && count > 2);
    return fits ? operatorBuilder(name) : undefined;
  }
  return count === fn!.length ? numericBuilder(name, fn!) : undefined;
}
