import { requireFlags, requireOptions } from "../graph/options.js";
import type { Stoppable } from "../graph/owner.js";
import { requireCount } from "../graph/values.js";
import { DEFAULT_QUEUE_LIMIT, iterate } from "../variable/iterate.js";
import type { HasValue, Readable } from "../types/core.js";
import { sourceNode } from "../api/sources.js";

/** The options of `toAsyncIter`. */
export interface AsyncIterOptions {
  /** How many values may wait for the loop. One more ends it with a RangeError. Default: 10,000. */
  limit?: number | undefined;
  /** Keep only the newest value that waits. */
  latest?: boolean | undefined;
}

/**
 * Yields the current value of a handle, a getter or a reactive object, and then every change. It
 * listens from this call until the loop is left or the result is disposed.
 *
 * @example
 * for await (const share of toAsyncIter(progress, { latest: true })) {
 *   await draw(share);
 *   if (share === 1) break;
 * }
 */
export function toAsyncIter<T>(
  source: Readable<T>,
  options?: AsyncIterOptions,
): AsyncIterableIterator<T> & Stoppable;
export function toAsyncIter<T>(
  source: () => HasValue<T>,
  options?: AsyncIterOptions,
): AsyncIterableIterator<T> & Stoppable;
export function toAsyncIter<T extends object>(
  source: T,
  options?: AsyncIterOptions,
): AsyncIterableIterator<T> & Stoppable;
export function toAsyncIter(source: unknown, options: AsyncIterOptions = {}): unknown {
  const node = sourceNode("toAsyncIter's source", source);
  requireOptions("toAsyncIter's options", options);
  const { limit = DEFAULT_QUEUE_LIMIT, latest = false } = options;
  requireCount("The limit option", limit, 1);
  requireFlags({ latest });
  return iterate(node, limit, latest);
}
