// Effects that are there for how long they live, and not to run again.

import { type Effect, type OnCleanup, effect } from "../graph/effect.js";
import { read } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import type { Stoppable } from "../graph/owner.js";
import { requireFunction } from "../graph/values.js";
import { runGuarded } from "../variable/result.js";
import { type Source, sourceNode } from "../api/sources.js";

/**
 * Runs `fn` once, untracked. Its cleanups run, and the effects that it made stop, when the result
 * or the enclosing scope is disposed.
 *
 * @example
 * const ticker = effectOnce(() => {
 *   const timer = setInterval(tick, period.value);
 *   return () => clearInterval(timer);
 * });
 * ticker.dispose();
 */
export function effectOnce(fn: (onCleanup: OnCleanup) => unknown): Effect {
  requireFunction("effectOnce's argument", fn);
  return effect((onCleanup) => untracked(() => fn(onCleanup)));
}

/**
 * Keeps `source` watched, and so up to date, until the result is disposed. Its errors are left for
 * whoever reads it.
 *
 * @example
 * const peak = computed((highest = 0) => Math.max(highest, level.value));
 * const keeper = keepAlive(peak); // peak now sees every level
 */
export function keepAlive(source: Source<unknown>): Stoppable {
  const node = sourceNode("keepAlive's source", source);
  return effect(() => void runGuarded(() => read(node)));
}
