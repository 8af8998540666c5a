// The brand that tells a handle from any other value, and other types that need no handle.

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

/**
 * `Then` once `T` is a concrete type, and nothing while it is a type parameter. A class cannot
 * extend a type whose members are still open, so a generic subclass goes without forwarding.
 * Identity, unlike assignability, is decided at once; `Yes` defers it until the class is used.
 */
export type IfConcrete<T, Yes, Then, Else = unknown> =
  (<X>() => X extends [T extends unknown ? true : true] ? 1 : 2) extends <X>() => X extends [Yes]
    ? 1
    : 2
    ? Then
    : Else;
