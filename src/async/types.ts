// The shape that the four kinds of resource share.

import type { Stoppable } from "../graph/owner.js";
import type { Computed } from "../api/handles.js";
import type { HasValue } from "../types/core.js";

/** Where a resource stands. */
export type ResourceStatus = "idle" | "loading" | "reloading" | "resolved" | "error" | "local";

/** A resource at one moment. While it loads, and after an error, `data` is the last value. */
export type ResourceSnapshot<T> =
  | { readonly status: "idle"; readonly data: undefined; readonly error: undefined }
  | {
      readonly status: "loading" | "reloading";
      readonly data: T | undefined;
      readonly error: undefined;
    }
  | { readonly status: "resolved" | "local"; readonly data: T; readonly error: undefined }
  | { readonly status: "error"; readonly data: T | undefined; readonly error: unknown };

/** What the function that starts a load is given. */
export interface LoadContext {
  /** Aborted if the load is superseded or disposed before it has ended. */
  readonly signal: AbortSignal;
  /** The resource's `previousStatus` as the load starts. */
  readonly previousStatus: ResourceStatus;
}

/**
 * A value that takes time to arrive, without the means to write it. Disposal leaves it idle if it
 * was loading, and as it is otherwise. After that, `reload`, `set` and `update` do nothing.
 */
export interface ReadonlyResource<T> extends Stoppable {
  /** The value. It keeps the last one while loading, and throws in the error state. */
  readonly data: Computed<T | undefined>;
  readonly status: Computed<ResourceStatus>;
  /** The last status that differed from the present one. At first, `"idle"`. */
  readonly previousStatus: Computed<ResourceStatus>;
  /** The error in the error state, else `undefined`. */
  readonly error: Computed<unknown>;
  /** Whether the status is `"loading"` or `"reloading"`. */
  readonly isLoading: Computed<boolean>;
  /** Status, data and error as one value. Reading it never throws. */
  readonly snapshot: Computed<ResourceSnapshot<T>>;
  /** Whether `data` gives a value that was loaded or set. Tracked. */
  hasValue(): this is { readonly data: Computed<T> };
  /** Loads again, in place of any load under way. */
  reload(): void;
  /**
   * The value, once this resource has loaded, and so have those that its params come from. Rejects
   * with the resource's error, or if there will be no value: the resource is idle, or was disposed
   * while loading. It is one promise for one load, so React's `use` can take it.
   *
   * Once this resource has a value other than `undefined`, it does not wait for one that has never
   * had data. Nor does it wait for a `reload()` of theirs that comes after the call. In a batch
   * or an effect it takes the writes that follow into account, and so may be a new promise.
   */
  ready(): Promise<T>;
}

/** A value that takes time to arrive. */
export interface Resource<T> extends ReadonlyResource<T> {
  /** Cancels the load, and holds `value` with the status `"local"` until the next one. */
  set(value: HasValue<T>): void;
  /** `set` with what `fn` makes of the last value. A rollback also takes back its edits in place. */
  update(fn: (last: T | undefined) => HasValue<T>): void;
}
