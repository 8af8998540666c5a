// Keys that a migration is given but that the store cannot read. They may belong to another
// program, so a migration may copy them along with the rest. It may not look at one, or it would
// skip it, and the file would claim a version that this value is not in.

import type { Entry } from "../format/document.js";
import { LongNumber, parseJson } from "../format/json.js";

export class Unreadable {
  readonly entry: Entry;
  readonly error: unknown;
  /** What a copy or a loop gets in place of the value. */
  readonly standIn: unknown;
  isHandedOut: boolean = false;

  constructor(entry: Entry, error: unknown) {
    this.entry = entry;
    this.error = error;
    const json = parseJson(entry.text);
    const refuse = (): never => {
      throw error;
    };
    const everyTrap = new Proxy({}, { get: () => refuse });
    // No Proxy hears `typeof` or `Array.isArray`, so the stand-in must answer them truly.
    this.standIn =
      json instanceof LongNumber
        ? Number(json.text)
        : new Proxy(Array.isArray(json) ? [] : {}, everyTrap);
  }

  /** Throws unless the key may be kept as it is, given what the migration left under it. */
  requireUntouched(isPresent: boolean, value: unknown): void {
    // A number cannot object to being used, so it must come through unchanged.
    const isUsed = this.isHandedOut && typeof this.standIn === "number";
    if (isUsed && !(isPresent && value === this.standIn)) throw this.error;
  }
}

/** `values`, where asking for a stand-in by its name throws, and listing all the values does not. */
export function guardStandIns(
  values: Record<string, unknown>,
  unreadable: ReadonlyMap<string | symbol, Unreadable>,
): Record<string, unknown> {
  // `structuredClone` refuses a Proxy.
  if (unreadable.size === 0) return values;
  /** Spreads, `Object.values` and the like ask for all keys, then describe each and get it. */
  let unlisted = new Set<string | symbol>();
  let listing: string | symbol | undefined;
  return new Proxy(values, {
    ownKeys(target) {
      unlisted = new Set(Reflect.ownKeys(target));
      return [...unlisted];
    },
    getOwnPropertyDescriptor(target, key) {
      listing = unlisted.delete(key) ? key : undefined;
      return Reflect.getOwnPropertyDescriptor(target, key);
    },
    get(target, key) {
      const [value, its, isListed] = [
        Reflect.get(target, key) as unknown,
        unreadable.get(key),
        listing === key,
      ];
      listing = undefined;
      if (its === undefined || value !== its.standIn) return value;
      if (!isListed) throw its.error;
      its.isHandedOut = true;
      return value;
    },
  });
}
