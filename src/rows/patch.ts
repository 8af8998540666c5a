// Making rows equal to given ones, by writing only what differs.

import { isHandle, isObject, isPlainObject } from "../graph/values.js";
import { isSame } from "../graph/write.js";
import {
  ABSENT,
  Place,
  entries,
  existingTracker,
  isMap,
  replaceRange,
  toRaw,
  trackerOf,
  walk,
  writeEntry,
  writeProperty,
} from "../objects/index.js";
import { copyOf, isAlike, isOpen } from "./copies.js";

type Fields = Record<string, unknown>;

/** A nested instance, such as a Decimal or a Date, is a value, which others may share. */
function areSameContainer(a: object, b: object): boolean {
  if (Array.isArray(a)) return Array.isArray(b);
  return isMap(a) ? isMap(b) && isOpen(a) : isPlainObject(a) && isPlainObject(b);
}

/** Whether several objects are known to hold it. To edit it would change the others too. */
function isShared(raw: object): boolean {
  const place = existingTracker(raw)?.place;
  let holders = 0;
  if (place !== undefined) Place.climb([place], (it) => it === place || (holders++, false));
  return holders > 1;
}

/** One merge. The caller holds a batch. */
export class Patcher {
  /** For each given object: what stands for it in the list. */
  private readonly copies: Map<unknown, object> = new Map();
  /** For each object that is kept: the given one that it is made equal to. There is only one. */
  private readonly models: Map<object, object> = new Map();
  private readonly open: object[] = [];
  /** All that was given, at any depth. It may include objects of the list, and is never written. */
  private readonly given: Set<object> = new Set();

  constructor(rows: readonly object[]) {
    walk(rows, (raw) => !!this.given.add(raw));
  }

  /** Whether the object `row` can stay for `model`. Call it for every row before `finish`. */
  keeps(row: object, model: object): boolean {
    const isKept =
      row === model ||
      (isOpen(row) && isOpen(model) && this.claim(row, model)) ||
      isAlike(row, model);
    if (isKept) this.copies.set(model, row);
    return isKept;
  }

  copy(model: unknown): unknown {
    return copyOf(model, this.copies);
  }

  /** Makes the writes. */
  finish(): void {
    for (let target = this.open.pop(); target !== undefined; target = this.open.pop()) {
      const model = this.models.get(target)!;
      if (Array.isArray(target)) this.patchList(target, model as unknown[]);
      else if (isMap(target)) this.patchMap(target, model as Map<unknown, unknown>);
      else this.patchFields(target as Fields, model as Fields);
    }
  }

  private claim(target: object, model: object): boolean {
    if (this.models.has(target)) return this.models.get(target) === model;
    if (!Object.isExtensible(target) || this.given.has(target)) return false;
    this.models.set(target, model);
    this.open.push(target);
    return true;
  }

  /** What a slot that holds `present` is to hold. */
  private settle(present: unknown, given: unknown): unknown {
    const model = toRaw(given);
    if (!isObject(model) || present === model) return model;
    if (isObject(present) && !isHandle(model)) {
      if (this.copies.get(model) === present) return present;
      const mayPatch = areSameContainer(present, model) && !isShared(present);
      if ((mayPatch && this.claim(present, model)) || isAlike(present, model)) return present;
    }
    return this.copy(model);
  }

  private patchFields(target: Fields, model: Fields): void {
    for (const key of Object.keys(target)) {
      if (!Object.hasOwn(model, key)) writeProperty(trackerOf(target), key, ABSENT);
    }
    for (const key of Object.keys(model)) this.patchField(target, key, model[key]);
  }

  private patchField(target: object, key: string, model: unknown): void {
    const slot = Object.hasOwn(target, key) ? (target as Fields)[key] : ABSENT;
    // A write to a slot that holds a signal goes to the signal.
    const present = isHandle(slot) ? slot.value : slot;
    const value = this.settle(present, isHandle(slot) && isHandle(model) ? model.value : model);
    if (!isSame(present, value)) writeProperty(trackerOf(target), key, value);
  }

  /** One splice mends the length, before as many equal elements as the two end with. */
  private patchList(target: unknown[], model: unknown[]): void {
    const growth = model.length - target.length;
    if (growth !== 0) {
      let start = Math.min(target.length, model.length);
      const [ours, theirs] = [Math.max(0, -growth), Math.max(0, growth)];
      while (start > 0 && isAlike(target[start - 1 + ours], model[start - 1 + theirs])) start--;
      const added = model.slice(start, start + theirs).map((element) => this.copy(element));
      replaceRange(trackerOf(target), start, target.slice(start, start + ours), added);
    }
    for (let at = 0; at < model.length; at++) {
      if (!isSame(target[at], model[at])) this.patchField(target, String(at), model[at]);
    }
  }

  private patchMap(target: Map<unknown, unknown>, model: Map<unknown, unknown>): void {
    for (const key of [...target.keys()]) {
      if (!model.has(key)) writeEntry(trackerOf(target), key, ABSENT);
    }
    for (const [key, given] of model) {
      const present = entries.get(target, key);
      const value = this.settle(present, given);
      if (!isSame(present, value)) writeEntry(trackerOf(target), key, value);
    }
  }
}
