// The types that need no knowledge of forwarding.

import type { Stoppable } from "../../graph/owner.js";

/** Exists in types alone. It carries the value's type, and keeps look-alikes from being handles. */
export declare const VALUE: unique symbol;

/** A handle on a `T`, or its `rx`. Operators ask for it as `this`. */
export interface Holding<out T> {
  readonly [VALUE]: T;
}

/** The least that every handle on a `T` offers. */
export interface Readable<out T> extends Holding<T> {
  /** The plain value. Reading it inside a computed or an effect makes that depend on it. */
  readonly value: T;
  /** The plain value, untracked. */
  peek(): T;
}

/** A `T`, or a handle on one. Read it with `unref`. */
export type HasValue<T> = T | Readable<T>;

/** The type of the value behind `T`, if that is a handle. */
export type Unwrapped<T> = T extends Readable<infer Value> ? Value : T;

/** Told that a handle has changed, once the change has settled. */
export interface Observer {
  update(): void;
}

/** Given a handle's value at once, and on each change. */
export interface ValueObserver<T> {
  next?(value: T): void;
  /** Takes the handle's errors. Without it, they are reported like those of an effect. */
  error?(error: unknown): void;
}

export interface Subscription extends Stoppable {
  unsubscribe(): void;
}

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

export interface ComputedOptions<T> extends SignalOptions<T> {
  /** Makes the handle writable: a write calls this, as one batch. */
  set?: ((value: T) => void) | undefined;
  /** Handles to depend on besides those that are read, alone or in any containers. */
  dependencies?: unknown;
}

export interface LinkedSignalOptions<S, T> extends SignalOptions<NoInfer<T>> {
  /** The value is computed afresh when this changes. */
  source: Readable<S> | (() => HasValue<S>);
  /** Gets the source's value and, after the first time, the last source and value. */
  computation: (source: S, previous: { source: S; value: NoInfer<T> } | undefined) => HasValue<T>;
}
