import { isFunction, isObject, requireFunction } from "../graph/values.js";
import type { Result } from "../variable/result.js";

export function ignore(): void {}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && isFunction((value as { then?: unknown }).then);
}

/** Throws `message` for a promise, which nobody is then left to wait for. */
export function refusePromise(result: unknown, message: string): void {
  if (!isThenable(result)) return;
  result.then(undefined, ignore);
  throw new TypeError(message);
}

/**
 * Calls `fn` now, and gives a promise of its value or its error. The promise never rejects.
 *
 * @example
 * await runGuardedAsync(async () => 1); // { ok: true, value: 1 }
 */
export function runGuardedAsync<T>(fn: () => T): Promise<Result<Awaited<T>>> {
  requireFunction("runGuardedAsync's argument", fn);
  return (async () => {
    try {
      return { ok: true, value: await fn() };
    } catch (error) {
      return { ok: false, error };
    }
  })();
}
