import { batch } from "../graph/queue.js";
import { door } from "../objects/index.js";
import { synchronous } from "./sync.js";

/**
 * A batch whose writes no history records, for state that comes from elsewhere. Undo then takes
 * back the user's own writes around them. Returns what `fn` returns.
 *
 * @example
 * const fetched = await fetchOrders();
 * unrecorded(() => (orders.value = fetched));
 */
export function unrecorded<T>(fn: () => T & (T extends PromiseLike<unknown> ? never : unknown)): T;
export function unrecorded(fn: () => unknown): unknown {
  const run = synchronous("unrecorded", fn);
  const outer = door.isUnrecorded;
  door.isUnrecorded = true;
  try {
    return batch(run);
  } finally {
    door.isUnrecorded = outer;
  }
}
