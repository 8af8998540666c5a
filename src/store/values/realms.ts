// Each realm (an iframe, a `vm` context, a Jest test) has built-in classes of its own. A Date is
// saved alike whichever of them made it.

import { isFunction } from "../../graph/values.js";
import { classOf } from "../../objects/index.js";

const localTwins = new WeakMap<object, object>();

function globalPrototype(name: string): object | undefined {
  return (Reflect.get(globalThis, name) as { prototype?: object } | undefined)?.prototype;
}

/** The name of the built-in class, of any realm, whose prototype this is. A subclass has none. */
export function builtInName(prototype: object | null): string | undefined {
  const type: unknown = prototype?.constructor;
  if (!isFunction(type) || type.prototype !== prototype) return undefined;
  const isBuiltIn =
    classOf(prototype).isBuiltIn ||
    // Node and jsdom write this one in JavaScript, and it may be another realm's.
    (type.name === "URL" && Reflect.get(prototype!, Symbol.toStringTag) === "URL");
  return isBuiltIn ? type.name : undefined;
}

/** The prototype of `value`, with this realm's built-in in place of another's. */
export function localPrototypeOf(value: object): object | null {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null || prototype === Object.prototype) return prototype;
  let twin = localTwins.get(prototype);
  if (twin === undefined) {
    const name = prototype instanceof Object ? undefined : builtInName(prototype);
    twin = (name === undefined ? undefined : globalPrototype(name)) ?? prototype;
    localTwins.set(prototype, twin);
  }
  return twin;
}
