import { requireCallbacks, requireDelay, requireOptions } from "../graph/options.js";
import { isObject, reject, requireFunction, requireCount } from "../graph/values.js";
import { runGuarded } from "../variable/result.js";
import { refusePromise, runGuardedAsync } from "./promises.js";

const DEFAULT_ATTEMPTS = 3;
const DEFAULT_DELAY = 100;
const DEFAULT_MAX_DELAY = 10_000;

/** How often to try, and how long to wait in between. */
export interface RetryOptions {
  /** How many times to try, the first included. Default: 3. */
  attempts?: number | undefined;
  /** The first wait in milliseconds. It doubles each time. Default: 100, and 0 for `retrySync`. */
  delay?: number | undefined;
  /** The longest wait. Default: 10,000, or `delay` if that is more. */
  maxDelay?: number | undefined;
  /** Whether the error of this attempt (the first is 1) is worth another. Default: every error is. */
  shouldRetry?: ((error: unknown, attempt: number) => boolean) | undefined;
  /** Called before each wait, with the attempt that failed and the wait in milliseconds. */
  onRetry?: ((error: unknown, attempt: number, delay: number) => void) | undefined;
  /** Gives up, with the signal's reason as the error. */
  signal?: AbortSignal | undefined;
}

/** What the function being retried is told. */
type Attempt = {
  /** The first is 1. */
  readonly attempt: number;
  /** The `signal` option. */
  readonly signal: AbortSignal | undefined;
};

/** Gives the wait that follows a failed attempt, or throws the error that ends the retrying. */
type Backoff = (error: unknown, attempt: number) => number;

/** Checks `options`, which are read only here. */
export function backoffFrom(options: RetryOptions, defaultDelay: number = DEFAULT_DELAY): Backoff {
  requireOptions("The retry options", options);
  const { attempts = DEFAULT_ATTEMPTS, delay = defaultDelay, signal } = options;
  requireCount("The attempts option", attempts, 1);
  requireDelay("The delay option", delay);
  const { maxDelay = Math.max(DEFAULT_MAX_DELAY, delay), shouldRetry, onRetry } = options;
  requireDelay("The maxDelay option", maxDelay);
  requireCallbacks({ shouldRetry, onRetry });
  if (signal !== undefined && !(isObject(signal) && "throwIfAborted" in signal)) {
    reject("The signal option", "an AbortSignal", signal);
  }
  return (error, attempt) => {
    if (attempt >= attempts) throw error;
    const isWorthIt = shouldRetry === undefined || shouldRetry(error, attempt);
    refusePromise(isWorthIt, "The shouldRetry option must give true or false, not a promise");
    if (!isWorthIt) throw error;
    // The power overflows after enough attempts, and 0 times Infinity is NaN.
    const longest = delay === 0 ? 0 : Math.min(maxDelay, delay * 2 ** (attempt - 1));
    // Jitter keeps clients that failed together from coming back together.
    const wait = (longest * (1 + Math.random())) / 2;
    onRetry?.(error, attempt, wait);
    return wait;
  };
}

/** Settles as `promise` does, unless `signal` is aborted first. */
function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (signal === undefined) return promise;
  return new Promise((resolve, fail) => {
    const onAbort = (): void => fail(signal.reason);
    if (signal.aborted) return onAbort();
    signal.addEventListener("abort", onAbort, { once: true });
    promise.then(resolve, fail).finally(() => signal.removeEventListener("abort", onAbort));
  });
}

/** An abort ends the wait early, and clears the timer there and then. */
function sleep(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve();
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", wake);
      resolve();
    };
    const timer = setTimeout(wake, ms);
    signal?.addEventListener("abort", wake);
  });
}

export async function retryWith<T>(
  fn: (attempt: Attempt) => T,
  backoff: Backoff,
  signal: AbortSignal | undefined,
): Promise<Awaited<T>> {
  for (let attempt = 1; ; attempt++) {
    signal?.throwIfAborted();
    const running = runGuardedAsync(() => fn({ attempt, signal }));
    const outcome = await unlessAborted(running, signal);
    if (outcome.ok) return outcome.value;
    signal?.throwIfAborted();
    await sleep(backoff(outcome.error, attempt), signal);
  }
}

/**
 * Calls `fn` until it succeeds, waiting longer after each failure. Rejects with the last error once
 * the attempts are used up.
 *
 * @example
 * const response = await retry(() => fetch(url), { attempts: 5, delay: 250 });
 */
export function retry<T>(
  fn: (attempt: Attempt) => T,
  options: RetryOptions = {},
): Promise<Awaited<T>> {
  requireFunction("retry's first argument", fn);
  return retryWith(fn, backoffFrom(options), options.signal);
}

/** Throws where the thread may not be blocked, as on a page. */
function block(ms: number): void {
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  } catch (cause) {
    throw new TypeError("The delay option of retrySync cannot block this thread; use retry", {
      cause,
    });
  }
}

/**
 * `retry` for a synchronous function. It tries again at once, unless given a `delay`, for which it
 * blocks the thread.
 *
 * @example
 * retrySync(() => renameSync(draft, final), { attempts: 5 });
 */
export function retrySync<T>(
  fn: (attempt: Attempt) => T & (T extends PromiseLike<unknown> ? never : unknown),
  options?: RetryOptions,
): T;
export function retrySync(fn: (attempt: Attempt) => unknown, options: RetryOptions = {}): unknown {
  requireFunction("retrySync's first argument", fn);
  const backoff = backoffFrom(options, 0);
  const { delay, signal } = options;
  // A delay that cannot work is refused now, and not on the day that `fn` first fails.
  if (delay) block(0);
  for (let attempt = 1; ; attempt++) {
    signal?.throwIfAborted();
    const outcome = runGuarded(() => fn({ attempt, signal }));
    if (outcome.ok) {
      refusePromise(outcome.value, "retrySync cannot take an async function; use retry");
      return outcome.value;
    }
    signal?.throwIfAborted();
    const wait = backoff(outcome.error, attempt);
    if (wait > 0) block(wait);
  }
}
