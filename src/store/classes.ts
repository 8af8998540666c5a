// The `classes` option.

import { isFunction, isObject, isPlainObject, reject, requireFunction } from "../graph/values.js";
import { Kind, kindOf } from "../objects/index.js";
import { localPrototypeOf } from "./values/realms.js";

/** Any class, whatever its constructor takes. */
type Class<T = object> = abstract new (...args: never) => T;

/**
 * How to save a class that is more than its public fields.
 *
 * @example
 * const decimal: ClassCodec<Decimal, string> = {
 *   class: Decimal,
 *   encode: (amount) => amount.toString(),
 *   decode: (text) => new Decimal(text),
 * };
 */
export interface ClassCodec<T = object, Saved = unknown> {
  class: Class<T>;
  /** Gives any value that a store can save. */
  encode(instance: T): Saved;
  /** Makes an instance from what `encode` gave. */
  decode(saved: Saved): T;
}

/** By the name to save them under, or in a list that uses their own names. */
export type StoreClasses<Types> =
  | { readonly [Name in keyof Types]: Class<Types[Name]> | ClassCodec<Types[Name]> }
  | readonly Class[];

export interface KnownClass {
  readonly name: string;
  readonly prototype: object;
  /** Without one, an instance is saved as its fields. */
  readonly codec: ClassCodec | undefined;
}

export class Classes {
  readonly byName = new Map<string, KnownClass>();
  /** A class may have several names, after a renaming. It is saved under the first. */
  private readonly byPrototype = new Map<unknown, KnownClass>();

  constructor(option: unknown = {}) {
    if (Array.isArray(option)) {
      for (const type of option as unknown[]) {
        requireFunction("Each item in a list of classes", type);
        this.add((type as Class).name, type);
      }
    } else if (isPlainObject(option)) {
      Object.entries(option).forEach(([name, given]) => this.add(name, given));
    } else {
      reject("The classes option", "an object or an array", option);
    }
  }

  of(instance: object): KnownClass | undefined {
    return (
      this.byPrototype.get(Object.getPrototypeOf(instance)) ??
      this.byPrototype.get(localPrototypeOf(instance))
    );
  }

  private add(name: string, given: unknown): void {
    if (!/^\S+$/.test(name) || this.byName.has(name)) {
      throw new TypeError(`Each of the classes needs its own name, with no spaces, got "${name}"`);
    }
    const codec = isObject(given) ? (given as ClassCodec) : undefined;
    const type = codec === undefined ? given : codec.class;
    if (!isFunction(type) || !isObject(type.prototype)) {
      reject(`classes.${name}`, "a class, or {class, encode, decode}", given);
    }
    if (codec !== undefined) {
      requireFunction(`classes.${name}.encode`, codec.encode);
      requireFunction(`classes.${name}.decode`, codec.decode);
    }
    const known = { name, prototype: type.prototype as object, codec };
    this.byName.set(name, known);
    if (!this.byPrototype.has(known.prototype)) this.byPrototype.set(known.prototype, known);
  }
}

/** Whether the public fields of an instance are all there is to it. */
export function isMadeOfFields(prototype: object): boolean {
  return kindOf(Object.create(prototype) as object) === Kind.Record;
}

export function needsCodec(name: string): string {
  return (
    `${name} has private or built-in state, so the classes option must give ` +
    `{class, encode, decode} for it`
  );
}
