// Running one method on a plain value for a node, and making its result fit to be cached.

import type { Producer } from "../graph/nodes.js";
import { graph } from "../graph/state.js";
import {
  type AnyFunction,
  isFunction,
  isHandle,
  isIterator,
  isList,
  isObject,
  typeName,
} from "../graph/values.js";
import {
  ABSENT,
  Hint,
  type Method,
  MethodKind,
  TESTS,
  type Tracker,
  declaredTargets,
  foundIn,
  givesPart,
  givingValues,
  isCollection,
  isMap,
  makeSearchable,
  methodOf,
  queryOnView,
  readEntry,
  runMethod,
  runOpen,
  toQueryArgument,
  trackContents,
  trackerOf,
  withGuard,
} from "../objects/index.js";
import { definedOperator } from "../operators/defined.js";
import { isOperatorName, operators } from "../operators/table.js";
import { preview } from "../variable/format.js";
import { CallGuard, liveWriteError } from "./call-guard.js";
import { readMember } from "./paths.js";

/** Who wants a method run. */
export interface Invoker {
  /** The node that the target was read from. */
  readonly receiver?: Producer | undefined;
  guardFor(target: object, method: Method): CallGuard;
}

/** For a call that must only read. It takes methods with hidden state at their word. */
const READER: Invoker = { guardFor: (target, method) => new CallGuard(target, method) };

/** Calls a value's own method for an operator, which has tracked the contents of its operands. */
export function callOwn(target: object, name: string, fn: AnyFunction, args: unknown[]): unknown {
  const method = methodOf(target, name, fn);
  if (!isRawArithmetic(target, method, args)) return invoke(target, method, args, READER);
  return fn.apply(target, args);
}

/** For each operator with one argument: the method that was last run for it as arithmetic. */
const lastArithmetic = new Map<unknown, { fn: AnyFunction; type: unknown; epoch: number }>();

/** The own method that dispatch would find for `target`, if it is arithmetic that was just used. */
export function knownArithmetic(target: unknown, name: string): AnyFunction | undefined {
  const known = isObject(target) ? lastArithmetic.get(name) : undefined;
  if (known?.epoch !== graph.epoch || Object.getPrototypeOf(target) !== known.type)
    return undefined;
  const isSame = (target as Record<string, unknown>)[name] === known.fn;
  return isSame && !declaredTargets.has(target as object) ? known.fn : undefined;
}

/** Whether a call needs no guard. If so, it is noted for `knownArithmetic`. */
function isRawArithmetic(target: object, { name, fn, hint }: Method, args: unknown[]): boolean {
  if (hint !== Hint.Arithmetic || args.length > 1) return false;
  const row = isOperatorName(name) ? operators[name] : undefined;
  if (
    row?.arity === 1 &&
    row.elementwise &&
    !row.isOnlyCalled &&
    !definedOperator(target, name as string)
  ) {
    lastArithmetic.set(name, { fn, type: Object.getPrototypeOf(target), epoch: graph.epoch });
  }
  return true;
}

/** Runs a method for the running node. Those that are known to write are refused. */
export function invoke(target: object, method: Method, args: unknown[], invoker: Invoker): unknown {
  const { fn, kind } = method;
  if (isRawArithmetic(target, method, args)) {
    return fn.apply(trackContents(target, invoker.receiver), args.map(toQueryArgument));
  }
  if (kind === MethodKind.Mutator || kind === MethodKind.Command)
    throw liveWriteError(target, method);
  const tracker = trackerOf(target);
  if (kind === MethodKind.BuiltIn) return query(tracker, method, args, invoker.receiver);
  const run = (): unknown => reusable(runMethod(tracker, method, args));
  if (kind === MethodKind.Query || kind === MethodKind.Reactive) return run();
  // A generator's body runs under the guard too.
  return withGuard(invoker.guardFor(target, method), () =>
    kind === MethodKind.Visit
      ? runOpen(tracker, () => queryOnView(tracker, method, args), [])
      : run(),
  );
}

function query(tracker: Tracker, { fn, name }: Method, args: unknown[], node?: Producer): unknown {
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

/** Far above what a collection gives, so that only an iterator with no end gets there. */
const MAX_ITEMS = 10_000_000;

/** A cached result is read many times, and an iterator only works once. */
export function reusable(result: unknown): unknown {
  if (!isIterator(result)) return result;
  const items: unknown[] = [];
  for (const item of result) {
    if (items.push(item) > MAX_ITEMS)
      throw new RangeError("The call's iterator does not end; use pipe()");
  }
  return items;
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
