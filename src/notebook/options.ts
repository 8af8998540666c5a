// What the functions of this entry do alike with their options.

import { isHandle, isObject, reject } from "../graph/values.js";

/**
 * A remark on each option that is not among `known`. Cells are not type-checked, so a slip is easily
 * made; it is pointed out, and stops nothing.
 */
export function remarksOn(owner: string, options: unknown, known: readonly string[]): string[] {
  if (!isObject(options) || isHandle(options)) reject(`${owner}'s options`, "an object", options);
  return Object.keys(options)
    .filter((name) => !known.includes(name))
    .map((name) => `Unknown option "${name}": ${owner} takes ${known.join(", ")}`);
}
