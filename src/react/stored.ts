// Whether a result was picked from data, as one of two blank rows is, or built for the occasion.

import { untracked } from "../graph/links.js";
import { isOperatorNode, upstreamOf } from "../graph/nodes.js";
import { isHandle } from "../graph/values.js";
import { plain } from "../operators/equality.js";
import { Access, infoOf, nodeOf } from "../variable/node-info.js";
import { runGuarded } from "../variable/result.js";
import { accessOf } from "../forwarding/access.js";

/** A closure that picks an object gives the same one again. An array is not worth that second run. */
export function isPickedBy(closure: () => unknown, value: object): boolean {
  if (Array.isArray(value)) return false;
  const again = runGuarded(() => untracked(() => plain(closure())));
  return again.ok && again.value === value;
}

/** Whether `value`, which `source` has just given, exists apart from it. */
export function isStored(source: unknown, value: object): boolean {
  if (!isHandle(source)) return true;
  const node = nodeOf(source);
  for (const step of upstreamOf([node])) {
    if (step.value === value && accessOf(step) !== Access.Derived) return true;
    if (Array.isArray(step.value) && step.value.includes(value)) return true;
  }
  const isClosure = !isOperatorNode(node) && infoOf(node)?.origin === undefined;
  return isClosure && isPickedBy(() => node.compute?.(value), value);
}
