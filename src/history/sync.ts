import { isAsyncFunction, isObject, requireFunction } from "../graph/values.js";

/** `fn`, for a caller that would end at its first `await`, and so refuses one that has any. */
export function synchronous(caller: string, fn: () => unknown): () => unknown {
  const refuse = (): never => {
    throw new TypeError(`${caller} cannot take an async function: it would end at the first await`);
  };
  requireFunction(`${caller}'s argument`, fn);
  if (isAsyncFunction(fn)) refuse();
  return () => {
    const result = fn();
    return isObject(result) && typeof Reflect.get(result, "then") === "function"
      ? refuse()
      : result;
  };
}
