// A method gives views to a callback such as `(row) => row === chosen`, where a handle's caller has
// either the raw object or its view.

import { isFunction } from "../../graph/values.js";
import { toRaw, wrappedFunctions } from "../tracking/raw.js";
import { type Profile, Way, seeksArgument } from "./profile.js";

/** The stand-ins for such callbacks. A method that stores one stores the callback itself. */
export const seekers = new WeakSet<object>();

/** The arguments of a handle's call, with such a callback made to find either form. */
export function argumentsFor({ way }: Profile, args: unknown[]): unknown[] {
  const test = args[0];
  if (way !== Way.Views || !isFunction(test) || !seeksArgument(test)) return args;
  const seeker = (item: unknown): unknown => {
    const answer = test(toRaw(item));
    // A new object shows what it answers for one that it does not seek.
    return toRaw(item) !== item && answer === test({}) ? test(item) : answer;
  };
  seekers.add(seeker);
  wrappedFunctions.set(seeker, test);
  return [seeker, ...args.slice(1)];
}
