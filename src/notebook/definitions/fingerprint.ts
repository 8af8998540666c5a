// A record of what a value holds now, which later changes to the value leave alone.

import { isHandle, isList, isObject } from "../../graph/values.js";
import {
  entries,
  fields,
  hasHiddenState,
  isCollection,
  isEnterable,
  kindOf,
  listSlots,
  toRaw,
} from "../../objects/index.js";
import { deepEqual } from "../../operators/equality.js";

export type Fingerprint = readonly unknown[];

/** Comes before the number of an object, so that no value can pass for one. */
const OBJECT = Symbol("object");

function contentsOf(raw: object): ArrayLike<unknown> {
  if (raw instanceof Date) return [raw.getTime()];
  if (raw instanceof RegExp || raw instanceof URL) return [String(raw)];
  return isList(raw) ? raw : listSlots(raw, isCollection(raw) ? entries : fields);
}

function canSeeInto(raw: unknown): raw is object {
  if (!isObject(raw) || isHandle(raw)) return false;
  if (raw instanceof RegExp || raw instanceof URL) return true;
  return isEnterable(raw) && !hasHiddenState(kindOf(raw));
}

/** The classes and contents of all objects in `value`. Functions and hidden state stand for themselves. */
export function fingerprintOf(value: unknown): Fingerprint {
  const marks: unknown[] = [];
  const numbers = new Map<object, number>();
  const note = (item: unknown): void => {
    const raw = toRaw(item);
    if (!canSeeInto(raw)) return void marks.push(raw);
    if (!numbers.has(raw)) numbers.set(raw, numbers.size);
    marks.push(OBJECT, numbers.get(raw));
  };
  note(value);
  for (const raw of numbers.keys()) {
    const contents = contentsOf(raw);
    marks.push(raw.constructor, contents.length);
    for (let at = 0; at < contents.length; at++) note(contents[at]);
  }
  return marks;
}

export function isSameFingerprint(a: Fingerprint, b: Fingerprint): boolean {
  // Two handles with one value are still two. An object with hidden state may have an `equals`.
  const isSame = (mark: unknown, at: number): boolean =>
    Object.is(mark, b[at]) ||
    (isObject(mark) && !isHandle(mark) && !isHandle(b[at]) && deepEqual(mark, b[at]));
  return a.length === b.length && a.every(isSame);
}
