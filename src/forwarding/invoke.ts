// Running one method on a plain value for a node, and making its result fit to be cached.

import type { Producer } from "../graph/nodes.js";
import { graph } from "../graph/state.js";
import {
  type AnyFunction,
  isFunction,
  isHandle,
  isList,
  isObject,
  typeName,
} from "../graph/values.js";
import {
  ABSENT,
  Frame,
  type Profile,
  Role,
  TESTS,
  type Tracker,
  Way,
  foundIn,
  givesPart,
  givingValues,
  isCollection,
  isMap,
  knownProfile,
  makeSearchable,
  profileOf,
  queryOnView,
  readEntry,
  reusable,
  runMethod,
  runOnViews,
  singulars,
  toQueryArgument,
  trackContents,
  trackerOf,
} from "../objects/index.js";
import { definedOperator } from "../operators/defined.js";
import { type OperatorName, operators } from "../operators/table.js";
import { preview } from "../variable/format.js";
import { readMember } from "./paths.js";
import { LIVE, TRUSTING } from "./terms.js";

/** Calls a value's own method for an operator, which has tracked the contents of its operands. */
export function callOwn(target: object, name: string, fn: AnyFunction, args: unknown[]): unknown {
  const profile = profileOf(target, name, fn);
  if (profile.role === Role.Arithmetic && args.length < 2) return fn.apply(target, args);
  return invoke(target, profile, args, new Frame(target, profile, TRUSTING));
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

/** Whether only a frame can show what a call does. */
export function needsFrame({ role, isGuessed }: Profile, args: unknown[]): boolean {
  return role > Role.Command || (isGuessed && args.length > 1);
}

/** Runs a method for the running node, which has read `target` from `node`. Commands are refused. */
export function invoke(
  target: object,
  profile: Profile,
  args: unknown[],
  frame: Frame | undefined,
  node?: Producer,
): unknown {
  const { fn, role, way } = profile;
  if (role === Role.Arithmetic && args.length < 2)
    return fn.apply(trackContents(target, node), args.map(toQueryArgument));
  if (role === Role.Command) throw LIVE.refusal(target, profile);
  const tracker = trackerOf(target);
  if (way !== Way.BuiltIn) return reusable(runMethod(tracker, profile, args, frame));
  if (role === Role.Query) return query(tracker, profile, args, node);
  return runOnViews(tracker, { fn: () => queryOnView(tracker, profile, args), args: [] }, frame);
}

function query(tracker: Tracker, { fn, name }: Profile, args: unknown[], node?: Producer): unknown {
  const { raw } = tracker;
  // Lookups depend on one key, like members. Any other built-in may read anything.
  const [first] = args;
  makeSearchable(tracker, first);
  if (name === "has" && isCollection(raw)) return readEntry(tracker, first) !== ABSENT;
  if (name === "at" && isList(raw)) return readMember(raw, requireIndex(first), true);
  if (name === "get" && isMap(raw)) return readMember(raw, first, true);
  if (TESTS.has(name) && isFunction(first)) args = [givingValues(first), ...args.slice(1)];
  const result = fn.apply(trackContents(raw, node), args);
  return givesPart(tracker, name, result) ? foundIn(tracker, result) : reusable(result);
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
