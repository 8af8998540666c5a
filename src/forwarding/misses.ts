// Commands that would be lost in silence: on what a chain has failed to find, where a query waits
// for it to appear, and on a derived value, where a query waits to be read.

import { Flag } from "../graph/flags.js";
import { Op, type Producer, isOperatorNode, kernelOf, rightNodeOf } from "../graph/nodes.js";
import { isFunction, isObject } from "../graph/values.js";
import {
  type Method,
  MethodKind,
  adviceFor,
  commandNames,
  commandVerdict,
  fields,
  findProperty,
  isGuessed,
  isIndex,
  isMap,
  isMutatorName,
  methodOf,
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

function methodIn(example: unknown, name: string): Method | undefined {
  const fn: unknown = isObject(example) && findProperty(example, name)?.value;
  return isFunction(fn) ? methodOf(example as object, name, fn) : undefined;
}

/** Call when `node` gives null or undefined. Throws if it could be stored data, and `name` is a command. */
export function refuseOnMiss(node: Producer, name: string): void {
  if ((!mayBeStored(node) && !infoOf(node)?.home) || node.flags & Flag.Failed) return;
  const refuse = (advice: string): never => {
    const call = `Cannot call ${name}() on ${String(node.value)}: nothing was found`;
    throw new TypeError(call + advice);
  };
  const example = exampleOf(node) as object;
  const method = methodIn(example, name);
  if (method !== undefined) {
    const verdict = commandVerdict(example, method);
    if (verdict) refuse(isGuessed(method.kind) ? `; ${adviceFor(example, name)}` : "");
    if (verdict === undefined)
      console.warn(`${name}() has not run, as nothing was found; ${adviceFor(example, name)}`);
  } else if (name === "add") {
    const isEmpty = infoOf(node)?.home && searchedBy(node)?.values().next().done;
    if (isEmpty) console.warn("add() on what was not found is the operator, and adds to no Set");
  } else {
    // Of the many setters, only a Date's are known to be commands.
    const isMutator = /^set[A-Z]/.test(name) ? name in Date.prototype : isMutatorName(name);
    if (!isMutator && !commandNames.has(name)) return;
    if (infoOf(node)?.home !== undefined) refuse("");
    // A path through null ends quietly, as `?.` does, so only the name suggests that this is lost.
    console.warn(`${name}() on ${String(node.value)} has changed nothing`);
  }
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
  const method = methodIn(example, name);
  if (method?.kind === MethodKind.Open && commandVerdict(example, method))
    throw refusal(`call ${name}()`, node, Access.Derived, `; ${adviceFor(example, name)}`);
}
