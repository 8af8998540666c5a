import type { Classes } from "./classes.js";
import type { Digits } from "./digits.js";

/** What one store knows, beyond the format, about turning its values into text and back. */
export interface Dialect {
  readonly classes: Classes;
  readonly digits: Digits;
  /** Its storage limits UTF-8 bytes, not characters. */
  readonly countsBytes: boolean;
}
