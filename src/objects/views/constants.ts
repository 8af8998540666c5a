// Code that runs on views may compare them with outside objects, as in `this.state === State.OFF`,
// and a view is never equal to its object. So such code is lent the constants of a class as they are.

import { type AnyFunction, constructorOf } from "../../graph/values.js";
import { mentions } from "../calls/profile.js";
import { Kind } from "../kinds.js";
import { findProperty } from "../slots.js";
import type { Tracker } from "../tracking/tracker.js";

/** The name of an enum's member, which needs none: every method is lent it. */
const OF_ENUM = "";

/** If an instance is a static member of its own class: its name there, or `OF_ENUM`. Runs no getter. */
export function constantName({ raw, kind }: Tracker): string | undefined {
  const type = constructorOf(raw) as AnyFunction;
  let [found, hasSibling]: [string | undefined, boolean] = [undefined, false];
  for (const name in type) {
    const value: unknown = findProperty(type, name)?.value;
    if (value === raw) found ??= name;
    else hasSibling ||= Object.prototype.isPrototypeOf.call(type.prototype, value as object);
  }
  return found && hasSibling && kind === Kind.Record ? OF_ENUM : found;
}

/**
 * A lone constant may be a singleton, whose timers must write through a view, and hidden state cannot
 * be compared afterwards. So those are lent only to code that names them.
 */
export function isLentTo(code: AnyFunction, name: string): boolean {
  return name === OF_ENUM || mentions(code, name);
}
