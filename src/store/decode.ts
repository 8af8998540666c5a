// From an entry to its value. A value is built exactly as its notes say, or not at all.

import { isObject, typeName } from "../graph/values.js";
import { fields, isIndex } from "../objects/index.js";
import { signal } from "../api/handles.js";
import { type Classes, isMadeOfFields, needsCodec } from "./classes.js";
import type { Dialect } from "./dialect.js";
import type { Entry } from "./format/document.js";
import { messageOf, shorten, valueError } from "./errors.js";
import { LongNumber, type Json, describeJson } from "./format/json.js";
import { decodeLeaf, leafNamed } from "./values/leaves.js";
import { Note } from "./format/notes.js";
import { type Place, childOf, corrupt, topOf, wordsAt } from "./format/places.js";
import { isPointer, stepsOf } from "./format/pointer.js";
import { localPrototypeOf } from "./values/realms.js";

/** Given each new object, which may still be empty. Gives the object that others are to hold. */
export type StandIn = (pointer: string, made: object) => object;

export function decode(key: string, entry: Entry, dialect: Dialect, standIn?: StandIn): unknown {
  const top = topOf(key, entry);
  const decoder = new Decoder(top, hasReferences(entry), dialect.classes, standIn);
  const open = [decoder.at(top)];
  let value: unknown;
  while (open.length > 0) {
    const step = open.at(-1)!.next(value);
    if (step.done) open.pop();
    else open.push(step.value);
    value = step.value;
  }
  dialect.digits.remember(key, decoder.longIntegers);
  return value;
}

/**
 * Makes one value. It yields the task for each value that it needs, and is given the result. That
 * takes the place of recursion: whether a file opens must not depend on the room left on the stack.
 */
type Task<Result = unknown> = Generator<Task, Result, unknown>;

export function hasReferences({ notes }: Entry): boolean {
  return [...notes.values()].some((note) => note.endsWith(Note.Ref));
}

type Words = readonly string[];

/** Takes a new object before it is filled, so that its contents can refer to it. */
type Announce = (made: object) => object;

/** Marks an instance that its codec has yet to make. */
const UNFINISHED = {};

const LONG_HINT = 'put it in quotes, or give it the type note "bigint"';

function misfit(place: Place, note: string, form: string): Error {
  return corrupt(
    place,
    `${describeJson(place.json)} does not fit its type note "${note}", which needs ${form}; ` +
      `correct the value or remove the note`,
  );
}

class Decoder {
  /** The digits that each was read from. */
  readonly longIntegers = new Map<number, string>();
  private readonly top: Place;
  private readonly classes: Classes;
  private readonly standIn: StandIn | undefined;
  /** What has been made, by pointer. Kept only if something may refer to it. */
  private readonly objects: Map<string, object> | undefined;
  private readonly signals: Map<string, object> | undefined;

  constructor(top: Place, isReferred: boolean, classes: Classes, standIn: StandIn | undefined) {
    this.top = top;
    this.classes = classes;
    this.standIn = standIn;
    this.objects = isReferred ? new Map() : undefined;
    this.signals = isReferred ? new Map() : undefined;
  }

  *at(place: Place): Task {
    if (place.groups.length === 0 && !isObject(place.json)) return place.json;
    const words = wordsAt(place);
    if (words[0] !== Note.Signal) return yield* this.shared(place, words);
    const held = yield* this.shared(place, words.slice(1));
    // A reference from inside `held`, or from earlier, may have had the signal made.
    return this.signals?.get(place.pointer) ?? this.keep(this.signals, place, signal(held));
  }

  /** The value at `place`, inside its signal if it has one. It is made only once. */
  private *shared(place: Place, words: Words): Task {
    const made = this.objects?.get(place.pointer);
    if (made === UNFINISHED) throw corrupt(place, "an instance made by decode contains itself");
    if (made !== undefined) return made;
    if (words[0] === Note.Signal) throw corrupt(place, "a type note cannot say signal twice");
    return yield* this.build(place, words, (object) => this.keep(this.objects, place, object));
  }

  private keep(kept: Map<string, object> | undefined, { pointer }: Place, made: object): object {
    const object = made === UNFINISHED ? made : (this.standIn?.(pointer, made) ?? made);
    kept?.set(pointer, object);
    return object;
  }

  private *build(place: Place, words: Words, announce: Announce): Task {
    const { json } = place;
    const [word] = words;
    if (word?.startsWith(Note.Class)) return yield* this.instance(place, words, announce);
    if (word === Note.Signal) return signal(yield this.build(place, words.slice(1), (it) => it));
    if (words.length > 1) throw corrupt(place, `nothing can follow "${word}" in a type note`);
    if (word !== undefined) return yield* this.noted(place, word, announce);
    if (json instanceof Map) return yield* this.record({}, place, announce);
    if (Array.isArray(json)) return yield* this.list(place, announce);
    const scalar = json instanceof LongNumber ? this.toNumber(json, place) : json;
    if (scalar !== undefined) return scalar;
    throw corrupt(place, `a JavaScript number cannot hold ${describeJson(json)}; ${LONG_HINT}`);
  }

  private toNumber(long: LongNumber, place: Place): number | undefined {
    const number = long.toNumber();
    if (number === undefined) return undefined;
    const other = this.longIntegers.get(number) ?? long.text;
    if (other !== long.text) {
      throw corrupt(
        place,
        `a JavaScript number cannot tell ${long.text} from ${other}; ${LONG_HINT}`,
      );
    }
    this.longIntegers.set(number, long.text);
    return number;
  }

  private *noted(place: Place, word: string, announce: Announce): Task {
    switch (word) {
      case Note.Map:
      case Note.Set:
        return yield* this.collection(place, word, announce);
      case Note.Array:
        return yield* this.sparseArray(place, announce);
      case Note.NullPrototype:
        if (!(place.json instanceof Map)) throw misfit(place, word, "an object");
        return yield* this.record(Object.create(null) as object, place, announce);
      case Note.Ref:
      case Note.SignalRef:
        return yield* this.follow(place, word);
    }
    const leaf = leafNamed(word);
    if (leaf === undefined) throw corrupt(place, `the type note "${shorten(word)}" is unknown`);
    const decoded = decodeLeaf(leaf, place.json, (long) => this.toNumber(long, place));
    if (decoded === undefined) throw misfit(place, word, leaf.form);
    return isObject(decoded.value) ? announce(decoded.value) : decoded.value;
  }

  private *record(made: object, place: Place, announce: Announce): Task {
    const result = announce(made);
    for (const [key, json] of place.json as Map<string, Json>) {
      const isAsWritten = !isObject(json) && !place.groups.some((it) => it.branches.has(key));
      fields.put(made, key, isAsWritten ? json : yield this.at(childOf(place, key)!));
    }
    return result;
  }

  private *list(place: Place, announce: Announce): Task {
    const made: unknown[] = [];
    const result = announce(made);
    const { length } = place.json as Json[];
    for (let index = 0; index < length; index++)
      made.push(yield this.at(childOf(place, `${index}`)!));
    return result;
  }

  private *sparseArray(place: Place, announce: Announce): Task {
    const { json } = place;
    const length = json instanceof Map ? json.get("length") : undefined;
    const fits =
      typeof length === "number" &&
      length === length >>> 0 &&
      [...(json as Map<string, Json>).keys()].every(
        (key) => !isIndex(key) || Number(key) < length || Number(key) === 2 ** 32 - 1,
      );
    if (!fits) throw misfit(place, Note.Array, 'an object with a "length" past its last index');
    return yield* this.record([], place, announce);
  }

  private *collection(place: Place, word: Note.Map | Note.Set, announce: Announce): Task {
    const made = word === Note.Map ? new Map<unknown, unknown>() : new Set<unknown>();
    const form = made instanceof Map ? "an array of [key, value] pairs" : "an array";
    if (!Array.isArray(place.json)) throw misfit(place, word, form);
    const result = announce(made);
    for (let index = 0; index < place.json.length; index++) {
      const child = childOf(place, `${index}`)!;
      const item = yield this.at(child);
      if (made instanceof Set) made.add(item);
      else if (Array.isArray(item) && item.length === 2) made.set(item[0], item[1]);
      else throw misfit(child, word, form);
      // A repeated member of a Set loses nothing. A repeated key would lose a value.
      if (made instanceof Map && made.size === index) {
        throw corrupt(child, "the Map has this key twice");
      }
    }
    return result;
  }

  private *instance(place: Place, [word, ...inner]: Words, announce: Announce): Task {
    const name = word.slice(Note.Class.length);
    const known = this.classes.byName.get(name);
    if (known === undefined) {
      throw valueError("invalid", place, `the classes option does not list ${shorten(name)}`);
    }
    const { prototype, codec } = known;
    if (codec === undefined) {
      if (!isMadeOfFields(prototype)) throw valueError("invalid", place, needsCodec(name));
      if (inner.length > 0 || !(place.json instanceof Map)) throw misfit(place, word, "an object");
      return yield* this.record(Object.create(prototype) as object, place, announce);
    }
    announce(UNFINISHED);
    const saved = yield this.build(place, inner, (it) => it);
    let made: unknown;
    try {
      made = codec.decode(saved);
    } catch (error) {
      throw valueError("invalid", place, `decode of ${name} failed: ${messageOf(error)}`, error);
    }
    if (made instanceof codec.class || (isObject(made) && localPrototypeOf(made) === prototype)) {
      return announce(made);
    }
    throw valueError("invalid", place, `decode of ${name} must give one, got ${typeName(made)}`);
  }

  /** The target may come later in the text, as it can once a tool has sorted the keys. */
  private *follow(place: Place, word: Note.Ref | Note.SignalRef): Task {
    const { json } = place;
    const [key, ...steps] = typeof json === "string" && isPointer(json) ? stepsOf(json) : [];
    const target = steps.reduce<Place | undefined>(
      (parent, step) => parent && childOf(parent, step),
      key === place.key ? this.top : undefined,
    );
    if (target !== undefined) {
      const words = wordsAt(target);
      const isSignal = words[0] === Note.Signal;
      const held = isSignal ? words.slice(1) : words;
      if (word === Note.SignalRef && isSignal && held[0] !== Note.SignalRef)
        return yield this.at(target);
      if (word === Note.Ref && held[0] !== Note.Ref && held[0] !== Note.SignalRef) {
        const value = yield this.shared(target, held);
        if (isObject(value)) return value;
      }
    }
    const what = word === Note.Ref ? "an object" : "a signal";
    throw misfit(place, word, `a pointer to ${what} under the same key`);
  }
}
