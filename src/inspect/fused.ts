// Seeing inside a fused expression, whose inner nodes are not kept up to date.

import { Flag } from "../graph/flags.js";
import { unfuse } from "../graph/fuse.js";
import { untracked } from "../graph/links.js";
import {
  type OperatorNode,
  type Producer,
  isOperatorNode,
  kernelOf,
  programOf,
  sourcesOf,
} from "../graph/nodes.js";
import { ScalarProgram } from "../graph/program.js";
import { advanceVersion, isSame } from "../graph/write.js";
import { peekQuietly } from "../variable/node-info.js";

/** What `node` needs at present, as it would if nothing were fused. Those are brought up to date. */
export function unfusedSourcesOf(node: Producer): Producer[] {
  if (!isOperatorNode(node) || !(node.flags & Flag.Fused)) return sourcesOf(node);
  const left = peekQuietly(node.source);
  const needsRight = node.flags & Flag.RightIsNode && (kernelOf(node).needsRight?.(left) ?? true);
  if (!needsRight) return [node.source];
  peekQuietly(node.right as Producer);
  return [node.source, node.right as Producer];
}

/** Takes a fused node apart, and gives the nodes inside the values that they had at its last run. */
export function unfuseAsItWas(root: OperatorNode): void {
  const program = programOf(root);
  const valueOf = (node: Producer): unknown => {
    const { leaves, slots, booleans } = program as ScalarProgram;
    const at = leaves.indexOf(node);
    if (at >= 0) return (booleans >> at) & 1 ? slots[at] === 1 : slots[at];
    const { source, right, flags } = node as OperatorNode;
    const kernel = kernelOf(node as OperatorNode);
    const left = valueOf(source);
    const isNeeded = kernel.needsRight?.(left) ?? true;
    const other = flags & Flag.RightIsNode ? isNeeded && valueOf(right as Producer) : right;
    const value = kernel.apply(left, other, node as OperatorNode);
    if (node.checkedAt <= root.ranAt && node !== root) {
      if (!isSame(node.value, value)) advanceVersion(node);
      node.value = value;
      node.flags = (node.flags & ~Flag.Failed) | Flag.Dirty;
    }
    return value;
  };
  // An array is new after each run, whatever it was before.
  if (program instanceof ScalarProgram) untracked(() => valueOf(root));
  unfuse(root);
}
