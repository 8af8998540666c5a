// Encoding takes many times the memory of the text that it makes, so a value far over the limit
// would exhaust the heap before it was refused. Large values are therefore measured first, by a
// walk that builds nothing.

import { isHandle, isList, isObject } from "../graph/values.js";
import { toRaw } from "../objects/index.js";
import type { Dialect } from "./dialect.js";
import { StoreError } from "./errors.js";
import { MAX_DEPTH, checkSize } from "./limits.js";
import { localPrototypeOf } from "./values/realms.js";
import { chainFrom } from "./values/signals.js";

/** Up to this many characters, encoding is too cheap to be worth measuring first. */
const SMALL = 2 ** 21;

/** An array with more holes than this may be billions long and hold nothing. */
const MOST_HOLES = 2 ** 20;

/** Watches the encoding of `values`, which share one text. */
export class SizeGuard {
  private readonly values: readonly unknown[];
  private readonly dialect: Dialect;
  private size: number = 0;
  private isMeasured: boolean = false;

  constructor(values: readonly unknown[], dialect: Dialect) {
    this.values = values;
    this.dialect = dialect;
  }

  /** Call before encoding something that takes at least `size` characters. */
  add(size: number): void {
    checkSize((this.size += size));
    this.expect(0);
  }

  /** Call before listing the `count` members of a collection. */
  expect(count: number): void {
    if (this.isMeasured || this.size + 8 * count <= SMALL) return;
    this.isMeasured = true;
    const measure = new Measure(this.dialect);
    this.values.forEach((value) => measure.top(value));
  }
}

/** Adds up the size of values as text, and throws at the limit. It may count too little, never too much. */
class Measure {
  private readonly dialect: Dialect;
  private readonly seen = new Set<object>();
  private size: number = 0;

  constructor(dialect: Dialect) {
    this.dialect = dialect;
  }

  top(value: unknown): void {
    // Each key gets its own copy of what they share.
    this.seen.clear();
    try {
      this.value(value, 0);
    } catch (error) {
      // If a getter or a codec throws, the encoder will meet that too, and say where.
      if (error instanceof StoreError) throw error;
    }
  }

  private add(size: number): void {
    checkSize((this.size += size));
  }

  private value(given: unknown, depth: number): void {
    if (typeof given === "string") return this.string(given);
    if (typeof given === "number") return this.add(`${given}`.length);
    if (typeof given === "bigint") return this.add(`"${given}"`.length);
    const value = toRaw(given);
    if (!isObject(value) && !isHandle(value)) return this.add(value === false ? 5 : 4);
    if (this.seen.has(value) || depth > MAX_DEPTH) return this.add('"/"'.length);
    this.seen.add(value);
    if (isHandle(value)) return this.value(chainFrom(value).held, depth);
    const codec = this.dialect.classes.of(value)?.codec;
    if (codec !== undefined) return this.value(codec.encode(value), depth);
    if (isList(value)) return this.list(value, depth);
    switch (localPrototypeOf(value)) {
      case Date.prototype:
        return this.add(Number.isNaN(Number(value)) ? 0 : '"2030-01-31T09:00:00.000Z"'.length);
      case Set.prototype:
        return (value as Set<unknown>).forEach((member) => this.member(member, depth));
      case Map.prototype:
        return (value as Map<unknown, unknown>).forEach((held, key) => {
          // The brackets of a pair take two lines.
          this.add(2 * lineAt(depth) + 1);
          this.member(key, depth + 1);
          this.member(held, depth + 1);
        });
      default:
        return this.fields(value, depth);
    }
  }

  private member(value: unknown, depth: number): void {
    this.add(lineAt(depth) + ",".length);
    this.value(value, depth + 1);
  }

  private list(list: ArrayLike<unknown>, depth: number): void {
    if (list.length > 0 && 0 in list) this.add(lineAt(depth - 1));
    for (let index = 0, holes = 0; index < list.length && holes < MOST_HOLES; index++) {
      if (index in list) this.member(list[index], depth);
      else holes++;
    }
  }

  private fields(raw: object, depth: number): void {
    const keys = Object.keys(raw);
    if (keys.length > 0) this.add(lineAt(depth - 1));
    for (const key of keys) {
      this.string(key);
      this.add(": ".length);
      this.member(Reflect.get(raw, key), depth);
    }
  }

  private string(text: string): void {
    this.add(text.length + '""'.length);
    if (!/[^ !#-[\]-~]/.test(text)) return;
    let extra = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < 0x20) extra += "\b\t\n\f\r".includes(text[at]) ? 1 : 5;
      else if (code === 0x22 || code === 0x5c) extra += 1;
      // Each half of a surrogate pair takes two of its four bytes.
      else if (code > 0x7f && this.dialect.countsBytes)
        extra += code < 0x800 || code >> 11 === 0x1b ? 1 : 2;
    }
    this.add(extra);
  }
}

/** The line break and the indent before a member of a container that is `depth` deep in its key. */
function lineAt(depth: number): number {
  return 1 + 2 * (depth + 2);
}
