// The `format` option of controls and tables.

import { isFunction, isHandle, isObject, isPlainObject, reject } from "../../graph/values.js";
import { plain } from "../../operators/equality.js";
import { cellText } from "./cell-text.js";

/** How a value is written: by a function, or by the options of `Intl.NumberFormat`. */
export type Format<T> = ((value: NonNullable<T>) => string | number) | Intl.NumberFormatOptions;

export type Formatter = (value: unknown) => string;

/** A number, a bigint, or an object such as a Decimal. */
export function isQuantity(value: unknown): boolean {
  if (isObject(value)) return "toFixed" in value && isFunction(value.toFixed);
  return typeof value === "number" || typeof value === "bigint";
}

/** `null` and `undefined` reach no function, and what is no number reaches no `Intl.NumberFormat`. */
export function formatterOf(what: string, format: unknown): Formatter {
  if (isFunction(format)) {
    return (value) =>
      cellText(value === null || value === undefined ? value : plain(format(value)));
  }
  if (!isPlainObject(format) || isHandle(format)) {
    reject(what, "a function or the options of Intl.NumberFormat", format);
  }
  const numbers = new Intl.NumberFormat(undefined, format);
  // As text, a Decimal keeps all its digits.
  return (value) =>
    isQuantity(value) ? numbers.format(String(value) as `${number}`) : cellText(value);
}
