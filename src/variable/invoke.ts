// Running one method on a plain value, under a guard that sees whether it writes.

import { graph } from "../graph/state.js";
import { type AnyFunction, isList, isObject, typeName } from "../graph/values.js";
import { type Guard, door } from "../objects/door.js";
import { MethodKind, callHidden, classifyMethod } from "../objects/methods.js";
import { readEntry } from "../objects/properties.js";
import { unwrap } from "../objects/raw.js";
import { ABSENT, isCollection } from "../objects/slots.js";
import { trackContents, trackerOf } from "../objects/tracker.js";
import { mapIterator, toViews, viewOf } from "../objects/view.js";
import { prepare } from "../objects/edits.js";
import { readMember } from "./access.js";
import { preview } from "./format.js";

const COPYING_FORMS: Record<string, string | undefined> = {
  sort: "toSorted",
  reverse: "toReversed",
  splice: "toSpliced",
};

/** What to do in place of a call that may not write. */
export function alternativesTo(name: string): string {
  const copying = Object.hasOwn(COPYING_FORMS, name) ? `${COPYING_FORMS[name]}(), or ` : "";
  return `; use ${copying}mutate() on a writable handle to change it, or pipe() to derive from it`;
}

export function lazyWriteError(name: string): TypeError {
  return new TypeError(
    `${name}() would change its object inside a live query${alternativesTo(name)}`,
  );
}

/** A guard for a call that must only read. It takes methods with hidden state at their word. */
export function readOnlyGuard(name: string): Guard {
  return {
    run: graph.run,
    onWrite() {
      throw lazyWriteError(name);
    },
    onHiddenCall: trackContents,
  };
}

/** Calls `method` on `target` for the running node. Built-in mutators are refused. */
export function invoke(
  target: unknown,
  name: string | symbol,
  method: AnyFunction,
  args: unknown[],
  guard: Guard,
): unknown {
  if (name === "at" && (typeof target === "string" || isList(target))) requireIndex(args[0]);
  if (!isObject(target)) return reusable(method.apply(target, args));
  const tracker = trackerOf(target);
  const kind = classifyMethod(tracker, name, method);
  if (kind === MethodKind.Mutator) throw lazyWriteError(String(name));
  if (kind === MethodKind.Query) return query(target, name, method, args);
  if (kind === MethodKind.Reactive) return method.apply(target, args);
  const outer = door.guard;
  door.guard = guard;
  try {
    const result =
      kind === MethodKind.Open
        ? method.apply(viewOf(tracker), toViews(args))
        : callHidden(tracker, method, args);
    if (!isIterator(result)) return unwrapResult(result);
    // A generator's body runs later, when nothing is tracked.
    trackContents(target);
    return mapIterator(result, prepare);
  } finally {
    door.guard = outer;
  }
}

/** A result without views. The running node follows the objects that it put in new containers. */
export function unwrapResult(result: unknown): unknown {
  return unwrap(result, trackContents);
}

function query(
  target: object,
  name: string | symbol,
  method: AnyFunction,
  args: unknown[],
): unknown {
  // Lookups depend on one key, like members. Any other built-in may read anything.
  if (isCollection(target) && name === "has")
    return readEntry(trackerOf(target), args[0]) !== ABSENT;
  let result: unknown;
  if (target instanceof Map && name === "get") result = readMember(target, args[0], true);
  else if (isList(target) && name === "at") result = readMember(target, args[0], true);
  else result = reusable(method.apply(trackContents(target), args));
  // An element that a query found may be changed through a view of its own.
  if (isObject(result) && FINDERS.test(String(name))) {
    trackerOf(result).enter(trackerOf(target));
  }
  return result;
}

const FINDERS = /^(get|at|find|findLast)$/;

function isIterator(value: unknown): value is IterableIterator<unknown> {
  return (
    isObject(value) && Symbol.iterator in value && typeof Reflect.get(value, "next") === "function"
  );
}

/** A cached result is read many times, and an iterator only works once. */
function reusable(result: unknown): unknown {
  return isIterator(result) ? [...result] : result;
}

export function requireIndex(index: unknown): void {
  if (Number.isInteger(index)) return;
  throw new TypeError(
    `at takes an integer here, got ${preview(index)}; rx.at sets a value for a while`,
  );
}

export function missingMethodError(target: unknown, name: unknown): TypeError {
  return new TypeError(`${typeName(target)} has no method "${String(name)}"`);
}
