// Recovering from a walk that a stack overflow cut short.
//
// With the stack full, any call or loop may throw again. So the walk only notes its root, and its
// nodes are put right when one of them is next met, and would be taken for a cycle.

import { Flag } from "./flags.js";
import { type Producer, sourcesOf } from "./nodes.js";

/** The topmost unfinished node of the last walk given up. Its `waiter` is that of the one before. */
export const abandoned: { top: Producer | undefined } = { top: undefined };

/** Whether `node` is being checked or run, by a walk that is still going on. */
export function isRunning(node: Producer): boolean {
  if ((node.flags & Flag.Running) === 0) return false;
  // Each round leaves the list whole, since this may overflow as well.
  for (let top = abandoned.top; top !== undefined; top = abandoned.top) {
    const below = sourcesOf(top).find((source) => source.waiter === top);
    if (below !== undefined) below.waiter = top.waiter;
    abandoned.top = below ?? top.waiter;
    top.waiter = undefined;
    top.flags = (top.flags & ~Flag.InProgress) | Flag.Dirty;
  }
  return (node.flags & Flag.Running) !== 0;
}
