// Which code an operator runs for its operands: a defined operator, the value's own method, or the
// built-in, in that order.

import {
  type AnyFunction,
  isFunction,
  isList,
  isObject,
  isObjectOrFunction,
  typeName,
} from "../graph/values.js";
import { isSet } from "../objects/index.js";
import { type Combine, ShapeError, elementwise } from "./arrays.js";
import { definedOperator } from "./defined.js";
import { plain } from "./equality.js";
import { promote } from "./numeric.js";
import { summarize } from "./summaries.js";
import { type Operator, type OperatorName, Pair, UNSUPPORTED, opOf, operators } from "./table.js";

/** One use of an operator. */
export interface Site {
  readonly name: OperatorName;
  readonly operator: Operator;
  /** Calls a value's own method. How, and under which guard, is the caller's business. */
  callOwn(target: object, name: string, method: AnyFunction, args: unknown[]): unknown;
  /** The names of the left and right operands, for an error message. */
  operandNames(): (string | undefined)[];
}

/** The method `name` of an object. A primitive has none: the `sub` of a string makes HTML. */
export function ownMethod(value: unknown, name: string): AnyFunction | undefined {
  const method = isObjectOrFunction(value) ? (value as Record<string, unknown>)[name] : undefined;
  return isFunction(method) ? method : undefined;
}

export function applyOperator(site: Site, left: unknown, right: unknown): unknown {
  try {
    return dispatch(site, site.name, site.operator, left, right);
  } catch (error) {
    if (!(error instanceof ShapeError)) throw error;
    throw new RangeError(`${describe(site, left, right)}: ${error.message}`, { cause: error });
  }
}

function describe(site: Site, left: unknown, right: unknown): string {
  const names = site.operandNames();
  const given = right instanceof Pair ? [left, right.first, right.second] : [left, right];
  const operands = given.slice(0, site.operator.arity + 1).map((operand, at) => {
    return names[at] === undefined ? typeName(operand) : `${typeName(operand)} ("${names[at]}")`;
  });
  return `Cannot apply ${site.name} to ${operands.join(" and ")}`;
}

function dispatch(
  site: Site,
  name: string,
  operator: Operator,
  left: unknown,
  right: unknown,
): unknown {
  let result: unknown = UNSUPPORTED;
  if (!operator.universal && isObject(left)) result = fromObject(site, name, operator, left, right);
  if (result !== UNSUPPORTED) return result;
  if (operator.reflects !== undefined) return applyByName(site, operator.reflects, right, left);
  if (!operator.universal && !isObject(left) && isObject(right) && operator.arity < 2) {
    result = fromRightObject(site, name, operator, left, right);
  }
  if (result === UNSUPPORTED) result = builtIn(site, name, operator, left, right);
  if (result !== UNSUPPORTED) return result;
  const [a, b] = site.operator.reflects === undefined ? [left, right] : [right, left];
  const isInstance = (value: unknown): boolean => isObject(value) && !isList(value);
  let hint = isInstance(a) || isInstance(b) ? "; defineOperators can teach it a class" : "";
  if (operator.mirror && !operator.elementwise && (isList(a) || isList(b))) {
    hint = "; use map() to compare each element";
  }
  throw new TypeError(describe(site, a, b) + hint);
}

function applyByName(site: Site, name: string, left: unknown, right: unknown): unknown {
  const operator = operators[name as OperatorName];
  return dispatch(site, name, operator.withArgument ?? operator, left, right);
}

/** The arguments that an operator's method was given, from its right operand. */
export function argumentsFor({ arity }: Operator, right: unknown): unknown[] {
  return right instanceof Pair ? [right.first, right.second] : arity === 0 ? [] : [right];
}

function fromObject(
  site: Site,
  name: string,
  operator: Operator,
  self: object,
  other: unknown,
): unknown {
  // Anything can be compared with null, though many an `equals` throws on it.
  if ((name === "eq" || name === "ne") && (other === null || other === undefined))
    return UNSUPPORTED;
  const args = argumentsFor(operator, other);
  const defined = definedOperator(self, name);
  if (defined !== undefined) return defined(self, ...args);
  for (const methodName of [operator.betterName, name, operator.alias]) {
    const method = methodName && ownMethod(self, methodName);
    if (!method) continue;
    if (operator === operators.round.withArgument && method.length === 0) {
      throw new TypeError(`${describe(site, self, other)}: its own round takes no digits`);
    }
    return site.callOwn(self, methodName, method, args);
  }
  return UNSUPPORTED;
}

/** A primitive on the left lets the object on the right do the work, as in `1 - decimal`. */
function fromRightObject(
  site: Site,
  name: string,
  operator: Operator,
  left: unknown,
  right: object,
): unknown {
  const isNumeric = typeof left === "number" || typeof left === "bigint";
  for (const other of [`r${name}`, isNumeric ? operator.mirror : undefined]) {
    const swapped = operators[other as OperatorName] as Operator | undefined;
    const result = swapped ? fromObject(site, other!, swapped, right, left) : UNSUPPORTED;
    if (result !== UNSUPPORTED) return result;
  }
  const offersIt = (definedOperator(right, name) ?? ownMethod(right, name)) !== undefined;
  const promoted = offersIt && (isNumeric || typeof left === "string") && promote(left, right);
  return promoted ? fromObject(site, name, operator, promoted, right) : UNSUPPORTED;
}

function builtIn(
  site: Site,
  name: string,
  operator: Operator,
  left: unknown,
  right: unknown,
): unknown {
  const { numbers, bigints, others } = operator;
  const type = typeof left;
  if (operator.arity === 0 || type === typeof right) {
    if (type === "number" && numbers) return numbers(left as number, right as number);
    if (type === "bigint" && bigints) return bigints(left as bigint, right as bigint);
  }
  if (type === "number" && operator.triple) {
    const { first, second } = right as Pair;
    if (typeof first === "number" && typeof second === "number")
      return operator.triple(left as number, first, second);
  }
  const apply = (other: string, a: unknown, b: unknown): unknown =>
    name === "matmul"
      ? onElements(site, other, operators[other as OperatorName], a, b)
      : applyByName(site, other, a, b);
  if (operator.summary && (isList(left) || isSet(left))) {
    const args = argumentsFor(operator, right);
    const last = args.at(-1);
    const hasFrom = name === "sum" && isObject(last) && "from" in last && args.pop();
    const [accessor] = args;
    // `max(undefined)` has an operand that is missing, where `sum(undefined, …)` has no accessor.
    if (
      args.length === 0 ||
      (args.length === 1 && (isFunction(accessor) || (hasFrom && !accessor)))
    ) {
      const from = hasFrom ? plain(last.from) : undefined;
      return summarize(
        operator.summary,
        left as Iterable<unknown>,
        accessor as AnyFunction,
        apply,
        from,
      );
    }
  }
  if (operator.elementwise && (isList(left) || isList(right))) {
    const combine: Combine = (a, b) => onElements(site, name, operator, plain(a), plain(b));
    return elementwise(left, right, combine, numbers && { op: opOf(name, operator), numbers });
  }
  return others === undefined ? UNSUPPORTED : others(left, right, apply);
}

/** Array arithmetic is for numbers, so it does not join or repeat the strings in an array. */
function onElements(site: Site, name: string, operator: Operator, a: unknown, b: unknown): unknown {
  if ((typeof a === "string" || typeof b === "string") && !isObject(a) && !isObject(b)) {
    throw new TypeError(`${describe(site, a, b)} in an array`);
  }
  return dispatch(site, name, operator, a, b);
}
