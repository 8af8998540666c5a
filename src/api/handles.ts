// The public face of handles: the classes and functions, under the types that users see.

import { isHandle, reject, requireFunction } from "../graph/values.js";
import { provideViews } from "../objects/index.js";
import { withoutHandles } from "../variable/containers.js";
import type { ComputedOptions, SignalOptions } from "../variable/options.js";
import { deriveCall } from "../forwarding/derived.js";
import { completePrototype } from "../forwarding/prototype.js";
import { Computed, Signal, Variable } from "../types/classes.js";
import type { HasValue, Readable, Unwrapped } from "../types/core.js";
import type {
  AsSignal,
  DeepArguments,
  DeepUnref,
  Expected,
  InstanceOf,
  TypeToken,
} from "../types/functions.js";
import type { Initial, WritableComputed } from "../types/handles.js";
import * as classes from "../variable/variable.js";

provideViews();
completePrototype();

export { Computed, Signal, Variable };

/**
 * A value that can be written, and that others can be derived from. Given a handle, it follows it.
 *
 * @example
 * const price = signal(4);
 * const total = price.mul(3);
 * price.value = 5; // total.value is 15
 */
export function signal<T = never>(
  value: Expected<T>,
  options?: SignalOptions<NoInfer<T>>,
): Signal<T>;
export function signal<T>(value: Initial<T>, options?: SignalOptions<NoInfer<T>>): Signal<T>;
export function signal<T = undefined>(): Signal<T | undefined>;
export function signal(value?: unknown, options?: SignalOptions<unknown>): unknown {
  return new classes.Signal(value, options);
}

/**
 * A value derived by `fn` from the handles that it reads. It runs only when read, and again only
 * after one of them has changed. `fn` gets the previous value.
 *
 * @example
 * const area = computed(() => width.value * height.value);
 */
export function computed<T>(
  fn: (previous: T | undefined) => HasValue<T>,
  options: ComputedOptions<NoInfer<T>> & { set: (value: NoInfer<T>) => void },
): WritableComputed<T>;
export function computed<T>(
  fn: (previous: T | undefined) => HasValue<T>,
  options?: ComputedOptions<NoInfer<T>>,
): Computed<T>;
export function computed<R>(
  fn: () => R,
  options?: ComputedOptions<Unwrapped<NoInfer<R>>>,
): Computed<Unwrapped<R>>;
export function computed(
  fn: (previous: unknown) => unknown,
  options?: ComputedOptions<unknown>,
): unknown {
  return new classes.Computed(fn, options, options?.set !== undefined);
}

/**
 * Turns a function of plain values into one that also takes handles, alone or in containers, and
 * gives a `Computed`.
 *
 * @example
 * const hypot = lift(Math.hypot);
 * hypot(signal(3), 4).value; // 5
 */
export function lift<Args extends unknown[], T>(
  fn: (...args: Args) => HasValue<T>,
): (...args: DeepArguments<Args>) => Computed<T>;
export function lift(fn: (...args: unknown[]) => unknown): unknown {
  requireFunction("lift's argument", fn);
  return function lifted(this: unknown, ...args: unknown[]): unknown {
    return deriveCall(undefined, fn.name || "lifted", args, () =>
      fn.apply(this, args.map(withoutHandles)),
    );
  };
}

/**
 * A template tag that builds a string from handles and plain values.
 *
 * @example
 * const name = signal("Ada");
 * text`Hello, ${name}`.value; // "Hello, Ada"
 */
export function text(strings: TemplateStringsArray, ...values: unknown[]): Computed<string> {
  if (!Array.isArray(strings))
    reject("text's first argument", "a template, as in text`…`", strings);
  const join = (): string =>
    values.reduce<string>(
      (joined, value, at) => joined + String(value) + strings[at + 1],
      strings[0],
    );
  return deriveCall(undefined, "text", values, join) as unknown as Computed<string>;
}

/**
 * The value of a handle, tracked. Anything else is returned as it is.
 *
 * @example
 * unref(signal(1)) + unref(2); // 3
 */
export function unref<T>(value: HasValue<T>): T {
  return (isHandle(value) ? value.value : value) as T;
}

/**
 * `value` with every handle in its arrays, plain objects, Maps and Sets replaced by its value. A
 * container with no handle in it is returned unchanged.
 *
 * @example
 * deepUnref({ sizes: [signal(1), 2] }); // { sizes: [1, 2] }
 */
export function deepUnref<T>(value: T): DeepUnref<T> {
  return withoutHandles(value) as DeepUnref<T>;
}

/**
 * Whether `value` is, or is a handle on, an instance of `type`. `Number`, `String` and their kin
 * stand for the primitives.
 *
 * @example
 * hasValue(signal(1), Number); // true
 */
export function hasValue<Type extends TypeToken>(
  value: unknown,
  type: Type,
): value is HasValue<InstanceOf<Type>> {
  requireFunction("hasValue's second argument", type);
  const plain = unref(value);
  if (plain === null || plain === undefined) return false;
  return plain instanceof type || ((type as unknown) !== Object && Object(plain) instanceof type);
}

/**
 * A handle as it is, and any other value in a new signal.
 *
 * @example
 * const double = (n: HasValue<number>) => asSignal(n).mul(2);
 */
export function asSignal<Given>(value: Given): AsSignal<Given>;
export function asSignal(value: unknown): unknown {
  return isHandle(value) ? value : new classes.Signal(value);
}

/**
 * Whether `value` is a handle. Ask this before `typeof`: members are functions.
 *
 * @example
 * isVariable(signal({ n: 1 }).n); // true
 */
export function isVariable<T>(value: HasValue<T>): value is Readable<T> {
  return isHandle(value);
}

/**
 * Whether `value` is a `Signal`.
 *
 * @example
 * isSignal(signal(1)); // true
 */
export function isSignal<T>(value: HasValue<T>): value is Signal<T> {
  return isHandle(value) && value instanceof classes.Signal;
}

/**
 * Whether `value` is a `Computed`, as operators, members and calls all are.
 *
 * @example
 * isComputed(signal(1).add(1)); // true
 */
export function isComputed<T>(value: HasValue<T>): value is Computed<T> {
  return isHandle(value) && value instanceof classes.Computed;
}
