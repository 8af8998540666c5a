// Calls on what a chain has failed to find. A query waits for it to appear. A command would be lost.

import { Flag } from "../graph/flags.js";
import type { Producer } from "../graph/nodes.js";
import { isFunction, isObject } from "../graph/values.js";
import { isMap } from "../objects/kinds.js";
import {
  MethodKind,
  adviceFor,
  commandNames,
  isMutatorName,
  methodOf,
  seemsCommand,
} from "../objects/methods/classify.js";
import { fields, findProperty } from "../objects/slots.js";
import { infoOf } from "../variable/node-info.js";

/** The list or Map that `node` is the result of searching. */
function searchedBy(node: Producer): unknown[] | Map<unknown, unknown> | undefined {
  const origin = infoOf(node)?.origin;
  const container = origin?.kind === "call" ? origin.receiver?.value : undefined;
  return isMap(container) || Array.isArray(container) ? container : undefined;
}

/** What `node` would be, had the search found the first element. It shows what a method is. */
function exampleOf(node: Producer): unknown {
  const origin = infoOf(node)?.origin;
  if (origin?.kind !== "member") return searchedBy(node)?.values().next().value;
  const owner = exampleOf(origin.parent);
  return isObject(owner) && typeof origin.key === "string" && fields.get(owner, origin.key);
}

/** Call when `node` gives null or undefined. Throws if it is a miss, and `name` is a command. */
export function refuseLostCommand(node: Producer, name: string): void {
  if (infoOf(node)?.home === undefined || node.flags & Flag.Failed) return;
  const refuse = (advice: string): never => {
    const call = `Cannot call ${name}() on ${String(node.value)}: nothing was found`;
    throw new TypeError(call + advice);
  };
  const example = exampleOf(node);
  const fn: unknown = isObject(example) && findProperty(example, name)?.value;
  if (isObject(example) && isFunction(fn)) {
    const method = methodOf(example, name, fn);
    const isGuess = method.kind === MethodKind.Open || method.kind === MethodKind.Hidden;
    if (seemsCommand(example, method)) refuse(isGuess ? `; ${adviceFor(example, name)}` : "");
  } else if (name === "add") {
    const isEmpty = searchedBy(node)?.values().next().done;
    if (isEmpty) console.warn("add() on what was not found is the operator, and adds to no Set");
  } else {
    // Of the many setters, only a Date's are known to be commands.
    const isMutator = /^set[A-Z]/.test(name) ? name in Date.prototype : isMutatorName(name);
    if (isMutator || commandNames.has(name)) refuse("");
  }
}
