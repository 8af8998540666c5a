import { batch } from "../graph/queue.js";
import { isFunction, isHandle, reject } from "../graph/values.js";
import { plain } from "../operators/equality.js";
import type { HasValue } from "../types/core.js";
import { isResource, readonlyResource } from "./facade.js";
import { Machine } from "./machine.js";
import { refusePromise } from "./promises.js";
import type { Step } from "./states.js";
import type { ReadonlyResource } from "./types.js";

/** The least that tells the type of a resource's value. */
interface Part<T = unknown> {
  ready(): Promise<T>;
}

type ValuesOf<Parts> = { -readonly [I in keyof Parts]: Parts[I] extends Part<infer T> ? T : never };

/** The first of these that any part has is the status of the whole. */
const PRECEDENCE = ["loading", "reloading", "error", "idle"] as const;

/**
 * A resource that loads while any of `resources` does, and then gives the first error among them,
 * or what `fn` makes of their values. Disposing it leaves them running.
 *
 * @example
 * const page = combineAsync([user, posts], (user, posts) => `${user.name}: ${posts.length} posts`);
 */
export function combineAsync<const Parts extends readonly Part[], T>(
  resources: Parts,
  fn: (...values: ValuesOf<Parts>) => HasValue<T>,
): ReadonlyResource<T>;
export function combineAsync(resources: unknown, fn: unknown): unknown {
  if (isHandle(resources) || !Array.isArray(resources)) {
    reject("combineAsync's resources", "an array", resources);
  }
  const parts = Array.from(resources, (part: unknown) =>
    isResource(part) ? part : reject("Each of combineAsync's resources", "a resource", part),
  );
  if (!isFunction(fn)) reject("combineAsync's second argument", "a function", fn);

  const machine = new Machine((): Step => {
    const snapshots = parts.map((part) => part.snapshot.value);
    for (const status of PRECEDENCE) {
      const first = snapshots.find((snapshot) => snapshot.status === status);
      if (first !== undefined) return { status, error: first.error } as Step;
    }
    const data = plain(fn(...parts.map((part) => part.data.value)));
    refusePromise(data, "combineAsync cannot take an async function; use asyncComputed");
    return { status: "resolved", data };
  });
  const reload = (): void => {
    if (!machine.disposed) batch(() => parts.forEach((part) => part.reload()));
  };
  return readonlyResource(machine, { reload });
}
