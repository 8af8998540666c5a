// What a signal holds, and writing it. A signal that holds a handle, or observes one, is a derived
// node for that time.

import { Flag } from "../graph/flags.js";
import type { Compute, Producer, ValueNode } from "../graph/nodes.js";
import { batch } from "../graph/queue.js";
import { isHandle, isObjectOrFunction } from "../graph/values.js";
import { differs, isEqual, setCompute, write } from "../graph/write.js";
import { admitWrite, currentCall, door, record } from "../objects/door.js";
import { prepare } from "../objects/edits.js";
import { unwrapTop } from "../objects/raw.js";
import { hooks } from "./node-info.js";

/** Keyed by the function and not the node, so that a rollback restores both at once. */
const heldBy = new WeakMap<Compute, { held: unknown }>();

/** For each signal that observes other handles: the function that reads them. */
export const observedBySignal = new WeakMap<Producer, () => void>();

/** What was last written to a signal: a plain value, or a handle that it follows. */
export function heldIn(node: ValueNode): unknown {
  return node.compute === undefined ? node.value : heldBy.get(node.compute)?.held;
}

/** Makes the signal a derived node that gives `held`. The caller holds a batch. */
export function follow(node: ValueNode, held: unknown): void {
  const compute = (): unknown => {
    observedBySignal.get(node)?.();
    return held;
  };
  heldBy.set(compute, { held });
  setCompute(node, compute);
}

export function writeSignal(node: ValueNode, value: unknown): void {
  if (door.guard !== undefined) admitWrite();
  if (node.compute !== undefined || door.recording || isObjectOrFunction(value)) {
    replaceHeld(node, currentCall() === undefined ? unwrapTop(value) : prepare(value));
  } else if (differs(node, value)) {
    write(node, value);
  }
}

function replaceHeld(node: ValueNode, after: unknown): void {
  const before = heldIn(node);
  const nests = isHandle(before) || isHandle(after);
  if (nests ? before === after : isEqual(node.options, before, after)) return;
  batch(() => {
    recordWrite(node, before, after, (value) => replaceHeld(node, value));
    if (isHandle(after) || observedBySignal.has(node)) {
      follow(node, after);
      hooks.active?.edited(node.handle!);
    } else {
      if (node.compute !== undefined) setCompute(node, undefined);
      if (!nests || node.version === 0 || differs(node, after)) write(node, after);
    }
  });
}

/** Overrides a derived value until a dependency changes. `node` is up to date. */
export function override(node: ValueNode, after: unknown, again: (value: unknown) => void): void {
  if (!differs(node, after)) return;
  batch(() => {
    if ((node.flags & Flag.Failed) === 0) recordWrite(node, node.value, after, again);
    write(node, after);
  });
}

function recordWrite(
  node: ValueNode,
  before: unknown,
  after: unknown,
  put: (value: unknown) => void,
): void {
  if (!door.recording) return;
  record({
    target: node,
    values: [before, after],
    undo: () => put(before),
    redo: () => put(after),
  });
}
