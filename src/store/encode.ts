// From a value to its entry. What could not be loaded again as it is, is refused.

import { type Handle, isHandle, isObject, isTypedArray, typeName } from "../graph/values.js";
import { isReactive, toRaw } from "../objects/index.js";
import { Signal } from "../api/handles.js";
import { type Classes, type KnownClass, isMadeOfFields, needsCodec } from "./classes.js";
import type { Dialect } from "./dialect.js";
import { type Entry, printMember } from "./format/document.js";
import { StoreError, messageOf, valueError } from "./errors.js";
import { leafOf } from "./values/leaves.js";
import { MAX_DEPTH, TOO_DEEP } from "./limits.js";
import { type NoteTree, listNotes, notesOfArray, withBranch } from "./format/note-tree.js";
import { Note, WORD_SEPARATOR } from "./format/notes.js";
import { stepTo } from "./format/pointer.js";
import { localPrototypeOf } from "./values/realms.js";
import { chainFrom, isStoredSignal } from "./values/signals.js";
import { SizeGuard } from "./size-guard.js";

interface EncodeOptions {
  /** The value will be loaded into an existing object, so its class need not be known. */
  readonly staysInPlace?: boolean;
  /** For a value that shares the limit on size with others. */
  readonly guard?: SizeGuard;
}

export function encode(
  key: string,
  value: unknown,
  dialect: Dialect,
  { staysInPlace = false, guard = new SizeGuard([value], dialect) }: EncodeOptions = {},
): Entry {
  const top = new Place(key, undefined, key, true);
  try {
    const { json, notes } = new Encoder(dialect.classes, staysInPlace, guard).value(value, top);
    const text = dialect.digits.restoreIn(key, printMember(json));
    return { text, notes: listNotes(notes, top.pointer) };
  } catch (error) {
    // The runtime has limits of its own, on the stack and on the length of a string.
    if (!(error instanceof RangeError)) throw error;
    throw valueError(
      "too-large",
      top,
      `it is too large for this runtime (${error.message})`,
      error,
    );
  }
}

class Place {
  readonly key: string;
  /** How many JSON containers are around it. */
  readonly depth: number;
  /** False for what a codec gave: a reference to this place means the instance. */
  readonly isShareable: boolean;
  private readonly parent: Place | undefined;
  private readonly step: string | number;
  private knownPointer: string | undefined;

  constructor(key: string, parent: Place | undefined, step: string | number, isShareable: boolean) {
    this.key = key;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
    this.isShareable = isShareable;
    this.parent = parent;
    this.step = step;
  }

  /** Spelled out on demand, since only references and errors need it. */
  get pointer(): string {
    return (this.knownPointer ??= (this.parent?.pointer ?? "") + stepTo(this.step));
  }

  inside(step: string | number): Place {
    return new Place(this.key, this, step, true);
  }

  unshareable(): Place {
    return new Place(this.key, this.parent, this.step, false);
  }
}

/** With this prototype "__proto__" is a key like any other. With none, an object is a slow one. */
const BARE = Object.create(null) as object;

interface Encoded {
  readonly json: unknown;
  readonly notes?: NoteTree | undefined;
}

/** Puts `word` before whatever the value's own note says already. */
function noted(word: string, { json, notes = {} }: Encoded): Encoded {
  notes.own = notes.own === undefined ? word : word + WORD_SEPARATOR + notes.own;
  return { json, notes };
}

function refuse(place: Place, problem: string, cause?: unknown): never {
  throw valueError("unsavable", place, problem, cause);
}

/** Call before making a JSON array or object at `place`. */
function checkDepth(place: Place): void {
  if (place.depth >= MAX_DEPTH) throw valueError("too-large", place, TOO_DEEP);
}

function isJsonScalar(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
  return value === null || typeof value === "string" || typeof value === "boolean";
}

/** The keys that a copy of the object would have. */
function keysOf(raw: object, place: Place): string[] {
  for (const symbol of Object.getOwnPropertySymbols(raw)) {
    if (Object.prototype.propertyIsEnumerable.call(raw, symbol)) {
      refuse(place, `a property named by ${String(symbol)} cannot be saved`);
    }
  }
  return Object.keys(raw);
}

function requireNoProperties(raw: object, place: Place): void {
  // Symbols are passed over: runtimes keep the innards of a URL under them.
  const [extra] = Object.keys(raw);
  if (extra !== undefined) {
    refuse(place, `the property "${extra}" of a ${typeName(raw)} cannot be saved`);
  }
}

/** A view is saved as its object, so a Map with both as keys could not be loaded again. */
function requireDistinctKeys(map: Map<unknown, unknown>, place: Place): void {
  for (const key of map.keys()) {
    if (isReactive(key) && map.has(toRaw(key))) {
      refuse(place, "a Map that has both an object and its view as keys cannot be saved");
    }
  }
}

/** Runs code that is not ours, such as a getter. */
function attempt<T>(place: Place, job: () => T): T {
  try {
    return job();
  } catch (error) {
    if (error instanceof StoreError) throw error;
    return refuse(place, messageOf(error), error);
  }
}

class Encoder {
  private readonly classes: Classes;
  private readonly staysInPlace: boolean;
  /** Where each object and signal is written. */
  private readonly written = new Map<object, Place>();
  /** Instances whose saved form is being written. On loading, they will not exist until it is read. */
  private readonly unfinished = new Set<unknown>();
  private readonly guard: SizeGuard;

  constructor(classes: Classes, staysInPlace: boolean, guard: SizeGuard) {
    this.classes = classes;
    this.guard = guard;
    this.staysInPlace = staysInPlace;
  }

  value(given: unknown, place: Place): Encoded {
    this.guard.add(2 * place.depth + (typeof given === "string" ? given.length : 1));
    if (isJsonScalar(given)) return { json: given };
    const value = toRaw(given);
    if (isHandle(value)) return this.signal(value, place);
    if (!isObject(value)) {
      return this.leaf(value, place) ?? refuse(place, `a ${typeof value} cannot be saved`);
    }
    const reference = this.reference(Note.Ref, value, value, place);
    if (reference !== undefined) return reference;

    const known = this.classes.of(value);
    if (known?.codec !== undefined) return this.coded(value, known, place);
    switch (localPrototypeOf(value)) {
      case Object.prototype:
        return this.fields(value, keysOf(value, place), place);
      case null:
        return noted(Note.NullPrototype, this.fields(value, keysOf(value, place), place));
      case Array.prototype:
        return this.array(value as unknown[], place);
      case Map.prototype:
        requireDistinctKeys(value as Map<unknown, unknown>, place);
        return this.collection(Note.Map, value as Map<unknown, unknown>, place);
      case Set.prototype:
        return this.collection(Note.Set, value as Set<unknown>, place);
      default:
        return this.leaf(value, place) ?? this.instance(value, known, place);
    }
  }

  /** A pointer to `identity` if it is written already. If not, it is about to be, at `place`. */
  private reference(
    word: Note,
    identity: object,
    held: unknown,
    place: Place,
  ): Encoded | undefined {
    if (this.unfinished.has(held)) {
      refuse(place, `a ${typeName(held)} that is saved by encode cannot contain itself`);
    }
    const first = this.written.get(identity);
    if (first !== undefined) return noted(word, { json: first.pointer });
    if (place.isShareable) this.written.set(identity, place);
    return undefined;
  }

  private signal(handle: Handle, place: Place): Encoded {
    const { held } = chainFrom(handle);
    if (!isStoredSignal(handle) || isHandle(held)) {
      refuse(place, "a derived value cannot be saved; save what it is derived from");
    }
    if (Object.getPrototypeOf(handle) !== Signal.prototype) {
      refuse(place, `a ${typeName(handle)} cannot be saved inside a value; register it by itself`);
    }
    return (
      this.reference(Note.SignalRef, handle, held, place) ??
      noted(Note.Signal, this.value(held, place))
    );
  }

  private leaf(value: unknown, place: Place): Encoded | undefined {
    const leaf = leafOf(value);
    if (leaf === undefined) return undefined;
    if (isTypedArray(value)) {
      checkDepth(place);
      this.guard.add(value.length * (2 * place.depth + 7));
    } else if (isObject(value)) {
      requireNoProperties(value, place);
    }
    return noted(leaf.note, { json: attempt(place, () => leaf.toJson(value)) });
  }

  private instance(raw: object, known: KnownClass | undefined, place: Place): Encoded {
    const name = typeName(raw);
    if (!isMadeOfFields(Object.getPrototypeOf(raw) as object)) refuse(place, needsCodec(name));
    if (known === undefined && !(this.staysInPlace && place.depth === 0)) {
      refuse(place, `an instance of ${name} cannot be saved unless the classes option lists it`);
    }
    const fields = this.fields(raw, keysOf(raw, place), place);
    return known === undefined ? fields : noted(Note.Class + known.name, fields);
  }

  private coded(raw: object, { name, codec }: KnownClass, place: Place): Encoded {
    if (this.unfinished.size >= MAX_DEPTH) throw valueError("too-large", place, TOO_DEEP);
    this.unfinished.add(raw);
    const saved = attempt(place, () => codec!.encode(raw));
    const encoded = this.value(saved, place.unshareable());
    this.unfinished.delete(raw);
    return noted(Note.Class + name, encoded);
  }

  private fields(raw: object, keys: string[], place: Place): Encoded {
    checkDepth(place);
    const json = Object.create(BARE) as Record<string, unknown>;
    let notes: NoteTree | undefined;
    for (const key of keys) {
      this.guard.add(key.length);
      const at = place.inside(key);
      const field = this.value(
        attempt(at, () => Reflect.get(raw, key)),
        at,
      );
      json[key] = field.json;
      notes = withBranch(notes, key, field.notes);
    }
    return { json, notes };
  }

  private collection(word: Note, raw: Map<unknown, unknown> | Set<unknown>, place: Place): Encoded {
    this.guard.expect(raw.size);
    requireNoProperties(raw, place);
    return noted(word, this.elements([...raw], place));
  }

  private array(raw: unknown[], place: Place): Encoded {
    this.guard.expect(raw.length);
    const keys = keysOf(raw, place);
    // Indexes are listed first, so the last key tells whether all the keys are indexes.
    const isDense = keys.length === raw.length && (keys.at(-1) ?? "-1") === String(raw.length - 1);
    if (isDense) return this.elements(raw, place);
    return noted(Note.Array, this.fields(raw, [...keys, "length"], place));
  }

  private elements(list: unknown[], place: Place): Encoded {
    checkDepth(place);
    const elements: Encoded[] = [];
    for (let index = 0; index < list.length; index++) {
      elements.push(this.value(list[index], place.inside(index)));
    }
    const notes = notesOfArray(elements.map((element) => element.notes));
    return { json: elements.map((element) => element.json), notes };
  }
}
