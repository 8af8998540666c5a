// Who may write what: whether the value at the end of a chain is stored data, and whose.

import { isStale } from "../graph/evaluate.js";
import type { Producer } from "../graph/nodes.js";
import { isHandle, isObject } from "../graph/values.js";
import { hidesState, isData, peekMember, walk } from "../objects/index.js";
import { plainNow } from "../operators/equality.js";
import {
  Access,
  type NodeInfo,
  infoOf,
  isSignalNode,
  nodeOf,
  peekQuietly,
  refusal,
  rootAccess,
} from "../variable/node-info.js";
import { heldIn } from "../variable/storage.js";

/** The step before `node` on a path of members and read-only views. */
function stepBefore(node: Producer): Producer | undefined {
  const origin = infoOf(node)?.origin;
  return origin?.kind === "member"
    ? origin.parent
    : origin?.kind === "readonly"
      ? origin.source
      : undefined;
}

/** What a signal or a member's slot holds, with a nested handle left as it is. Runs no getter. */
export function storedIn(node: Producer): unknown {
  if (isSignalNode(node)) return heldIn(node);
  const origin = infoOf(node)?.origin;
  if (origin?.kind !== "member") return undefined;
  const owner = peekQuietly(origin.parent);
  return isObject(owner) ? peekMember(owner, plainNow(origin.key), origin.isItem) : undefined;
}

/** The handle that `node` follows in place of a value of its own, if any. */
function heldBy(node: Producer): unknown {
  if (isSignalNode(node)) return node.compute && heldIn(node);
  const info = infoOf(node);
  return info?.origin?.kind === "member" && isStale(node) ? storedIn(node) : info?.held;
}

/** The usual case: members that lead from a signal, with no handle stored along the way. */
function isPlainPath(node: Producer): boolean {
  for (let step = node; !isSignalNode(step) || step.compute !== undefined;) {
    const info = infoOf(step);
    if (info?.origin?.kind !== "member" || info.held !== undefined) return false;
    if (step !== node && isStale(step)) return false;
    step = info.origin.parent;
  }
  // The last step may be new, and then its slot tells.
  return isSignalNode(node) || !isStale(node) || !isHandle(storedIn(node));
}

/**
 * The access to the value of `node`. A read-only handle stored along the path takes it away. The
 * path is followed from its root, so nothing derived is evaluated, unless from stored data.
 */
export function accessOf(node: Producer, met?: Set<Producer>): Access {
  if (isPlainPath(node)) return Access.Writable;
  if (infoOf(node)?.home === undefined && rootAccess(node) === Access.Derived)
    return Access.Derived;
  const path = [node];
  for (let step = stepBefore(node); step !== undefined; step = stepBefore(step)) path.push(step);
  let access = rootAccess(path.at(-1)!);
  for (let step = path.pop(); step !== undefined; step = path.pop()) {
    const info = infoOf(step);
    if (access === Access.Derived && info?.home !== undefined) access = accessOfFound(step, info);
    if (access === Access.Derived) continue;
    if (info?.access === Access.ReadOnly) access = Access.ReadOnly;
    const held = heldBy(step);
    // Signals can hold each other in a ring.
    if (!isHandle(held) || met?.has(step)) continue;
    const inner = accessOf(nodeOf(held), (met ?? new Set<Producer>()).add(step));
    if (inner === Access.Derived) return inner;
    if (inner === Access.ReadOnly) access = inner;
  }
  return access;
}

/** For what a call gave, or what is in that: stored data has the access of where it is stored. */
function accessOfFound(node: Producer, info: NodeInfo): Access {
  const value = info.isCopy ? undefined : peekQuietly(node);
  // A handle that it gave decides for itself.
  if (info.held !== undefined) return accessOf(info.home!);
  const isPart = isData(value) && info.gavePart?.(value);
  if (isPart === false) return Access.Derived;
  const { origin, home } = info;
  const access = isPart && origin?.kind === "call" ? accessOf(origin.receiver!) : Access.Derived;
  return access === Access.Derived && isStoredIn(home!, value as object) ? accessOf(home!) : access;
}

/** What has been found in each node's value. It may have left since, but no chain has made it. */
const found = new WeakMap<Producer, WeakSet<object>>();

export function isStoredIn(home: Producer, value: object): boolean {
  const root = peekQuietly(home);
  if (!isData(root)) return false;
  // Nothing shows what hidden state holds, so a write goes ahead, as it would without a handle.
  if (hidesState(root)) return true;
  const inside = found.get(home) ?? new WeakSet();
  found.set(home, inside);
  if (!inside.has(value)) walk(root, (raw) => !!inside.add(raw));
  return inside.has(value);
}

/** Whether a call on `node` may be a command on stored data, so that its value must be looked at. */
export function mayBeStored(node: Producer): boolean {
  const info = infoOf(node);
  return info?.home === undefined ? accessOf(node) !== Access.Derived : !info.isCopy;
}

export function readOnlyError(action: string, node: Producer, hint?: string): TypeError {
  return refusal(action, node, accessOf(node), hint);
}
