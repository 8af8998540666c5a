// What sort of object a value is, decided from its class before anything is called on it.

import { type AnyFunction, isObjectOrFunction, isTypedArray } from "../graph/values.js";

export const enum Kind {
  /** A plain object, or an instance that keeps all its state in ordinary properties. */
  Record,
  Array,
  Map,
  Set,
  TypedArray,
  Date,
  /** A built-in with internal slots, whose mutators the table below lists. */
  Listed,
  /** A built-in that no method changes. */
  Inert,
  /** An instance with state that a view could not reach, such as `#private` fields. */
  Private,
  /** Anything else that must never be wrapped: unknown built-ins and `markRaw` objects. */
  Foreign,
}

const SEQUENCE_MUTATORS = /^(copyWithin|fill|reverse|sort)$/;
const ARRAY_MUTATORS = /^(push|pop|shift|unshift|splice)$/;
const COLLECTION_MUTATORS = /^(add|set|delete|clear|getOrInsert(Computed)?)$/;
const SETTERS = /^set([A-Z]\w*)?$/;
const LISTED_MUTATORS = /^(append|resize|grow|transfer\w*)$/;

const LISTED = /^(URL|URLSearchParams|Headers|FormData|WeakMap|WeakSet|DataView)$/;
const INERT = /^(Temporal\.|Intl\.|(RegExp|\w*Error|Blob|File|WeakRef|Number|String|Boolean)$)/;

/** `#private` access, the helpers that compilers turn it into, and the WeakMap idiom before it. */
const PRIVATE_ACCESS = /\.#[\w$]|PrivateField|__private[A-Z]|\.[gs]et\(this[,)]/;
const NATIVE_CODE = /\{\s*\[native code\]\s*\}\s*$/;
const ARROW = /^(async\s*)?(\(|[\w$]+\s*=>)/;

const marked = new WeakSet<object>();
const classKinds = new WeakMap<object, Kind>();

function sourceOf(fn: unknown): string {
  return typeof fn === "function" ? Function.prototype.toString.call(fn) : "";
}

function ownConstructor(prototype: object): AnyFunction | undefined {
  const found: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  return typeof found === "function" ? (found as AnyFunction) : undefined;
}

/** Runtimes write some built-ins, such as `URL`, in JavaScript, so the global name counts too. */
function isBuiltInPrototype(prototype: object): boolean {
  const type = ownConstructor(prototype);
  // The prototypes of iterators and generators have no constructor of their own.
  if (type === undefined) return Object.hasOwn(prototype, Symbol.toStringTag);
  if (NATIVE_CODE.test(sourceOf(type))) return true;
  const global = Object.getOwnPropertyDescriptor(globalThis, type.name);
  return global?.enumerable === false && Reflect.get(globalThis, type.name) === type;
}

/** A static private field, as in `Order.#count`, is no part of any instance. */
function withoutStatics(type: unknown, source: string): string {
  const name = /^class\s+([\w$]+)/.exec(sourceOf(type))?.[1];
  return source.replace(/([\w$]+)\.#/g, (access, owner) => (owner === name ? "" : access));
}

const peeringClasses = new WeakMap<object, boolean>();

/** Whether the class reads the private fields of instances other than `this`, as in `other.#cents`. */
export function peersIntoOthers(raw: object): boolean {
  const type: unknown = raw.constructor;
  if (typeof type !== "function") return false;
  if (!peeringClasses.has(type)) {
    const others = withoutStatics(type, sourceOf(type)).replace(/\bthis\.#/g, "");
    const base = Object.getPrototypeOf(type.prototype) as object | null;
    peeringClasses.set(type, /\.#[\w$]/.test(others) || (base !== null && peersIntoOthers(base)));
  }
  return peeringClasses.get(type)!;
}

/** A private method that only the constructor calls hides nothing, and no view ever meets it. */
function usesPrivateState(type: unknown): boolean {
  const source = withoutStatics(type, sourceOf(type));
  if (PRIVATE_ACCESS.test(source.replace(/\.#[\w$]+\(/g, ""))) return true;
  if (!PRIVATE_ACCESS.test(source)) return false;
  return [type, (type as AnyFunction).prototype].some((holder) =>
    Object.values(Object.getOwnPropertyDescriptors(holder)).some(({ value, get, set }) =>
      [value, get, set].some(
        (member) => member !== type && PRIVATE_ACCESS.test(withoutStatics(type, sourceOf(member))),
      ),
    ),
  );
}

function classKind(prototype: object | null): Kind {
  if (prototype === null || Object.getPrototypeOf(prototype) === null) return Kind.Record;
  let kind = classKinds.get(prototype);
  if (kind === undefined) {
    const type = ownConstructor(prototype);
    const tag: unknown = Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value;
    const name = typeof tag === "string" ? tag : (type?.name ?? "");
    if (isBuiltInPrototype(prototype) || name.startsWith("Temporal.")) {
      kind = LISTED.test(name) ? Kind.Listed : INERT.test(name) ? Kind.Inert : Kind.Foreign;
    } else {
      kind = classKind(Object.getPrototypeOf(prototype) as object | null);
      if (kind === Kind.Record && usesPrivateState(type)) kind = Kind.Private;
    }
    classKinds.set(prototype, kind);
  }
  return kind;
}

export function kindOf(raw: object): Kind {
  if (marked.has(raw)) return Kind.Foreign;
  const prototype = Object.getPrototypeOf(raw) as object | null;
  if (prototype === Object.prototype) return Kind.Record;
  if (Array.isArray(raw)) return Kind.Array;
  if (raw instanceof Map) return Kind.Map;
  if (raw instanceof Set) return Kind.Set;
  if (raw instanceof Date) return Kind.Date;
  return isTypedArray(raw) ? Kind.TypedArray : classKind(prototype);
}

/** Whether a view can be the `this` of the object's getters, setters and methods. */
export function acceptsView(raw: object, kind: Kind): boolean {
  if (kind !== Kind.Array) return kind === Kind.Record;
  for (let type: unknown = raw.constructor; typeof type === "function" && type !== Array;) {
    if (usesPrivateState(type)) return false;
    type = Object.getPrototypeOf(type);
  }
  return true;
}

/** Whether the object has state that can change without a property or an entry changing. */
export function hasHiddenState(kind: Kind): boolean {
  return kind === Kind.Listed || kind === Kind.Private || kind === Kind.Foreign;
}

export function isViewable(kind: Kind): boolean {
  return kind !== Kind.Inert && kind !== Kind.Foreign;
}

/** Frozen, with no object inside: it never changes, and as an enum's member it needs its identity. */
export function isConstant(raw: object, kind: Kind): boolean {
  if (kind !== Kind.Record || !Object.isFrozen(raw)) return false;
  return Object.values(Object.getOwnPropertyDescriptors(raw)).every(
    (property) => "value" in property && !isObjectOrFunction(property.value),
  );
}

export function isMarkedRaw(raw: object): boolean {
  return marked.has(raw);
}

export function mark(raw: object): void {
  marked.add(raw);
}

/** Arrow functions and bound functions keep the `this` they were made with. */
export function ignoresThis(fn: AnyFunction): boolean {
  return fn.name.startsWith("bound ") || ARROW.test(sourceOf(fn));
}

/** Whether a function stored in a field can reach the object through `this`. */
export function usesThis(fn: AnyFunction): boolean {
  const source = sourceOf(fn);
  return fn.name.startsWith("bound ") || (/\b_?this\b/.test(source) && !/^class\b/.test(source));
}

const builtInMethods = new WeakMap<AnyFunction, boolean>();

/** Whether `method`, found at `raw[name]`, belongs to the language or the runtime. */
export function isBuiltInMethod(raw: object, name: PropertyKey, method: AnyFunction): boolean {
  let builtIn = builtInMethods.get(method);
  if (builtIn === undefined) {
    let holder: object | null = raw;
    while (holder !== null && !Object.hasOwn(holder, name)) {
      holder = Object.getPrototypeOf(holder) as object | null;
    }
    if (holder === null || holder === raw) return false;
    // Node's Buffer is a typed array with mutators that no table here knows.
    builtIn =
      isBuiltInPrototype(holder) && (!isTypedArray(raw) || NATIVE_CODE.test(sourceOf(method)));
    builtInMethods.set(method, builtIn);
  }
  return builtIn;
}

/** Whether any built-in has a mutator of this name. */
export function isMutatorName(name: string): boolean {
  return [SEQUENCE_MUTATORS, ARRAY_MUTATORS, COLLECTION_MUTATORS, SETTERS, LISTED_MUTATORS].some(
    (names) => names.test(name),
  );
}

/** Whether the built-in method `name` changes an object of this kind. */
export function isMutator(kind: Kind, name: string): boolean {
  switch (kind) {
    case Kind.Array:
      return ARRAY_MUTATORS.test(name) || SEQUENCE_MUTATORS.test(name);
    case Kind.TypedArray:
      return SETTERS.test(name) || SEQUENCE_MUTATORS.test(name);
    case Kind.Map:
    case Kind.Set:
      return COLLECTION_MUTATORS.test(name);
    case Kind.Date:
    case Kind.Listed:
      return isMutatorName(name);
    default:
      return false;
  }
}
