// Looping over a handle on a list.

import { read } from "../graph/evaluate.js";
import { type Producer, ValueNode } from "../graph/nodes.js";
import { isObject } from "../graph/values.js";
import { readMember } from "../objects/index.js";
import { type NodeInfo, infoOf } from "../variable/node-info.js";
import { spreads } from "../variable/spreads.js";
import { Computed } from "../variable/variable.js";
import { Call } from "./call.js";
import { dotMemberOf } from "./members.js";

/**
 * Gives the members of a list in turn. Like an array's own iterator, it asks the length each time.
 * A write in the loop may change what a chain selects, so the objects come from the list as it was.
 * Destructuring is no such loop: it stops early, having read nothing, and its members stay current.
 */
export function* membersOfList(node: Producer): Generator<object> {
  const list = read(node) as unknown[];
  const origin = infoOf(node);
  const info: NodeInfo = { home: origin?.home, isCopy: origin?.isCopy, edit: origin?.edit };
  const pinned = info.home && new ValueNode(undefined, () => list, info);
  if (pinned !== undefined) new Computed(pinned);
  let [index, isDone] = [0, false];
  try {
    for (; index < (readMember(list, "length", false) as number); index++) {
      spreads.isSuspected = spreads.ofElements = true;
      yield dotMemberOf(pinned && isObject(list[index]) ? pinned : node, String(index));
    }
    isDone = true;
  } finally {
    if (!isDone && pinned?.version === 0) pinned.compute = () => read(node);
    if (index + 1 < list.length && origin instanceof Call && origin.hasDrainedGenerator) {
      console.warn(
        `${origin.name}() has run to its end, though the loop over it has not; call it on reactive(object)`,
      );
    }
  }
}
