// The types of handles. They refer to one another in every direction, so they share a file.
//
// A handle's type is the members of its value, and then its own methods. The order makes a value's
// `add` the first overload, as it is the first choice at run time.

import type { Stoppable } from "../graph/owner.js";
import type {
  Holding,
  Observer,
  Subscription,
  Unwrapped,
  ValueObserver,
} from "../variable/basic-types.js";
import type { Result } from "../variable/result.js";
import type { Computed, Signal, Variable } from "../api/handles.js";
import type {
  Arithmetical,
  ArrayResult,
  Falsy,
  Instance,
  Item,
  ItemKey,
  Numeric,
  NumericArray,
  Ordered,
  Product,
  Truthy,
} from "./operands.js";
// Declared beside their classes: a user's declarations can name only the very alias that is exported.

export type { Computed, Signal, Variable };
/** A derived handle that takes writes: a member of a signal, a linked signal, a computed with `set`. */
export type WritableComputed<T> = Forwarded<T, true> & WritableComputedHandle<T>;
/** Any handle on a `T`. */
export type ReactiveValue<T> = Variable<T>;

type HandleOn<T, Writes> = [Writes] extends [true] ? WritableComputed<T> : Computed<T>;

// ---- A handle's own methods

export declare const KIND: unique symbol;

// Most methods take the value's type from `this`. Then they are the same type on every handle, so
// that a `Signal<number>` is a `Variable<unknown>`, and comparing two handles is cheap.

/** The methods that every handle has, and has under `rx` too. */
interface Methods<T> extends Holding<T>, Operators {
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

interface Own<T> extends Methods<T>, AsyncIterable<T> {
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

// `T` is inferred from the brand alone. Otherwise `{ value: 1 }` would pass for a handle on 1.
/** A handle on a `T`, without the members of `T`. */
export type Readable<T> = Holding<T> & NoInfer<Own<T>>;

/** A `T`, or a handle on one. Read it with `unref`. */
export type HasValue<T> = T | Readable<T>;

interface Keyed<Writes> {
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

interface Rx<T, Self, Writes> extends Methods<T>, Keyed<Writes> {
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

interface WritableRx<T, Self> extends Rx<T, Self, true>, Writing<T> {}

/** A `Variable` without forwarding. Inferred types name it; write `Variable` yourself. */
export interface Handle<T> extends Own<T>, Keyed<false> {
  readonly [KIND]: "signal" | "computed";
  /** Every method in the handle's own meaning, whatever the value has. */
  readonly rx: Rx<T, this, false>;
}

/** A `Computed` without forwarding. Inferred types name it; write `Computed` yourself. */
export interface ComputedHandle<T> extends Own<T>, Keyed<false> {
  readonly [KIND]: "computed";
  /** Every method in the handle's own meaning, whatever the value has. */
  readonly rx: Rx<T, this, false>;
}

interface WritableHandle<T> extends Own<T>, Keyed<true>, Writing<T> {
  /** The plain value. Reading it inside a computed or an effect makes that depend on it. */
  get value(): T;
  set value(value: HasValue<T>);
  /** Every method in the handle's own meaning, whatever the value has. */
  readonly rx: WritableRx<T, this>;
}

/** A `Signal` without forwarding. Inferred types name it; write `Signal` yourself. */
export interface SignalHandle<T> extends WritableHandle<T> {
  readonly [KIND]: "signal";
}

/** A `WritableComputed` without forwarding. Inferred types name it; write `WritableComputed` yourself. */
export interface WritableComputedHandle<T> extends WritableHandle<T> {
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
  <O extends Arithmetical>(
    this: Holding<readonly (Numeric | NoInfer<O>)[]>,
    other: HasValue<O>,
  ): Computed<O[]>;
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

interface Operators {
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
  and<V, U>(this: Holding<V>, other: HasValue<U>): Computed<Falsy<V> | U>;
  /** `this || other`. Reads `other` only if needed. */
  or<V, U>(this: Holding<V>, other: HasValue<U>): Computed<Truthy<V> | U>;
  /** Whether exactly one side is truthy. */
  xor(other: unknown): Computed<boolean>;
  /** `!this`. */
  not(): Computed<boolean>;
  /** `Boolean(this)`. */
  bool(): Computed<boolean>;
  /** `this ? ifTruthy : ifFalsy`. Reads only the side that it picks. */
  where<A, B>(ifTruthy: HasValue<A>, ifFalsy: HasValue<B>): Computed<A | B>;
  /** `this ?? other`. Reads `other` only if needed. */
  orElse<V, U>(this: Holding<V>, other: HasValue<U>): Computed<NonNullable<V> | U>;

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
  | "observe"
  | "unobserve"
  | "addName"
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

export type Forwarded<T, Writes> = 0 extends 1 & T
  ? { readonly [key: string]: Untyped<T, Writes> }
  : MembersOf<NonNullable<T>, Gap<T>, Writes>;

/** A member of a value whose type is not checked. It may be read or called. */
type Untyped<T, Writes> = UntypedMembers<T, Writes> &
  ([Writes] extends [true] ? WritableComputedHandle<T> : ComputedHandle<T>);

interface UntypedMembers<T, Writes> {
  (...args: unknown[]): Untyped<T, false>;
  readonly [key: string]: Untyped<T, Writes>;
}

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
    : [NonNullable<V>] extends [Holding<unknown>]
      ? HandleOn<Unwrapped<V> | G, [NonNullable<V>] extends [{ mutate: unknown }] ? Writes : false>
      : [NonNullable<V>] extends [(...args: never) => unknown]
        ? Overloads<NonNullable<V>, G> & Readable<V | G>
        : HandleOn<Unwrapped<V> | G, Writes>;

type Call<Args extends unknown[], R, G> = (...args: Arguments<Args>) => Computed<Returned<R> | G>;

/** A generator is run through, and gives an array. */
type Returned<R> = 0 extends 1 & R
  ? R
  : R extends IterableIterator<infer Item>
    ? Item[]
    : Unwrapped<R>;

/** The last three overloads of a method. With fewer, the copies are identical, and merge. */
type Overloads<F, G> = [F] extends [
  { (...args: infer A): infer RA; (...args: infer B): infer RB; (...args: infer C): infer RC },
]
  ? Call<A, RA, G> & Call<B, RB, G> & Call<C, RC, G>
  : never;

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
