// A strict JSON reader. `JSON.parse` will not do for a file that people edit: it keeps the last of
// two equal keys, rounds long integers, and on some runtimes does not say where an error is.

import { StoreError, type StoreErrorCode, shorten } from "../errors.js";
import { MAX_DEPTH, TOO_DEEP } from "../limits.js";

/** A number that a double may turn into another: a long integer, or one out of range. */
export class LongNumber {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  /** The double, if it has these digits or prints with them. */
  toNumber(): number | undefined {
    const { text } = this;
    const number = Number(text);
    if (!Number.isFinite(number) || /[.eE]/.test(text)) return undefined;
    return String(number) === text || BigInt(number) === BigInt(text) ? number : undefined;
  }
}

/** Objects are Maps, in which no key is special. */
export type Json = null | boolean | number | string | LongNumber | Json[] | Map<string, Json>;

export function describeJson(json: Json): string {
  if (Array.isArray(json)) return "an array";
  if (json instanceof Map) return "an object";
  return shorten(json instanceof LongNumber ? json.text : JSON.stringify(json));
}

/** Whether two texts that parse to these differ in layout alone, the order of members included. */
export function isSameJson(one: Json | undefined, other: Json | undefined): boolean {
  if (one instanceof LongNumber) return other instanceof LongNumber && one.text === other.text;
  if (Array.isArray(one)) {
    if (!Array.isArray(other) || one.length !== other.length) return false;
    return one.every((element, at) => isSameJson(element, other[at]));
  }
  if (!(one instanceof Map)) return Object.is(one, other);
  if (!(other instanceof Map) || one.size !== other.size) return false;
  for (const [key, member] of one) if (!isSameJson(member, other.get(key))) return false;
  return true;
}

/** Gives "line 3, column 7". Lines end in LF, CRLF or CR. */
export function positionIn(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let at = 0; at < offset; at++) {
    if (text[at] === "\n" || (text[at] === "\r" && text[at + 1] !== "\n")) {
      line++;
      lineStart = at + 1;
    }
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}

export function parseJson(text: string): Json {
  return new Parser(text).parse(MAX_DEPTH);
}

/** Parses a whole store. `sources` has the text of each member of the object at the top. */
export function parseWithSources(text: string): { json: Json; sources: Map<string, string> } {
  const sources = new Map<string, string>();
  return { json: new Parser(text).parse(MAX_DEPTH + 1, sources), sources };
}

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.])/y;
/** The inside of most strings. Engines copy so short a slice, so it does not hold on to the text. */
const SHORT_AND_PLAIN = /[ !#-[\]-\uffff]{0,12}(?=")/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const WORD = /[\w.+-]+/y;
const LITERALS = new Map<string | undefined, Json>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

function readNumber(text: string): number | LongNumber {
  const number = Number(text);
  const isOutOfRange = number === 0 ? /^[^eE]*[1-9]/.test(text) : !Number.isFinite(number);
  const isLongInteger = Math.abs(number) > Number.MAX_SAFE_INTEGER && !/[.eE]/.test(text);
  return isOutOfRange || isLongInteger ? new LongNumber(text) : number;
}

class Parser {
  private readonly text: string;
  private at: number = 0;

  constructor(text: string) {
    this.text = text;
  }

  parse(levels: number, sources?: Map<string, string>): Json {
    const json = this.value(levels, sources);
    if (this.peek() !== undefined) this.expected("the end of the text");
    return json;
  }

  /** `levels` is how many containers may still open. */
  private value(levels: number, sources?: Map<string, string>): Json {
    const first = this.peek();
    if (first === '"') return this.string();
    if (first === "[" || first === "{") {
      if (levels === 0) this.fail(TOO_DEEP, this.at, "too-large");
      this.at++;
      return first === "[" ? this.array(levels - 1) : this.object(levels - 1, sources);
    }
    const number = this.match(NUMBER);
    if (number !== undefined) {
      this.at += number.length;
      return readNumber(number);
    }
    const word = this.match(WORD);
    const literal = LITERALS.get(word);
    if (literal === undefined) this.expected("a value");
    this.at += word!.length;
    return literal;
  }

  private array(levels: number): Json[] {
    const elements: Json[] = [];
    if (this.take("]")) return elements;
    do elements.push(this.value(levels));
    while (this.continues("]"));
    return elements;
  }

  private object(levels: number, sources?: Map<string, string>): Map<string, Json> {
    const members = new Map<string, Json>();
    if (this.take("}")) return members;
    do {
      if (this.peek() !== '"') this.expected("a key in double quotes");
      const keyStart = this.at;
      const key = this.string();
      if (members.has(key)) this.fail(`the key ${describeJson(key)} appears twice`, keyStart);
      if (!this.take(":")) this.expected('":"');
      this.peek();
      const start = this.at;
      members.set(key, this.value(levels));
      sources?.set(key, this.text.slice(start, this.at));
    } while (this.continues("}"));
    return members;
  }

  /** Reads what follows an element or a member, and tells whether another comes. */
  private continues(closer: string): boolean {
    if (this.take(closer)) return false;
    if (!this.take(",")) this.expected(`"," or "${closer}"`);
    const comma = this.at - 1;
    if (this.peek() === closer) this.fail("JSON allows no trailing comma", comma);
    return true;
  }

  private string(): string {
    const { text } = this;
    const start = this.at++;
    const plain = this.match(SHORT_AND_PLAIN);
    if (plain !== undefined) {
      this.at += plain.length + 1;
      return plain;
    }
    for (let char = text[this.at]; char !== '"'; char = text[this.at]) {
      if (char === undefined || char === "\n" || char === "\r") {
        this.fail("a string is not closed on its line", start);
      }
      if (char < " ") this.fail(`a string holds ${nameOf(char)}, which needs an escape`, this.at);
      const piece = char === "\\" ? this.match(ESCAPE) : char;
      if (piece === undefined) this.fail("a backslash in a string must be doubled", this.at);
      this.at += piece.length;
    }
    // This also makes a copy. A slice would keep the whole text in memory.
    return JSON.parse(text.slice(start, ++this.at)) as string;
  }

  /** Moves past white space, and gives the character there. */
  private peek(): string | undefined {
    let char = this.text[this.at];
    while (char === " " || char === "\n" || char === "\r" || char === "\t") {
      char = this.text[++this.at];
    }
    return char;
  }

  private take(char: string): boolean {
    if (this.peek() !== char) return false;
    this.at++;
    return true;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.test(this.text) ? this.text.slice(this.at, pattern.lastIndex) : undefined;
  }

  private expected(what: string): never {
    const { text, at } = this;
    if (at >= text.length) this.fail(`expected ${what}, but the text ends`, at);
    if (/^(\/[/*]|#)/.test(text.slice(at, at + 2))) this.fail("JSON allows no comments", at);
    const word = this.match(WORD);
    this.fail(`expected ${what}, found ${word ? shorten(word) : nameOf(text[at])}`, at);
  }

  private fail(problem: string, offset: number, code: StoreErrorCode = "corrupt"): never {
    throw new StoreError(code, `${problem} (${positionIn(this.text, offset)})`);
  }
}

/** Look-alikes and invisible characters are told apart by their code. */
function nameOf(char: string): string {
  if (char > " " && char <= "~") return char === '"' ? `'"'` : `"${char}"`;
  const code = `U+${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  return /[\p{L}\p{P}\p{S}]/u.test(char) ? `${char} (${code})` : `the character ${code}`;
}
