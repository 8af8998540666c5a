// Running one method on a plain value, under a guard that sees whether it writes.

import { graph } from "../graph/state.js";
import { type AnyFunction, isList, isObject, typeName } from "../graph/values.js";
import { type Guard, withGuard } from "../objects/door.js";
import { trackContents } from "../objects/contents.js";
import { MethodKind, callHidden, classifyMethod } from "../objects/methods.js";
import { runOpenCall } from "../objects/open-call.js";
import { readEntry } from "../objects/properties.js";
import { isReactive, makeSearchable, unwrap } from "../objects/raw.js";
import { ABSENT, isCollection } from "../objects/slots.js";
import { trackerOf } from "../objects/tracker.js";
import { callOnView, callOpen } from "../objects/view-methods.js";
import { views } from "../objects/view.js";
import { readMember } from "./access.js";
import { preview } from "./format.js";

export interface CallGuard extends Guard {
  /** The method has returned a part of the data, and not something that it made. */
  onStoredResult?(): void;
}

const COPYING_FORMS: Record<string, string | undefined> = {
  sort: "toSorted",
  reverse: "toReversed",
  splice: "toSpliced",
};

/** What to do in place of a call that may not write. */
export function alternativesTo(name: string): string {
  const copying = Object.hasOwn(COPYING_FORMS, name) ? `${COPYING_FORMS[name]}(), or ` : "";
  return `; use ${copying}mutate() or getitem() on a writable handle to change it, or pipe() to derive from it`;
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
    onHiddenCall: (raw) => void trackContents(raw),
  };
}

/** Calls `method` on `target` for the running node. Built-in mutators are refused. */
export function invoke(
  target: unknown,
  name: string | symbol,
  method: AnyFunction,
  args: unknown[],
  guard: CallGuard,
): unknown {
  if (name === "at" && (typeof target === "string" || isList(target))) requireIndex(args[0]);
  if (!isObject(target)) return reusable(method.apply(target, args));
  const tracker = trackerOf(target);
  const kind = classifyMethod(tracker, name, method);
  if (kind === MethodKind.Mutator) throw lazyWriteError(String(name));
  if (kind === MethodKind.Query) return query(target, name, method, args);
  if (kind === MethodKind.Reactive) return method.apply(target, args);
  const call = { tracker, key: name, method, views };
  return withGuard(guard, () => {
    if (kind === MethodKind.Visit) return runOpenCall(() => callOnView(call, args));
    const result =
      kind === MethodKind.Open ? callOpen(call, args) : callHidden(tracker, method, args);
    if (isReactive(result)) guard.onStoredResult?.();
    // A generator's body runs here, under the guard.
    return unwrap(reusable(result));
  });
}

function query(
  target: object,
  name: string | symbol,
  method: AnyFunction,
  args: unknown[],
): unknown {
  // Lookups depend on one key, like members. Any other built-in may read anything.
  const [key] = args;
  const tracker = trackerOf(target);
  makeSearchable(tracker, key);
  if (isCollection(target) && name === "has") return readEntry(tracker, key) !== ABSENT;
  if (target instanceof Map ? name === "get" : isList(target) && name === "at")
    return readMember(target, key, true);
  return reusable(method.apply(trackContents(target), args));
}

function isIterator(value: unknown): value is IterableIterator<unknown> {
  return (
    isObject(value) && Symbol.iterator in value && typeof Reflect.get(value, "next") === "function"
  );
}

/** Far above what a collection gives, so that only an iterator with no end gets there. */
const MAX_ITEMS = 10_000_000;

/** A cached result is read many times, and an iterator only works once. */
function reusable(result: unknown): unknown {
  if (!isIterator(result)) return result;
  const items: unknown[] = [];
  for (const item of result) {
    if (items.push(item) > MAX_ITEMS)
      throw new RangeError("The call's iterator does not end; use pipe()");
  }
  return items;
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
