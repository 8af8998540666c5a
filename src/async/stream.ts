// The resource that follows a stream of values.

import { isFunction, isHandle, isObject, reject, requireFunction } from "../graph/values.js";
import { writableResource } from "./facade.js";
import { Machine } from "./machine.js";
import { ignore, isThenable, runGuardedAsync } from "./promises.js";
import type { Load, Sink } from "./states.js";
import type { LoadContext, Resource } from "./types.js";

interface StreamObserver<T> {
  next(value: T): void;
  error(error: unknown): void;
  complete(): void;
}

/** An Observable, such as those of RxJS. */
interface Subscribable<T> {
  subscribe(observer: StreamObserver<T>): { unsubscribe(): void };
}

/** What TypeScript can infer `T` from, where `subscribe` has overloads and the last takes a function. */
interface SubscribableByFunction<T> {
  subscribe(next: (value: T) => void): { unsubscribe(): void };
}

type Stream<T> =
  | AsyncIterable<T>
  | ReadableStream<T>
  | Subscribable<T>
  | (Subscribable<unknown> & SubscribableByFunction<T>);

function has(stream: unknown, method: PropertyKey): boolean {
  return isObject(stream) && isFunction(Reflect.get(stream, method));
}

/** Nobody is left to hear of it if closing fails. */
function closeOnAbort(signal: AbortSignal, close: () => unknown): void {
  const closeQuietly = (): void => void runGuardedAsync(close);
  if (signal.aborted) closeQuietly();
  else signal.addEventListener("abort", closeQuietly);
}

/**
 * An iterator's `return` waits for the `next` under way, which on a quiet stream is for ever. So
 * web and Node streams are closed by their own means.
 */
function iteratorOf(stream: unknown): { next(): PromiseLike<unknown>; close(): unknown } {
  if (has(stream, "getReader")) {
    const reader = (stream as ReadableStream).getReader();
    return { next: () => reader.read(), close: () => reader.cancel() };
  }
  if (!has(stream, Symbol.asyncIterator)) {
    reject("The result of streamComputed's function", "an async iterable or an Observable", stream);
  }
  const iterator = (stream as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  const close = (): unknown => {
    if (has(stream, "destroy")) (stream as { destroy(): void }).destroy();
    return iterator.return?.();
  };
  return { next: () => iterator.next(), close };
}

function observe(stream: Subscribable<unknown>, signal: AbortSignal, sink: Sink): Promise<void> {
  let close = ignore;
  const finished = new Promise<void>((complete, error) => {
    const subscription = stream.subscribe({ next: sink.next, error, complete });
    close = () => subscription.unsubscribe();
    closeOnAbort(signal, close);
  });
  // A handle, unlike an Observable, goes on after an error.
  return finished.finally(() => close());
}

/** Nothing is awaited before the first `next`, so the start of a generator's body is tracked. */
async function consume(opened: unknown, signal: AbortSignal, sink: Sink): Promise<void> {
  const stream = isThenable(opened) ? await opened : opened;
  if (isHandle(stream) || has(stream, "subscribe")) {
    return signal.aborted ? undefined : observe(stream as Subscribable<unknown>, signal, sink);
  }
  const iterator = iteratorOf(stream);
  closeOnAbort(signal, iterator.close);
  while (!signal.aborted) {
    const { done, value } = (await iterator.next()) as IteratorResult<unknown, unknown>;
    if (done) return;
    sink.next(value);
  }
}

/**
 * A resource that holds the latest value of the async iterable or Observable that `fn` gives. After
 * a change to anything that `fn` read before its first `await`, that stream is closed and `fn` runs
 * again.
 *
 * @example
 * const message = streamComputed(({ signal }) => events.on(socket, room.value, { signal }));
 */
export function streamComputed<T>(
  fn: (context: LoadContext) => Stream<T> | PromiseLike<Stream<T>>,
): Resource<T> {
  requireFunction("streamComputed's argument", fn);
  const open = (): Load => (context, sink) => {
    void runGuardedAsync(() => consume(fn(context), context.signal, sink)).then((outcome) =>
      sink.end(outcome.ok ? undefined : outcome),
    );
  };
  return writableResource(new Machine(() => ({ status: "loading", load: open() })));
}
