// Walking the JSON of an entry together with the type notes that apply to each value in it.

import { isIndex } from "../../objects/index.js";
import type { Entry } from "./document.js";
import { type StoreError, shorten, valueError } from "../errors.js";
import { type Json, parseJson } from "./json.js";
import { MAX_DEPTH, TOO_DEEP } from "../limits.js";
import { WORD_SEPARATOR } from "./notes.js";
import { EVERY, stepTo, stepsOf } from "./pointer.js";

/** The notes whose pointers begin with the same steps. */
interface NoteGroup {
  /** One of those pointers, for errors. */
  readonly example: string;
  words?: string[];
  readonly branches: Map<string, NoteGroup>;
  /** One of the steps picks an element by its index, so the notes are wrong if elements move. */
  readonly isByIndex?: boolean | undefined;
}

export interface Place {
  readonly key: string;
  readonly pointer: string;
  readonly json: Json;
  /** Several, since an element is reached both by its index and as one of all. */
  readonly groups: readonly NoteGroup[];
}

export function corrupt(place: Place, problem: string): StoreError {
  return valueError("corrupt", place, problem);
}

export function topOf(key: string, { text, notes }: Entry): Place {
  const root: NoteGroup = { example: "", branches: new Map() };
  const top = { key, pointer: stepTo(key), json: parseJson(text), groups: [root] };
  for (const [pointer, note] of notes) {
    const steps = stepsOf(pointer).slice(1);
    if (steps.length > MAX_DEPTH) throw valueError("too-large", top, TOO_DEEP);
    let group = root;
    for (const step of steps) {
      if (!group.branches.has(step)) {
        group.branches.set(step, { example: pointer, branches: new Map() });
      }
      group = group.branches.get(step)!;
    }
    group.words = note.trim().split(WORD_SEPARATOR);
  }
  return top;
}

function memberOf(json: Json, step: string): Json | undefined {
  if (json instanceof Map) return json.get(step);
  return Array.isArray(json) && isIndex(step) ? json[Number(step)] : undefined;
}

export function childOf(place: Place, step: string): Place | undefined {
  const json = memberOf(place.json, step);
  if (json === undefined) return undefined;
  const isElement = Array.isArray(place.json);
  const groups: NoteGroup[] = [];
  for (const { branches, isByIndex } of place.groups) {
    const named = branches.get(step);
    const every = isElement ? branches.get(EVERY) : undefined;
    if (named !== undefined) groups.push({ ...named, isByIndex: isByIndex || isElement });
    if (every !== undefined) groups.push({ ...every, isByIndex });
  }
  return { key: place.key, pointer: place.pointer + stepTo(step), json, groups };
}

/** The words of the note on this value. Throws if the notes on it or below it cannot be trusted. */
export function wordsAt(place: Place): readonly string[] {
  const { json, groups } = place;
  let words: string[] | undefined;
  for (const group of groups) {
    if (words && group.words) throw corrupt(place, "two type notes apply to this value");
    words ??= group.words;
    // A note whose value is gone does no harm, unless that value has only moved along its array.
    if (!group.isByIndex && !Array.isArray(json)) continue;
    for (const [step, { example }] of group.branches) {
      if (step === EVERY || memberOf(json, step) !== undefined) continue;
      const problem = `the type note for ${shorten(example, 200)} has no value`;
      throw corrupt(place, `${problem}; if elements were moved or removed, correct their notes`);
    }
  }
  return words ?? [];
}
