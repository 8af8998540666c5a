// Signals as the store sees them.

import { type Handle, isHandle } from "../graph/values.js";
import { isSignalNode } from "../variable/access.js";
import { nodeOf } from "../variable/node-info.js";
import { heldIn } from "../variable/storage.js";

/** Only a signal changes by writes alone, and writes are all that autosave hears. */
export function isStoredSignal(value: unknown): value is Handle {
  return isHandle(value) && isSignalNode(nodeOf(value));
}

/**
 * The last of a chain of signals that follow one another, and what it holds: a plain value, or a
 * handle that gives none of its own.
 */
export function endOfChain(first: Handle): { signal: Handle; held: unknown } {
  const passed = new Set<Handle>();
  for (let signal = first; ;) {
    passed.add(signal);
    const node = nodeOf(signal);
    const held = isSignalNode(node) ? heldIn(node) : signal;
    if (!isStoredSignal(held) || passed.has(held)) return { signal, held };
    signal = held;
  }
}
