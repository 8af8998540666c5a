// The results of commands, which are constants.

import { rereadSources } from "../graph/evaluate.js";
import type { Producer, ValueNode } from "../graph/nodes.js";
import { graph, tapSkip } from "../graph/state.js";
import { isPromise } from "../graph/values.js";
import { isSame } from "../graph/write.js";
import { adviceFor, describeCall } from "../objects/index.js";
import { infoOf } from "../variable/node-info.js";

/** For each class: the methods that have been warned of. */
const warned = new WeakMap<object, Set<PropertyKey>>();

/**
 * A method that wrote and gave data may have been meant as a query. This turns `node`, which has
 * just made its one run, into a node that only warns when a query would have been run again: when
 * what it read changes while it is watched, or when one of `inputs` has another value.
 */
export function warnWhenOutdated(
  node: ValueNode,
  target: object,
  name: PropertyKey,
  inputs: Producer[],
): void {
  const values = inputs.map((input) => input.value);
  const type = (Object.getPrototypeOf(target) as object | null) ?? Object;
  let watchedAt = 0;
  // A rollback must not make it the call again.
  tapSkip(node);
  node.value = node.handle = undefined;
  node.options = { onWatchChange: () => void (watchedAt = graph.clock) };
  node.compute = () => {
    if (warned.get(type)?.has(name)) return;
    rereadSources(node);
    // Changes from before it was watched are found at the moment when it comes to be.
    const isWatched = node.subs !== undefined && watchedAt !== graph.clock;
    const isReplaced = inputs.some((input, at) => !isSame(input.value, values[at]));
    if (!isWatched && !isReplaced) return;
    warned.set(type, (warned.get(type) ?? new Set()).add(name));
    console.warn(
      `${describeCall(target, name)} wrote to its object or an argument, so it ran once, and its ` +
        `result does not follow changes; ${adviceFor(target, name)}`,
    );
  };
}

/** Call when the handle of `node` is asked for `then`. No handle is a promise, so `await` goes on at once. */
export function warnIfAwaited(node: Producer): void {
  const origin = infoOf(node)?.origin;
  if (origin?.kind === "call" && origin.receiver && isPromise(node.value))
    console.warn(
      `await does not wait for the handle that ${origin.name}() gives; await its .value`,
    );
}
