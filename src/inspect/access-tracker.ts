import type { Producer } from "../graph/nodes.js";
import { isHandle, reject } from "../graph/values.js";
import { nodeOf } from "../variable/node-info.js";
import type { Readable } from "../types/core.js";
import type { Plugin } from "./plugins.js";

/**
 * The plugin that `accessTracker` gives.
 *
 * @example
 * const tracker: AccessTracker = accessTracker();
 */
export interface AccessTracker extends Plugin {
  /** How often `handle` was read and updated while the tracker was registered. */
  counts(handle: Readable<unknown>): { reads: number; updates: number };
  /** Sets all counts to zero. */
  reset(): void;
}

/**
 * A plugin that counts the reads and updates of each handle. It keeps no handle alive.
 *
 * @example
 * const tracker = accessTracker();
 * plugins.register(tracker);
 * const count = signal(0);
 * count.value++;
 * tracker.counts(count); // { reads: 1, updates: 1 }
 */
export function accessTracker(): AccessTracker {
  let tallies = new WeakMap<Producer, { reads: number; updates: number }>();
  const tallyOf = (handle: object): { reads: number; updates: number } => {
    const node = nodeOf(handle);
    if (!tallies.has(node)) tallies.set(node, { reads: 0, updates: 0 });
    return tallies.get(node)!;
  };
  return {
    read: (handle) => void tallyOf(handle).reads++,
    updated: (handle) => void tallyOf(handle).updates++,
    counts(handle) {
      if (!isHandle(handle)) reject("counts' argument", "a handle", handle);
      return { ...tallyOf(handle) };
    },
    reset() {
      tallies = new WeakMap();
    },
  };
}
