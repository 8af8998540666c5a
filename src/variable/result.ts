import { requireFunction } from "../graph/values.js";

/** A value, or the error that came in its place. */
export type Result<T> = { ok: true; value: T } | { ok: false; error: unknown };

/**
 * Runs `fn`, and gives its value or its error instead of throwing.
 *
 * @example
 * runGuarded(() => JSON.parse("1")); // { ok: true, value: 1 }
 */
export function runGuarded<T>(fn: () => T): Result<T> {
  requireFunction("runGuarded's argument", fn);
  try {
    return { ok: true, value: fn() };
  } catch (error) {
    return { ok: false, error };
  }
}
