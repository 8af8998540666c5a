// What a method is. This is decided here alone, once for each class and name.

import { outdateShortcuts } from "../../graph/state.js";
import {
  type AnyFunction,
  isFunction,
  isObject,
  isPlainObject,
  isPromise,
  typeName,
} from "../../graph/values.js";
import { Kind, classOf, classOfObject, kindOf, markedRaw, statefulFunctions } from "../kinds.js";
import { findProperty } from "../slots.js";
import { Privacy, Trait, delegateOf, hasTrait } from "../source.js";
import { toRaw } from "../tracking/raw.js";
import { storedCallbacks } from "../writes/prepare.js";

export const enum MethodKind {
  /** A built-in that only reads. */
  BuiltIn,
  /** The `forEach` of a container: it is called for what its callback does. */
  Visit,
  /** A built-in that changes its object. */
  Mutator,
  /** Declared a query, or found to be arithmetic: it gets the raw object, and changes nothing. */
  Query,
  /** Declared a command: it gets the raw object, and may change anything. */
  Command,
  /** A user's method that takes a view as `this`, so its reads and writes are seen. */
  Open,
  /** A method that needs the raw object. Whether it changes anything cannot be known. */
  Hidden,
  /** A `reactiveMethod`: it gives a handle, and does its own tracking. */
  Reactive,
}

/** What an undeclared method's name suggests, and what its runs have made of that. */
export const enum Hint {
  None,
  /** It is a query whenever it gives an answer, even if it caches. */
  Query,
  /** It has the name of an operator that gives a value, and has not shown what it does. */
  Operator,
  /** The same, for a comparison. */
  Comparison,
  /** It has behaved as arithmetic does. */
  Arithmetic,
  /** It has written, and never gives anything. */
  Command,
}

export interface Method {
  readonly fn: AnyFunction;
  readonly name: PropertyKey;
  kind: MethodKind;
  hint: Hint;
  /** The same function under another name. */
  readonly alias: Method | undefined;
}

/** The functions that `reactiveMethod` made. */
export const reactiveMethods = new WeakSet<object>();

/** The functions that keep a `this`, and for which that is a view. */
export const boundToViews = new WeakSet<object>();

/** The names of the operators. The layer that has them fills this in. */
export const operatorHints = new Map<PropertyKey, Hint>();

/** What `defineMethods` has said of a name. With `"*"`: what it has said of all the others. */
export type Declared = (raw: object, name: PropertyKey) => MethodKind | undefined;

let declared: Declared | undefined;
/** The objects that have declarations of their own, and so share nothing with their class. */
export const declaredTargets = new WeakSet<object>();

/** The methods that have been decided for one class. Those that instances inherit are also by name. */
interface Decided {
  readonly byFunction: WeakMap<AnyFunction, Method>;
  readonly byName: Map<unknown, Method>;
}

let methods = new WeakMap<object, Decided>();

/** Every name that has been declared a command of anything. */
export const commandNames = new Set<unknown>();

/** What `defineMethods` has made of a method, by its name or by `"*"`. */
export function declaredKind(raw: object, name: PropertyKey): MethodKind | undefined {
  return declared?.(raw, name) ?? declared?.(raw, "*");
}

/** Whether only its runs and its text can tell what such a method is. */
export function isGuessed(kind: MethodKind): boolean {
  return kind === MethodKind.Open || kind === MethodKind.Hidden;
}

function givesData(fn: AnyFunction): boolean {
  return hasTrait(fn, Trait.Returns) && !hasTrait(fn, Trait.OnlyWrites);
}

/** The name under which a declaration says that it has commands. */
export const ANY_COMMAND: unique symbol = Symbol("any command");

export function isDeclaredWhole(raw: object): boolean {
  return declared?.(raw, "*") !== undefined;
}

/** Whether every method of the object has been declared a query. */
export function isImmutable(raw: object): boolean {
  return isDeclaredWhole(raw) && declared!(raw, ANY_COMMAND) === undefined;
}

export function setDeclarations(lookUp: Declared): void {
  declared = lookUp;
  methods = new WeakMap();
  outdateShortcuts();
}

const QUERY_NAMES = /^((to|is|has)[A-Z]|format|search$)/;
const MUTATORS: ReadonlySet<unknown> = new Set(
  (
    "copyWithin fill reverse sort push pop shift unshift splice add set delete clear append " +
    "getOrInsert getOrInsertComputed"
  ).split(" "),
);
/** The methods that write among those that Node's Buffer adds. */
const BUFFER_MUTATORS = /^write|Write$|^swap\d/;

/** Whether any built-in has a mutator of this name. */
export function isMutatorName(name: unknown): boolean {
  return (
    MUTATORS.has(name) ||
    (typeof name === "string" && name.startsWith("set") && /^set[A-Z]/.test(name))
  );
}

/** Whether a view can be the `this` of `fn`, which is a method, getter or setter of `raw`. */
export function acceptsView(raw: object, kind: Kind, fn: AnyFunction): boolean {
  if (kind > Kind.Set || isDeclaredWhole(raw)) return false;
  if (kind === Kind.Record) return true;
  // The methods of Map and Set need the object itself, so a subclass's calls to them do.
  const needsRaw = kind !== Kind.Array && hasTrait(fn, Trait.UsesBase | Trait.Native);
  return !needsRaw && classOfObject(raw).privacy === Privacy.None;
}

/** What `raw[name]` is, if it belongs to the language or the runtime, and is known. */
function builtInKind(raw: object, kind: Kind, name: PropertyKey): MethodKind | undefined {
  let holder: object | null = raw;
  while (holder !== null && !Object.hasOwn(holder, name)) {
    holder = Object.getPrototypeOf(holder) as object | null;
  }
  if (holder === null || holder === raw || !classOf(holder).isBuiltIn) return undefined;
  if (name in Object.prototype || kind === Kind.Inert) return MethodKind.BuiltIn;
  // A Buffer's `copy` writes to its argument.
  if (kind >= Kind.Private || name === "copy") return undefined;
  const writesBytes = kind === Kind.TypedArray && BUFFER_MUTATORS.test(String(name));
  if (writesBytes || isMutatorName(name)) return MethodKind.Mutator;
  return name === "forEach" && kind <= Kind.Set ? MethodKind.Visit : MethodKind.BuiltIn;
}

function decide(raw: object, name: PropertyKey, fn: AnyFunction): MethodKind {
  const kind = kindOf(raw);
  if (reactiveMethods.has(fn)) return MethodKind.Reactive;
  return (
    declared?.(raw, name) ??
    builtInKind(raw, kind, name) ??
    // `forEach` is called for what its callback does, so it is no query unless it is named as one.
    (name === "forEach" ? undefined : declared?.(raw, "*")) ??
    // A field that is called may be a function with methods of its own, as a scale of d3 is.
    (statefulFunctions.has(fn) ? declared?.(fn, "*") : undefined) ??
    (acceptsView(raw, kind, fn) && (!hasTrait(fn, Trait.IgnoresThis) || boundToViews.has(fn))
      ? MethodKind.Open
      : MethodKind.Hidden)
  );
}

function hintFor(name: PropertyKey, kind: MethodKind): Hint {
  if (!isGuessed(kind)) return Hint.None;
  return operatorHints.get(name) ?? (QUERY_NAMES.test(String(name)) ? Hint.Query : Hint.None);
}

function decidedFor(raw: object): Decided {
  const isSingular = markedRaw.has(raw) || (declared !== undefined && declaredTargets.has(raw));
  const type = (isSingular ? raw : (Object.getPrototypeOf(raw) as object | null)) ?? raw;
  let decided = methods.get(type);
  if (decided === undefined)
    methods.set(type, (decided = { byFunction: new WeakMap(), byName: new Map() }));
  return decided;
}

/** The method at `raw[name]`, if it is one that its class has been asked for before. Tracks nothing. */
export function knownMethod(raw: object, name: unknown): Method | undefined {
  const method = decidedFor(raw).byName.get(name);
  return method !== undefined && raw[name as never] === method.fn ? method : undefined;
}

/** The method `fn`, which was found at `raw[name]`. */
export function methodOf(raw: object, name: PropertyKey, fn: AnyFunction): Method {
  const { byFunction, byName } = decidedFor(raw);
  const alias = byFunction.get(fn);
  for (let known = alias; known !== undefined; known = known.alias) {
    if (known.name === name) return known;
  }
  const kind = decide(raw, name, fn);
  if (
    kind === MethodKind.Query &&
    !declared!(raw, name) &&
    !hasTrait(fn, Trait.Native) &&
    !givesData(fn)
  ) {
    console.warn(
      `${typeName(raw)}.${String(name)}() gives no data, yet "*" makes it a query; ${adviceFor(raw, name)}`,
    );
  }
  const method: Method = { fn, name, kind, hint: hintFor(name, kind), alias };
  // A callback in a list or a registry would collect a name for each key that it is under.
  if (alias?.alias?.alias === undefined) byFunction.set(fn, method);
  if (!Object.hasOwn(raw, name) && findProperty(raw, name)?.value === fn) byName.set(name, method);
  return method;
}

/** Whether a function in a field of `raw` is one of its methods, and not a value that it keeps. */
export function isMethodField(raw: object, key: PropertyKey, fn: AnyFunction): boolean {
  if (Array.isArray(raw)) return false;
  const name = String(fn.name).replace(/^bound /, "");
  const isNamedForKey = name === key || key in (Object.getPrototypeOf(raw) ?? {});
  if (!isNamedForKey && storedCallbacks.has(fn)) return false;
  // Classes, and functions with methods of their own.
  if ((/^[A-Z]/.test(name) && "prototype" in fn) || Object.keys(fn).length > 0) return false;
  if (declaredKind(raw, key)) return true;
  if (!hasTrait(fn, Trait.UsesThis)) return false;
  if (!acceptsView(raw, kindOf(raw), fn)) return true;
  if (hasTrait(fn, Trait.Detached)) return false;
  if (isNamedForKey) return true;
  return name === "" && !(hasTrait(fn, Trait.IgnoresThis) && isPlainObject(raw));
}

/** Whether a method that gave `undefined` may give something else another time. */
export function canAnswer(raw: object, { fn, name }: Method): boolean {
  const type = (Object.getPrototypeOf(raw) as object | null) ?? raw;
  // A bound method has no source, but the one that it was made from has.
  const source = hasTrait(fn, Trait.Bound) ? name : hasTrait(fn, Trait.Arrow) && delegateOf(fn);
  const original: unknown = (source && findProperty(type, source)?.value) || fn;
  return isFunction(original) && givesData(original);
}

/** Whether a method that has not been run is called for what it does. Undefined if it may be. */
export function commandVerdict(raw: object, method: Method): boolean | undefined {
  const { fn, kind, hint } = method;
  if (!isGuessed(kind)) return kind === MethodKind.Mutator || kind === MethodKind.Command;
  if (hint === Hint.Query || hint === Hint.Arithmetic || hasTrait(fn, Trait.Native)) return false;
  if (hint === Hint.Command || hasTrait(fn, Trait.OnlyWrites)) return true;
  return canAnswer(raw, method) && !hasTrait(fn, Trait.Writes) ? false : undefined;
}

/** Whether a call gave data, as a query does, and not what commands give. */
export function isAnswer(result: unknown, raw: object): boolean {
  return result !== undefined && toRaw(result) !== raw && !isPromise(result);
}

/** What to write as the first argument of `defineMethods` for this object. */
function declarationTarget(raw: object): string {
  return isPlainObject(raw) || !isObject(raw) ? "theObject" : typeName(raw);
}

/** The line that keeps views out of a class's code. */
export function wholeDeclarationFor(raw: object): string {
  return `defineMethods(${declarationTarget(raw)}, { queries: "*", commands: [/* those that change it */] })`;
}

/** The lines that say what a method is, for an error or a warning. */
export function adviceFor(raw: object, name: PropertyKey): string {
  const line = (list: string): string =>
    `defineMethods(${declarationTarget(raw)}, { ${list}: ["${String(name)}"] })`;
  return `if it is a query, add ${line("queries")}; if it is a command, add ${line("commands")}`;
}
