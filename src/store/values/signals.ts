// Signals as the store sees them.

import { type Handle, isHandle } from "../../graph/values.js";
import { isSignalNode, nodeOf } from "../../variable/node-info.js";
import { heldIn } from "../../variable/storage.js";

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
