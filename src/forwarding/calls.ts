// What becomes of `handle.name(…)` at the call: it finds the row and the column of the plan.

import { untracked } from "../graph/links.js";
import type { Producer } from "../graph/nodes.js";
import { type AnyFunction, isObject, isObjectOrFunction } from "../graph/values.js";
import {
  Caller,
  Fate,
  type Profile,
  Role,
  Way,
  commandNames,
  fateOf,
  isData,
  isMutatorName,
  knownProfile,
  profileOf,
  warnIfForgotten,
} from "../objects/index.js";
import { plainNow } from "../operators/equality.js";
import {
  Access,
  editThrough,
  infoOf,
  nodeOf,
  peekQuietly,
  peekValue,
  rootAccess,
} from "../variable/node-info.js";
import { refuseSpread } from "../variable/spreads.js";
import type { Computed } from "../variable/variable.js";
import { accessOf, mayBeStored } from "./access.js";
import { Call, type Callee, type OperatorUse, OutOfDateError } from "./call.js";
import { calleeAt, missingMethodError, stringMethod } from "./invoke.js";
import { isSkippedOnMiss, refuseOnDerived } from "./misses.js";
import { probeTerms, refusedCall } from "./terms.js";

/** The value that a call is made on, if it has one. A command on an outdated result would be lost. */
export function targetOf(node: Producer): unknown {
  try {
    return peekValue(node);
  } catch (error) {
    if (error instanceof OutOfDateError) throw error;
    return undefined;
  }
}

/**
 * Calls a method of the value of `callee.parent`. Stored data is looked at now, since a command must
 * not wait to be read. A derived value stays unread, unless the name is known as a command's.
 */
export function callMethod(callee: Callee, args: unknown[], use?: OperatorUse): Computed {
  const { parent, isItem } = callee;
  const call = new Call(callee, args, use);
  const { name } = call;
  const isStored = mayBeStored(parent);
  const isRoot = isStored && rootAccess(parent) !== Access.Derived;
  const home = (call.home = isRoot ? parent : infoOf(parent)?.home);
  if (!(
    isStored ||
    isMutatorName(name) ||
    commandNames.has(name) ||
    (home && name === "forEach")
  )) {
    if (home !== undefined) return call.asBuiltIn();
    refuseOnDerived(parent, name);
    return call.asQuery();
  }
  const target = targetOf(parent);
  if (target === null || target === undefined)
    return isSkippedOnMiss(parent, name) ? call.finish(undefined) : call.asQuery();

  const key = plainNow(callee.key);
  const known = isObject(target) && !isItem ? knownProfile(target, key) : undefined;
  if (known !== undefined) return callOnData(call, target, known);
  const fn =
    (typeof target === "string" && stringMethod(name)) ||
    untracked(() => calleeAt(target, key, isItem));
  if (typeof fn !== "function") {
    const mustExist = (isStored && infoOf(parent)?.home === undefined) || isMutatorName(name);
    if (mustExist) throw missingMethodError(target, key);
  } else if (isObjectOrFunction(target)) {
    const profile = profileOf(target, typeof key === "symbol" ? key : name, fn as AnyFunction);
    return (isData(target) ? callOnData : callOnFunction)(call, target, profile);
  }
  call.home = undefined;
  return call.asQuery();
}

function callOnData(call: Call, target: object, profile: Profile): Computed {
  const { receiver, home } = call;
  warnIfForgotten(target, profile);
  // Its row is the same in every column, and finding the column may walk the data.
  if (profile.role === Role.Query)
    return profile.way === Way.BuiltIn && home !== undefined ? call.asBuiltIn() : call.asQuery();
  const access = accessOf(receiver);
  const isDerived = access === Access.Derived && home === undefined;
  const caller = isDerived ? Caller.Derived : (access as number as Caller);
  const fate = fateOf(
    isDerived && profile.way === Way.Views ? profile.likelyRole : profile.role,
    caller,
  );
  if (fate === Fate.Live) return call.asQuery();
  if (fate === Fate.Refuse) throw refusedCall(receiver, target, profile);
  if (fate === Fate.Once) return editThrough(receiver, () => call.runOnce(target, profile));
  for (const arg of call.args) refuseSpread(arg, receiver);
  return editThrough(receiver, () =>
    call.probe(probeTerms(receiver, access, target, home), access),
  );
}

/** A class or a function is no data, so no frame could see what its method does. */
function callOnFunction(call: Call, target: object, profile: Profile): Computed {
  warnIfForgotten(target, profile);
  const isWritable = profile.role === Role.Command || accessOf(call.receiver) === Access.Writable;
  const fate = fateOf(profile.likelyRole, Caller.Writable);
  if (isWritable && fate === Fate.Once) return call.runOnFunction(target, profile);
  call.home = undefined;
  const query = call.asQuery();
  if (isWritable && fate === Fate.Probe) peekQuietly(nodeOf(query));
  return query;
}
