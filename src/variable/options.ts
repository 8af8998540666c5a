/** The options of every handle. */
export interface SignalOptions<T> {
  /** Shown in errors, in `explain` and by `rx.format("n")`. */
  name?: string | undefined;
  /** Whether a new value is no change. `false` makes every one a change. Default: `Object.is`. */
  equals?: ((before: T, after: T) => boolean) | false | undefined;
  /** Called when the first effect or subscriber comes to depend on the handle. */
  watched?: (() => void) | undefined;
  /** Called when the last one has left. */
  unwatched?: (() => void) | undefined;
}

/** The options of `computed`. */
export interface ComputedOptions<T> extends SignalOptions<T> {
  /** Makes the handle writable: a write calls this, as one batch. */
  set?: ((value: T) => void) | undefined;
  /** Handles to depend on besides those that are read, alone or in any containers. */
  dependencies?: unknown;
}
