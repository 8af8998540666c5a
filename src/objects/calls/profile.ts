// The profile of a method: the facts about it, made once for each class and name. With `kinds.ts`,
// which does the same for classes, this is the only asker of source text.

import { outdateShortcuts } from "../../graph/state.js";
import {
  type AnyFunction,
  constructorOf,
  isAsyncFunction,
  isFunction,
  isPlainObject,
} from "../../graph/values.js";
import {
  declarations,
  declaredAs,
  declaredByName,
  isDeclaredWhole,
  singulars,
  statefulFunctions,
} from "../declarations.js";
import { Kind, classOf, classOfObject, hasHiddenState, kindOf, markedRaw } from "../kinds.js";
import { findProperty } from "../slots.js";
import { Privacy, Trait, delegateOf, hasTrait, isWrittenIn, onlyCallsArgument } from "../source.js";
import { storedCallbacks } from "../writes/prepare.js";
import { Role } from "./plan.js";

export { seeksArgument, takesOneArgument, usesMember } from "../source.js";

/** How a method gets its object. */
export const enum Way {
  /** Raw, as a built-in whose reads and writes are known. */
  BuiltIn,
  /** Raw, on the word of a declaration, or as arithmetic. */
  Trusted,
  /** Raw, as a `reactiveMethod`, which gives a handle and does its own tracking. */
  Reactive,
  /** As a view, so that its reads and writes are seen. */
  Views,
  /** Raw, for want of another way. Whether it changes anything cannot be known. */
  Hidden,
}

/** The functions that `reactiveMethod` made. */
export const reactiveMethods = new WeakSet<object>();

/** The functions that keep a `this`, and for which that is a view. */
export const boundToViews = new WeakSet<object>();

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
export function isMutatorName(name: PropertyKey): boolean {
  return MUTATORS.has(name) || (String(name).startsWith("set") && /^set[A-Z]/.test(String(name)));
}

export class Profile {
  role: Role = Role.Query;
  way: Way = Way.BuiltIn;
  /** It is a query whenever it gives an answer, even if it caches. */
  readonly isNamedQuery: boolean = false;
  /** Whether it may give something else than `undefined` or its receiver. */
  readonly canAnswer: boolean = true;
  /** The role that its text suggests, for where it cannot be run. */
  readonly presumed: Role | undefined = undefined;
  /** Its constructor has made it, and it ignores `this`, so it may have the object in a closure. */
  readonly mayCapture: boolean = false;
  /** It is hidden only on suspicion, so a run on a view may yet show that it only reads. */
  readonly mayTakeView: boolean = false;
  /** `"*"` makes it a query, though it gives no data. Cleared once the user has been told. */
  isForgottenCommand: boolean = false;
  /** A run has shown that it is no arithmetic, whatever its name. */
  isDisproved: boolean = false;

  /** `alias` is the same function under another name. */
  constructor(
    raw: object,
    readonly name: PropertyKey,
    readonly fn: AnyFunction,
    readonly alias?: Profile,
  ) {
    const kind = kindOf(raw);
    const named = declaredByName(raw, name);
    const builtIn = named ? undefined : builtInRole(raw, kind, name);
    const declared =
      named ??
      // `forEach` is called for what its callback does, so it is no query unless it is named as one.
      (name === "forEach" ? undefined : declaredByName(raw, "*")) ??
      // A field that is called may be a function with methods of its own, as a scale of d3 is.
      (statefulFunctions.has(fn) ? declaredByName(fn, "*") : undefined);
    if (reactiveMethods.has(fn)) {
      this.way = Way.Reactive;
    } else if (builtIn !== undefined) {
      this.role = builtIn;
    } else if (declared) {
      this.way = Way.Trusted;
      if (declared === "commands") this.role = Role.Command;
      else if (!named)
        this.isForgottenCommand = !hasTrait(fn, Trait.Native | Trait.Textless) && !givesData(fn);
    } else {
      const hasViews = takesView(raw, fn, kind);
      const isClosure = !hasViews && !hasHiddenState(kind);
      this.way = hasViews ? Way.Views : Way.Hidden;
      this.isNamedQuery = QUERY_NAMES.test(String(name));
      this.canAnswer = canAnswer(raw, name, fn);
      this.mayCapture = Object.hasOwn(raw, name) && isClosureOf(raw, name, fn);
      this.mayTakeView =
        kind === Kind.Private && !ignoresThis(fn) && !(classOfObject(raw).privacy & Privacy.Own);
      this.role =
        isAsyncFunction(fn) || (isClosure && !this.isNamedQuery) ? Role.Unstoppable : Role.Unknown;
      if (this.isNamedQuery || hasTrait(fn, Trait.Native)) this.presumed = Role.Query;
      else if (hasTrait(fn, Trait.OnlyWrites)) this.presumed = Role.Action;
      else if (this.canAnswer && !seemsToWrite(fn)) this.presumed = Role.Query;
    }
  }

  /** Whether only its runs and its text can tell what it is. */
  get isGuessed(): boolean {
    return this.way >= Way.Views;
  }

  /** Whether it only calls its first argument, which may therefore be stood in for. */
  get onlyCallsArgument(): boolean {
    return onlyCallsArgument(this.fn);
  }

  /** Its role where there is no object to run it on. */
  get likelyRole(): Role {
    return this.role < Role.Unknown ? this.role : (this.presumed ?? this.role);
  }
}

/** What `raw[name]` is, if it belongs to the language or the runtime, and is known. */
function builtInRole(raw: object, kind: Kind, name: PropertyKey): Role | undefined {
  let holder: object | null = raw;
  while (holder !== null && !Object.hasOwn(holder, name)) {
    holder = Object.getPrototypeOf(holder) as object | null;
  }
  if (holder === null || holder === raw || !classOf(holder).isBuiltIn) return undefined;
  if (name in Object.prototype || kind === Kind.Inert) return Role.Query;
  // A Buffer's `copy` writes to its argument.
  if (kind >= Kind.Private || name === "copy") return undefined;
  const writesBytes = kind === Kind.TypedArray && BUFFER_MUTATORS.test(String(name));
  if (writesBytes || isMutatorName(name)) return Role.Command;
  return name === "forEach" && kind <= Kind.Set ? Role.Unknown : Role.Query;
}

function givesData(fn: AnyFunction): boolean {
  return hasTrait(fn, Trait.Returns) && !hasTrait(fn, Trait.OnlyWrites);
}

function canAnswer(raw: object, name: PropertyKey, fn: AnyFunction): boolean {
  const type = (Object.getPrototypeOf(raw) as object | null) ?? raw;
  // A bound method has no source, but the one that it was made from has.
  const source = hasTrait(fn, Trait.Bound) ? name : hasTrait(fn, Trait.Arrow) && delegateOf(fn);
  const original: unknown = (source && findProperty(type, source)?.value) || fn;
  return isFunction(original) && givesData(original);
}

/** The profiles of one class. Those that instances inherit are also by name. */
type Profiles = [byFunction: WeakMap<AnyFunction, Profile>, byName: Map<unknown, Profile>];

let profiles = new WeakMap<object, Profiles>();

/** For when a declaration has changed. */
export function forgetProfiles(): void {
  profiles = new WeakMap();
  outdateShortcuts();
}

function profilesOf(raw: object): Profiles {
  const isSingular =
    (singulars.exist || typeof raw === "function") && (markedRaw.has(raw) || declarations.has(raw));
  const type = (isSingular ? raw : (Object.getPrototypeOf(raw) as object | null)) ?? raw;
  let found = profiles.get(type);
  if (found === undefined) profiles.set(type, (found = [new WeakMap(), new Map()]));
  return found;
}

/** The profile of `raw[name]`, if its class has been asked for that before. Tracks nothing. */
export function knownProfile(raw: object, name: unknown): Profile | undefined {
  const profile = profilesOf(raw)[1].get(name);
  return profile !== undefined && raw[name as never] === profile.fn ? profile : undefined;
}

/** The profile of `fn`, which was found at `raw[name]`. */
export function profileOf(raw: object, name: PropertyKey, fn: AnyFunction): Profile {
  const found = profilesOf(raw);
  const alias = found[0].get(fn);
  for (let known = alias; known !== undefined; known = known.alias) {
    if (known.name === name) return known;
  }
  const profile = new Profile(raw, name, fn, alias);
  // A callback in a list or a registry would collect a name for each key that it is under.
  if (alias?.alias?.alias === undefined) found[0].set(fn, profile);
  if (!Object.hasOwn(raw, name) && findProperty(raw, name)?.value === fn)
    found[1].set(name, profile);
  return profile;
}

// The facts about functions that need not be methods: accessors, fields, and what a call returns.

export const isNative = (fn: AnyFunction): boolean => hasTrait(fn, Trait.Native);
export const usesThis = (fn: AnyFunction): boolean => hasTrait(fn, Trait.UsesThis);
export const ignoresThis = (fn: AnyFunction): boolean => hasTrait(fn, Trait.IgnoresThis);
export const seemsToWrite = (fn: AnyFunction): boolean => hasTrait(fn, Trait.Writes);
export const usesAssignment = (fn: AnyFunction): boolean => hasTrait(fn, Trait.UsesAssignment);

/** Only a class, and a built-in constructor, has a prototype that cannot be replaced. */
export function isClass(fn: object): boolean {
  return Object.getOwnPropertyDescriptor(fn, "prototype")?.writable === false;
}

/** Whether a view can be the `this` of `fn`, which is a method, getter or setter of `raw`. */
export function takesView(raw: object, fn: AnyFunction, kind: Kind = kindOf(raw)): boolean {
  if (kind > Kind.Set || isDeclaredWhole(raw)) return false;
  if (ignoresThis(fn) && !boundToViews.has(fn)) return false;
  if (kind === Kind.Record) return true;
  // The methods of Map and Set need the object itself, so a subclass's calls to them do.
  const needsRaw = kind !== Kind.Array && hasTrait(fn, Trait.UsesBase | Trait.Native);
  return !needsRaw && classOfObject(raw).privacy === Privacy.None;
}

/**
 * Whether a function that raw code has returned is one that it has made, and not one that it has kept.
 * A call that `takesObject`, as one that subscribes does, may have had a helper make it.
 */
export function isMadeFor(method: AnyFunction, fn: AnyFunction, takesObject: boolean): boolean {
  const isMade = (takesObject && fn.name === "") || usesThis(fn) || isMadeBy(method, fn);
  return isMade && !storedCallbacks.has(fn) && !isClass(fn);
}

export function isMadeBy(maker: unknown, fn: AnyFunction): boolean {
  return !storedCallbacks.has(fn) && (hasTrait(fn, Trait.Textless) || isWrittenIn(maker, fn));
}

/** Whether an instance's own field has no `this` in it, and may yet reach it, as by `const self = this`. */
export function isClosureOf(raw: object, key: PropertyKey, fn: AnyFunction): boolean {
  // An arrow function that has its field's name is a class field, which sees no constructor's variables.
  const isField = fn.name === key && hasTrait(fn, Trait.Arrow);
  const isForeign = fn.name !== "" && fn.name !== key && hasTrait(fn, Trait.Textless);
  return (
    !(usesThis(fn) || isField || isForeign || isPlainObject(raw)) &&
    isMadeBy(constructorOf(raw), fn)
  );
}

/**
 * Whether the constructor of `raw` has made a function that has the raw object at hand: an arrow
 * function with `this`, or what an older target makes of one.
 */
export function isHandlerOf(raw: object, fn: AnyFunction): boolean {
  if (hasTrait(fn, Trait.Arrow) !== usesThis(fn) || hasTrait(fn, Trait.Textless)) return false;
  return isMadeBy(constructorOf(raw), fn);
}

/** Whether a closure seems to be called for what it does. */
export function seemsToAct(fn: AnyFunction): boolean {
  return seemsToWrite(fn) || !hasTrait(fn, Trait.Returns);
}

/** Whether a function in a field of `raw` is one of its methods, and not a value that it keeps. */
export function isMethodField(raw: object, key: PropertyKey, fn: AnyFunction): boolean {
  if (Array.isArray(raw) || key === "constructor" || isClass(fn)) return false;
  const name = String(fn.name).replace(/^bound /, "");
  const isNamedForKey = name === key || key in (Object.getPrototypeOf(raw) ?? {});
  if (!isNamedForKey && storedCallbacks.has(fn)) return false;
  // Old-style classes, and functions with methods of their own.
  if ((/^[A-Z]/.test(name) && "prototype" in fn) || Object.keys(fn).length > 0) return false;
  if (declaredAs(raw, key)) return true;
  if (!usesThis(fn)) return isClosureOf(raw, key, fn);
  if (kindOf(raw) !== Kind.Record && !takesView(raw, fn)) return true;
  if (hasTrait(fn, Trait.Detached)) return false;
  return isNamedForKey || (name === "" && !(ignoresThis(fn) && isPlainObject(raw)));
}
