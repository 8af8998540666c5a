// Whether a value waits for a resource. Features do not import each other, so a resource is known
// here by its shape.

import { read } from "../graph/evaluate.js";
import { Failure, type Producer, ValueNode, sourcesOf } from "../graph/nodes.js";
import { isFunction, isHandle, isPlainObject } from "../graph/values.js";

export const LOADING = "Loading…";

/** What the node behind all of a resource's handles holds. */
interface ResourceState {
  readonly snapshot: { readonly status: string; readonly data: unknown };
}

function isState(node: Producer): boolean {
  if (node.handle !== undefined || node.deps === undefined) return false;
  const { value } = node;
  return isPlainObject(value) && "snapshot" in value && "previousStatus" in value;
}

/** Whether `node` is the `data` of the resource, and not its `status`, which is current as it is. */
function givesDataOf(node: Producer, state: Producer): boolean {
  const { data } = (state.value as ResourceState).snapshot;
  return node.value instanceof Failure || Object.is(node.value, data);
}

/** Whether `root`, which is up to date, comes from the data of a resource that is loading. Tracked. */
function awaitsResource(root: Producer): boolean {
  const reached = new Set([root]);
  for (const node of reached) {
    for (const source of sourcesOf(node)) {
      if (isState(source)) {
        if (!givesDataOf(node, source)) continue;
        const { status } = (read(source) as ResourceState).snapshot;
        if (status === "loading" || status === "reloading") return true;
      }
      if (source.deps !== undefined || !(source instanceof ValueNode)) reached.add(source);
    }
  }
  return false;
}

/** A tracked reader of `look`, which does not throw. The start of a load does not run `look` again. */
export function withLoading<T>(look: () => T): () => { seen: T; isLoading: boolean } {
  const node = new ValueNode(undefined, look, undefined);
  return () => ({ seen: read(node) as T, isLoading: awaitsResource(node) });
}

/** The `data` of a resource. Anything else is returned as it is. */
export function dataOf(source: unknown): unknown {
  if (!isPlainObject(source) || !Object.isFrozen(source)) return source;
  const { data, snapshot, reload } = source;
  return isHandle(data) && isHandle(snapshot) && isFunction(reload) ? data : source;
}
