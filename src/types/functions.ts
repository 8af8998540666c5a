// The types of the functions and classes that make handles, or take them apart.

import type { ComputedOptions, SignalOptions } from "../variable/options.js";
import type { Holding, Unwrapped } from "./basics.js";
import type {
  Computed,
  ComputedHandle,
  Handle,
  HasValue,
  Initial,
  KIND,
  Signal,
  SignalHandle,
  Variable,
} from "./handles.js";
import type { Forwarded } from "./members.js";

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
