// Finding a value's own method, for a call or an operator.

import { graph } from "../graph/state.js";
import { type AnyFunction, isHandle, isObject, typeName } from "../graph/values.js";
import {
  Frame,
  type Profile,
  Role,
  knownProfile,
  profileOf,
  readMember,
  runForNode,
  singulars,
} from "../objects/index.js";
import { definedOperator } from "../operators/defined.js";
import { type OperatorName, operators } from "../operators/table.js";
import { preview } from "../variable/format.js";
import { TRUSTING } from "./terms.js";

/** Calls a value's own method for an operator, which has tracked the contents of its operands. */
export function callOwn(target: object, name: string, fn: AnyFunction, args: unknown[]): unknown {
  const profile = profileOf(target, name, fn);
  if (profile.role === Role.Arithmetic && args.length < 2) return fn.apply(target, args);
  if (profile.role === Role.Command) throw TRUSTING.refusal(target, profile);
  return runForNode(target, profile, args, new Frame(target, profile, TRUSTING));
}

/** Gives the method that dispatch would find for an operand, if that is arithmetic and needs no frame. */
export type ArithmeticFinder = (target: unknown) => AnyFunction | undefined;

/** For the operators that go to the left operand's method of the same name, if it has one. */
export function arithmeticFinder(name: OperatorName): ArithmeticFinder | undefined {
  const { arity, elementwise, isOnlyCalled } = operators[name];
  if (arity !== 1 || !elementwise || isOnlyCalled) return undefined;
  let [type, profile, epoch]: [unknown, Profile | undefined, number] = [undefined, undefined, -1];
  return (target) => {
    if (!isObject(target)) return undefined;
    if (
      Object.getPrototypeOf(target) !== type ||
      epoch !== graph.epoch ||
      singulars.exist ||
      !profile
    ) {
      type = Object.getPrototypeOf(target);
      epoch = graph.epoch;
      profile = definedOperator(target, name) ? undefined : knownProfile(target, name);
    }
    const isKnown = profile?.role === Role.Arithmetic && target[name as never] === profile.fn;
    return isKnown ? profile!.fn : undefined;
  };
}

export function requireIndex(index: unknown): unknown {
  if (Number.isInteger(index)) return index;
  throw new TypeError(
    `at takes an integer here, got ${preview(index)}; rx.at sets a value for a while`,
  );
}

export function missingMethodError(target: unknown, name: unknown): TypeError {
  return new TypeError(`${typeName(target)} has no method "${String(name)}"`);
}

/** Asking the prototype is several times faster than asking a string. */
export function stringMethod(name: string): AnyFunction | undefined {
  const found: unknown = String.prototype[name as never];
  return typeof found === "function" ? (found as AnyFunction) : undefined;
}

export function calleeAt(target: unknown, key: unknown, isItem: boolean): unknown {
  const found = readMember(target, key, isItem);
  return isHandle(found) ? found.value : found;
}

export function methodAt(target: unknown, key: unknown, isItem: boolean): AnyFunction {
  const fn = calleeAt(target, key, isItem);
  if (typeof fn !== "function") throw missingMethodError(target, key);
  return fn as AnyFunction;
}
