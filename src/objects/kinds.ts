// What sort of object a value is, decided once for each class, in whichever realm it was made.

import { isFunction, isHandle, isObject } from "../graph/values.js";
import { isDeclaredWhole, statefulFunctions } from "./declarations.js";
import { Privacy, Trait, hasTrait, privacyOf } from "./source.js";

export const enum Kind {
  /** A plain object, or an instance that keeps all its state in ordinary properties. */
  Record,
  Array,
  Map,
  Set,
  TypedArray,
  Date,
  /** A built-in with internal slots, whose mutators are known. */
  Listed,
  /** An instance with state that a view could not reach, such as `#private` fields. */
  Private,
  /** A built-in that no method changes. */
  Inert,
  /** Anything else that must never be wrapped: unknown built-ins and `markRaw` objects. */
  Foreign,
}

const BUILT_INS: [RegExp, Kind][] = [
  [/^Array$/, Kind.Array],
  [/^Map$/, Kind.Map],
  [/^Set$/, Kind.Set],
  [/^Date$/, Kind.Date],
  [/\dArray$|ClampedArray$|^Buffer$/, Kind.TypedArray],
  [/^(URL|URLSearchParams|Headers|FormData|WeakMap|WeakSet|DataView)$/, Kind.Listed],
  [/^(Temporal\.|Intl\.|(RegExp|\w*Error|Blob|File|WeakRef|Number|String|Boolean)$)/, Kind.Inert],
];

export interface ClassInfo {
  readonly kind: Kind;
  /** What it and its bases keep private, as bits of `Privacy`. */
  readonly privacy: number;
  /** It has no text to tell that by. */
  readonly isTextless?: boolean;
  /** This very class belongs to the language or the runtime. */
  readonly isBuiltIn: boolean;
}

const ROOT: ClassInfo = { kind: Kind.Record, privacy: Privacy.None, isBuiltIn: false };
const classes = new WeakMap<object, ClassInfo>();

/** The objects given to `markRaw`. */
export const markedRaw = new WeakSet<object>();

/** Whether `value` can change in place. */
export function isData(value: unknown): value is object {
  return typeof value === "function" ? statefulFunctions.has(value) : isObject(value);
}

/** Runtimes and polyfills write some built-ins in JavaScript, so a name can count too. */
function isBuiltIn(prototype: object, type: unknown, name: string): boolean {
  // The prototypes of iterators and generators have no constructor of their own.
  if (!isFunction(type)) return Object.hasOwn(prototype, Symbol.toStringTag);
  if (hasTrait(type, Trait.Native) || name.startsWith("Temporal.")) return true;
  const global = Object.getOwnPropertyDescriptor(globalThis, type.name);
  const isStandard = global?.enumerable === false || /^(Buffer|URL\w*)$/.test(name);
  return isStandard && Reflect.get(globalThis, type.name) === type;
}

export function classOf(prototype: object | null): ClassInfo {
  if (prototype === null) return ROOT;
  let info = classes.get(prototype);
  if (info === undefined) {
    const own = (key: PropertyKey): unknown =>
      Object.getOwnPropertyDescriptor(prototype, key)?.value;
    const [type, tag] = [own("constructor"), own(Symbol.toStringTag)];
    const name = typeof tag === "string" ? tag : isFunction(type) ? String(type.name) : "";
    const base = classOf(Object.getPrototypeOf(prototype) as object | null);
    if (isBuiltIn(prototype, type, name)) {
      const known = BUILT_INS.find(([names]) => names.test(name))?.[1] ?? Kind.Foreign;
      info = { kind: base === ROOT ? Kind.Record : known, privacy: Privacy.None, isBuiltIn: true };
    } else {
      const privacy = base.privacy | (isFunction(type) ? privacyOf(type) : Privacy.None);
      const kind = privacy && base.kind === Kind.Record ? Kind.Private : base.kind;
      const isTextless = isFunction(type) && hasTrait(type, Trait.Textless);
      info = { kind, privacy, isTextless, isBuiltIn: false };
    }
    classes.set(prototype, info);
  }
  return info;
}

export function classOfObject(raw: object): ClassInfo {
  return classOf(Object.getPrototypeOf(raw) as object | null);
}

/** The kind that an object has by its class, whatever it was marked as. */
function nativeKindOf(raw: object): Kind {
  if (Array.isArray(raw)) return Kind.Array;
  const prototype = Object.getPrototypeOf(raw) as object | null;
  if (prototype === Object.prototype) return Kind.Record;
  if (typeof raw === "function") return Kind.Private;
  const { kind } = classOf(prototype);
  // Old code makes lists that only inherit the methods of arrays.
  return kind === Kind.Array ? Kind.Foreign : kind;
}

export function kindOf(raw: object): Kind {
  return markedRaw.has(raw) ? Kind.Foreign : nativeKindOf(raw);
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return isObject(value) && nativeKindOf(value) === Kind.Map;
}

export function isSet(value: unknown): value is Set<unknown> {
  return isObject(value) && nativeKindOf(value) === Kind.Set;
}

export function isDate(value: unknown): value is Date {
  return isObject(value) && nativeKindOf(value) === Kind.Date;
}

export function isCollection(value: unknown): value is Map<unknown, unknown> | Set<unknown> {
  const kind = isObject(value) && nativeKindOf(value);
  return kind === Kind.Map || kind === Kind.Set;
}

/** Whether the object has state that can change without a property or an entry changing. */
export function hasHiddenState(kind: Kind): boolean {
  return kind >= Kind.Listed && kind !== Kind.Inert;
}

/** The same for an object. It may be a collection with `#private` fields, or have no text to show them. */
export function hidesState(raw: object): boolean {
  const { privacy, isTextless } = classOfObject(raw);
  return hasHiddenState(kindOf(raw)) || privacy > 0 || (!!isTextless && isDeclaredWhole(raw));
}

/** Whether its class reads the private state of other instances, which a view of one cannot give. */
export function readsPeers(raw: object): boolean {
  return (classOfObject(raw).privacy & Privacy.Peers) !== 0;
}

export function isViewable(kind: Kind): boolean {
  return kind < Kind.Inert;
}

/** Whether the library looks inside such an object. It leaves the runtime's own alone. */
export function isEnterableKind(kind: Kind): boolean {
  return kind < Kind.Listed || kind === Kind.Private;
}

const constants = new WeakSet<object>();

/** Frozen at every depth: it never changes, and as an enum's member it needs its identity. */
export function isConstant(root: object): boolean {
  if (!Object.isFrozen(root)) return false;
  const reached = new Set([root]);
  for (const raw of reached) {
    if (constants.has(raw)) continue;
    if (kindOf(raw) > Kind.Array || !Object.isFrozen(raw)) return false;
    for (const key of Reflect.ownKeys(raw)) {
      const { value, get } = Object.getOwnPropertyDescriptor(raw, key)!;
      if (get !== undefined || isHandle(value)) return false;
      if (isObject(value) && kindOf(value) !== Kind.Inert) reached.add(value);
    }
  }
  reached.forEach((raw) => constants.add(raw));
  return true;
}
