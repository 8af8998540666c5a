// One key of a store: its value, and what the store knew of it when it last loaded or saved it.

import { isHandle, isPromise } from "../graph/values.js";
import { decode } from "./decode.js";
import type { Dialect } from "./dialect.js";
import { type Entry, differsOnlyInLayout, isSameEntry } from "./document.js";
import { encode } from "./encode.js";
import { StoreError, messageOf, valueError } from "./errors.js";
import type { StoreKeyOptions } from "./options.js";
import { restoreObject, restoreSignal } from "./restore.js";
import { chainFrom } from "./signals.js";
import { SizeGuard } from "./size-guard.js";

type Validate = StoreKeyOptions["validate"];

function check(key: string, value: unknown, validate: Validate): void {
  const place = { key, pointer: "" };
  let verdict: unknown;
  try {
    verdict = validate?.(value);
  } catch (error) {
    throw valueError("invalid", place, `validate refused the value: ${messageOf(error)}`, error);
  }
  if (verdict === false) throw valueError("invalid", place, "validate refused the value");
  if (isPromise(verdict)) {
    throw valueError("invalid", place, "validate cannot be async");
  }
}

export function validValueOf(
  key: string,
  entry: Entry,
  validate: Validate,
  dialect: Dialect,
): unknown {
  const value = decode(key, entry, dialect);
  check(key, value, validate);
  return value;
}

/** The guard for keys that go into one text. */
export function guardFor(registrations: readonly Registration[], dialect: Dialect): SizeGuard {
  return new SizeGuard(
    registrations.map((it) => it.value),
    dialect,
  );
}

export class Registration {
  readonly key: string;
  /** A signal, or the object behind a view. */
  readonly source: object;
  /** The storage lacked the key when it was registered, and has not been seen with it since. */
  isNew: boolean = false;
  private readonly validator: Validate;
  private readonly dialect: Dialect;
  /** What the storage held when it and the value last agreed. */
  private agreedInStorage: Entry | undefined;
  /** What the value would have been saved as then. A text written by hand may differ from that. */
  private agreedHere: Entry | undefined;

  constructor(key: string, source: object, validate: Validate, dialect: Dialect) {
    this.key = key;
    this.source = source;
    this.validator = validate;
    this.dialect = dialect;
  }

  get value(): unknown {
    return isHandle(this.source) ? chainFrom(this.source).held : this.source;
  }

  get wasStored(): boolean {
    return this.agreedInStorage !== undefined;
  }

  validate(): void {
    check(this.key, this.value, this.validator);
  }

  encode(guard: SizeGuard): Entry {
    const staysInPlace = !isHandle(this.source);
    return encode(this.key, this.value, this.dialect, { staysInPlace, guard });
  }

  /** Whether `own`, the entry for the present value, holds an edit that is not saved. */
  isEdited(own: Entry): boolean {
    return !isSameEntry(own, this.agreedHere);
  }

  /** Whether `found` in the storage is another writer's change, which this store has not loaded. */
  isNews(found: Entry): boolean {
    return ![this.agreedInStorage, this.agreedHere].some((it) => differsOnlyInLayout(found, it));
  }

  /** Throws if `entry` would not load. */
  valueIn(entry: Entry): unknown {
    return validValueOf(this.key, entry, this.validator, this.dialect);
  }

  /** Makes its writes one by one: the caller takes them back if it throws. */
  restore(entry: Entry | undefined): void {
    if (entry === undefined) return;
    const value = this.valueIn(entry);
    if (isHandle(this.source)) restoreSignal(this.source, value, this.dialect);
    else restoreObject(this.key, this.source, entry, this.dialect);
  }

  markNew(own: Entry): void {
    this.isNew = true;
    this.agreedHere = own;
  }

  markAgreed(found: Entry | undefined, own: Entry | undefined): void {
    this.isNew = false;
    this.agreedInStorage = found;
    // One copy of the text will do.
    this.agreedHere = found !== undefined && isSameEntry(found, own) ? found : own;
  }

  /** The value of a key that was removed counts as agreed too, so that no save brings it back. */
  markLoaded(found: Entry | undefined): void {
    if (found === undefined && !this.wasStored) return;
    let own: Entry | undefined;
    try {
      own = this.encode(guardFor([this], this.dialect));
    } catch (error) {
      // It has loaded. That it cannot be saved is for a save to report.
      if (!(error instanceof StoreError)) throw error;
    }
    this.markAgreed(found, own);
  }
}
