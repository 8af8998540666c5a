// The types that JSON lacks and that hold no other values, with the forms that they are saved in.

import { type TypedArray, isObject } from "../../graph/values.js";
import { LongNumber } from "../format/json.js";
import { builtInName } from "./realms.js";

export interface Leaf {
  /** Its type note. */
  readonly note: string;
  /** The form, as an error describes it. */
  readonly form: string;
  toJson(value: unknown): unknown;
  /** Is given only what fits. */
  fromJson(json: unknown): unknown;
  fits(json: unknown): boolean;
  /** Turns other spellings of a text into the form, where they can mean only one thing. */
  respell?(text: string): string;
}

const INVALID_DATE = "Invalid Date";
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

function numberToJson(number: number | bigint): number | string {
  if (Object.is(number, -0)) return "-0";
  return Number.isFinite(number) ? (number as number) : String(number);
}

function typedArray(note: string, elements: string, fits: (json: unknown) => boolean): Leaf {
  const type = Reflect.get(globalThis, note) as new (elements: unknown[]) => TypedArray;
  const toElement = note.startsWith("Big") ? BigInt : Number;
  return {
    note,
    form: `an array of ${elements}`,
    toJson: (array: TypedArray) => Array.from(array, numberToJson),
    fromJson: (json: (string | number)[]) => new type(json.map((item) => toElement(item))),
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
    {
      note: "undefined",
      form: "null",
      toJson: () => null,
      fromJson: () => undefined,
      fits: (json) => json === null,
    },
    {
      note: "number",
      form: 'a number, "NaN", "Infinity", "-Infinity" or "-0"',
      toJson: numberToJson,
      fromJson: Number,
      fits: isNumber,
    },
    {
      note: "bigint",
      form: 'digits, as in "12"',
      toJson: String,
      fromJson: BigInt,
      fits: isInteger,
    },
    {
      note: "Date",
      form: 'a date with its time zone, as in "2030-01-31T09:00:00Z"',
      toJson: (date: Date) => (Number.isNaN(date.getTime()) ? INVALID_DATE : date.toISOString()),
      fromJson: (text: string) => new Date(text === INVALID_DATE ? NaN : text),
      fits: (json) => json === INVALID_DATE || isDate(json),
      respell: (text) =>
        text.replace(/(?<=-\d\d) (?=\d)/, "T").replace(/(:[\d.]+[+-]\d\d)(\d\d)$/, "$1:$2"),
    },
    {
      note: "RegExp",
      form: 'a pattern, as in "/a+/g"',
      toJson: String,
      fromJson(text: string) {
        const end = text.lastIndexOf("/");
        return new RegExp(text.slice(1, end), text.slice(end + 1));
      },
      fits: (json) => matches(/^\/.+\/[a-z]*$/s, json),
    },
    {
      note: "URL",
      form: "an absolute URL",
      toJson: String,
      fromJson: (text: string) => new URL(text),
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

let leaves: Map<string, Leaf> | undefined;

export function leafNamed(note: string): Leaf | undefined {
  leaves ??= new Map(listLeaves().map((leaf) => [leaf.note, leaf]));
  return leaves.get(note);
}

/** The leaf type of a value that JSON cannot hold. A subclass is not its base's type. */
export function leafOf(value: unknown): Leaf | undefined {
  const name = isObject(value) ? builtInName(Object.getPrototypeOf(value) as object) : typeof value;
  return name === undefined ? undefined : leafNamed(name);
}

/** Gives `undefined` if `given` is not in the form of this type. */
export function decodeLeaf(
  leaf: Leaf,
  given: unknown,
  toNumber: (long: LongNumber) => number | undefined,
): { value: unknown } | undefined {
  const tidy = (item: unknown): unknown => {
    if (typeof item === "string") return leaf.respell?.(item) ?? item;
    if (!(item instanceof LongNumber)) return item;
    // A long integer that was typed without its quotes still has all its digits.
    return /^big/i.test(leaf.note) ? item.text : (toNumber(item) ?? item);
  };
  const json = Array.isArray(given) ? given.map(tidy) : tidy(given);
  if (!leaf.fits(json)) return undefined;
  try {
    return { value: leaf.fromJson(json) };
  } catch {
    // Only its constructor can judge a pattern or a URL.
    return undefined;
  }
}
