// What can be followed (a handle, a getter or a reactive object), and what counts as its change.

import { Flag } from "../graph/flags.js";
import { type Producer, ValueNode } from "../graph/nodes.js";
import { isFunction, isHandle, reject } from "../graph/values.js";
import { contentsVersionOf, isReactive } from "../objects/index.js";
import { infoOf, nodeOf, readValue } from "../variable/node-info.js";
import type { HasValue, Readable } from "../types/core.js";

/** A handle on a `T`, or a function that reads handles and gives a `T`. */
export type Source<T> = Readable<T> | (() => HasValue<T>);

/** With `equals: false`, each run of a getter is a change. */
export function sourceNode(what: string, source: unknown, equals?: false): Producer {
  if (isHandle(source)) return nodeOf(source);
  if (isFunction(source)) return new ValueNode(undefined, () => source(), { equals });
  if (isReactive(source)) return new ValueNode(undefined, () => source, undefined);
  return reject(what, "a handle, a getter or a reactive object", source);
}

/** A source's value between one change and the next. */
export interface Revision {
  readonly value: unknown;
  /** The value is the one before: it changed in place, or its handle was notified. */
  readonly isRepeat: boolean;
  readonly contentsVersion: number;
}

export function wasEditedSince(revision: Revision): boolean {
  return revision.contentsVersion !== contentsVersionOf(revision.value);
}

/**
 * A node that gives a new `Revision` for each change of `source`, in-place ones too. A value that
 * changed and changed back since the node was last read is no change, whoever saw it meanwhile.
 */
export function revisionsOf(source: Producer): Producer {
  const compute = (previous: unknown): Revision => {
    const last = previous as Revision | undefined;
    const value = readValue(source);
    const isRepeat = last !== undefined && Object.is(last.value, value);
    const isForced = (source.flags & Flag.Touched) !== 0 || infoOf(source)?.equals === false;
    if (isRepeat && !isForced && !wasEditedSince(last)) return last;
    return { value, isRepeat, contentsVersion: contentsVersionOf(value) };
  };
  return new ValueNode(undefined, compute, undefined);
}
