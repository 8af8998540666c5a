// Putting a loaded value into a signal or a reactive object that exists already.
//
// A registered object is changed in place, and so are the signals in its fields and the objects on
// the way to them, since the program holds those. Any other object in it is replaced, never edited:
// it may be a constant, or belong to something else too.

import { type Handle, isHandle, isList, isObject, typeName } from "../graph/values.js";
import { prepare, replaceSlots } from "../objects/edits.js";
import { Kind, kindOf } from "../objects/kinds.js";
import { writeProperty } from "../objects/properties.js";
import { ABSENT, entries, fields, isCollection, listSlots } from "../objects/slots.js";
import { trackerOf } from "../objects/tracker.js";
import { reactive, viewOf } from "../objects/view.js";
import type { Classes } from "./classes.js";
import { decode, hasReferences } from "./decode.js";
import { type Entry, isSameEntry } from "./document.js";
import { encode } from "./encode.js";
import { messageOf, valueError } from "./errors.js";
import { stepTo } from "./pointer.js";
import { endOfChain, isStoredSignal } from "./signals.js";

/** Whether two values would be saved alike. Then the old one stays, and its readers sleep on. */
function isAlike(one: unknown, other: unknown, classes: Classes): boolean {
  if (!isObject(one) || !isObject(other)) return Object.is(one, other);
  try {
    return isSameEntry(encode("", one, classes), encode("", other, classes));
  } catch {
    return false;
  }
}

export function restoreSignal(target: Handle, value: unknown, classes: Classes): void {
  const { signal, held } = endOfChain(target);
  if (!isAlike(held, value, classes)) signal.value = value;
}

/** Makes its writes one by one: the caller takes them back if it throws. */
export function restoreObject(key: string, root: object, entry: Entry, classes: Classes): void {
  const top = { key, pointer: stepTo(key) };
  const kept = findKept(root, top.pointer, classes);
  const loadedInto = new Map<object, object>();
  const loaded = decode(key, entry, classes, (pointer, made) => {
    const present = kept.get(pointer);
    if (present === undefined || !canTake(present, made)) return made;
    loadedInto.set(present, made);
    return present;
  });
  if (loaded !== root) {
    const problem = `a saved ${typeName(loaded)} cannot be loaded into this ${typeName(root)}`;
    throw valueError("invalid", top, problem);
  }
  // Where references tie the loaded objects together, none can be swapped for a look-alike.
  const isTied = hasReferences(entry);
  const stays = (present: unknown, value: unknown): boolean =>
    Object.is(present, value) || (!isTied && isAlike(present, value, classes));
  try {
    loadedInto.forEach((made, present) => copyInto(present, made, stays));
  } catch (error) {
    throw valueError("invalid", top, messageOf(error), error);
  }
}

function isRecord(value: unknown): value is object {
  return isObject(value) && !isHandle(value) && kindOf(value) === Kind.Record;
}

function isAccessor(raw: object, key: string): boolean {
  const descriptor = Object.getOwnPropertyDescriptor(raw, key);
  return descriptor !== undefined && !("value" in descriptor);
}

/** By pointer: the root, and the signals and owners of getters in it, with the records around them. */
function findKept(root: object, top: string, classes: Classes): Map<string, object> {
  const kept = new Map([[top, root]]);
  const seen = new Set<object>();
  const visit = (value: unknown, pointer: string): boolean => {
    if (!(isStoredSignal(value) || isRecord(value)) || seen.has(value)) return false;
    seen.add(value);
    let isKept = isHandle(value);
    for (const key of isKept || classes.of(value)?.codec ? [] : Object.keys(value)) {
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
  const prototype: unknown = Object.getPrototypeOf(made);
  if (prototype === Object.prototype) return isRecord(present);
  return prototype === Object.getPrototypeOf(present);
}

type Stays = (present: unknown, loaded: unknown) => boolean;

function copyInto(present: object, made: object, stays: Stays): void {
  if (isHandle(present)) {
    copyIntoSignal(present, made, stays);
  } else if (present instanceof Date) {
    reactive(present).setTime((made as Date).getTime());
  } else if (isCollection(present)) {
    const list = prepare(listSlots(made, entries));
    if (!stays(present, made)) replaceSlots(trackerOf(present), entries, list);
  } else {
    copyFields(present, made, stays);
  }
}

/** `loaded` is a signal, or a plain value if the text was written by hand. */
function copyIntoSignal(target: Handle, loaded: unknown, stays: Stays): void {
  const { signal, held } = endOfChain(target);
  const value = isHandle(loaded) ? endOfChain(loaded).held : loaded;
  if (!stays(held, value)) signal.value = value;
}

function copyFields(present: object, made: object, stays: Stays): void {
  const tracker = trackerOf(present);
  const write = (key: string, value: unknown): void => writeProperty(tracker, key, value, viewOf);
  const keys = Object.keys(made);
  if (isList(present) && present.length !== (made as unknown[]).length) {
    write("length", (made as unknown[]).length);
  }
  for (const key of Object.keys(present)) {
    if (!Object.hasOwn(made, key) && !isAccessor(present, key)) write(key, ABSENT);
  }
  for (const key of keys) {
    const [before, after] = [fields.get(present, key), fields.get(made, key)];
    if (isAccessor(present, key)) {
      if (Object.getOwnPropertyDescriptor(present, key)!.set !== undefined) write(key, after);
    } else if (isStoredSignal(before) && !isHandle(after)) {
      copyIntoSignal(before, after, stays);
    } else if (!stays(before, after)) {
      write(key, after);
    }
  }
  if (!isList(present)) putInOrder(present, keys);
}

/** An object used as a dictionary has its order as part of its value. */
function putInOrder(present: object, keys: string[]): void {
  const wanted = new Set<unknown>(keys);
  const all = [...fields.keys(present)];
  const isInOrder = all.filter((key) => wanted.has(key)).every((key, at) => key === keys[at]);
  if (isInOrder || !Object.isExtensible(present)) return;
  const order = [...keys, ...all.filter((key) => !wanted.has(key))];
  const own = order.filter((key) => Object.hasOwn(present, key as PropertyKey));
  const list = own.flatMap((key) => [key, fields.get(present, key)]);
  replaceSlots(trackerOf(present), fields, list);
}
