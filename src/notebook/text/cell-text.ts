// Values as short text, for the cells of a table and the labels of a control.

import { isList, isPlainObject } from "../../graph/values.js";
import { preview } from "../../variable/format.js";
import { dayOf, isMidnight } from "./days.js";

const MAX_LENGTH = 200;

/** Sums and differences are noisy well before the sixteenth digit, where one rounding would be. */
const TRUSTED_DIGITS = 12;

export function withoutNoise(number: number): number {
  if (!Number.isFinite(number) || Number.isInteger(number)) return number;
  // A large amount keeps its cents.
  const wholeDigits = Math.floor(Math.log10(Math.abs(number))) + 1;
  return Number(number.toPrecision(Math.max(TRUSTED_DIGITS, wholeDigits + 2)));
}

/** `value` with the numbers that a preview of it shows made tidy. It runs no getter. */
function tidy(value: unknown, depth: number): unknown {
  if (typeof value === "number") return withoutNoise(value);
  if (depth === 0) return value;
  // One more than a preview shows, so that it still ends in an ellipsis.
  const shown = 11;
  if (isList(value)) {
    return Array.from({ length: Math.min(value.length, shown) }, (_, at) =>
      tidy(value[at], depth - 1),
    );
  }
  if (!isPlainObject(value)) return value;
  const copy = {};
  for (const key of Object.keys(value).slice(0, shown)) {
    const property = Object.getOwnPropertyDescriptor(value, key)!;
    if ("value" in property) property.value = tidy(property.value, depth - 1);
    Object.defineProperty(copy, key, property);
  }
  return copy;
}

/** Strings go whole and without quotes, and a Date at midnight without its time. */
export function valueText(value: unknown): string {
  if (value instanceof Date && isMidnight(value)) return dayOf(value);
  return typeof value === "string" ? value : preview(tidy(value, 2));
}

/** `valueText`, cut to one short line. */
export function cellText(value: unknown): string {
  const text = valueText(value);
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text;
}

export function errorText(error: unknown): string {
  return error instanceof Error ? String(error) : `Thrown: ${preview(error)}`;
}
