// The methods that are a handle's own, for each kind of handle.

import type { Stoppable } from "../../graph/owner.js";
import type { Observer, Subscription } from "../../variable/observers.js";
import type { Result } from "../../variable/result.js";
import type { Holding, Unwrapped, ValueObserver } from "../basics.js";
import type { Item, ItemKey } from "../operands.js";
import type { ListMaths } from "./maths.js";
import type { Arguments, Gap, Member, Values } from "./members.js";
import type { Arithmetic, Logic } from "./operators.js";
import type { HasValue, Readable } from "./readable.js";
import type { HandleTypes } from "./registry.js";

type Computed<T> = HandleTypes<T>["computed"];

export declare const KIND: unique symbol;

// Most methods take the value's type from `this`. Then they are the same type on every handle, so
// that a `Signal<number>` is a `Variable<unknown>`, and comparing two handles is cheap.

/** The methods that every handle has, and has under `rx` too. */
export interface Methods<T> extends Holding<T>, Logic {
  /** The plain value, untracked. */
  peek(): T;
  /**
   * A function or `{next}` gets the value at once and on each change. `{update}` is called after
   * each change.
   */
  subscribe(observer: (value: T) => void): Subscription;
  subscribe(observer: ((value: T) => void) | ValueObserver<T> | Observer): Subscription;
  /** Ends every subscription of `observer` to this handle. */
  unsubscribe(observer: object): void;
  /** Has observers and dependents run, and looks for changes made on the raw value. */
  notify(): void;
  /** A view that cannot be written, at any depth. */
  asReadonly<V>(this: Holding<V>): Computed<V>;
  /** A live query: `fn` on the plain value and the plain arguments. */
  pipe<V, R, Args extends unknown[]>(
    this: Holding<V>,
    fn: HasValue<(value: NoInfer<V>, ...args: Values<Args>) => HasValue<R>>,
    ...args: Args
  ): Computed<R>;
  pipe<V, R, Args extends unknown[]>(
    this: Holding<V>,
    fn: (value: NoInfer<V>, ...args: Args) => HasValue<R>,
    ...args: Arguments<NoInfer<Args>>
  ): Computed<R>;
}

export interface Own<T> extends Methods<T>, AsyncIterable<T> {
  /** The plain value. Reading it inside a computed or an effect makes that depend on it. */
  readonly value: T;
  /** Adds dependencies on the handles in `items`, at any depth. */
  observe<Self>(this: Self, items: unknown): Self;
  /** Drops dependencies that `observe` or the `dependencies` option added. */
  unobserve<Self>(this: Self, items: unknown): Self;
  /** Names the handle for errors and for `explain`. */
  addName<Self>(this: Self, name: string): Self;
  toString(): string;
  toJSON(): unknown;
  valueOf(): T;
}

export interface Keyed<Writes> {
  /** The value's property `key`, also where the handle has one of that name. */
  getattr<V, K extends keyof NonNullable<V>>(
    this: Holding<V>,
    key: HasValue<K>,
  ): Member<NonNullable<V>[K], Gap<V>, Writes>;
  /** The value's element, entry or property at `key`. */
  getitem<V, K extends ItemKey<NonNullable<V>>>(
    this: Holding<V>,
    key: HasValue<K>,
  ): Member<Item<NonNullable<V>, K>, Gap<V>, Writes>;
}

export interface Writing<T> extends Editing<T> {
  /** Writes a value. A function is stored as it is, and a signal follows a handle. */
  set(value: HasValue<T>): void;
  /** Writes `fn` of the current value. With no argument, notifies without a change. */
  update(fn?: (value: T) => HasValue<T>): void;
  /** Sets `value` while `fn` runs, and returns its result. */
  at<R>(value: HasValue<T>, fn: () => R): R;
  /** Sets `value` until the result is disposed, as by `using`. */
  at(value: HasValue<T>): Stoppable;
}

/** The ways to change a value in place. */
export interface Editing<T> {
  /** Writes the value's property `key`. */
  setattr<V, K extends keyof NonNullable<V>>(
    this: Holding<V>,
    key: HasValue<K>,
    value: NoInfer<HasValue<Unwrapped<NonNullable<V>[K]>>>,
  ): void;
  /** Writes the value's element, entry or property at `key`. */
  setitem<V, K extends ItemKey<NonNullable<V>>>(
    this: Holding<V>,
    key: HasValue<K>,
    value: NoInfer<HasValue<Unwrapped<Item<NonNullable<V>, K, never>>>>,
  ): void;
  /** Runs `fn` once on the plain value, notifies of what it changed, and returns its result. */
  mutate<R>(fn: (value: T) => R): R;
}

export interface Rx<T, Self, Writes> extends Methods<T>, Keyed<Writes>, Arithmetic, ListMaths {
  observe(items: unknown): Self;
  unobserve(items: unknown): Self;
  addName(name: string): Self;
  /** The length of a string or an array, the size of a Map or a Set, an object's number of keys. */
  len(this: Holding<string | object>): Computed<number>;
  /** Calls the value, which is a function. */
  call<F extends ((...args: never[]) => unknown) | null | undefined>(
    this: Holding<F>,
    ...args: F extends (...args: infer Args) => unknown ? Arguments<Args> : never
  ): Computed<F extends (...args: never[]) => infer R ? Unwrapped<R> : undefined>;
  /** The value or, if reading it throws, `fallback`. A function gets the error, and gives the value. */
  catch<V, F>(this: Holding<V>, fallback: Readable<F>): Computed<V | F>;
  catch<V, F>(this: Holding<V>, recover: (error: unknown) => HasValue<F>): Computed<V | F>;
  catch<V, F>(this: Holding<V>, fallback: HasValue<F>): Computed<V | F>;
  /** The value or the error, as data. */
  result<V>(this: Holding<V>): Computed<Result<V>>;
  /** `<5>`. With `"n"` the name, else type and id. With `"d"` type, name, value and id. */
  format(spec?: "" | "n" | "d"): string;
}

export interface WritableRx<T, Self> extends Rx<T, Self, true>, Writing<T> {}

export interface VariableBase<T> extends Own<T>, Keyed<false> {
  readonly [KIND]: "signal" | "computed";
  /** Every method in the handle's own meaning, whatever the value has. */
  readonly rx: Rx<T, this, false>;
}

export interface Rerunning {
  readonly [KIND]: "computed";
  /** Has it run again, for what it reads from outside the graph. */
  update(): void;
}

export interface ComputedRx<T, Self> extends Rx<T, Self, false>, Pick<Rerunning, "update"> {}

export interface ComputedBase<T> extends Own<T>, Keyed<false>, Rerunning {
  /** Every method in the handle's own meaning, whatever the value has. */
  readonly rx: ComputedRx<T, this>;
}

export interface FoundBase<T> extends Own<T>, Keyed<true>, Editing<T>, Rerunning {
  /** Every method in the handle's own meaning, whatever the value has. */
  readonly rx: ComputedRx<T, this>;
}

export interface WritableBase<T> extends Own<T>, Keyed<true>, Writing<T> {
  /** The plain value. Reading it inside a computed or an effect makes that depend on it. */
  get value(): T;
  set value(value: HasValue<T>);
  /** Every method in the handle's own meaning, whatever the value has. */
  readonly rx: WritableRx<T, this>;
}

export interface SignalBase<T> extends WritableBase<T> {
  readonly [KIND]: "signal";
}

export interface WritableComputedBase<T> extends WritableBase<T> {
  readonly [KIND]: "computed";
}

/** A `Variable` without forwarding. Inferred types name it; write `Variable` yourself. */
export interface Handle<T> extends VariableBase<T>, Arithmetic {}

/** A `Computed` without forwarding. Inferred types name it; write `Computed` yourself. */
export interface ComputedHandle<T> extends ComputedBase<T>, Arithmetic {}

/** A `Signal` without forwarding. Inferred types name it; write `Signal` yourself. */
export interface SignalHandle<T> extends SignalBase<T>, Arithmetic {}

/** A `WritableComputed` without forwarding. Inferred types name it; write `WritableComputed` yourself. */
export interface WritableComputedHandle<T> extends WritableComputedBase<T>, Arithmetic {}
