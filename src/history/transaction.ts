import { isAsyncFunction, isObject, requireFunction } from "../graph/values.js";
import { runOnTrial } from "../objects/writes/trial.js";

function asyncError(): TypeError {
  return new TypeError(
    "transaction cannot take an async function: it would end at the first await",
  );
}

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
  requireFunction("transaction's argument", fn);
  if (isAsyncFunction(fn)) throw asyncError();
  return runOnTrial(() => {
    const result = fn();
    if (isObject(result) && typeof Reflect.get(result, "then") === "function") throw asyncError();
    return result;
  }, true);
}
