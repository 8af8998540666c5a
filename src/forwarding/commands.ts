// The results of commands, which are constants.

import { read } from "../graph/evaluate.js";
import { type Producer, type ValueNode, sourcesOf } from "../graph/nodes.js";
import { graph, tapSkip } from "../graph/state.js";
import { isPlainObject, typeName } from "../graph/values.js";
import { isSame } from "../graph/write.js";
import { type Method, adviceFor, sourceOf } from "../objects/index.js";
import { runGuarded } from "../variable/result.js";

/** For each class: the methods that have been warned of. */
const warned = new WeakMap<object, Set<string>>();

/** Whether no warning has been given yet for this method. With `claims`, this is the one. */
function isUnwarned(target: object, { name, fn }: Method, claims: boolean): boolean {
  const type = (Object.getPrototypeOf(target) as object | null) ?? Object;
  const names = warned.get(type) ?? new Set();
  // Plain objects share a class, and differ in their source.
  const key = String(name) + (isPlainObject(target) ? sourceOf(fn) : "");
  const isFirst = !names.has(key);
  if (claims) warned.set(type, names.add(key));
  return isFirst;
}

/**
 * A method that wrote and gave data may have been meant as a query. This turns `node`, which has
 * just made its one run, into a node that only warns when a query would have been run again: when
 * what it read changes while it is watched, or when one of `inputs` has another value.
 */
export function warnWhenOutdated(
  node: ValueNode,
  target: object,
  method: Method,
  inputs: Producer[],
): void {
  const values = inputs.map((input) => input.value);
  let watchedAt = 0;
  // A rollback must not make it the call again.
  tapSkip(node);
  node.value = node.handle = undefined;
  node.options = { onWatchChange: () => void (watchedAt = graph.clock) };
  node.compute = () => {
    if (!isUnwarned(target, method, false)) return;
    rereadSources(node);
    // Changes from before it was watched are found at the moment when it comes to be.
    const isWatched = node.subs !== undefined && watchedAt !== graph.clock;
    const isReplaced = inputs.some((input, at) => !isSame(input.value, values[at]));
    if ((isWatched || isReplaced) && isUnwarned(target, method, true)) {
      console.warn(
        `${typeName(target)}.${String(method.name)}() wrote to its object or an argument, so it ran once, and its ` +
          `result does not follow changes; ${adviceFor(target, method.name)}`,
      );
    }
  };
}

/** Has the running `node` keep the sources that it has. */
export function rereadSources(node: Producer): void {
  for (const source of sourcesOf(node)) runGuarded(() => read(source));
}
