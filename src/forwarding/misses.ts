// Commands that would be lost in silence: on what a chain has failed to find, where a query waits
// for it to appear, and on a derived value, where a query waits to be read.

import { Flag } from "../graph/flags.js";
import { Op, type Producer, isOperatorNode, kernelOf, rightNodeOf } from "../graph/nodes.js";
import { isFunction, isObject } from "../graph/values.js";
import {
  Caller,
  Fate,
  type Profile,
  Role,
  Way,
  adviceFor,
  commandNames,
  fateOf,
  fields,
  findProperty,
  isIndex,
  isMap,
  isMutatorName,
  profileOf,
} from "../objects/index.js";
import { Access, infoOf, refusal } from "../variable/node-info.js";
import { mayBeStored } from "./access.js";

/** The list or Map that `node` is the result of searching. */
function searchedBy(node: Producer): unknown[] | Map<unknown, unknown> | undefined {
  const origin = infoOf(node)?.origin;
  const isElement = origin?.kind === "member" && (origin.isItem || isIndex(origin.key));
  const source = origin?.kind === "call" ? origin.receiver : isElement ? origin.parent : undefined;
  const container = source?.value;
  if (isMap(container)) return container;
  if (!Array.isArray(container)) return undefined;
  const selection = container.length === 0 ? infoOf(source!)?.origin : undefined;
  const isSelection = selection?.kind === "call" && /^(filter|slice)$/.test(selection.name);
  return isSelection ? searchedBy(source!) : container;
}

/** What `node` would be, had the search found the first element. It shows what a method is. */
function exampleOf(node: Producer): unknown {
  const origin = infoOf(node)?.origin;
  const searched = searchedBy(node);
  if (searched !== undefined || origin?.kind !== "member") return searched?.values().next().value;
  const owner = exampleOf(origin.parent);
  return isObject(owner) && typeof origin.key === "string" && fields.get(owner, origin.key);
}

function profileIn(example: unknown, name: string): Profile | undefined {
  const fn: unknown = isObject(example) && findProperty(example, name)?.value;
  return isFunction(fn) ? profileOf(example as object, name, fn) : undefined;
}

/** The column of the plan for `node`, which gives nothing: by the first step on its path that did. */
function missOf(node: Producer): Caller {
  const origin = infoOf(node)?.origin;
  if (origin?.kind !== "member") return origin?.kind === "call" ? Caller.NotFound : Caller.Missing;
  return (origin.parent.value ?? null) === null ? missOf(origin.parent) : Caller.Missing;
}

/** With no element to judge by. Of the many setters, only a Date's are known to be commands. */
function roleByName(node: Producer, name: string): Role {
  // Where there is nothing at all, it may be a Set's as well as the operator.
  if (name === "add")
    return infoOf(node)?.home && searchedBy(node)?.values().next().done ? Role.Unknown : Role.Query;
  const isMutator = /^set[A-Z]/.test(name) ? name in Date.prototype : isMutatorName(name);
  return isMutator || commandNames.has(name) ? Role.Command : Role.Query;
}

/** Call when `node` gives null or undefined. It carries out the plan, if that could be stored data. */
export function isSkippedOnMiss(node: Producer, name: string): boolean {
  if ((!mayBeStored(node) && !infoOf(node)?.home) || node.flags & Flag.Failed) return false;
  const example = exampleOf(node) as object;
  const profile = profileIn(example, name);
  const fate = fateOf(profile?.likelyRole ?? roleByName(node, name), missOf(node));
  const call = `${name}() on ${String(node.value)}`;
  const advice = profile?.isGuessed ? `; ${adviceFor(example, name)}` : "";
  if (fate === Fate.Refuse) throw new TypeError(`Cannot call ${call}: nothing was found${advice}`);
  if (fate === Fate.Skip) console.warn(`${call} has changed nothing${advice}`);
  if (fate === Fate.Warn)
    console.warn(`${name}() has not run, as its object was not found${advice}`);
  return fate === Fate.Skip;
}

/** An object that `node` has given, or that is an operand which it may hand on. Evaluates nothing. */
function cachedObjectOf(node: Producer, depth: number = 2): unknown {
  if (isObject(node.value)) return node.flags & Flag.Failed ? undefined : node.value;
  if (!isOperatorNode(node) || depth === 0 || kernelOf(node).needsRight === undefined)
    return undefined;
  const right = rightNodeOf(node);
  // The left operand of the first node of a `where` is its condition.
  const left = kernelOf(node).op === Op.Pair ? undefined : cachedObjectOf(node.source, depth - 1);
  return left ?? (right ? cachedObjectOf(right, depth - 1) : node.right);
}

/** For a derived `node`. Throws if `name` is known to be a command. */
export function refuseOnDerived(node: Producer, name: string): void {
  const example = cachedObjectOf(node) as object;
  const profile = profileIn(example, name);
  if (profile?.way === Way.Views && fateOf(profile.likelyRole, Caller.Derived) === Fate.Refuse)
    throw refusal(`call ${name}()`, node, Access.Derived, `; ${adviceFor(example, name)}`);
}
