// The types that JSON lacks and that hold no other values. superjson converts them, one at a time.
// The forms are ours, and are checked on the way in and out, so that neither a hand edit nor another
// release of superjson can get anything else through.

import SuperJSON, { type SuperJSONResult } from "superjson";
import { isObject } from "../graph/values.js";
import { LongNumber } from "./json.js";

export interface Leaf {
  /** Its type note. */
  readonly note: string;
  /** The form, as an error describes it. */
  readonly form: string;
  /** What superjson calls the type. */
  readonly annotation: string | readonly string[];
  fits(json: unknown): boolean;
  /** Turns other spellings of a text into the form, where they can mean only one thing. */
  respell?(text: string): string;
}

const SPECIAL_NUMBER = /^(NaN|-?Infinity|-0)$/;
const INTEGER = /^-?\d+$/;
const ISO_DATE =
  /^((?:\d{4}|[+-]\d{6})-\d\d)-(\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;

function matches(pattern: RegExp, json: unknown): json is string {
  return typeof json === "string" && pattern.test(json);
}

function isNumber(json: unknown): boolean {
  return typeof json === "number" || matches(SPECIAL_NUMBER, json);
}

function isInteger(json: unknown): json is string | number {
  return matches(INTEGER, json) || Number.isSafeInteger(json);
}

function isDate(json: unknown): boolean {
  if (!matches(ISO_DATE, json) || Number.isNaN(Date.parse(json))) return false;
  // Runtimes read 30 February as a day in March.
  const [, month, day] = ISO_DATE.exec(json)!;
  return Number(day) <= 28 || new Date(`${month}-${day}T00:00Z`).getUTCDate() === Number(day);
}

function typedArray(note: string, elements: string, fits: (json: unknown) => boolean): Leaf {
  return {
    note,
    form: `an array of ${elements}`,
    annotation: ["typed-array", note],
    fits: (json) => Array.isArray(json) && json.every(fits),
  };
}

function integerArray(note: string, bits: bigint): Leaf {
  const least = note.includes("Uint") ? 0n : -(2n ** (bits - 1n));
  const most = least + 2n ** bits - 1n;
  return typedArray(note, `whole numbers from ${least} to ${most}`, (json) => {
    if (!isInteger(json)) return false;
    const number = typeof json === "string" ? BigInt(json) : json;
    return number >= least && number <= most;
  });
}

function listLeaves(): Leaf[] {
  return [
    { note: "undefined", form: "null", annotation: "undefined", fits: (json) => json === null },
    {
      note: "number",
      form: 'a number, "NaN", "Infinity", "-Infinity" or "-0"',
      annotation: "number",
      fits: isNumber,
    },
    { note: "bigint", form: 'digits, as in "12"', annotation: "bigint", fits: isInteger },
    {
      note: "Date",
      form: 'a date with its time zone, as in "2030-01-31T09:00:00Z"',
      annotation: "Date",
      fits: (json) => json === INVALID_DATE || isDate(json),
      respell: (text) =>
        text.replace(/(?<=-\d\d) (?=\d)/, "T").replace(/(:[\d.]+[+-]\d\d)(\d\d)$/, "$1:$2"),
    },
    {
      note: "RegExp",
      form: 'a pattern, as in "/a+/g"',
      annotation: "regexp",
      fits: (json) => matches(/^\/.+\/[a-z]*$/s, json),
    },
    {
      note: "URL",
      form: "an absolute URL",
      annotation: "URL",
      fits: (json) => typeof json === "string",
    },
    integerArray("Int8Array", 8n),
    integerArray("Uint8Array", 8n),
    integerArray("Uint8ClampedArray", 8n),
    integerArray("Int16Array", 16n),
    integerArray("Uint16Array", 16n),
    integerArray("Int32Array", 32n),
    integerArray("Uint32Array", 32n),
    integerArray("BigInt64Array", 64n),
    integerArray("BigUint64Array", 64n),
    typedArray("Float32Array", "32-bit numbers", (json) =>
      typeof json === "number" ? Number.isFinite(Math.fround(json)) : isNumber(json),
    ),
    typedArray("Float64Array", "numbers", isNumber),
  ];
}

/** superjson has no form for it. */
const INVALID_DATE = "Invalid Date";

let leaves: Map<string, Leaf> | undefined;
let converter: SuperJSON | undefined;

/** An instance of our own: what the application registers on the shared one must not reach here. */
function superjson(): SuperJSON {
  return (converter ??= new SuperJSON());
}

export function leafNamed(note: string): Leaf | undefined {
  leaves ??= new Map(listLeaves().map((leaf) => [leaf.note, leaf]));
  return leaves.get(note);
}

/** The leaf type of a value that JSON cannot hold. A subclass is not its base's type. */
export function leafOf(value: unknown): Leaf | undefined {
  if (!isObject(value)) return leafNamed(typeof value);
  const prototype = Object.getPrototypeOf(value) as object | null;
  const name = prototype?.constructor?.name ?? "";
  const builtIn = Reflect.get(globalThis, name) as { prototype?: object } | undefined;
  return builtIn?.prototype === prototype ? leafNamed(name) : undefined;
}

export function encodeLeaf(leaf: Leaf, value: unknown): unknown {
  if (value instanceof Date && Number.isNaN(value.getTime())) return INVALID_DATE;
  const { json } = superjson().serialize(value);
  if (leaf.fits(json)) return json;
  throw new Error(`the installed superjson does not write a ${leaf.note} as ${leaf.form}`);
}

/** Gives `undefined` if `given` is not in the form of this type. */
export function decodeLeaf(leaf: Leaf, given: unknown): { value: unknown } | undefined {
  const tidy = (item: unknown): unknown => {
    if (typeof item === "string") return leaf.respell?.(item) ?? item;
    if (!(item instanceof LongNumber)) return item;
    // A long integer that was typed without its quotes still has all its digits.
    return /^big/i.test(leaf.note) ? item.text : (item.toNumber() ?? item);
  };
  const json = Array.isArray(given) ? given.map(tidy) : tidy(given);
  if (!leaf.fits(json)) return undefined;
  if (json === INVALID_DATE && leaf.note === "Date") return { value: new Date(NaN) };
  try {
    const payload = { json, meta: { values: [leaf.annotation], v: 1 } } as SuperJSONResult;
    return { value: superjson().deserialize(payload, { inPlace: true }) };
  } catch {
    // Only its constructor can judge a pattern or a URL.
    return undefined;
  }
}
