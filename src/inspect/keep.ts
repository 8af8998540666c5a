// Keeping a value as it is now, through a rollback that may change objects inside it.

import { isList, isObject, isTypedArray, typeName } from "../graph/values.js";
import { isSame } from "../graph/write.js";
import { hasHiddenState, kindOf } from "../objects/kinds.js";
import { isEnterable, walk } from "../objects/raw.js";
import { entries, fields, isCollection, listSlots } from "../objects/slots.js";

/** What an object holds directly: its elements, its time, or its keys and values in turn. */
function contentsOf(raw: object): unknown[] {
  if (raw instanceof Date) return [raw.getTime()];
  if (isList(raw)) return Array.from(raw);
  return listSlots(raw, isCollection(raw) ? entries : fields);
}

function requireCopyable(raw: object): void {
  if (!hasHiddenState(kindOf(raw))) return;
  throw new TypeError(
    `sweep cannot copy the ${typeName(raw)} in its output, which has hidden state; ` +
      "make the output a value derived from it",
  );
}

/** An object of the class of `raw`, ready to be filled. */
function blankLike(raw: object, contents: unknown[]): object {
  requireCopyable(raw);
  if (isTypedArray(raw)) return new (raw.constructor as new (n: number) => object)(contents.length);
  let blank: object = {};
  if (raw instanceof Date) blank = new Date(contents[0] as number);
  else if (Array.isArray(raw)) blank = [];
  else if (isCollection(raw)) blank = raw instanceof Map ? new Map() : new Set();
  return Object.setPrototypeOf(blank, Object.getPrototypeOf(raw) as object | null) as object;
}

function fill(copy: object, raw: object, contents: unknown[]): void {
  if (raw instanceof Date) return;
  if (isList(raw)) return void Object.assign(copy, contents);
  for (let at = 0; at < contents.length; at += 2) {
    const key = contents[at] as PropertyKey;
    const value = contents[at + 1];
    const property = isCollection(raw) ? undefined : Object.getOwnPropertyDescriptor(raw, key);
    if (property === undefined) (isCollection(raw) ? entries : fields).put(copy, key, value);
    else Object.defineProperty(copy, key, "value" in property ? { ...property, value } : property);
  }
}

/**
 * Notes all that `value` holds. The function returned gives the value as it was then: the objects
 * that have changed since are copies, as are those that lead to them. The rest keep their identity.
 * `written` is known to change, though perhaps where no comparison can see it.
 */
export function keep(value: unknown, written: unknown): () => unknown {
  if (!isObject(value)) return () => value;
  const noted = new Map<object, unknown[]>();
  walk(value, (raw) => {
    if (raw === written) requireCopyable(raw);
    if (isEnterable(raw)) noted.set(raw, contentsOf(raw));
    return noted.has(raw);
  });
  return () => {
    const copies = new Map<unknown, object>();
    noted.forEach((then, raw) => {
      const now = contentsOf(raw);
      const isIntact = now.length === then.length && now.every((it, at) => isSame(it, then[at]));
      if (!isIntact) copies.set(raw, blankLike(raw, then));
    });
    if (copies.size === 0) return value;

    const holders = new Map<unknown, object[]>([...noted.keys()].map((raw) => [raw, []]));
    noted.forEach((then, raw) => then.forEach((child) => holders.get(child)?.push(raw)));
    for (const raw of copies.keys()) {
      for (const holder of holders.get(raw)!) {
        if (!copies.has(holder)) copies.set(holder, blankLike(holder, noted.get(holder)!));
      }
    }
    // Filling them last keeps cycles intact.
    copies.forEach((copy, raw) => {
      const contents = noted.get(raw as object)!.map((child) => copies.get(child) ?? child);
      fill(copy, raw as object, contents);
    });
    return copies.get(value);
  };
}
