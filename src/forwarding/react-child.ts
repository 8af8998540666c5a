// React refuses an object as a child, but it would loop over a handle on a list and show nothing.
// So such a handle answers as a lazy node does, and throws when React comes to render that.

import type { Producer } from "../graph/nodes.js";
import { isList } from "../graph/values.js";
import { peekQuietly } from "../variable/node-info.js";

function refuse(): never {
  throw new TypeError("A handle is not valid as a React child; render useValue(handle)");
}

const LAZY_NODE = new Map<string, unknown>([
  ["$$typeof", Symbol.for("react.lazy")],
  ["_init", refuse],
  ["_payload", { status: "fulfilled" }],
  ["_debugInfo", []],
]);

/** What React is to find under `name` on the handle of `node`, if not a member. */
export function answerToReact(node: Producer, name: string): object | undefined {
  const answer = LAZY_NODE.get(name);
  return answer && isList(peekQuietly(node)) ? (answer as object) : undefined;
}
