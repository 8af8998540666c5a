// The types of handles. They refer to one another in every direction, so they share a file.
//
// A handle's type is the members of its value, and then its own methods. The order makes a value's
// `add` the first overload, as it is the first choice at run time.

import type { Stoppable } from "../../graph/owner.js";
import type { Result } from "../result.js";
import type {
  ComputedOptions,
  HasValue,
  Holding,
  Observer,
  Readable,
  SignalOptions,
  Subscription,
  Unwrapped,
  ValueObserver,
} from "./core.js";
import type {
  ArrayResult,
  Arithmetical,
  Instance,
  Item,
  ItemKey,
  Numeric,
  NumericArray,
  Ordered,
  Product,
  Sized,
  Truthy,
  Falsy,
} from "./operands.js";

export type Variable<T> = Forwarded<T, boolean> & Handle<T>;
export type Computed<T> = Forwarded<T, false> & ComputedHandle<T>;
export type Signal<T> = Forwarded<T, true> & SignalHandle<T>;
/** A derived handle that takes writes: a member of a signal, a linked signal, a computed with `set`. */
export type WritableComputed<T> = Forwarded<T, true> & WritableComputedHandle<T>;
/** Any handle on a `T`. */
export type ReactiveValue<T> = Variable<T>;

type HandleOn<T, Writes> = [Writes] extends [true] ? WritableComputed<T> : Computed<T>;

// ---- A handle's own methods

declare const KIND: unique symbol;

/** The methods that a handle has under `rx` too. */
interface Methods<T, Self> extends Operators<T> {
  /** The plain value, untracked. */
  peek(): T;
  /**
   * A function or `{next}` gets the value at once and on each change. `{update}` is called after
   * each change.
   */
  subscribe(observer: ((value: T) => void) | ValueObserver<T> | Observer): Subscription;
  /** Ends every subscription of `observer` to this handle. */
  unsubscribe(observer: ((value: T) => void) | ValueObserver<T> | Observer): void;
  /** Has observers and dependents run, and looks for changes made on the raw value. */
  notify(): void;
  /** Adds dependencies on the handles in `items`, at any depth. */
  observe(items: unknown): Self;
  /** Drops dependencies that `observe` or the `dependencies` option added. */
  unobserve(items: unknown): Self;
  /** Names the handle for errors and for `explain`. */
  addName(name: string): Self;
  /** A view that cannot be written, at any depth. */
  asReadonly(): Computed<T>;
  /** A live query: `fn` on the plain value and the plain arguments. */
  pipe<R, Args extends unknown[]>(
    fn: (value: T, ...args: Args) => HasValue<R>,
    ...args: Arguments<NoInfer<Args>>
  ): Computed<R>;
  pipe<R, Args extends unknown[]>(
    fn: Readable<(value: T, ...args: Args) => R> | ((value: T, ...args: Values<Args>) => R),
    ...args: Args
  ): Computed<Unwrapped<R>>;
}

interface Keyed<T, Writes> {
  /** The value's property `key`, also where the handle has one of that name. */
  getattr<K extends keyof NonNullable<T>>(
    key: HasValue<K>,
  ): Member<NonNullable<T>[K], Gap<T>, Writes>;
  /** The value's element, entry or property at `key`. */
  getitem<K extends ItemKey<NonNullable<T>>>(
    key: HasValue<K>,
  ): Member<Item<NonNullable<T>, K>, Gap<T>, Writes>;
}

interface Writing<T> {
  /** Writes a value. A function is stored as it is, and a signal follows a handle. */
  set(value: HasValue<T>): void;
  /** Writes `fn` of the current value. With no argument, notifies without a change. */
  update(fn?: (value: T) => HasValue<T>): void;
  /** Sets `value` while `fn` runs, and returns its result. */
  at<R>(value: HasValue<T>, fn: () => R): R;
  /** Sets `value` until the result is disposed, as by `using`. */
  at(value: HasValue<T>): Stoppable;
  /** Writes the value's property `key`. */
  setattr<K extends keyof NonNullable<T>>(
    key: HasValue<K>,
    value: HasValue<Unwrapped<NonNullable<T>[K]>>,
  ): void;
  /** Writes the value's element, entry or property at `key`. */
  setitem<K extends ItemKey<NonNullable<T>>>(
    key: HasValue<K>,
    value: HasValue<Unwrapped<Item<NonNullable<T>, K, never>>>,
  ): void;
  /** Runs `fn` once on the plain value, notifies of what it changed, and returns its result. */
  mutate<R>(fn: (value: T) => R): R;
}

/** The methods that are only under `rx`. */
interface Extras<T> extends Holding<T> {
  /** The length of a string or an array, the size of a Map or a Set, an object's number of keys. */
  len(this: Holding<Sized>): Computed<number>;
  /** Calls the value, which is a function. */
  call<Args extends unknown[], R>(
    this: Holding<((...args: Args) => R) | null | undefined>,
    ...args: Arguments<NoInfer<Args>>
  ): Computed<Unwrapped<R> | Gap<T>>;
  /** The value or, if reading it throws, what `recover` makes of the error. */
  catch<F>(recover: (error: unknown) => HasValue<F>): Computed<T | F>;
  /** The value or, if reading it throws, `fallback`. */
  catch<F>(fallback: HasValue<F>): Computed<T | F>;
  /** The value or the error, as data. */
  result(): Computed<Result<T>>;
  /** `<5>`. With `"n"` the name, else type and id. With `"d"` type, name, value and id. */
  format(spec?: "" | "n" | "d"): string;
}

interface Rx<T, Self, Writes> extends Methods<T, Self>, Keyed<T, Writes>, Extras<T> {}
interface WritableRx<T, Self> extends Rx<T, Self, true>, Writing<T> {}

interface Protocols<T> extends Readable<T>, AsyncIterable<T> {
  toString(): string;
  toJSON(): unknown;
  valueOf(): T;
}

// An interface cannot pass `this` to the one it extends, so these three are said again.
interface Chaining {
  observe(items: unknown): this;
  unobserve(items: unknown): this;
  addName(name: string): this;
}

interface Base<T> extends Protocols<T>, Omit<Methods<T, never>, keyof Chaining>, Chaining {}

interface Handle<T> extends Base<T>, Keyed<T, boolean> {
  readonly [KIND]: "signal" | "computed";
  /** Every method in the handle's own meaning, whatever the value has. */
  readonly rx: Rx<T, this, boolean>;
}

interface ComputedHandle<T> extends Base<T>, Keyed<T, false> {
  readonly [KIND]: "computed";
  /** Every method in the handle's own meaning, whatever the value has. */
  readonly rx: Rx<T, this, false>;
}

interface WritableHandle<T> extends Base<T>, Keyed<T, true>, Writing<T> {
  /** The plain value. Reading it inside a computed or an effect makes that depend on it. */
  get value(): T;
  set value(value: HasValue<T>);
  /** Every method in the handle's own meaning, whatever the value has. */
  readonly rx: WritableRx<T, this>;
}

interface SignalHandle<T> extends WritableHandle<T> {
  readonly [KIND]: "signal";
}

interface WritableComputedHandle<T> extends WritableHandle<T> {
  readonly [KIND]: "computed";
}

// ---- Operators. They pick their overload by `this`, which also works for a `T extends number`.

interface Binary {
  (this: Holding<number>, other: HasValue<number>): Computed<number>;
  (this: Holding<bigint>, other: HasValue<bigint>): Computed<bigint>;
  <A extends NumericArray>(
    this: Holding<A>,
    other: HasValue<Numeric | NumericArray>,
  ): Computed<ArrayResult<A>>;
  <A extends NumericArray>(this: Holding<Numeric>, other: HasValue<A>): Computed<ArrayResult<A>>;
  <O extends Instance>(this: Holding<O>, other: HasValue<NoInfer<O> | Numeric>): Computed<O>;
  <O extends Arithmetical>(this: Holding<Numeric>, other: HasValue<O>): Computed<O>;
}

interface Add extends Binary {
  (this: Holding<string>, other: HasValue<string>): Computed<string>;
}

interface Multiply extends Binary {
  (this: Holding<string>, times: HasValue<number>): Computed<string>;
  (this: Holding<number>, text: HasValue<string>): Computed<string>;
}

interface Unary {
  (this: Holding<number>): Computed<number>;
  (this: Holding<bigint>): Computed<bigint>;
  <A extends NumericArray>(this: Holding<A>): Computed<ArrayResult<A>>;
  <O extends Instance>(this: Holding<O>): Computed<O>;
}

interface Round {
  (this: Holding<number>, digits?: HasValue<number>): Computed<number>;
  (this: Holding<bigint>, digits?: HasValue<number>): Computed<bigint>;
  <A extends NumericArray>(this: Holding<A>, digits?: HasValue<number>): Computed<ArrayResult<A>>;
  <O extends Instance>(this: Holding<O>, digits?: HasValue<number>): Computed<O>;
}

interface DivMod {
  (this: Holding<number>, other: HasValue<number>): Computed<[number, number]>;
  (this: Holding<bigint>, other: HasValue<bigint>): Computed<[bigint, bigint]>;
  <A extends NumericArray>(
    this: Holding<A>,
    other: HasValue<Numeric | NumericArray>,
  ): Computed<[ArrayResult<A>, ArrayResult<A>]>;
  <O extends Instance>(this: Holding<O>, other: HasValue<NoInfer<O> | Numeric>): Computed<[O, O]>;
}

interface MatMul {
  <A extends NumericArray, B extends NumericArray>(
    this: Holding<A>,
    other: HasValue<B>,
  ): Computed<Product<A, B>>;
  <O extends Instance>(this: Holding<O>, other: HasValue<NoInfer<O>>): Computed<O>;
}

interface Compare {
  (this: Holding<Numeric>, other: HasValue<Numeric | Ordered>): Computed<boolean>;
  (this: Holding<string>, other: HasValue<string>): Computed<boolean>;
  (this: Holding<Date>, other: HasValue<Date>): Computed<boolean>;
  (this: Holding<Ordered>, other: HasValue<Ordered | Numeric | string>): Computed<boolean>;
  <O extends Instance>(this: Holding<O>, other: HasValue<NoInfer<O> | Numeric>): Computed<boolean>;
}

interface Operators<T> {
  /** `this + other`. Joins two strings. */
  add: Add;
  /** `this - other`. */
  sub: Binary;
  /** `this * other`. Repeats a string. */
  mul: Multiply;
  /** `this / other`. */
  div: Binary;
  /** `this ** other`. */
  pow: Binary;
  /** The quotient, rounded down. */
  floorDiv: Binary;
  /** The remainder, with the sign of `other`: -7 mod 3 is 2. */
  mod: Binary;
  /** `this % other`, with the sign of `this`. */
  rem: Binary;
  /** `[floorDiv, mod]`. */
  divmod: DivMod;
  /** `-this`. */
  neg: Unary;
  /** `+this`. */
  pos: Unary;
  /** The absolute value. */
  abs: Unary;
  /** `Math.round`, or to a number of decimal digits: 1.005 gives 1.01. */
  round: Round;
  /** Rounds up. */
  ceil: Unary;
  /** Rounds down. */
  floor: Unary;
  /** Rounds toward zero. */
  trunc: Unary;
  /** The product of vectors and matrices. */
  matmul: MatMul;

  /** `other + this`. */
  radd: Add;
  /** `other - this`. */
  rsub: Binary;
  /** `other * this`. */
  rmul: Multiply;
  /** `other / this`. */
  rdiv: Binary;
  /** `other ** this`. */
  rpow: Binary;
  /** `other` floorDiv `this`. */
  rfloorDiv: Binary;
  /** `other` mod `this`. */
  rmod: Binary;
  /** `other` divmod `this`. */
  rdivmod: DivMod;

  /** Equal in structure. The result is a handle, and so always truthy: test its `.value`. */
  eq(other: unknown): Computed<boolean>;
  /** Not equal in structure. */
  ne(other: unknown): Computed<boolean>;
  /** `this < other`. */
  lt: Compare;
  /** `this <= other`. */
  le: Compare;
  /** `this > other`. */
  gt: Compare;
  /** `this >= other`. */
  ge: Compare;
  /** `Object.is`. */
  is(other: unknown): Computed<boolean>;
  /** Not `Object.is`. */
  isNot(other: unknown): Computed<boolean>;
  /** Whether `part` is a substring, an element, or a key of this Map or object. */
  contains(this: Holding<string | object>, part: unknown): Computed<boolean>;
  /** Whether `whole` contains this. */
  isIn(whole: HasValue<string | object>): Computed<boolean>;

  /** `this && other`. Reads `other` only if needed. */
  and<U>(other: HasValue<U>): Computed<Falsy<T> | U>;
  /** `this || other`. Reads `other` only if needed. */
  or<U>(other: HasValue<U>): Computed<Truthy<T> | U>;
  /** Whether exactly one side is truthy. */
  xor(other: unknown): Computed<boolean>;
  /** `!this`. */
  not(): Computed<boolean>;
  /** `Boolean(this)`. */
  bool(): Computed<boolean>;
  /** `this ? ifTruthy : ifFalsy`. Reads only the side that it picks. */
  where<A, B>(ifTruthy: HasValue<A>, ifFalsy: HasValue<B>): Computed<A | B>;
  /** `this ?? other`. Reads `other` only if needed. */
  orElse<U>(other: HasValue<U>): Computed<NonNullable<T> | U>;

  /** `this & other`. */
  bitAnd: Binary;
  /** `this | other`. */
  bitOr: Binary;
  /** `this ^ other`. */
  bitXor: Binary;
  /** `~this`. */
  bitNot: Unary;
  /** `this << other`. */
  shl: Binary;
  /** `this >> other`. */
  shr: Binary;
}

// ---- Forwarding

/** The names that are always the handle's. */
type Reserved =
  | keyof Chaining
  | "value"
  | "rx"
  | "peek"
  | "subscribe"
  | "unsubscribe"
  | "notify"
  | "asReadonly"
  | "getattr"
  | "getitem"
  | "setattr"
  | "setitem"
  | "mutate"
  | "pipe"
  | "then"
  | "constructor"
  | "toString"
  | "toJSON"
  | "valueOf"
  | symbol;

/** `undefined` if a path through `T` may meet null or undefined. */
type Gap<T> = T extends null | undefined ? undefined : never;

type Arguments<Args> = { [I in keyof Args]: HasValue<Args[I]> };
type Values<Args> = { [I in keyof Args]: Unwrapped<Args[I]> };

type Forwarded<T, Writes> = 0 extends 1 & T
  ? { readonly [key: string]: Untyped<T, Writes> }
  : MembersOf<NonNullable<T>, Gap<T>, Writes>;

/** A member of a value whose type is not checked. It may be read or called. */
type Untyped<T, Writes> = HandleOn<T, Writes> & ((...args: unknown[]) => Computed<T>);

type MembersOf<T, G, Writes> = [T] extends [never]
  ? unknown
  : [T] extends [number]
    ? Members<Pick<number, keyof number>, G, false>
    : [T] extends [string]
      ? StringMembers<G>
      : [T] extends [bigint]
        ? Members<Pick<bigint, keyof bigint>, G, false>
        : [T] extends [readonly unknown[]]
          ? ArrayMembers<T, T[number], G, Writes>
          : [T] extends [ReadonlyMap<infer K, infer V>]
            ? CollectionMembers<T, K, V, G, Writes>
            : [T] extends [ReadonlySet<infer E>]
              ? CollectionMembers<T, E, E, G, Writes>
              : [T] extends [object]
                ? Members<T, G, Writes>
                : unknown;

/** The keys come from a parameter, so that a union keeps its common keys and is not split up. */
type Members<T, G, Writes, Omitted = never, Keys extends keyof T = keyof T> = {
  readonly [K in Keys as K extends Reserved | Omitted ? never : K]-?: Member<T[K], G, Writes>;
};

type Member<V, G, Writes> = 0 extends 1 & V
  ? Untyped<V, Writes>
  : [NonNullable<V>] extends [never]
    ? HandleOn<V | G, Writes>
    : [NonNullable<V>] extends [Readable<unknown>]
      ? HandleOn<Unwrapped<V> | G, [NonNullable<V>] extends [{ mutate: unknown }] ? Writes : false>
      : [NonNullable<V>] extends [(...args: infer Args) => infer R]
        ? Method<V | G, Args, Unwrapped<R> | G>
        : HandleOn<Unwrapped<V> | G, Writes>;

interface Method<V, Args extends unknown[], R> extends Readable<V> {
  (...args: Arguments<Args>): Computed<R>;
}

type Mutators =
  | "push"
  | "pop"
  | "shift"
  | "unshift"
  | "splice"
  | "sort"
  | "reverse"
  | "fill"
  | "copyWithin"
  | "add"
  | "set"
  | "delete"
  | "clear";

/** What to leave out of a built-in's members: those typed by hand, and mutators unless writable. */
type Replaced<ByHand, Writes> = keyof ByHand | ([Writes] extends [true] ? never : Mutators);

type Visitor<E, R> = (element: E, index: number, array: E[]) => R;
type Reducer<E, R> = (total: R, element: E, index: number, array: E[]) => R;

/** The array methods that are generic or overloaded, or give an iterator. */
interface ArrayMethods<E, G> {
  readonly length: Computed<number | G>;
  map<R>(fn: HasValue<Visitor<E, R>>): Computed<R[] | G>;
  flatMap<R>(fn: HasValue<Visitor<E, R | readonly R[]>>): Computed<R[] | G>;
  flat<Depth extends number = 1>(depth?: Depth): Computed<FlatArray<E[], Depth>[] | G>;
  filter<S extends E>(
    test: (element: E, index: number, array: E[]) => element is S,
  ): Computed<S[] | G>;
  filter(test: HasValue<Visitor<E, unknown>>): Computed<E[] | G>;
  find<S extends E>(
    test: (element: E, index: number, array: E[]) => element is S,
  ): Computed<S | undefined>;
  find(test: HasValue<Visitor<E, unknown>>): Computed<E | undefined>;
  findLast<S extends E>(
    test: (element: E, index: number, array: E[]) => element is S,
  ): Computed<S | undefined>;
  findLast(test: HasValue<Visitor<E, unknown>>): Computed<E | undefined>;
  reduce(fn: Reducer<E, E>, initial?: HasValue<E>): Computed<E | G>;
  reduce<R>(fn: Reducer<E, R>, initial: HasValue<R>): Computed<R | G>;
  reduceRight(fn: Reducer<E, E>, initial?: HasValue<E>): Computed<E | G>;
  reduceRight<R>(fn: Reducer<E, R>, initial: HasValue<R>): Computed<R | G>;
  toSpliced(
    start: HasValue<number>,
    count?: HasValue<number>,
    ...items: HasValue<E>[]
  ): Computed<E[] | G>;
  toLocaleString(
    locales?: HasValue<string | string[]>,
    options?: HasValue<object>,
  ): Computed<string | G>;
  keys(): Computed<number[] | G>;
  values(): Computed<E[] | G>;
  entries(): Computed<[number, E][] | G>;
}

interface Splice<E, G> {
  splice(
    start: HasValue<number>,
    count?: HasValue<number>,
    ...items: HasValue<E>[]
  ): Computed<E[] | G>;
}

type ArrayMembers<T, E, G, Writes> = ArrayMethods<E, G> &
  Members<T, G, Writes, Replaced<ArrayMethods<E, G>, Writes> | "splice"> &
  ([Writes, T] extends [true, unknown[]] ? Splice<E, G> : unknown);

/** The methods of a Map or a Set that give an iterator. Through a handle they give an array. */
interface CollectionMethods<K, V, G> {
  readonly size: Computed<number | G>;
  keys(): Computed<K[] | G>;
  values(): Computed<V[] | G>;
  entries(): Computed<[K, V][] | G>;
}

interface SetAlgebra<E, G> {
  union<U>(other: HasValue<ReadonlySet<U>>): Computed<Set<E | U> | G>;
  intersection<U>(other: HasValue<ReadonlySet<U>>): Computed<Set<E & U> | G>;
  difference(other: HasValue<ReadonlySet<unknown>>): Computed<Set<E> | G>;
  symmetricDifference<U>(other: HasValue<ReadonlySet<U>>): Computed<Set<E | U> | G>;
}

type CollectionMembers<T, K, V, G, Writes> = CollectionMethods<K, V, G> &
  Pick<SetAlgebra<V, G>, keyof T & keyof SetAlgebra<V, G>> &
  Members<T, G, Writes, Replaced<CollectionMethods<K, V, G> & SetAlgebra<V, G>, Writes>>;

type Replacement = HasValue<string> | ((match: string, ...groups: string[]) => string);

/** The string methods that are overloaded, or give an iterator. */
interface StringMethods<G> {
  match(pattern: HasValue<string | RegExp>): Computed<RegExpMatchArray | null | G>;
  matchAll(pattern: HasValue<RegExp>): Computed<RegExpExecArray[] | G>;
  replace(pattern: HasValue<string | RegExp>, replacement: Replacement): Computed<string | G>;
  replaceAll(pattern: HasValue<string | RegExp>, replacement: Replacement): Computed<string | G>;
  search(pattern: HasValue<string | RegExp>): Computed<number | G>;
  split(separator: HasValue<string | RegExp>, limit?: HasValue<number>): Computed<string[] | G>;
}

type StringMembers<G> = StringMethods<G> &
  Members<Pick<string, keyof string>, G, false, keyof StringMethods<G> | "sub">;

// ---- Functions and classes

/** `T` with handles allowed at any depth of its arrays and plain objects. */
type WithHandles<T> =
  | HasValue<T>
  | (T extends (...args: never[]) => unknown
      ? never
      : T extends ReadonlyMap<infer K, infer V>
        ? ReadonlyMap<K, WithHandles<V>>
        : T extends ReadonlySet<infer E>
          ? ReadonlySet<WithHandles<E>>
          : T extends object
            ? { [K in keyof T]: WithHandles<T[K]> }
            : never);

export type DeepArguments<Args> = { [I in keyof Args]: WithHandles<Args[I]> };

/** `T` with each handle in its arrays, plain objects, Maps and Sets replaced by its value. */
export type DeepUnref<T> =
  T extends Readable<infer Value>
    ? DeepUnref<Value>
    : T extends Date | RegExp | ArrayBufferView | Promise<unknown> | ((...args: never[]) => unknown)
      ? T
      : T extends Map<infer K, infer V>
        ? Map<DeepUnref<K>, DeepUnref<V>>
        : T extends Set<infer E>
          ? Set<DeepUnref<E>>
          : T extends object
            ? { [K in keyof T]: DeepUnref<T[K]> }
            : T;

export type AsSignal<Given> = [Given] extends [{ readonly [KIND]: unknown }]
  ? Given
  : [Extract<Given, Readable<unknown>>] extends [never]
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
type IfConcrete<T, Yes, Then> =
  (<X>() => X extends [T extends unknown ? true : true] ? 1 : 2) extends <X>() => X extends [Yes]
    ? 1
    : 2
    ? Then
    : unknown;

export interface SignalClass {
  new <T, Yes = true>(
    value: HasValue<T>,
    options?: SignalOptions<NoInfer<T>>,
  ): IfConcrete<T, Yes, Forwarded<T, true>> & SignalHandle<T>;
  readonly prototype: Signal<unknown>;
}

export interface ComputedClass {
  new <T, Yes = true>(
    fn: (previous: T | undefined) => HasValue<T>,
    options?: ComputedOptions<NoInfer<T>>,
  ): IfConcrete<T, Yes, Forwarded<T, false>> & ComputedHandle<T>;
  readonly prototype: Computed<unknown>;
}

interface Accessor<T> extends Handle<T> {
  get value(): T;
}

export type VariableClass = (abstract new <T, Yes = true>(
  options?: SignalOptions<T>,
) => IfConcrete<T, Yes, Forwarded<T, boolean>> & Accessor<T>) & {
  readonly prototype: Variable<unknown>;
};
