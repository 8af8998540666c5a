import { effect, isVariable } from "../../src/index.js";

/** Follows a handle or a getter with an effect. Gives the array of every value that it has seen. */
export function record(source) {
  const seen = [];
  effect(() => void seen.push(isVariable(source) ? source.value : source()));
  return seen;
}

/** What `fn` throws. */
export function errorOf(fn) {
  try {
    fn();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown");
}
