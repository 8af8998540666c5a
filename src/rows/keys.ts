// What makes a key valid, in the same words by whichever route a row comes.

import { isHandle, isObject, reject } from "../graph/values.js";
import { preview } from "../variable/format.js";

export function requireRow(row: unknown, index: number): asserts row is object {
  if (!isObject(row) || isHandle(row)) reject(`The row at index ${index}`, "an object", row);
}

export function isKey(key: unknown): boolean {
  return key !== undefined && key !== null;
}

/** `where` says which row it is, if that is not plain. */
export function missingKeyError(name: unknown, row: object, where: string = ""): TypeError {
  const what = typeof name === "function" ? "key" : `key ${preview(name)}`;
  return new TypeError(`The row${where} has no ${what}: ${preview(row)}`);
}

export function repeatedKeyError(key: unknown): Error {
  return new Error(`Two rows have the key ${preview(key)}`);
}
