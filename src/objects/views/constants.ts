// Code that runs on views may compare them with outside objects, as in `this.state === State.OFF`,
// and a view is never equal to its object. So such code is lent the constants of a class as they are.

import { type AnyFunction, constructorOf, isFunction } from "../../graph/values.js";
import { seemsToWrite, usesMember } from "../calls/profile.js";
import { Kind } from "../kinds.js";
import { findProperty, forEachChild } from "../slots.js";
import { objectsIn } from "../tracking/raw.js";
import type { Tracker } from "../tracking/tracker.js";

/**
 * For an instance that is a static member of its own class: which code gets it raw. That is code which
 * names such a constant; all other has the view that its caller has. A singleton, or anything with data
 * or commands of its own, may be written by a timer, so there the code must also compare. Runs no getter.
 */
export function lendingOf({ raw, kind }: Tracker): Tracker["isLentTo"] {
  const type = constructorOf(raw) as AnyFunction;
  const constants = new Map<string, object>();
  for (const name in type) {
    const value = findProperty(type, name)?.value as object;
    if (Object.prototype.isPrototypeOf.call(type.prototype, value)) constants.set(name, value);
  }
  const members = constants.size > 0 ? new Set(constants.values()) : undefined;
  if (!members?.has(raw)) return undefined;
  let isEnum =
    members.size > 1 && kind === Kind.Record && objectsIn(raw).every((it) => members.has(it));
  forEachChild(type.prototype as object, (member) => {
    isEnum &&= member === type || !isFunction(member) || !seemsToWrite(member);
  });
  const [names, known] = [[...constants.keys()], new WeakMap<object, boolean>()];
  return (code) => known.get(code) ?? known.set(code, usesMember(code, names, !isEnum)).get(code)!;
}
