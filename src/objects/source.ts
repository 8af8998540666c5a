// All that is guessed from the source text of functions and classes. Text differs between builds, and
// some have none, so this list is closed: each pattern is here because a run cannot show the same.

import type { AnyFunction } from "../graph/values.js";

export const enum Trait {
  Native = 1 << 0,
  /** The runtime keeps no text for it, as Hermes does not. */
  Textless = 1 << 1,
  Bound = 1 << 2,
  /** An arrow function, also one that a compiler has made a `function` that uses `_this`. */
  Arrow = 1 << 3,
  /** It mentions `this`. */
  UsesThis = 1 << 4,
  /** It calls the methods of a base class, which may need the object itself. */
  UsesBase = 1 << 5,
  /** It may give something other than `undefined`. */
  Returns = 1 << 6,
  /** It writes, never throws, and gives at most `this`, or a boolean to leave early. */
  OnlyWrites = 1 << 7,
  /** It is written with `function`, and at most passes `this` on, as a listener or a wrapper does. */
  Detached = 1 << 8,
  /** It changes a field of its object, other than by `??=` or `||=`, as a cache does. */
  Writes = 1 << 9,
  /** It goes on with what an assignment gives, as in `(this.tally ??= new Tally()).count()`. */
  UsesAssignment = 1 << 10,
  /** It keeps the `this` that it was made with. */
  IgnoresThis = Bound | Arrow,
}

/** A comment, a string, a regular expression, or a character that may start or end a template's text. */
const NO_CODE =
  /\/\/.*|\/\*[^]*?\*\/|(["'])(?:\\[^]|(?!\1)[^\\\n])*\1|\/(?<=(?:[=(,:;!&|?{[>]|return)\s*\/)(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\\n])+\/|[`{}]/g;

/** The source without its comments and with its literals emptied, since they may look like anything. */
function toCode(source: string): string {
  /** For each open brace: whether it is the `${` of a template. */
  const braces: boolean[] = [];
  let [code, at] = ["", (NO_CODE.lastIndex = 0)];
  for (let found; (found = NO_CODE.exec(source)); at = NO_CODE.lastIndex) {
    const [text] = found;
    code += source.slice(at, found.index);
    if (text === "`" || (text === "}" && braces.pop())) {
      let end = found.index + 1;
      while (end < source.length && source[end] !== "`" && !source.startsWith("${", end))
        end += source[end] === "\\" ? 2 : 1;
      if (source[end] === "$") braces.push(true);
      code += '+""+';
      NO_CODE.lastIndex = end + (source[end] === "$" ? 2 : 1);
    } else if (text.length > 1) {
      code += text.startsWith("//") || text.startsWith("/*") ? " " : '""';
    } else {
      if (text === "{") braces.push(false);
      code += text;
    }
  }
  return code + source.slice(at);
}

const codes = new WeakMap<object, string>();

function codeOf(fn: unknown): string {
  if (typeof fn !== "function") return "";
  if (!codes.has(fn)) codes.set(fn, toCode(Function.prototype.toString.call(fn)));
  return codes.get(fn)!;
}

/** `set` and `add` count only as statements, since immutable values have them too. */
const EDITS_CONTAINER =
  /this\d*\.[#\w$.]+\.(push|unshift|splice|pop|shift|clear)\(|[;{)]\s*this\.[#\w$.]+\.(set|add)\(/;

const ASSIGNS = /(?<![\w$.])_?this\d*\.[#\w$.]+\s*(\+\+|--|[-+*/]?=(?!=))|(\+\+|--)_?this\d*\./;

function readTraits(fn: AnyFunction): number {
  if (String(fn.name).startsWith("bound ")) return Trait.Native | Trait.Bound | Trait.UsesThis;
  const code = codeOf(fn);
  const placeholder = /\{\s*\[([\w ]+)\]\s*\}\s*$/.exec(code)?.[1];
  if (placeholder) return placeholder === "native code" ? Trait.Native : Trait.Textless;
  const isArrow = /^(async\s*)?(\(|[\w$]+\s*=>)/.test(code);
  const returns = (text: string): boolean =>
    /\b(return|yield)\b\s*[^\s;}]/.test(text) || (isArrow && !/^[^{]*=>\s*(\{|void\b)/.test(code));
  const usesThis = /\b_?this\d*\b/.test(code);
  const writes = EDITS_CONTAINER.test(code) || ASSIGNS.test(code);
  const leavesEarly = /\breturn\s*(?:this|(?:true|false|![01])(?![;\s}]*$))\s*(?=[;}])/g;
  const answers = returns(code.replace(leavesEarly, ""));
  return (
    (isArrow || (usesThis && !/\bthis\b/.test(code)) ? Trait.Arrow : 0) |
    (usesThis ? Trait.UsesThis : 0) |
    (/\bsuper\b|\.(call|apply)\(|[(,]\s*this\s*[,)]/.test(code) ? Trait.UsesBase : 0) |
    (returns(code) ? Trait.Returns : 0) |
    (writes && !answers && !/\bthrow\b/.test(code) ? Trait.OnlyWrites : 0) |
    (/^function\b(?![^]*(this\s*[.[]|=\s*this\b))/.test(code) ? Trait.Detached : 0) |
    (writes ? Trait.Writes : 0) |
    (/(\?\?|\|\|)=[^;]*\)\)\s*\./.test(code) ? Trait.UsesAssignment : 0)
  );
}

const traits = new WeakMap<object, number>();

/** Whether `fn` has any of the traits in `mask`. */
export function hasTrait(fn: AnyFunction, mask: number): boolean {
  let found = traits.get(fn);
  if (found === undefined) traits.set(fn, (found = readTraits(fn)));
  return (found & mask) !== 0;
}

function parametersOf(code: string): string[] {
  return /\(([^)]*)/.exec(code)?.[1].match(/[\w$]+/g) ?? [];
}

function compactCodeOf(fn: AnyFunction): string {
  return codeOf(fn).replace(/\s/g, "");
}

/** Whether all that a callback does is to look for its argument, as `(row) => row === chosen` does. */
export function seeksArgument(fn: AnyFunction): boolean {
  return /^\(?(\w+)\)?=>(\1[!=]==?[\w$]+|[\w$]+[!=]==?\1|!?[\w$]+\.(has|includes)\(\1\))$/.test(
    compactCodeOf(fn),
  );
}

/** For a function that is just `() => this.name(…)`: that name. */
export function delegateOf(fn: AnyFunction): string | undefined {
  return /^[^{]*?=>\s*this\.([\w$]+)\([^()]*\)$/.exec(codeOf(fn))?.[1];
}

/** Whether a method does nothing with its first argument but call it, or have an array do so. */
export function onlyCallsArgument(fn: AnyFunction): boolean {
  const [name] = parametersOf(codeOf(fn));
  const calls = new RegExp(`\\b${name}\\(|\\.(filter|some|every|find\\w*)\\(${name}\\)`, "g");
  return (
    codeOf(fn)
      .replace(calls, "")
      .split(new RegExp(`\\b${name}\\b`)).length === 2
  );
}

/** Whether `fn` stands in the code of `maker`. */
export function isWrittenIn(maker: unknown, fn: AnyFunction): boolean {
  return codeOf(maker).includes(codeOf(fn));
}

/** Whether `fn` uses a member of one of these names, or compares with one, as in `=== State.OFF`. */
export function usesMember(fn: AnyFunction, names: string[], mustCompare: boolean): boolean {
  const uses = codeOf(fn).matchAll(/((?:[!=]=|\bcase)\s*[\w$.]+)?\.([\w$]+)(?=(\s*[!=]=)?)/g);
  return [...uses].some(
    ([, left, name, right]) => names.includes(name) && (!mustCompare || left || right),
  );
}

/** Whether it is just `(v) => (v.a ??= …)`, which gives the member even when it assigns nothing. */
export function onlyDefaultsMember(fn: unknown): boolean {
  return /^\(?(\w+)[^=]*=>\s*\(?\s*\1(\.\w+)+\s*(\?\?|\|\|)=[^;]*$/.test(codeOf(fn));
}

/** Whether one argument is enough: it declares no more, or it looks whether it got a second. */
export function takesOneArgument(fn: AnyFunction): boolean {
  if (fn.length <= 1) return true;
  const code = compactCodeOf(fn).replaceAll("void0", "undefined");
  const second = parametersOf(code)[1]?.replaceAll("$", "\\$");
  const test = `arguments\\.length|\\b${second}[=!]==?(undefined|null)|undefined[=!]==?${second}\\b`;
  return new RegExp(test).test(code);
}

/** The code of the methods and accessors of a class, static ones included. */
function membersOf(type: AnyFunction): string[] {
  return [type, type.prototype ?? {}]
    .flatMap((holder) => Object.values(Object.getOwnPropertyDescriptors(holder)))
    .flatMap(({ value, get, set }) => [value, get, set])
    .filter((member) => typeof member === "function" && member !== type)
    .map(codeOf);
}

/** Each call in `code` that starts with two plain names, as `[callee, first, second]`. */
function callsIn(code: string): string[][] {
  const calls = code.matchAll(/([\w$]+)\)?\(\s*([\w$]+),\s*([\w$]+)\s*[,)]/g);
  return Array.from(calls, (call) => call.slice(1));
}

/**
 * The objects whose private fields `members` use, in code that a compiler has lowered. Each field
 * is then a WeakMap or a WeakSet outside the class. The constructor enters `this` in it, by
 * `field.add(this)` or `init(this, field)`, and the members hand it to other helpers beside the
 * object. Minifiers change all the names, and leave that pattern.
 */
function ownersInLowered(name: string, code: string, members: string[]): string[] {
  const setUp = members.reduce((rest, member) => rest.replace(member, ""), code);
  // A constructor that is a plain function may have another name for `this`, which it returns.
  const selves = ["this", /^function[^]*?([\w$]+);?\s*\}$/.exec(setUp)?.[1]];
  const locals = [name, ...parametersOf(setUp.replace(/^class[^]*?\bconstructor\b/, ""))];
  const helpers = new Map<string, string>();
  for (const [, field] of setUp.matchAll(/([\w$]+)\.(?:add|set)\(this[,)]/g))
    helpers.set(field, "");
  for (const [helper, self, field] of callsIn(setUp)) {
    if (selves.includes(self) && helper !== "call" && isNaN(+field[0])) helpers.set(field, helper);
  }
  return members.flatMap((member) => {
    const isField = (field: string, helper: string): boolean =>
      (helpers.get(field) ?? helper) !== helper &&
      ![...locals, ...parametersOf(member)].includes(field);
    return callsIn(member).flatMap(([helper, first, second]) =>
      isField(second, helper) ? first : isField(first, helper) ? second : [],
    );
  });
}

export const enum Privacy {
  None = 0,
  /** Its code has the shape of lowered private fields, which ordinary helpers can have too. */
  Suspected = 1,
  /** It has state that only the object itself gives access to. */
  Own = 2,
  /** It reads that of other instances, as in `other.#cents`. */
  Peers = 4,
}

/** What the class itself keeps private, leaving its bases aside. */
export function privacyOf(type: AnyFunction): number {
  const [code, members] = [codeOf(type), membersOf(type)];
  const name = /^class\s+([\w$]+)/.exec(code)?.[1];
  const ownersIn = (text: string, access: RegExp): string[] =>
    Array.from(text.matchAll(access), ([, owner]) => owner);
  const privacyBy = (owners: string[], own: Privacy): number =>
    owners
      // A static private field, as in `Order.#count`, is no part of any instance.
      .filter((owner) => owner !== name)
      .reduce((found, owner) => found | own | (owner === "this" ? 0 : Privacy.Peers), 0);
  const owners = [
    ...ownersIn(code, /([\w$]*)\??\.#[\w$]+(?![\w$(])/g),
    // A private method that only the constructor calls hides nothing, and no view ever meets it.
    ...ownersIn(members.join(), /([\w$]*)\??\.#[\w$]/g),
    ...ownersIn(code, /#[\w$]+\s+in\s+([\w$]+)/g),
  ];
  return (
    privacyBy(owners, Privacy.Own) |
    privacyBy(ownersInLowered(type.name, code, members), Privacy.Suspected) |
    // The helpers of compilers by their full names, and the WeakMap idiom from before them.
    (/PrivateField|__private[A-Z]|\.[gs]et\(this[,)]/.test(code) ? Privacy.Own : 0)
  );
}
