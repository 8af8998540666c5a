import type { Owner } from "./owner.js";
import { batch, hasErrorHandler } from "./queue.js";
import { isAsyncFunction, isPromise } from "./values.js";

/**
 * If `callback` gave a promise, hands its rejection to the error handlers of `owner`, even once
 * that is disposed. With no handler it stays an unhandled rejection.
 */
export function reportRejection(owner: Owner, callback: object, result: unknown): void {
  // Other thenables do not count: `then` makes a query builder run its query.
  if (!isPromise(result)) return;
  // A plain function may return a promise that is caught elsewhere, which must not be thrown again.
  const hasHandler = owner.policy?.onError !== undefined || hasErrorHandler();
  if (!hasHandler && !isAsyncFunction(callback)) return;
  result.then(undefined, (error: unknown) => batch(() => owner.report(error)));
}
