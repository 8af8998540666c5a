// Keeping a value as it is now, through a rollback that may change objects and handles inside it.

import { Flag } from "../graph/flags.js";
import { nameOf } from "../graph/names.js";
import { Failure } from "../graph/nodes.js";
import {
  type Handle,
  isHandle,
  isList,
  isObject,
  isObjectOrFunction,
  isTypedArray,
  typeName,
} from "../graph/values.js";
import { isSame } from "../graph/write.js";
import {
  entries,
  fields,
  hasHiddenState,
  isCollection,
  isDate,
  isEnterable,
  isMap,
  isReactive,
  kindOf,
  listSlots,
  toRaw,
  trackContents,
} from "../objects/index.js";
import { Access, nodeOf, readValue, rootAccess } from "../variable/node-info.js";
import { runGuarded } from "../variable/result.js";
import { computed, signal } from "../api/handles.js";

/** For each object and handle: what it holds directly. */
type Contents = Map<object, unknown[]>;

/** The value or `Failure` of a handle. Of an object: its time, elements, or keys and values in turn. */
function contentsOf(raw: object): unknown[] {
  if (isHandle(raw)) {
    runGuarded(() => readValue(nodeOf(raw)));
    return [nodeOf(raw).value];
  }
  if (isDate(raw)) return [raw.getTime()];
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
  if (isDate(raw)) blank = new Date(contents[0] as number);
  else if (Array.isArray(raw)) blank = [];
  else if (isCollection(raw)) blank = isMap(raw) ? new Map() : new Set();
  return Object.setPrototypeOf(blank, Object.getPrototypeOf(raw) as object | null) as object;
}

function fill(copy: object, raw: object, contents: unknown[]): void {
  if (isDate(raw)) return;
  if (isList(raw)) return void Object.assign(copy, contents);
  for (let at = 0; at < contents.length; at += 2) {
    const key = contents[at] as PropertyKey;
    const value = contents[at + 1];
    const property = isCollection(raw) ? undefined : Object.getOwnPropertyDescriptor(raw, key);
    if (property === undefined) (isCollection(raw) ? entries : fields).put(copy, key, value);
    else Object.defineProperty(copy, key, "value" in property ? { ...property, value } : property);
  }
}

/** A handle that is tied to nothing, and gives `outcome`. */
function handleLike(original: Handle, outcome: unknown): object {
  const node = nodeOf(original);
  const options = { name: nameOf(node) };
  const give = (): unknown => {
    if (outcome instanceof Failure) throw outcome.error;
    return outcome;
  };
  const isWritable = rootAccess(node) === Access.Writable && !(outcome instanceof Failure);
  return isWritable ? signal(outcome, options) : computed(give, options);
}

/** A handle that is being computed, such as the table itself, has no value to note. */
function canNote(value: unknown): value is object {
  if (isHandle(value)) return (nodeOf(value).flags & Flag.Running) === 0;
  return isObject(value) && !(value instanceof Failure) && isEnterable(value);
}

function noteAll(value: unknown, written: unknown): Contents {
  const noted: Contents = new Map();
  const reached = new Set([value]);
  for (const item of reached) {
    const raw = toRaw(item);
    if (isReactive(item)) trackContents(raw);
    if (isObject(raw) && raw === written) requireCopyable(raw);
    if (!canNote(raw) || noted.has(raw)) continue;
    noted.set(raw, contentsOf(raw));
    for (const child of noted.get(raw)!) if (isObjectOrFunction(child)) reached.add(child);
  }
  return noted;
}

/** Those of `noted` that have changed since, and those that lead to them. */
function findChanged(noted: Contents): Set<object> {
  const changed = new Set<object>();
  const holders = new Map<unknown, object[]>([...noted.keys()].map((raw) => [raw, []]));
  noted.forEach((then, raw) => {
    const now = contentsOf(raw);
    if (now.length !== then.length || now.some((it, at) => !isSame(it, then[at]))) changed.add(raw);
    then.forEach((child) => holders.get(toRaw(child))?.push(raw));
  });
  for (const raw of changed) holders.get(raw)!.forEach((holder) => changed.add(holder));
  return changed;
}

/**
 * Notes all that `value` holds, tracked. The function returned gives the value as it was then: the
 * objects and handles that have changed since are copies, as are those that lead to them. The rest
 * keep their identity. `written` is known to change, though perhaps where no comparison can see it.
 */
export function keep(value: unknown, written: unknown): () => unknown {
  const noted = noteAll(value, written);
  return () => {
    const copies = new Map<unknown, object>();
    const asItWas = (item: unknown): unknown => copies.get(toRaw(item)) ?? item;
    const changed = [...findChanged(noted)];
    const objects = changed.filter((raw) => !isHandle(raw));
    for (const raw of objects) copies.set(raw, blankLike(raw, noted.get(raw)!));
    for (const handle of changed.filter(isHandle)) {
      copies.set(handle, handleLike(handle, asItWas(noted.get(handle)![0])));
    }
    // Filling them last keeps cycles intact.
    for (const raw of objects) fill(copies.get(raw)!, raw, noted.get(raw)!.map(asItWas));
    return asItWas(value);
  };
}
