import { runOnTrial } from "../objects/index.js";
import { synchronous } from "./sync.js";

/**
 * A batch that takes back all of its writes, in-place ones too, if `fn` throws. No effect then
 * sees any of them. Transactions nest. Returns what `fn` returns.
 *
 * @example
 * transaction(() => {
 *   from.value -= 50;
 *   to.value += 50;
 *   if (from.value < 0) throw new Error("overdrawn"); // both are as they were
 * });
 */
export function transaction<T>(fn: () => T & (T extends PromiseLike<unknown> ? never : unknown)): T;
export function transaction(fn: () => unknown): unknown {
  return runOnTrial(synchronous("transaction", fn), true);
}
