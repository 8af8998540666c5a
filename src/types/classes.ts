// The types of handles, put together from their parts, and the classes of the same names.

import type { ComputedOptions, SignalOptions } from "../variable/options.js";
import * as classes from "../variable/variable.js";
import type { Holding, IfConcrete } from "./basics.js";
import type { Forwarded } from "./parts/forwarded.js";
import type {
  ComputedBase,
  ComputedHandle,
  FoundBase,
  Handle,
  Own,
  SignalBase,
  SignalHandle,
  VariableBase,
  WritableComputedBase,
  WritableComputedHandle,
} from "./parts/methods.js";
import type { Arithmetic, ArithmeticOf } from "./parts/operators.js";
import type { HasValue, Initial } from "./parts/readable.js";

// The value's members come first. That makes its `add` the first overload, as it is the first choice
// at run time. A type and its class are declared together, since users' emitted declarations can
// name only the very alias that the root entry exports.

/** Any handle on a `T`, seen as read-only. */
export type Variable<T> = Forwarded<T, boolean> & VariableBase<T> & ArithmeticOf<T>;
/** A handle that holds a `T`, and can be written. */
export type Signal<T> = Forwarded<T, true> & SignalBase<T> & ArithmeticOf<T>;
/** A handle on a `T` that is derived from others. */
export type Computed<T> = Forwarded<T, false> &
  ComputedBase<T> &
  ArithmeticOf<T> &
  // Said again so that an expected `HasValue<"a" | "b">` keeps the literals of `where("a", "b")`.
  Holding<T>;
/** A derived handle that takes writes: a member of a signal, a linked signal, a computed with `set`. */
export type WritableComputed<T> = Forwarded<T, true> & WritableComputedBase<T> & ArithmeticOf<T>;
/** What a call has found in stored data: its members can be written, and it takes commands. */
export type Found<T, Writes> = Forwarded<T, Writes> &
  ([Writes] extends [true] ? FoundBase<T> : ComputedBase<T>) &
  ArithmeticOf<T>;
/** Any handle on a `T`. */
export type ReactiveValue<T> = Variable<T>;

declare module "./parts/registry.js" {
  interface HandleTypes<T, Writes> {
    computed: Computed<T>;
    writableComputed: WritableComputed<T>;
    found: Found<T, Writes>;
    computedHandle: ComputedHandle<T>;
    writableComputedHandle: WritableComputedHandle<T>;
    own: Own<T> & Arithmetic;
  }
}

export interface SignalClass {
  new <T, Yes = true>(
    value: Initial<T>,
    options?: SignalOptions<NoInfer<T>>,
  ): IfConcrete<T, Yes, Signal<T>, SignalHandle<T>>;
  readonly prototype: Signal<unknown>;
}

export interface ComputedClass {
  new <T, Yes = true>(
    fn: (previous: T | undefined) => HasValue<T>,
    options?: ComputedOptions<NoInfer<T>>,
  ): IfConcrete<T, Yes, Computed<T>, ComputedHandle<T>>;
  readonly prototype: Computed<unknown>;
}

export interface Accessor<T> extends Handle<T> {
  get value(): T;
}

export type VariableClass = (abstract new <T, Yes = true>(
  options?: SignalOptions<T>,
) => IfConcrete<T, Yes, Forwarded<T, boolean>> & Accessor<T>) & {
  readonly prototype: Variable<unknown>;
};

/**
 * The abstract base of `Signal` and `Computed`. A direct subclass defines `get value()`, and calls
 * `notify()` when that has changed.
 *
 * @example
 * signal(1) instanceof Variable; // true
 */
export const Variable = classes.Variable as unknown as VariableClass;

/**
 * The class of signals, for `instanceof` and for subclasses. `signal(v)` is `new Signal(v)`.
 *
 * @example
 * class Counter extends Signal<number> {
 *   increment(): void {
 *     this.value++;
 *   }
 * }
 */
export const Signal = classes.Signal as unknown as SignalClass;

/**
 * The class of derived handles, for `instanceof` and for subclasses. `computed(fn)` is
 * `new Computed(fn)`.
 *
 * @example
 * signal(1).add(1) instanceof Computed; // true
 */
export const Computed = classes.Computed as unknown as ComputedClass;
