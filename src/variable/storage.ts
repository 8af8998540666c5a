// What a signal holds, and writing it. A signal that holds a handle, or observes one, is a derived
// node for that time.

import { Flag } from "../graph/flags.js";
import type { Compute, Producer, ValueNode } from "../graph/nodes.js";
import { batch } from "../graph/queue.js";
import { type Handle, NODE, isHandle, isObjectOrFunction } from "../graph/values.js";
import { differs, isEqual, pastEquals, setCompute, write } from "../graph/write.js";
import {
  admitWrite,
  currentHost,
  door,
  isRecorded,
  prepare,
  record,
  running,
  unwrapTop,
} from "../objects/index.js";
import {
  hooks,
  infoOf,
  isSignalNode,
  peekQuietly,
  peekValue,
  refusal,
  rootAccess,
} from "./node-info.js";
import { derivesFrom } from "./derives-from.js";
import { refuseSpread } from "./spreads.js";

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

export function writeSignal(node: ValueNode, given: unknown): void {
  if (running.call !== undefined) admitWrite();
  let value = given;
  let isPlain = node.compute === undefined && !door.recording;
  if (isHandle(given)) {
    // To follow it would be a cycle, so its present value is meant.
    if (derivesFrom(given[NODE], node)) value = peekValue(given[NODE]);
    else isPlain = false;
  } else if (isObjectOrFunction(given)) {
    refuseSpread(given, node);
    value = currentHost() === undefined ? unwrapTop(given) : prepare(given);
  }
  if (!isPlain) replaceHeld(node, value);
  else if (differs(node, value)) write(node, value);
}

/** The signals that `overwrite` is writing. Undoing that write must get past their `equals` too. */
let overwriting: readonly Producer[] = [];

function writePastEquals(chain: readonly Producer[], write: () => void): void {
  overwriting = chain;
  pastEquals(chain, () => {
    write();
    // A signal that follows another asks its `equals` only when it is read.
    if (chain.length > 1) peekQuietly(chain[0]);
  });
  overwriting = [];
}

/**
 * Writes the last of a chain of signals that follow one another, whatever their `equals` say. The
 * caller holds a batch.
 */
export function overwrite(chain: readonly Producer[], value: unknown): void {
  writePastEquals(chain, () => ((chain.at(-1)!.handle as Handle).value = value));
}

/** What `handle.value = value` does. */
export function assign(node: Producer, value: unknown): void {
  if (isSignalNode(node)) return writeSignal(node, value);
  const info = infoOf(node);
  if (info?.assign === undefined) throw refusal("set the value", node, rootAccess(node));
  refuseSpread(value, node);
  info.assign(value);
}

function replaceHeld(node: ValueNode, after: unknown): void {
  const before = heldIn(node);
  const nests = isHandle(before) || isHandle(after);
  if (nests ? before === after : isEqual(node, before, after)) return;
  batch(() => {
    const chain = node.flags & Flag.PastEquals ? overwriting : [];
    recordWrite(node, before, after, (value) =>
      writePastEquals(chain, () => replaceHeld(node, value)),
    );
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
  if (!isRecorded(node)) return;
  record({
    target: node,
    values: [before, after],
    undo: () => put(before),
    redo: () => put(after),
  });
}
