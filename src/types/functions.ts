// The types of the functions that make handles, or take them apart.

import type { Holding, Unwrapped } from "./basics.js";
import type { HasValue, KIND, Signal, Variable } from "./handles.js";

export type { IfConcrete } from "./basics.js";
export type { Accessor, ComputedClass, SignalClass, VariableClass } from "./classes.js";

/**
 * An empty value for a `T` that comes from where the result goes, as in `s: Signal<User | null> =
 * signal(null)`. With no such place `T` is `never`, nothing fits, and the next overload infers it.
 */
export type Expected<T> = [T] extends [never] ? never : NoInfer<T> & Empty;

export type Empty = null | undefined | readonly never[] | Record<string, never>;

export type AnyFunction = (...args: never[]) => unknown;

/** Whether `T` is an instance that cannot be rebuilt from its public fields. */
export type IsOpaque<T> = T extends Date | RegExp | ArrayBufferView | Promise<unknown> | AnyFunction
  ? true
  : { [K in keyof T]: T[K] } extends T
    ? false
    : true;

// Arrays are written as such and not mapped, so that a recursive type is unfolded only on demand.

/** `T` with handles allowed at any depth of its containers. */
export type WithHandles<T> =
  | HasValue<T>
  | (T extends readonly unknown[]
      ? number extends T["length"]
        ? readonly WithHandles<T[number]>[]
        : { [K in keyof T]: WithHandles<T[K]> }
      : T extends ReadonlyMap<infer K, infer V>
        ? ReadonlyMap<K, WithHandles<V>>
        : T extends ReadonlySet<infer E>
          ? ReadonlySet<WithHandles<E>>
          : T extends object
            ? IsOpaque<T> extends true
              ? never
              : { [K in keyof T]: WithHandles<T[K]> }
            : never);

export type DeepArguments<Args> = { [I in keyof Args]: WithHandles<Args[I]> };

/** `T` with each handle in its arrays, plain objects, Maps and Sets replaced by its value. */
export type DeepUnref<T> =
  T extends Holding<infer Value>
    ? DeepUnref<Value>
    : T extends readonly unknown[]
      ? number extends T["length"]
        ? DeepUnref<T[number]>[]
        : { [K in keyof T]: DeepUnref<T[K]> }
      : T extends Map<infer K, infer V>
        ? Map<DeepUnref<K>, DeepUnref<V>>
        : T extends Set<infer E>
          ? Set<DeepUnref<E>>
          : T extends object
            ? IsOpaque<T> extends true
              ? T
              : { [K in keyof T]: DeepUnref<T[K]> }
            : T;

export type AsSignal<Given> = [Given] extends [{ readonly [KIND]: unknown }]
  ? Given
  : [Extract<Given, Holding<unknown>>] extends [never]
    ? Signal<Given>
    : Variable<Unwrapped<Given>>;

export type TypeToken =
  (abstract new (...args: never[]) => unknown) | BigIntConstructor | SymbolConstructor;

export type InstanceOf<Type> = Type extends NumberConstructor
  ? number
  : Type extends StringConstructor
    ? string
    : Type extends BooleanConstructor
      ? boolean
      : Type extends BigIntConstructor
        ? bigint
        : Type extends SymbolConstructor
          ? symbol
          : Type extends abstract new (...args: never[]) => infer Made
            ? Made
            : never;
