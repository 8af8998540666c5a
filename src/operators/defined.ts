import { type Stoppable, stoppable } from "../graph/owner.js";
import { outdateShortcuts } from "../graph/state.js";
import { type AnyFunction, isObject, reject, requireFunction } from "../graph/values.js";
import { type OperatorName, isOperatorName, operators } from "./table.js";

/** The operators that a class can define: all but logic, identity and membership. */
export type DefinableOperator = Exclude<
  OperatorName,
  "and" | "or" | "orElse" | "xor" | "not" | "bool" | "where" | "is" | "isNot" | "contains" | "isIn"
>;

// Declared as a method, so that a definition may name a narrower type for its operand.
interface Definition<T> {
  define(self: T, other: unknown, third?: unknown): unknown;
}

/** Functions for the operators of a class. Each gets the instance and the other operand. */
export type OperatorDefinitions<T> = { [Name in DefinableOperator]?: Definition<T>["define"] };

/** By prototype, newest last. */
const definitions = new WeakMap<object, Record<string, AnyFunction | undefined>[]>();
let anyDefined = false;

/** The newest definition of an operator for the class of `value`, or for its nearest base. */
export function definedOperator(value: object, name: string): AnyFunction | undefined {
  if (!anyDefined) return undefined;
  for (
    let at: unknown = Object.getPrototypeOf(value);
    isObject(at);
    at = Object.getPrototypeOf(at)
  ) {
    const found = definitions.get(at)?.findLast((defined) => defined[name] !== undefined);
    if (found !== undefined) return found[name];
  }
  return undefined;
}

/**
 * Teaches the library the operators of a class whose own methods are missing, or change the
 * instance. The functions must leave their operands alone. Results already cached stay as they are.
 *
 * @example
 * defineOperators(Matrix, {
 *   add: (a, b: Matrix | number) => Matrix.add(a, b),
 *   matmul: (a, b: Matrix) => a.mmul(b),
 * });
 */
export function defineOperators<T extends object>(
  type: abstract new (...args: never[]) => T,
  functions: OperatorDefinitions<T>,
): Stoppable {
  const prototype: unknown = typeof type === "function" ? type.prototype : undefined;
  if (!isObject(prototype)) reject("defineOperators' first argument", "a class", type);
  if (!isObject(functions)) reject("defineOperators' second argument", "an object", functions);
  const defined = { ...functions } as Record<string, AnyFunction>;
  for (const name of Object.keys(defined)) {
    if (!isOperatorName(name) || operators[name].universal) {
      throw new TypeError(`"${name}" is not an operator that a class can define`);
    }
    requireFunction(`The definition of ${name}`, defined[name]);
  }
  anyDefined = true;
  outdateShortcuts();
  definitions.set(prototype, [...(definitions.get(prototype) ?? []), defined]);
  return stoppable(() => {
    definitions.set(
      prototype,
      definitions.get(prototype)!.filter((other) => other !== defined),
    );
  });
}
