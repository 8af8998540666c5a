// Checks on arguments and options. Each error names the one at fault.

import { isHandle, isObject, reject, requireFunction } from "./values.js";

/** Timers take a signed 32-bit number, and fire at once when given more. */
const LONGEST_DELAY = 0x7fff_ffff;

export function requireOptions(what: string, options: unknown): void {
  if (!isObject(options) || isHandle(options)) reject(what, "an object", options);
}

export function requireDelay(what: string, ms: unknown): void {
  if (typeof ms !== "number") reject(what, "a number of milliseconds", ms);
  if (!(ms >= 0 && ms <= LONGEST_DELAY)) {
    throw new RangeError(`${what} must be from 0 to ${LONGEST_DELAY} milliseconds, got ${ms}`);
  }
}

export function requireFlags(flags: Record<string, unknown>): void {
  for (const [name, flag] of Object.entries(flags)) {
    if (typeof flag !== "boolean") reject(`The ${name} option`, "true or false", flag);
  }
}

/** The callbacks may be left out. */
export function requireCallbacks(callbacks: Record<string, unknown>): void {
  for (const [name, callback] of Object.entries(callbacks)) {
    if (callback !== undefined) requireFunction(`The ${name} option`, callback);
  }
}
