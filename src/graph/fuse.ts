// When an expression is fused into one program, and when it is taken apart again.
//
//   a ⇄ mul ⇄ add ⇄ gt ⇄ effect          a ⇄ [mul add gt] ⇄ effect
//                                        ↑
//                                       mul ← add      unwatched: brought up to date when asked

import { Flag } from "./flags.js";
import { setProgram } from "./links.js";
import { type OperatorNode, isOperatorNode } from "./nodes.js";
import { planScalars } from "./plan.js";
import { graph, tapBefore } from "./state.js";
import { isList, isObject } from "./values.js";

/** After how many runs the end of an expression is fused. Above 15, never. */
export const fusing = { afterRuns: 12 };

/** The most steps in one program. One that repeats another's steps is kept short. */
const [MAX_STEPS, MAX_REPEATED] = [64, 8];

/** Arrays this long repay a program at once. */
const LONG_ARRAY = 256;

/** Counts a run of `node`, which is up to date, if no operator above would take it in. */
export function countRun(node: OperatorNode): void {
  const { flags, waiter, value } = node;
  if (
    waiter !== undefined &&
    (waiter.flags & (Flag.Operator | Flag.Fused | Flag.Seam)) === Flag.Operator
  )
    return;
  const runs =
    (flags & Flag.Runs) / Flag.OneRun + (isList(value) && value.length >= LONG_ARRAY ? 15 : 1);
  const isHot = runs >= fusing.afterRuns && fusing.afterRuns <= 15;
  node.flags = (flags & ~Flag.Runs) | (isHot ? 0 : Math.min(runs, 15) * Flag.OneRun);
  if (isHot && graph.taps === undefined) fuse(node);
}

/** What is left over below a full program is as hot as that, and is fused in its turn. */
function fuse(root: OperatorNode): void {
  const open = [root];
  for (let node = open.pop(); node !== undefined; node = open.pop()) {
    if (node.flags & (Flag.Fused | Flag.Failed | Flag.Check | Flag.Dirty)) continue;
    // Something was written while it was being checked.
    if (node.flags & Flag.Polls && node.checkedAt < graph.stirredAt) continue;
    const room = node.flags & Flag.Inlined ? MAX_REPEATED : MAX_STEPS;
    const program = isObject(node.value)
      ? node.kernel.fuseArrays?.(node)
      : node.deps === undefined
        ? planScalars(node, room)
        : undefined;
    node.flags =
      program === undefined ? node.flags | Flag.Seam : node.flags & ~(Flag.Seam | Flag.Inlined);
    if (program === undefined) continue;
    setProgram(node, program);
    program.trackLeaves?.(node);
    for (const leaf of program.leaves) if (isOperatorNode(leaf)) open.push(leaf);
  }
}

/** Makes `node` a plain operator again, which must look at its operands afresh. */
export function unfuse(node: OperatorNode): void {
  tapBefore(node);
  setProgram(node, undefined);
  node.flags = (node.flags & ~(Flag.Resumes | Flag.Outdated)) | Flag.Dirty;
}
