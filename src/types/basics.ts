// The brand that tells a handle from any other value.

/** Exists in types alone. It carries the value's type, and keeps look-alikes from being handles. */
export declare const VALUE: unique symbol;

/** A handle on a `T`, or its `rx`. Operators ask for it as `this`. */
export interface Holding<out T> {
  readonly [VALUE]: T;
}

/** The type of the value behind `T`, if that is a handle. */
export type Unwrapped<T> = T extends Holding<infer Value> ? Value : T;

/** Given a handle's value at once, and on each change. */
export interface ValueObserver<T> {
  next?(value: T): void;
  /** Takes the handle's errors. Without it, they are reported like those of an effect. */
  error?(error: unknown): void;
}
