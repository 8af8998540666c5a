// The resources that load one value from a promise.

import { read } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import { requireOptions } from "../graph/options.js";
import { isHandle, isObject, reject, requireFunction } from "../graph/values.js";
import type { HasValue } from "../types/core.js";
import { type Revision, type Source, revisionsOf, sourceNode } from "../api/sources.js";
import { writableResource } from "./facade.js";
import { Machine } from "./machine.js";
import { runGuardedAsync } from "./promises.js";
import { type RetryOptions, backoffFrom, retryWith } from "./retry.js";
import type { Step } from "./states.js";
import type { LoadContext, Resource } from "./types.js";

type Eventually<T> = HasValue<T> | PromiseLike<HasValue<T>>;

/** What `resource` loads, and how. */
export interface ResourceOptions<T, P> {
  /** What to load. Each change starts a load, one in place too, and `undefined` makes the resource idle. */
  params: Source<P>;
  /** Loads the value. It is untracked. */
  loader: (context: LoadContext & { readonly params: Exclude<P, undefined> }) => Eventually<T>;
  /** Tries a failed load again, as `retry` does, and keeps its status. `true` takes the defaults. */
  retry?: boolean | Omit<RetryOptions, "signal"> | undefined;
}

function loading(fn: (context: LoadContext) => unknown): Step {
  return {
    status: "loading",
    load: (context, sink) => void runGuardedAsync(() => fn(context)).then(sink.end),
  };
}

function withRetry<Context extends LoadContext>(
  loader: (context: Context) => unknown,
  retry: boolean | RetryOptions,
): (context: Context) => unknown {
  if (retry === false) return loader;
  if (retry !== true && (!isObject(retry) || isHandle(retry))) {
    reject("The retry option", "true, false or options such as { attempts: 3 }", retry);
  }
  const options = retry === true ? {} : retry;
  if (options.signal !== undefined) {
    throw new TypeError("The retry option takes no signal: each load has its own");
  }
  const backoff = backoffFrom(options);
  return (context) => retryWith(() => loader(context), backoff, context.signal);
}

/**
 * Loads a value, and loads it again whenever `params` changes. A load that is superseded is aborted
 * and its result dropped. Without `params`, it loads once.
 *
 * @example
 * const id = signal(1);
 * const user = resource({
 *   params: id,
 *   loader: ({ params, signal }) => fetch(`/users/${params}`, { signal }).then((r) => r.json()),
 * });
 * const title = user.data.name.toUpperCase().orElse("…");
 */
export function resource<T, P>(options: ResourceOptions<T, P>): Resource<T>;
export function resource<T, P extends object>(
  options: { params: P } & Omit<ResourceOptions<T, P>, "params">,
): Resource<T>;
export function resource<T>(
  options: { params?: never; loader: (context: LoadContext) => Eventually<T> } & Pick<
    ResourceOptions<T, never>,
    "retry"
  >,
): Resource<T>;
export function resource(given: object): Resource<unknown> {
  requireOptions("resource's argument", given);
  const options = given as ResourceOptions<unknown, unknown>;
  requireFunction("The loader option", options.loader);
  const loader = withRetry(options.loader, options.retry ?? false);
  const step = (params: unknown): Step =>
    loading((context) => untracked(() => loader({ params, ...context })));
  // `params: undefined` is more likely a slip, such as `id.value`, than a wish to load once.
  if (!("params" in given)) return writableResource(new Machine(() => step(undefined)));
  const revisions = revisionsOf(sourceNode("The params option", options.params));
  const plan = (): Step => {
    const params = (read(revisions) as Revision).value;
    return params === undefined ? { status: "idle" } : step(params);
  };
  return writableResource(new Machine(plan));
}

/**
 * A resource that runs `fn` now, and again after a change to anything that it read before its
 * first `await`.
 *
 * @example
 * const user = asyncComputed(async ({ signal }) => {
 *   const response = await fetch(`/users/${id.value}`, { signal });
 *   return response.json();
 * });
 */
export function asyncComputed<T>(fn: (context: LoadContext) => Eventually<T>): Resource<T> {
  requireFunction("asyncComputed's argument", fn);
  return writableResource(new Machine(() => loading(fn)));
}
