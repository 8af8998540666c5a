// Questions about plain values that every layer asks.

import type { Producer } from "./nodes.js";

/** The key under which a handle keeps its node, and a view its tracker. A symbol, since every name belongs to user data. */
export const NODE: unique symbol = Symbol("signified-ts node");

/** The hook that Node, Deno and Bun call to print an object. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/** `Symbol.dispose`, or the key that compilers use for `using` where the runtime lacks it. */
export const DISPOSE: typeof Symbol.dispose =
  Symbol.dispose ?? (Symbol.for("Symbol.dispose") as typeof Symbol.dispose);

/** What the lower layers know of a handle. */
export interface Handle {
  readonly [NODE]: Producer;
  value: unknown;
}

export type AnyFunction = (this: unknown, ...args: unknown[]) => unknown;

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export function isObjectOrFunction(value: unknown): value is object {
  return typeof value === "object" ? value !== null : typeof value === "function";
}

/** Asks any object for a symbol. Somebody else's Proxy may throw at that. */
export function probe(value: object, key: symbol): unknown {
  try {
    return (value as Record<symbol, unknown>)[key];
  } catch {
    return undefined;
  }
}

/** The node must point back, so that a spread copy of a handle does not pass for one. */
export function isHandle(value: unknown): value is Handle {
  // This is `probe` written out: a load that always has the same key is much faster.
  try {
    return isObjectOrFunction(value) && (value as Partial<Handle>)[NODE]?.handle === value;
  } catch {
    return false;
  }
}

/** False for what is surely no handle and no view. */
export function mayStandIn(value: unknown): value is object {
  try {
    return isObject(value)
      ? (value as Partial<Handle>)[NODE] !== undefined
      : typeof value === "function";
  } catch {
    return false;
  }
}

/** Handles can be callable, so `typeof` alone does not tell. */
export function isFunction(value: unknown): value is AnyFunction {
  return typeof value === "function" && !isHandle(value);
}

export function isAsyncFunction(fn: object): boolean {
  return Reflect.get(fn, Symbol.toStringTag) === "AsyncFunction";
}

export function isGeneratorFunction(fn: object): boolean {
  return Reflect.get(fn, Symbol.toStringTag) === "GeneratorFunction";
}

/** Async ones count too. */
export function isGenerator(value: unknown): boolean {
  const tag = isObject(value) && !isHandle(value) && probe(value, Symbol.toStringTag);
  return tag === "Generator" || tag === "AsyncGenerator";
}

/** Asks the tag, as `instanceof` knows only the promises of this realm. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return (
    value instanceof Promise ||
    (isObject(value) && !isHandle(value) && probe(value, Symbol.toStringTag) === "Promise")
  );
}

/** Each realm (a frame, a `vm` context, a Jest test) has an `Object.prototype` of its own. */
export function isPlainObject(value: unknown): value is Record<PropertyKey, unknown> {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype!, "isPrototypeOf");
}

export function isIterator(value: unknown): value is IterableIterator<unknown> {
  if (!isObject(value) || !("next" in value)) return false;
  return Symbol.iterator in value && typeof value.next === "function";
}

export interface TypedArray extends ArrayBufferView, Iterable<number | bigint> {
  [index: number]: number | bigint;
  readonly length: number;
}

export function isTypedArray(value: unknown): value is TypedArray {
  return ArrayBuffer.isView(value) && "BYTES_PER_ELEMENT" in value;
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || isTypedArray(value);
}

/** The class of an object, by its prototype. */
export function constructorOf(value: object): { readonly name: string } | undefined {
  return (Object.getPrototypeOf(value) as object | null)?.constructor;
}

/** A value's type as an error message names it: `number`, `null`, `Array`, `Decimal`. */
export function typeName(value: unknown): string {
  if (value === null) return "null";
  if (!isObject(value) && !isHandle(value)) return typeof value;
  const name = constructorOf(value)?.name || "Object";
  // Some classes, such as Big, put the constructor on each instance.
  return (name === "Object" && !isPlainObject(value) && value.constructor?.name) || name;
}

/** Throws the TypeError for an argument of the wrong kind. */
export function reject(what: string, expected: string, got: unknown): never {
  throw new TypeError(`${what} must be ${expected}, got ${typeName(got)}`);
}

export function requireFunction(what: string, value: unknown): void {
  if (!isFunction(value)) reject(what, "a function", value);
}

/** A whole number from `least` up, or `Infinity`. */
export function requireCount(what: string, count: unknown, least: number): void {
  if (typeof count !== "number") reject(what, "a number", count);
  if (count < least || !(Number.isInteger(count) || count === Infinity)) {
    throw new RangeError(`${what} must be a whole number from ${least} up, got ${count}`);
  }
}
