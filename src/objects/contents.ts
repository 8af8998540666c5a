// Depending on everything inside the value of a node, without paying for a tracker.
//
// A tracker takes an entry in a WeakMap, which costs many times more than running a computed. Most
// objects that pass through a node are never changed in place, so their readers make do with the
// node's sentinel. It listens for an edit to any object, and only then gives its object a tracker.

import { read } from "../graph/evaluate.js";
import { Flag } from "../graph/flags.js";
import { type Producer, ValueNode } from "../graph/nodes.js";
import { isObject } from "../graph/values.js";
import { anyEdit, contentsVersionOf, existingTracker, trackerOf } from "./tracker.js";

const sentinels = new WeakMap<Producer, ValueNode>();

function createSentinel(node: Producer): ValueNode {
  let lastVersion = 0;
  const compute = (): number => {
    let value: unknown;
    try {
      value = read(node);
    } catch {
      // The reader has its own link to the node, and hears of the error there.
    }
    const isStillThere = lastVersion === node.version;
    lastVersion = node.version;
    if (isObject(value)) {
      const tracker = isStillThere ? trackerOf(value) : existingTracker(value);
      if (tracker === undefined) read(anyEdit);
      else tracker.track("contents");
    }
    return contentsVersionOf(value);
  };
  const sentinel = new ValueNode(undefined, compute, undefined);
  sentinel.flags |= Flag.Sentinel;
  sentinels.set(node, sentinel);
  return sentinel;
}

/** Has the running consumer depend on everything inside `value`, the current value of `node`. */
export function trackContentsOf(node: Producer, value: object): void {
  const tracker = existingTracker(value);
  if (tracker !== undefined) tracker.track("contents");
  else read(sentinels.get(node) ?? createSentinel(node));
}
