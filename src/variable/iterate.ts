import type { Producer } from "../graph/nodes.js";
import { type Stoppable, stoppable } from "../graph/owner.js";
import type { Result } from "./result.js";
import { subscribe } from "./subscriptions.js";

/** How many values may wait for a consumer that has fallen behind, unless it says otherwise. */
export const DEFAULT_QUEUE_LIMIT = 10_000;

/**
 * The current value of `node` and then each change. An error, or a value past `limit`, ends it: the
 * values before it are still delivered. With `latest`, each value replaces the one that waits.
 */
export function iterate<T>(
  node: Producer,
  limit: number,
  latest: boolean,
): AsyncIterableIterator<T> & Stoppable {
  const queue: Result<T>[] = [];
  /** The calls to `next` that found the queue empty. `undefined` tells one that nothing will come. */
  const takers: ((item?: Result<T>) => void)[] = [];
  let ended = false;
  let stop = (): void => {};
  const offer = (item: Result<T>): void => {
    if (takers.length > 0) takers.shift()!(item);
    else queue.push(item);
  };
  const end = (): void => {
    ended = true;
    takers.splice(0).forEach((take) => take());
    stop();
  };
  const fail = (error: unknown): void => {
    offer({ ok: false, error });
    end();
  };
  const next = (value: T): void => {
    if (latest) queue.length = 0;
    if (queue.length < limit) offer({ ok: true, value });
    else fail(new RangeError(`More than ${limit} values are waiting; raise limit, or use latest`));
  };
  const close = (): void => {
    queue.length = 0;
    end();
  };
  const subscription = subscribe(node, { next, error: fail }, end);
  stop = () => subscription.unsubscribe();
  // The first value, which may be an error, arrived before there was anything to stop.
  if (ended) stop();
  return {
    ...stoppable(close),
    async next() {
      const mustWait = queue.length === 0 && !ended;
      const item = mustWait
        ? await new Promise<Result<T> | undefined>((take) => takers.push(take))
        : queue.shift();
      if (item?.ok === false) throw item.error;
      return item === undefined
        ? { done: true, value: undefined }
        : { done: false, value: item.value };
    },
    return() {
      close();
      return Promise.resolve({ done: true, value: undefined });
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
