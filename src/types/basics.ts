// The brand that tells a handle from any other value.

/** Exists in types alone. It carries the value's type, and keeps look-alikes from being handles. */
export declare const VALUE: unique symbol;

/** A handle on a `T`, or its `rx`. Operators ask for it as `this`. */
export interface Holding<out T> {
  readonly [VALUE]: T;
}

/** The type of the value behind `T`, if that is a handle. */
export type Unwrapped<T> = T extends Holding<infer Value> ? Value : T;
