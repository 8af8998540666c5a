// The outer shape of the stored text: one member for each key, and the header. See
// docs/store-format.md, which is the contract.

import { StoreError } from "../errors.js";
import { type Json, describeJson, isSameJson, parseJson, parseWithSources } from "./json.js";
import { checkSize } from "../limits.js";
import { isPointer, stepsOf } from "./pointer.js";

export const HEADER = "$signified";
const FORMAT = 1;

/** A note that points to no key, which is why every reader of format 1 passes over it. */
const STAMPS = `/${HEADER}/stamps`;

/** The stored form of one key. It stands alone, so it can be kept without being understood. */
export interface Entry {
  /** JSON, indented as a member of the top object. */
  readonly text: string;
  /** Type notes, by their pointer from the top of the document. */
  readonly notes: ReadonlyMap<string, string>;
}

export interface StoreDocument {
  /** The version of the user's own shapes. */
  readonly version: number;
  readonly entries: ReadonlyMap<string, Entry>;
  /** In web storage, when each key was edited. See `stamps.ts`. */
  readonly stamps?: string | undefined;
}

function hasSameNotes(one: Entry, other: Entry): boolean {
  return (
    one.notes.size === other.notes.size &&
    [...one.notes].every(([pointer, note]) => other.notes.get(pointer) === note)
  );
}

export function isSameEntry(one: Entry, other: Entry | undefined): boolean {
  return one.text === other?.text && hasSameNotes(one, other);
}

export function differsOnlyInLayout(one: Entry, other: Entry | undefined): boolean {
  if (other === undefined || !hasSameNotes(one, other)) return false;
  return one.text === other.text || isSameJson(parseJson(one.text), parseJson(other.text));
}

/** Whether `text` holds nothing. To `trim`, a byte-order mark is white space. */
export function isBlank(text: string | undefined): boolean {
  return text === undefined || text.trim() === "";
}

export function parseDocument(text: string = ""): StoreDocument {
  checkSize(text.length);
  if (isBlank(text)) return { version: 0, entries: new Map() };
  const { json, sources } = parseWithSources(text.replace(/^\uFEFF+/, ""));
  const top = requireObject("the top level", json);
  const { version, types } = parseHeader(top.get(HEADER));
  sources.delete(HEADER);

  const entries = new Map<string, { text: string; notes: Map<string, string> }>();
  for (const [key, source] of sources) {
    entries.set(key, { text: source.replace(/\r\n?/g, "\n"), notes: new Map() });
  }
  for (const [pointer, note] of types) {
    if (!isPointer(pointer) || typeof note !== "string") {
      const found = `${describeJson(pointer)}: ${describeJson(note)}`;
      throw corrupt(`a type note must look like "/key/field": "Date", found ${found}`);
    }
    // The notes of a key that was deleted by hand go with it.
    entries.get(stepsOf(pointer)[0])?.notes.set(pointer, note);
  }
  return { version, entries, stamps: types.get(STAMPS) as string | undefined };
}

function parseHeader(json: Json | undefined): { version: number; types: Map<string, Json> } {
  if (json === undefined) return { version: 0, types: new Map() };
  const header = requireObject(`"${HEADER}"`, json);
  // First, since nothing else in a later format can be trusted to mean the same.
  const format = requireWhole("format", header.get("format"), 1);
  if (format > FORMAT) {
    throw new StoreError(
      "newer",
      `it is in format ${format}, and this release of signified-ts reads up to format ${FORMAT}`,
    );
  }
  const { version = 0, types = new Map(), ...others } = Object.fromEntries(header);
  const unknown = Object.keys(others).find((name) => name !== "format");
  if (unknown !== undefined) {
    throw corrupt(`"${HEADER}" has the unknown member ${describeJson(unknown)}`);
  }
  return {
    version: requireWhole("version", version, 0),
    types: requireObject(`"types" in "${HEADER}"`, types),
  };
}

function requireObject(what: string, json: Json): Map<string, Json> {
  if (json instanceof Map) return json;
  throw corrupt(`${what} must be an object, found ${describeJson(json)}`);
}

function requireWhole(name: string, json: Json | undefined, least: number): number {
  if (typeof json === "number" && Number.isInteger(json) && json >= least) return json;
  const found = json === undefined ? "none" : describeJson(json);
  throw corrupt(`"${name}" in "${HEADER}" must be a whole number from ${least} up, found ${found}`);
}

function corrupt(problem: string): StoreError {
  return new StoreError("corrupt", problem);
}

/** JSON for `value`, indented as a member of the top object. */
export function printMember(value: unknown): string {
  return JSON.stringify([value], null, 2).slice("[\n  ".length, -"\n]".length);
}

export function printDocument({ version, entries, stamps }: StoreDocument): string {
  const notes = [...entries.values()].flatMap((entry) => [...entry.notes]);
  if (stamps !== undefined) notes.push([STAMPS, stamps]);
  const header = {
    format: FORMAT,
    version: version === 0 ? undefined : version,
    types: notes.length === 0 ? undefined : Object.fromEntries(notes),
  };
  const members = [...entries].map(([key, { text }]) => `  ${JSON.stringify(key)}: ${text},\n`);
  checkSize(members.reduce((size, member) => size + member.length, 0));
  const text = `{\n${members.join("")}  "${HEADER}": ${printMember(header)}\n}\n`;
  checkSize(text.length);
  return text;
}
