// Signals as the store sees them.

import { type Handle, isHandle } from "../graph/values.js";
import { isSignalNode, peekQuietly } from "../variable/access.js";
import { nodeOf } from "../variable/node-info.js";
import { heldIn } from "../variable/storage.js";

/** Only a signal changes by writes alone, and writes are all that autosave hears. */
export function isStoredSignal(value: unknown): value is Handle {
  return isHandle(value) && isSignalNode(nodeOf(value));
}

/**
 * The signals that follow one another from `first` on, and what the last one holds: a plain value,
 * or a handle that gives none of its own.
 */
export function chainFrom(first: Handle): { signals: Handle[]; held: unknown } {
  const signals = new Set([first]);
  let held: unknown;
  for (const signal of signals) {
    const node = nodeOf(signal);
    held = isSignalNode(node) ? heldIn(node) : signal;
    if (isStoredSignal(held)) signals.add(held);
  }
  return { signals: [...signals], held };
}

/**
 * Writes the last of a chain, whatever the `equals` of its signals say: a loaded value that one of
 * them turned away would be saved over. The caller holds a batch.
 */
export function overwrite(signals: Handle[], value: unknown): void {
  const nodes = signals.map(nodeOf).filter(isSignalNode);
  const options = nodes.map((node) => node.options);
  nodes.forEach((node) => (node.options &&= { ...node.options, equals: undefined }));
  try {
    signals.at(-1)!.value = value;
    // A signal that follows another asks its `equals` only when it is read.
    peekQuietly(nodes[0]);
  } finally {
    nodes.forEach((node, at) => (node.options = options[at]));
  }
}
