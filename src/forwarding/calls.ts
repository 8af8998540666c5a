// What becomes of `handle.name(…)` at the call: whether it runs now, waits to be read, or is refused.

import { Flag } from "../graph/flags.js";
import { untracked } from "../graph/links.js";
import type { Producer } from "../graph/nodes.js";
import { batch } from "../graph/queue.js";
import { type AnyFunction, isAsyncFunction } from "../graph/values.js";
import { hasHiddenState, isData, kindOf } from "../objects/kinds.js";
import {
  Hint,
  MethodKind,
  commandNames,
  isMutatorName,
  methodOf,
} from "../objects/methods/classify.js";
import { currentGuard } from "../objects/writes/door.js";
import { Access, infoOf, peekValue, rootAccess } from "../variable/node-info.js";
import { refuseSpread } from "../variable/spreads.js";
import { Computed } from "../variable/variable.js";
import { accessOf, mayBeStored, readOnlyError } from "./access.js";
import { alternativesTo } from "./call-guard.js";
import { Call, type Callee, type OperatorUse, OutOfDateError, calleeAt } from "./call.js";
import { missingMethodError } from "./invoke.js";
import { currentKey } from "./paths.js";

/** The value that a call is made on, if it has one. A command on an outdated result would be lost. */
export function targetOf(node: Producer): unknown {
  try {
    return peekValue(node);
  } catch (error) {
    if (error instanceof OutOfDateError) throw error;
    return undefined;
  }
}

/** Throws if `node` is what a chain has failed to find, since a command on it would be lost. */
export function refuseMiss(node: Producer, name: string): void {
  if (infoOf(node)?.home === undefined || node.flags & Flag.Failed) return;
  throw new TypeError(`Cannot call ${name}() on ${String(node.value)}: nothing was found`);
}

/**
 * Calls a method of the value of `callee.parent`. On stored data the call is sorted at once, since
 * a command must not wait to be read. On a derived value it is a live query, and stays lazy.
 */
export function callMethod(callee: Callee, args: unknown[], use?: OperatorUse): Computed {
  const { parent, isItem } = callee;
  const call = new Call(callee, args, use);
  const { name } = call;
  const info = infoOf(parent);
  const isStored = mayBeStored(parent);
  const home = (call.home =
    isStored && rootAccess(parent) !== Access.Derived ? parent : info?.home);
  // A command that nobody reads would be lost in silence, so its name is reason enough to look.
  const looks =
    isStored || isMutatorName(name) || commandNames.has(name) || (home && name === "forEach");
  if (!looks) return home === undefined ? new Computed(call.node) : call.asBuiltIn();
  const target = targetOf(parent);
  if (target === null || target === undefined) {
    // `add` may be the operator, and only a Date's setters are known to be commands.
    const isSetter = /^set[A-Z]/.test(name);
    const isMutator = isSetter ? name in Date.prototype : isMutatorName(name);
    if (name !== "add" && (isMutator || commandNames.has(name))) refuseMiss(parent, name);
    return new Computed(call.node);
  }

  const key = currentKey(callee.key);
  if (typeof target === "string" && typeof target[key as never] === "function")
    return new Computed(call.node);
  const mustExist = isMutatorName(name) || (isStored && info?.home === undefined);
  const fn = untracked(() => calleeAt(target, key, isItem));
  if (typeof fn !== "function" && mustExist) throw missingMethodError(target, key);
  if (typeof fn !== "function" || !isData(target)) {
    call.home = undefined;
    return new Computed(call.node);
  }
  const method = methodOf(target, typeof key === "symbol" ? key : name, fn as AnyFunction);
  const { kind, hint } = method;
  if (kind === MethodKind.BuiltIn && home !== undefined) return call.asBuiltIn();
  const isQuery = kind === MethodKind.BuiltIn || kind === MethodKind.Reactive;
  if (isQuery || (kind === MethodKind.Query && hint === Hint.None)) return new Computed(call.node);

  const access = accessOf(parent);
  const isCommand = kind === MethodKind.Mutator || kind === MethodKind.Command;
  // No guard can stop what an async method writes after an `await`, or an arrow function at all.
  const isUnguarded =
    isAsyncFunction(fn) ||
    (kind === MethodKind.Hidden && hint !== Hint.Query && !hasHiddenState(kindOf(target)));
  if (isCommand ? access !== Access.Writable : access === Access.ReadOnly && isUnguarded) {
    throw readOnlyError(`call ${name}()`, parent, alternativesTo(target, method));
  }
  if (isCommand || (hint === Hint.Command && access === Access.Writable))
    return batch(() => call.runCommand(target, method));
  if (access === Access.Derived && (home === undefined || hint === Hint.Arithmetic))
    return new Computed(call.node);
  for (const arg of args) refuseSpread(arg, parent);
  return batch(() =>
    call.runNow({ receiver: parent, access, home, outer: currentGuard() }, target),
  );
}
