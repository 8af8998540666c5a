// The three names that are both a type and a class. Each pair is declared together, since users'
// emitted declarations can name only the very alias that the root entry exports.

import * as classes from "../variable/variable.js";
import type { Holding } from "./basics.js";
import type { ComputedClass, SignalClass, VariableClass } from "./functions.js";
import type { ComputedBase, SignalBase, VariableBase } from "./handles.js";
import type { Forwarded } from "./members.js";
import type { ArithmeticOf } from "./operators.js";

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
