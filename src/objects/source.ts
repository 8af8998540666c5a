// Everything that is learnt from the source text of functions and classes.
//
// The text shows how a function is written and which names it uses. It does not show what the
// functions that it calls do, and a bound or native function has no text at all. So state that a
// class keeps in a closure, or reaches only through helpers, cannot be seen here: that is what
// `defineMethods` and `markRaw` are for.

import { type AnyFunction, constructorOf } from "../graph/values.js";

export const enum Trait {
  Native = 1 << 0,
  Bound = 1 << 1,
  /** An arrow function, also one that a compiler has made a `function` that uses `_this`. */
  Arrow = 1 << 2,
  /** It mentions `this`. */
  UsesThis = 1 << 3,
  /** It calls the methods of a base class, which may need the object itself. */
  UsesBase = 1 << 4,
  /** It may give something other than `undefined`. */
  Returns = 1 << 5,
  /** It writes, never throws, and gives at most `this`, or a boolean to leave early: it is a command. */
  OnlyWrites = 1 << 6,
  /** It is written with `function`, and at most passes `this` on, as a listener or a wrapper does. */
  Detached = 1 << 7,
  /** It changes a field of its object, other than by `??=` or `||=`, as a cache does. */
  Writes = 1 << 8,
  /** It searches for an object that it has made, as in `list.filter((other) => other !== made)`. */
  SeeksOwnObject = 1 << 9,
  /** It goes on with what an assignment gives, as in `(this.tally ??= new Tally()).count()`. */
  UsesAssignment = 1 << 10,
  /** It may write to the elements of some list. */
  WritesElements = 1 << 11,
  /** It keeps the `this` that it was made with. */
  IgnoresThis = Bound | Arrow,
}

const traits = new WeakMap<object, number>();

/** `set` and `add` count only as statements, since immutable values have them too. */
const EDITS_CONTAINER =
  /this\d*\.[#\w$.]+\.(push|unshift|splice|pop|shift|clear)\(|[;{)]\s*this\.[#\w$.]+\.(set|add)\(/;

const SEEKS_OWN_OBJECT =
  /\b(?:const|let|var)\s+([\w$]+)\s*=\s*(?:[{[]|new\b)[^]*\(\(?([\w$]+)\)?\s*=>\s*\2\s*[!=]==?\s*\1\)/;

const WRITES_ELEMENTS =
  /\]\s*(\+\+|--|[-+*/^|&]?=(?![=>]))|\.(set|fill|copy\w*|write\w*|sort|reverse)\(/;

/** Matches an assignment to a field of `owner`. */
function assignmentTo(owner: string): RegExp {
  return new RegExp(
    `(?<![\\w$.])${owner}\\.[#\\w$.]+\\s*(\\+\\+|--|[-+*/]?=(?!=))|(\\+\\+|--)${owner}\\.`,
  );
}

const ASSIGNS = assignmentTo("_?this\\d*");

export function sourceOf(fn: unknown): string {
  return typeof fn === "function" ? Function.prototype.toString.call(fn) : "";
}

/** The source without its strings, which may look like anything. */
function codeOf(fn: AnyFunction): string {
  return sourceOf(fn).replace(/(["'`])(?:(?!\1)[^\\\n])*\1/g, '""');
}

function readTraits(fn: AnyFunction): number {
  const source = sourceOf(fn);
  if (/\{\s*\[native code\]\s*\}\s*$/.test(source)) {
    const isBound = String(fn.name).startsWith("bound ");
    return Trait.Native | (isBound ? Trait.Bound | Trait.UsesThis : 0);
  }
  const code = codeOf(fn);
  const isArrow = /^(async\s*)?(\(|[\w$]+\s*=>)/.test(source);
  const returns = (text: string): boolean =>
    /\b(return|yield)\b\s*[^\s;}]/.test(text) ||
    (isArrow && !/^[^{]*=>\s*(\{|void\b)/.test(source));
  const writes = EDITS_CONTAINER.test(code) || ASSIGNS.test(code);
  const leavesEarly = /\breturn\s*(?:this|(?:true|false|![01])(?![;\s}]*$))\s*(?=[;}])/g;
  const answers = returns(code.replace(leavesEarly, ""));
  return (
    (isArrow || (/\b_this\d*\b/.test(source) && !/\bthis\b/.test(source)) ? Trait.Arrow : 0) |
    (/^(?!class\b)[^]*\b_?this\d*\b/.test(source) ? Trait.UsesThis : 0) |
    (/\bsuper\b|\.(call|apply)\(|[(,]\s*this\s*[,)]/.test(source) ? Trait.UsesBase : 0) |
    (returns(source) ? Trait.Returns : 0) |
    (writes && !answers && !/\bthrow\b/.test(code) ? Trait.OnlyWrites : 0) |
    (/^function\b(?![^]*(this\s*[.[]|=\s*this\b))/.test(source) ? Trait.Detached : 0) |
    (writes ? Trait.Writes : 0) |
    (SEEKS_OWN_OBJECT.test(code) ? Trait.SeeksOwnObject : 0) |
    (/(\?\?|\|\|)=[^;]*\)\)\s*\./.test(code) ? Trait.UsesAssignment : 0) |
    (WRITES_ELEMENTS.test(code) ? Trait.WritesElements : 0)
  );
}

/** Whether `fn` has any of the traits in `mask`. */
export function hasTrait(fn: AnyFunction, mask: number): boolean {
  let found = traits.get(fn);
  if (found === undefined) traits.set(fn, (found = readTraits(fn)));
  return (found & mask) !== 0;
}

function parametersOf(source: string): string[] {
  return /\(([^)]*)/.exec(source)?.[1].match(/[\w$]+/g) ?? [];
}

function firstParameterOf(source: string): string | undefined {
  const [, alone, first] = /^(\w+)\s*=>|\(\s*(\w*)/.exec(source) ?? [];
  return alone || first || undefined;
}

/** Whether a callback assigns to a field of its first argument, as `(row) => row.n++` does. */
export function editsArgument(fn: AnyFunction): boolean {
  if (!/[-+]{2}|[^=!<>]=[^=>]/.test(sourceOf(fn))) return false;
  const code = codeOf(fn);
  const name = firstParameterOf(code);
  if (name === undefined || new RegExp(`[^\\w$.]${name}\\s*=[^=>]`).test(code)) return false;
  return assignmentTo(name).test(code);
}

/** Whether all that a callback does is to look for its argument, as `(row) => row === chosen` does. */
export function seeksArgument(fn: AnyFunction): boolean {
  const text = sourceOf(fn).replace(/\s/g, "");
  return /^\(?(\w+)\)?=>(\1[!=]==?[\w$]+|[\w$]+[!=]==?\1|!?[\w$]+\.(has|includes)\(\1\))$/.test(
    text,
  );
}

/** Whether a method does nothing with its first argument but call it, or have an array do so. */
export function onlyCallsArgument(fn: AnyFunction): boolean {
  const name = firstParameterOf(sourceOf(fn));
  const calls = new RegExp(`\\b${name}\\(|\\.(filter|some|every|find\\w*)\\(${name}\\)`, "g");
  return (
    codeOf(fn)
      .replace(calls, "")
      .split(new RegExp(`\\b${name}\\b`)).length === 2
  );
}

/** For a function that is just `() => this.name(…)`: that name. */
export function delegateOf(fn: AnyFunction): string | undefined {
  return /^[^{]*?=>\s*this\.([\w$]+)\([^()]*\)$/.exec(sourceOf(fn))?.[1];
}

/** Whether `fn` stands in the text of the class of `raw`. */
export function isWrittenIn(raw: object, fn: AnyFunction): boolean {
  return sourceOf(constructorOf(raw)).includes(sourceOf(fn));
}

export function isClassSyntax(fn: unknown): boolean {
  return /^class\b/.test(sourceOf(fn));
}

/** Whether it is just `(v) => (v.a ??= …)`, which gives the member even when it assigns nothing. */
export function onlyDefaultsMember(fn: unknown): boolean {
  return /^\(?(\w+)[^=]*=>\s*\(?\s*\1(\.\w+)+\s*(\?\?|\|\|)=[^;]*$/.test(sourceOf(fn));
}

const comparisons = new WeakMap<object, string[] | null>();

const CONSTANT = String.raw`\b[A-Z][\w$]*\.([A-Z][\w$]*)(?![\w$.(])`;
const COMPARISON = new RegExp(
  String.raw`(?:[!=]==?|\bcase)\s*${CONSTANT}|${CONSTANT}\s*[!=]=`,
  "g",
);

/** The names of the constants that `fn` compares with: `OFF` for `this.state === State.OFF`. */
export function constantsComparedIn(fn: AnyFunction): string[] | undefined {
  let names = comparisons.get(fn);
  if (names === undefined) {
    const found = Array.from(sourceOf(fn).matchAll(COMPARISON), (match) => match[1] ?? match[2]);
    comparisons.set(fn, (names = found.length > 0 ? found : null));
  }
  return names ?? undefined;
}

/** The fields that a class sets to a constant and compares with it, as in `this.head === NIL`. */
export function sentinelFieldsOf(type: AnyFunction): string[] {
  const source = sourceOf(type);
  return Array.from(source.matchAll(/\bthis\.(\w+)\s*[!=]==?\s*([A-Z][A-Z_\d]+)(?![\w.(])/g))
    .filter(([, field, name]) => new RegExp(`\\b${field}\\s*=\\s*${name}\\b`).test(source))
    .map(([, field]) => field);
}

/** Whether one argument is enough: it declares no more, or it looks whether it got a second. */
export function takesOneArgument(fn: AnyFunction): boolean {
  const source = sourceOf(fn).replace(/\s/g, "").replaceAll("void0", "undefined");
  const second = parametersOf(source)[1]?.replaceAll("$", "\\$");
  const test = `arguments\\.length|\\b${second}[=!]==?(undefined|null)|undefined[=!]==?${second}\\b`;
  return fn.length <= 1 || new RegExp(test).test(source);
}

/** The sources of the methods and accessors of a class, static ones included. */
function memberSources(type: AnyFunction): string[] {
  return [type, type.prototype ?? {}]
    .flatMap((holder) => Object.values(Object.getOwnPropertyDescriptors(holder)))
    .flatMap(({ value, get, set }) => [value, get, set])
    .filter((member) => typeof member === "function" && member !== type)
    .map(sourceOf);
}

/** Each call in `source` that starts with two plain names, as `[callee, first, second]`. */
function callsIn(source: string): string[][] {
  const calls = source.matchAll(/([\w$]+)\)?\(\s*([\w$]+),\s*([\w$]+)\s*[,)]/g);
  return Array.from(calls, (call) => call.slice(1));
}

/**
 * The objects whose private fields `members` use, in code that a compiler has lowered. Each field
 * is then a WeakMap or a WeakSet outside the class. The constructor enters `this` in it, by
 * `field.add(this)` or `init(this, field)`, and the members hand it to other helpers beside the
 * object. Minifiers change all the names, and leave that pattern.
 */
function ownersInLowered(type: AnyFunction, members: string[]): string[] {
  const setUp = members.reduce((rest, member) => rest.replace(member, ""), sourceOf(type));
  // A constructor that is a plain function may have another name for `this`, which it returns.
  const selves = ["this", /^function[^]*?([\w$]+);?\s*\}$/.exec(setUp)?.[1]];
  const locals = [type.name, ...parametersOf(setUp.replace(/^class[^]*?\bconstructor\b/, ""))];
  const helpers = new Map<string, string>();
  for (const [, field] of setUp.matchAll(/([\w$]+)\.(?:add|set)\(this[,)]/g))
    helpers.set(field, "");
  for (const [helper, self, field] of callsIn(setUp)) {
    if (selves.includes(self) && helper !== "call" && /^\D/.test(field)) helpers.set(field, helper);
  }
  return members.flatMap((member) => {
    const isField = (name: string, helper: string): boolean =>
      (helpers.get(name) ?? helper) !== helper &&
      ![...locals, ...parametersOf(member)].includes(name);
    return callsIn(member).flatMap(([helper, first, second]) =>
      isField(second, helper) ? first : isField(first, helper) ? second : [],
    );
  });
}

export const enum Privacy {
  None,
  /** It has state that only the object itself gives access to. */
  Own,
  /** It also reads that of other instances, as in `other.#cents`. */
  Peers,
}

/** What the class itself keeps private, leaving its bases aside. */
export function privacyOf(type: AnyFunction): Privacy {
  const source = sourceOf(type);
  const members = memberSources(type);
  const name = /^class\s+([\w$]+)/.exec(source)?.[1];
  const ownersIn = (text: string, access: RegExp): string[] =>
    Array.from(text.matchAll(access), ([, owner]) => owner);
  const owners = [
    ...ownersIn(source, /([\w$]*)\??\.#[\w$]+(?![\w$(])/g),
    // A private method that only the constructor calls hides nothing, and no view ever meets it.
    ...ownersIn(members.join(), /([\w$]*)\??\.#[\w$]/g),
    ...ownersIn(source, /#[\w$]+\s+in\s+([\w$]+)/g),
    ...ownersInLowered(type, members),
    // A static private field, as in `Order.#count`, is no part of any instance.
  ].filter((owner) => owner !== name);
  if (owners.some((owner) => owner !== "this")) return Privacy.Peers;
  // The helpers of compilers by their full names, and the WeakMap idiom from before them.
  const isPrivate =
    owners.length > 0 || /PrivateField|__private[A-Z]|\.[gs]et\(this[,)]/.test(source);
  return isPrivate ? Privacy.Own : Privacy.None;
}
