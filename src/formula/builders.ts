// What the symbols and names of a formula stand for.

import { isList, typeName } from "../graph/values.js";
import { elementwise } from "../operators/arrays.js";
import { ownMethod } from "../operators/dispatch.js";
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

function applyNumeric(name: string, fn: Numeric, args: unknown[]): unknown {
  if (args.every((arg) => typeof arg === "number")) return fn(...args);
  const [first, second] = args;
  // With one array, `max` would give that array back, where its largest element is expected.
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

/** The builder for a symbol with `count` operands. */
export function symbolBuilder(symbol: string, count: number): Builder {
  if (symbol === ">>>") return numericBuilder("unsignedShr", (a, b) => a >>> b);
  // Nothing is coerced, so the strict comparisons are the loose ones.
  const spelling = symbol.replace(/^([=!]=)=$/, "$1");
  const names = Object.keys(operators) as OperatorName[];
  return operatorBuilder(
    names.find(
      (name) => operators[name].symbol === spelling && operators[name].arity === count - 1,
    )!,
  );
}

/** The constant or function of `Math` that a formula may use under this name. */
export function mathMember(name: string): number | Numeric | undefined {
  const isOffered = Object.hasOwn(Math, name) && !LEFT_OUT.includes(name);
  return isOffered ? (Reflect.get(Math, name) as number | Numeric) : undefined;
}

/** The builder for a function of `Math`, unless it cannot take `count` arguments. */
export function functionBuilder(name: string, fn: Numeric, count: number): Builder | undefined {
  if (isOperatorName(name)) {
    return takesArguments(operators[name], count - 1) ? operatorBuilder(name) : undefined;
  }
  return count === fn.length || VARIADIC.includes(name) ? numericBuilder(name, fn) : undefined;
}
