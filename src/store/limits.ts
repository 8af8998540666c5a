// Saving and loading share these limits, so whatever was saved can be loaded. They may only rise.

import { StoreError } from "./errors.js";

const MAX_MEBIBYTES = 128;

/** In bytes for a file, and in characters for a text. */
const MAX_SIZE = MAX_MEBIBYTES * 1024 * 1024;

/** How many JSON arrays and objects may lie inside one another in the value of one key. */
export const MAX_DEPTH = 1000;

export const TOO_DEEP = "the nesting is deeper than the limit of 1,000 levels";

export function checkSize(size: number): void {
  if (size > MAX_SIZE) {
    throw new StoreError("too-large", `the size is over the limit of ${MAX_MEBIBYTES} MiB`);
  }
}
