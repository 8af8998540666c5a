// Putting a loaded value into a signal or a reactive object that exists already.
//
// A registered object is changed in place, and so are the signals in its fields and the objects on
// the way to them, since the program holds those. Any other object in it is replaced, never edited:
// it may be a constant, or belong to something else too.

import { type Handle, isHandle, isList, isObject, typeName } from "../../graph/values.js";
import {
  Kind,
  changeRaw,
  fields,
  findProperty,
  isCollection,
  kindOf,
  reactive,
  toRaw,
} from "../../objects/index.js";
import { nodeOf } from "../../variable/node-info.js";
import { runGuarded } from "../../variable/result.js";
import { overwrite } from "../../variable/storage.js";
import { decode, hasReferences } from "../decode.js";
import type { Dialect } from "../dialect.js";
import { type Entry, isSameEntry } from "../format/document.js";
import { encode } from "../encode.js";
import { messageOf, valueError } from "../errors.js";
import { stepTo } from "../format/pointer.js";
import { localPrototypeOf } from "../values/realms.js";
import { chainFrom, isStoredSignal } from "../values/signals.js";

/** Whether two values would be saved alike. Then the old one stays, and its readers sleep on. */
function isAlike(one: unknown, other: unknown, dialect: Dialect): boolean {
  if (Object.is(one, other)) return true;
  if (!isObject(one) || !isObject(other)) return false;
  try {
    return isSameEntry(encode("", one, dialect), encode("", other, dialect));
  } catch {
    return false;
  }
}

/** Whether the present value can stay in place of the loaded one. */
type Stays = (present: unknown, loaded: unknown) => boolean;

export function restoreSignal(target: Handle, value: unknown, dialect: Dialect): void {
  copyIntoSignal(target, value, (present, loaded) => isAlike(present, loaded, dialect));
}

/** Makes its writes one by one: the caller takes them back if it throws. */
export function restoreObject(key: string, root: object, entry: Entry, dialect: Dialect): void {
  const top = { key, pointer: stepTo(key) };
  const kept = findKept(root, top.pointer, dialect);

  /** For each object that is kept: a new one, with what is saved for it. */
  function decodeParts(): Map<object, object> {
    const parts = new Map<object, object>();
    const loaded = decode(key, entry, dialect, (pointer, made) => {
      const present = kept.get(pointer);
      if (present === undefined || !canTake(present, made)) return made;
      parts.set(present, made);
      return present;
    });
    if (loaded === root) return parts;
    const problem = `a saved ${typeName(loaded)} cannot be loaded into this ${typeName(root)}`;
    throw valueError("invalid", top, problem);
  }

  const looksAlike: Stays = (present, loaded) => isAlike(present, loaded, dialect);
  // Where references tie the loaded objects together, none can be swapped for a look-alike.
  const stays = hasReferences(entry) ? Object.is : looksAlike;
  const parts = decodeParts();
  try {
    parts.forEach((made, present) => dropUnsaved(present, made));
    parts.forEach((made, present) => copyInto(present, made, stays));
    const setterRan = [...parts].map(([present, made]) => callSetters(present, made, stays));
    // A setter may have written saved fields too, or edited the loaded objects. What is saved wins.
    if (setterRan.includes(true)) {
      decodeParts().forEach((made, present) => copyInto(present, made, looksAlike));
    }
  } catch (error) {
    throw valueError("invalid", top, messageOf(error), error);
  }
}

function isRecord(value: unknown): value is object {
  return isObject(value) && !isHandle(value) && kindOf(value) === Kind.Record;
}

function isAccessor(raw: object, key: string): boolean {
  const descriptor = findProperty(raw, key);
  return descriptor !== undefined && !("value" in descriptor);
}

/** By pointer: the root, and the signals and owners of getters in it, with the records around them. */
function findKept(root: object, top: string, dialect: Dialect): Map<string, object> {
  const kept = new Map([[top, root]]);
  const seen = new Set<object>();
  const visit = (value: unknown, pointer: string): boolean => {
    if (!(isStoredSignal(value) || isRecord(value)) || seen.has(value)) return false;
    seen.add(value);
    let isKept = isHandle(value);
    for (const key of isKept || dialect.classes.of(value)?.codec ? [] : Object.keys(value)) {
      if (isAccessor(value, key) || visit(fields.get(value, key), pointer + stepTo(key))) {
        isKept = true;
      }
    }
    if (isKept) kept.set(pointer, value);
    return isKept;
  };
  visit(root, top);
  return kept;
}

function canTake(present: object, made: object): boolean {
  if (isHandle(present) || isHandle(made)) return isHandle(present) && isHandle(made);
  const prototype: unknown = localPrototypeOf(made);
  if (prototype === Object.prototype) return isRecord(present);
  return prototype === localPrototypeOf(present);
}

function hasFields(present: object): boolean {
  return !(isHandle(present) || kindOf(present) === Kind.Date || isCollection(present));
}

function viewOf(present: object): Record<string, unknown> {
  return reactive(present as Record<string, unknown>);
}

function writeField(present: object, key: string, value: unknown): void {
  viewOf(present)[key] = value;
}

function dropUnsaved(present: object, made: object): void {
  if (!hasFields(present)) return;
  const { length } = made as unknown[];
  if (isList(present) && present.length !== length) writeField(present, "length", length);
  for (const key of Object.keys(present)) {
    if (!Object.hasOwn(made, key) && !isAccessor(present, key)) delete viewOf(present)[key];
  }
}

/** Calls each setter whose getter does not give the saved value yet. True if there was one. */
function callSetters(present: object, made: object, stays: Stays): boolean {
  let hasCalled = false;
  for (const key of hasFields(present) ? Object.keys(made) : []) {
    if (findProperty(present, key)?.set === undefined) continue;
    const saved = fields.get(made, key);
    const given = runGuarded(() => toRaw(Reflect.get(present, key) as unknown));
    if (given.ok && stays(given.value, saved)) continue;
    writeField(present, key, saved);
    hasCalled = true;
  }
  return hasCalled;
}

function copyInto(present: object, made: object, stays: Stays): void {
  if (isHandle(present)) {
    copyIntoSignal(present, made, stays);
  } else if (kindOf(present) === Kind.Date) {
    reactive(present as Date).setTime((made as Date).getTime());
  } else if (isCollection(present)) {
    if (!stays(present, made))
      changeRaw(present, [], () => refill(present, made as typeof present));
  } else {
    copyFields(present, made, stays);
  }
}

function refill(present: Map<unknown, unknown> | Set<unknown>, made: typeof present): void {
  present.clear();
  made.forEach((value, key) => ("add" in present ? present.add(key) : present.set(key, value)));
}

/** `loaded` is a signal, or a plain value if the text was written by hand. */
function copyIntoSignal(target: Handle, loaded: unknown, stays: Stays): void {
  const { signals, held } = chainFrom(target);
  const value = isHandle(loaded) ? chainFrom(loaded).held : loaded;
  // A loaded value that an `equals` turned away would be saved over.
  if (!stays(held, value)) overwrite(signals.map(nodeOf), value);
}

function copyFields(present: object, made: object, stays: Stays): void {
  const keys = Object.keys(made);
  for (const key of keys) {
    if (isAccessor(present, key)) continue;
    const [before, after] = [fields.get(present, key), fields.get(made, key)];
    if (isStoredSignal(before) && !isHandle(after)) copyIntoSignal(before, after, stays);
    else if (!stays(before, after)) writeField(present, key, after);
  }
  if (!isList(present)) putInOrder(present, keys);
}

/** An object used as a dictionary has its order as part of its value. */
function putInOrder(present: object, keys: string[]): void {
  const wanted = new Set(keys);
  const all = Object.getOwnPropertyNames(present);
  const isInOrder = all.filter((key) => wanted.has(key)).every((key, at) => key === keys[at]);
  if (isInOrder || !Object.isExtensible(present)) return;
  changeRaw(present, [], () => {
    for (const key of [...keys, ...all.filter((key) => !wanted.has(key))]) {
      const property = Object.getOwnPropertyDescriptor(present, key);
      if (property && Reflect.deleteProperty(present, key))
        Object.defineProperty(present, key, property);
    }
  });
}
