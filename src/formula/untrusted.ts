// The operators and functions as a stranger's text may use them. None gives a result larger than
// its operands together, and none calls an operator's method on an object that is no quantity.

import { isList, isObject, isPlainObject, isTypedArray, typeName } from "../graph/values.js";
import { isSet } from "../objects/index.js";
import { definedOperator } from "../operators/defined.js";
import { type Site, applyOperator } from "../operators/dispatch.js";
import { plain, structurallyEqual } from "../operators/equality.js";
import { comparerOf } from "../operators/numeric.js";
import { type OperatorName, Pair, isOperatorName, operators } from "../operators/table.js";
import { callOwn } from "../forwarding/invoke.js";
import { applyNumeric, mathMember } from "./builders.js";

/** The rest is for numbers alone: a Decimal's `sin` or `mod` takes minutes on extreme operands. */
const FOR_QUANTITIES = [
  "add sub mul div pow neg pos sqrt exp log",
  "abs round ceil floor trunc",
  "eq ne lt le gt ge min max clamp lerp sum mean median",
].flatMap((names) => names.split(" "));

/** A Decimal, a Date and their kin convert to a primitive. Others have an order, or were taught. */
function isQuantity(value: object, operation: string): boolean {
  if (isPlainObject(value) || !FOR_QUANTITIES.includes(operation)) return false;
  if (comparerOf(value) ?? definedOperator(value, operation)) return true;
  return typeof value.valueOf === "function" && value.valueOf() !== value;
}

function admit(operation: string, given: unknown): void {
  const value = plain(given);
  if (Array.isArray(value)) {
    for (const element of value) if (typeof element !== "number") admit(operation, element);
  } else if (isTypedArray(value)) {
    admit(operation, value[0]);
  } else if (
    typeof value === "bigint" ||
    typeof value === "function" ||
    (isObject(value) && !isQuantity(value, operation))
  ) {
    throw new TypeError(`Cannot apply ${operation} to ${typeName(value)}`);
  }
}

/** These summarise one collection, or any number of single values. */
export const SUMMARIES: readonly string[] = ["sum", "mean", "median"];

/** Applies an operator or a function of `Math` to plain values. `labels` name them in errors. */
export function applyUntrusted(
  name: string,
  values: unknown[],
  labels: (string | undefined)[],
): unknown {
  const [first] = values;
  const isEquality = name === "eq" || name === "ne";
  if (isEquality && values.some((value) => isObject(value) && !isQuantity(value, name))) {
    return structurallyEqual(first, values[1], false) === (name === "eq");
  }
  const isCollection = values.length === 1 && (isList(first) || isSet(first));
  if (!isEquality && name !== "not")
    admit(name, isCollection && isSet(first) ? [...first] : values);
  if (name === "mul" && values.some((value) => typeof value === "string")) {
    throw new TypeError(`Cannot apply mul to ${values.map(typeName).join(" and ")}`);
  }
  if (SUMMARIES.includes(name))
    return apply(name as OperatorName, [isCollection ? first : values], []);
  const row = isOperatorName(name) ? operators[name] : undefined;
  const isVariadic = name === "min" || name === "max" || name === "hypot";
  if (row && (!isVariadic || values.length === 2))
    return apply(name as OperatorName, values, labels);
  return applyNumeric(name, mathMember(name) as (...numbers: number[]) => number, values);
}

function apply(name: OperatorName, values: unknown[], labels: (string | undefined)[]): unknown {
  const [left, right, third] = values;
  const row = operators[name];
  const operator = values.length - 1 > row.arity ? row.withArgument! : row;
  if (operator.isOptional && (left === null || left === undefined)) return undefined;
  const site: Site = { name, operator, callOwn, operandNames: () => labels };
  return applyOperator(site, left, values.length === 3 ? new Pair(right, third) : right);
}
