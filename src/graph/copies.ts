// Two copies of the package have two graphs, and neither hears of the other's values.

import { graph } from "./state.js";

/** The state of each copy that has been loaded. */
export const copies = ((globalThis as Record<symbol, unknown>)[Symbol.for("signified-ts")] ??=
  []) as { consumer: unknown }[];
copies.push(graph);

let hasWarned = false;

export function warnOfOtherCopy(): void {
  if (hasWarned) return;
  hasWarned = true;
  console.warn(
    "Two copies of signified-ts are loaded, and one has met a value of the other, which it cannot " +
      "follow. Keep one: try `npm dedupe`, or an alias in your bundler",
  );
}

/** For a read that this copy does not track. */
export function warnIfOtherCopyReads(): void {
  if (copies.some((copy) => copy.consumer !== undefined)) warnOfOtherCopy();
}
