import { isFunction } from "../../graph/values.js";
import { toRaw } from "../tracking/raw.js";
import { type Profile, Way, seeksArgument } from "./profile.js";

/**
 * The arguments of a handle's call. A method gives views to a callback such as `(row) => row === chosen`,
 * where the caller has either the raw object or its view, so that is made to find both.
 */
export function argumentsFor(profile: Profile, args: unknown[]): unknown[] {
  const test = args[0];
  if (profile.way !== Way.Views || !isFunction(test)) return args;
  if (!seeksArgument(test) || !profile.onlyCallsArgument) return args;
  const seeker = (item: unknown): unknown => {
    const answer = test(toRaw(item));
    // A new object shows what it answers for one that it does not seek.
    return toRaw(item) !== item && answer === test({}) ? test(item) : answer;
  };
  return [seeker, ...args.slice(1)];
}
