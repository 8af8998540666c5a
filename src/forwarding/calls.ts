// What becomes of `handle.name(…)` at the call: whether it runs now, waits to be read, or is refused.

import { untracked } from "../graph/links.js";
import type { Producer } from "../graph/nodes.js";
import { batch } from "../graph/queue.js";
import {
  type AnyFunction,
  isAsyncFunction,
  isObject,
  isObjectOrFunction,
} from "../graph/values.js";
import {
  Hint,
  type Method,
  MethodKind,
  commandNames,
  commandVerdict,
  currentGuard,
  hasHiddenState,
  isData,
  isMutatorName,
  kindOf,
  knownMethod,
  methodOf,
} from "../objects/index.js";
import {
  Access,
  infoOf,
  nodeOf,
  peekQuietly,
  peekValue,
  rootAccess,
} from "../variable/node-info.js";
import { refuseSpread } from "../variable/spreads.js";
import type { Computed } from "../variable/variable.js";
import { accessOf, mayBeStored, readOnlyError } from "./access.js";
import { alternativesTo } from "./call-guard.js";
import { Call, type Callee, type OperatorUse, OutOfDateError } from "./call.js";
import { warnIfCallbackEdits } from "./callbacks.js";
import { calleeAt, missingMethodError, stringMethod } from "./invoke.js";
import { refuseOnDerived, refuseOnMiss } from "./misses.js";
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

/** A built-in query on stored data. */
function asBuiltIn(call: Call): Computed {
  warnIfCallbackEdits(call.receiver, call.name, call.args[0]);
  return call.asBuiltIn();
}

/** No guard can stop what an async method writes after an `await`, or an arrow function at all. */
function escapesGuard(target: object, { fn, kind, hint }: Method): boolean {
  if (isAsyncFunction(fn)) return true;
  return kind === MethodKind.Hidden && hint !== Hint.Query && !hasHiddenState(kindOf(target));
}

/**
 * Calls a method of the value of `callee.parent`. On stored data the call is sorted at once, since
 * a command must not wait to be read. On a derived value it is a live query, and stays lazy.
 */
export function callMethod(callee: Callee, args: unknown[], use?: OperatorUse): Computed {
  const { parent, isItem } = callee;
  const call = new Call(callee, args, use);
  const { name } = call;
  const isStored = mayBeStored(parent);
  const isRoot = isStored && rootAccess(parent) !== Access.Derived;
  const home = (call.home = isRoot ? parent : infoOf(parent)?.home);
  // A command that nobody reads would be lost in silence, so its name is reason enough to look.
  const looks =
    isStored || isMutatorName(name) || commandNames.has(name) || (home && name === "forEach");
  if (!looks && home !== undefined) return asBuiltIn(call);
  const target = looks ? targetOf(parent) : undefined;
  if (target === null || target === undefined) {
    (looks ? refuseOnMiss : refuseOnDerived)(parent, name);
    return call.asQuery();
  }

  const key = currentKey(callee.key);
  const known = isObject(target) && !isItem ? knownMethod(target, key) : undefined;
  if (known !== undefined) return callOnData(call, target, known);
  const fn =
    (typeof target === "string" && stringMethod(name)) ||
    untracked(() => calleeAt(target, key, isItem));
  if (typeof fn !== "function") {
    const mustExist = (isStored && infoOf(parent)?.home === undefined) || isMutatorName(name);
    if (mustExist) throw missingMethodError(target, key);
  } else if (isObjectOrFunction(target)) {
    const method = methodOf(target, typeof key === "symbol" ? key : name, fn as AnyFunction);
    if (isData(target)) return callOnData(call, target, method);
    return callOnFunction(call, target, method);
  }
  call.home = undefined;
  return call.asQuery();
}

/** A class or a function is no data, so no guard sees what its method does. */
function callOnFunction(call: Call, target: object, method: Method): Computed {
  const mayRun = method.kind === MethodKind.Command || accessOf(call.receiver) === Access.Writable;
  const verdict = mayRun && commandVerdict(target, method);
  if (verdict) return call.runOnFunction(target, method);
  call.home = undefined;
  const query = call.asQuery();
  // What may be a command must not wait to be read.
  if (verdict === undefined) peekQuietly(nodeOf(query));
  return query;
}

function callOnData(call: Call, target: object, method: Method): Computed {
  const { receiver, home } = call;
  const { kind, hint } = method;
  if (kind === MethodKind.BuiltIn && home !== undefined) return asBuiltIn(call);
  const isQuery = kind === MethodKind.BuiltIn || kind === MethodKind.Reactive;
  if (isQuery || (kind === MethodKind.Query && hint === Hint.None)) return call.asQuery();

  const access = accessOf(receiver);
  const isCommand = kind === MethodKind.Mutator || kind === MethodKind.Command;
  if (access === Access.Writable && (isCommand || hint === Hint.Command))
    return batch(() => call.runCommand(target, method));
  if (isCommand || (access === Access.ReadOnly && escapesGuard(target, method)))
    throw readOnlyError(`call ${call.name}()`, receiver, alternativesTo(target, method));
  if (access === Access.Derived && (home === undefined || hint === Hint.Arithmetic))
    return call.asQuery();
  for (const arg of call.args) refuseSpread(arg, receiver);
  return batch(() => call.runNow({ receiver, access, home, outer: currentGuard() }, target));
}
