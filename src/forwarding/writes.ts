// The writes that handles make inside their values.

import { read } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import type { Producer } from "../graph/nodes.js";
import { batch } from "../graph/queue.js";
import { graph } from "../graph/state.js";
import { isHandle, isObject, requireFunction, typeName } from "../graph/values.js";
import { invalidate, touch } from "../graph/write.js";
import {
  ABSENT,
  admitWrite,
  changeRaw,
  isData,
  putMember,
  rescan,
  unwrap,
} from "../objects/index.js";
import { plain } from "../operators/equality.js";
import {
  Access,
  editThrough,
  hooks,
  infoOf,
  isSignalNode,
  nodeOf,
  peekQuietly,
  peekValue,
} from "../variable/node-info.js";
import { accessOf, mayBeStored, readOnlyError, storedIn } from "./access.js";

/** Assigns a member of the value of `parent`, or deletes it for `ABSENT`. */
export function writeMember(parent: Producer, key: unknown, isItem: boolean, given: unknown): void {
  if (graph.consumer !== undefined) return untracked(() => writeMember(parent, key, isItem, given));
  const name = plain(key);
  const isWritable = accessOf(parent) === Access.Writable;
  // A call that has found nothing is no more derived than what it might have found.
  const owner = isWritable || mayBeStored(parent) ? read(parent) : undefined;
  if (!isWritable || !isData(owner)) {
    const action = `${given === ABSENT ? "delete" : "set"} "${String(name)}"`;
    const isMiss =
      isWritable || (infoOf(parent)?.home && !infoOf(parent)!.isCopy && !isData(owner));
    throw isMiss
      ? new TypeError(`Cannot ${action} of ${typeName(owner)}`)
      : readOnlyError(action, parent);
  }
  const value = isHandle(given) ? given.value : given;
  const edit = infoOf(parent)?.edit;
  if (edit === undefined) putMember(owner, name, isItem, value);
  else edit(() => putMember(owner, name, isItem, value));
  hooks.active?.edited(parent.handle!);
}

/** Sets a value, and returns the function that puts back what was there: a handle, or nothing. */
export function assignForNow(node: Producer, value: unknown): () => void {
  const handle = node.handle as { value: unknown };
  const origin = infoOf(node)?.origin;
  const stored = storedIn(node);
  // A write to a slot that holds a signal goes to the signal.
  if (origin?.kind === "member" && isHandle(stored)) return assignForNow(nodeOf(stored), value);
  // A signal with an `assign` passes writes on to the handle that it holds, and goes on holding it.
  const before = isSignalNode(node) && !infoOf(node)?.assign ? stored : peekValue(node);
  const wasAbsent = stored === ABSENT && before === undefined;
  handle.value = value;
  return () => {
    if (origin?.kind === "member" && wasAbsent)
      writeMember(origin.parent, origin.key, origin.isItem, ABSENT);
    else handle.value = before;
  };
}

export function mutate(node: Producer, fn: (value: unknown) => unknown): unknown {
  requireFunction("mutate's argument", fn);
  if (accessOf(node) !== Access.Writable) throw readOnlyError("mutate", node);
  const value = peekValue(node);
  admitWrite(isData(value) ? value : undefined);
  const run = (): unknown => unwrap(fn(value));
  return editThrough(node, () => {
    try {
      return isData(value) ? changeRaw(value, [], run) : untracked(run);
    } finally {
      if (!isData(value)) touch(node);
      hooks.active?.edited(node.handle!);
    }
  });
}

/** Has all that depends on `node` run again, and looks for changes made on its raw value. */
export function notify(node: Producer): void {
  batch(() => {
    const info = infoOf(node);
    if (info?.external) invalidate(node);
    const owner = info?.origin?.kind === "member" ? peekQuietly(info.origin.parent) : undefined;
    if (isObject(owner)) rescan(owner, false);
    // An unread node has no dependents, and stays lazy.
    if (node.version === 0) return;
    const value = peekQuietly(node);
    if (isData(value)) rescan(value);
    touch(node);
  });
}
