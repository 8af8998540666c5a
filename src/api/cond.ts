import { isFunction, isHandle, isObjectOrFunction, reject } from "../graph/values.js";
import { operators } from "../operators/table.js";
import { type Build, builderFor, operandNode } from "../forwarding/operator-nodes.js";
import type { Unwrapped } from "../types/basics.js";
import type { Computed } from "./handles.js";

type Case = readonly [test: unknown, value: unknown];

/**
 * The value of the first case whose test is truthy, else the last argument. Like `where`, it reads
 * only what it needs.
 *
 * @example
 * const size = cond([n.lt(10), "small"], [n.lt(100), "medium"], "large");
 */
export function cond<const Cases extends readonly Case[], const Otherwise>(
  ...args: [...cases: Cases, otherwise: Otherwise]
): Computed<Unwrapped<Cases[number][1] | Otherwise>>;
export function cond(...args: unknown[]): unknown {
  const isCase = (arg: unknown): arg is Case => Array.isArray(arg) && arg.length === 2;
  const otherwise = args.at(-1);
  const givesLists = args.slice(0, -1).some((arg) => isCase(arg) && isObjectOrFunction(arg[1]));
  const isTest = (first: unknown): boolean =>
    isHandle(first) || (typeof first === "boolean" && !givesLists);
  if (args.length < 2 || (isCase(otherwise) && isTest(otherwise[0]))) {
    throw new TypeError("cond takes [test, value] cases, and then a value for when none holds");
  }
  const where = (buildWhere ??= builderFor("where", operators.where, false));
  return args.slice(0, -1).reduceRight((rest, arg) => {
    if (!isCase(arg)) reject("Each case of cond", "a [test, value] pair", arg);
    if (isFunction(arg[0])) reject("The test of a case", "a handle or a value", arg[0]);
    return where(operandNode(arg[0]), arg[1], rest);
  }, otherwise);
}

let buildWhere: Build | undefined;
