// Whether a value waits for a resource, or reads one that was stopped. Features do not import each
// other, so a resource is known here by its shape.

import { read } from "../../graph/evaluate.js";
import { Failure, type Producer, ValueNode, sourcesOf, upstreamOf } from "../../graph/nodes.js";
import { write } from "../../graph/write.js";
import { type Handle, isFunction, isHandle, isPlainObject } from "../../graph/values.js";

export const LOADING = "Loading…";

/** What the node behind all of a resource's handles holds. */
interface ResourceState {
  readonly snapshot: { readonly status: string; readonly data: unknown };
}

export function isResourceState(node: Producer): boolean {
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
      if (isResourceState(source)) {
        if (!givesDataOf(node, source)) continue;
        const { status } = (read(source) as ResourceState).snapshot;
        if (status === "loading" || status === "reloading") return true;
      }
      if (source.deps !== undefined || !(source instanceof ValueNode)) reached.add(source);
    }
  }
  return false;
}

/** The nodes of what `define` has stopped, each with the name that it had. */
const replaced = new WeakMap<Producer, string>();
/** Counts them, since a node keeps its value when it is stopped, and so wakes no reader. */
const replacements = new ValueNode(0, undefined, undefined);

/** Needs a batch. */
export function markAsReplaced(node: Producer, name: string): void {
  replaced.set(node, name);
  write(replacements, (replacements.value as number) + 1);
}

/** An error if `root`, which is up to date, reads something that `define` has stopped. Tracked. */
function faultOf(root: Producer): Error | undefined {
  if (read(replacements) === 0) return undefined;
  for (const node of upstreamOf([root])) {
    const name = replaced.get(node);
    if (name !== undefined) {
      return new Error(
        `This reads what define("${name}") has replaced and stopped. ` +
          "Read the handle that define gives, or run all cells again",
      );
    }
  }
  return undefined;
}

interface Sight<T> {
  seen: T;
  isLoading: boolean;
  fault: Error | undefined;
}

/** A tracked reader of `look`, which does not throw. The start of a load does not run `look` again. */
export function withLoading<T>(look: () => T): () => Sight<T> {
  const node = new ValueNode(undefined, look, undefined);
  return () => ({ seen: read(node) as T, isLoading: awaitsResource(node), fault: faultOf(node) });
}

/** Whether `value` is a whole resource, and not one of its handles. */
export function isResource(value: unknown): value is { data: Handle; ready(): Promise<unknown> } {
  if (!isPlainObject(value) || !Object.isFrozen(value)) return false;
  return isHandle(value.data) && isHandle(value.snapshot) && isFunction(value.reload);
}

/** The `data` of a resource. Anything else is returned as it is. */
export function dataOf(source: unknown): unknown {
  return isResource(source) ? source.data : source;
}
