import { Flag } from "../graph/flags.js";
import {
  type Producer,
  isOperatorNode,
  rightNodeOf,
  sourcesOf,
  upstreamOf,
} from "../graph/nodes.js";
import { isHandle } from "../graph/values.js";
import { infoOf, nodeOf, peekQuietly } from "./node-info.js";

/** What a node was built from, whether its last run needed that or not. */
function operandsOf(node: Producer): (Producer | undefined)[] {
  if (isOperatorNode(node)) return [node.source, rightNodeOf(node)];
  const origin = infoOf(node)?.origin;
  const given = origin?.kind === "call" ? origin.args : [origin?.kind === "member" && origin.key];
  return given.filter(isHandle).map(nodeOf);
}

/** Whether `start` is at present derived from `signal`. A signal is not, even one that follows it. */
export function derivesFrom(start: Producer, signal: Producer): boolean {
  if (!mayDeriveFrom(start, signal)) return false;
  // A branch that is not taken does not count.
  peekQuietly(start);
  return upstreamOf([start]).has(signal);
}

/** It runs no operator and no call, so that a signal which will follow them leaves them unread. */
function mayDeriveFrom(start: Producer, signal: Producer): boolean {
  const reached = new Set(start.flags & Flag.Signal ? [] : [start]);
  for (const node of reached) {
    if (node === signal) return true;
    const isClosure = !(node.flags & (Flag.Operator | Flag.Signal)) && !infoOf(node)?.origin;
    const isUnread = node.version === 0;
    // Only a run shows what a closure reads. What that needs may not be ready, so it does not count.
    if (isClosure && !(node.flags & Flag.Running)) {
      peekQuietly(node);
      if (isUnread) node.flags |= Flag.Dirty;
    }
    for (const source of [...sourcesOf(node), ...operandsOf(node)]) if (source) reached.add(source);
  }
  return false;
}
