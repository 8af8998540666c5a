// One key of a store: its value, and what the store knew of it when it last loaded or saved it.

import { isHandle } from "../../graph/values.js";
import type { Dialect } from "../dialect.js";
import { type Entry, differsOnlyInLayout, isSameEntry } from "../format/document.js";
import { encode } from "../encode.js";
import { StoreError } from "../errors.js";
import type { KeyRules } from "./key-rules.js";
import { restoreObject, restoreSignal } from "./restore.js";
import { chainFrom } from "../values/signals.js";
import { SizeGuard } from "../size-guard.js";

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
  private readonly rules: KeyRules;
  private readonly dialect: Dialect;
  /** What the storage held when it and the value last agreed. */
  private agreedInStorage: Entry | undefined;
  /** What the value would have been saved as then. A text written by hand may differ from that. */
  private agreedHere: Entry | undefined;

  constructor(rules: KeyRules, source: object, dialect: Dialect) {
    this.key = rules.key;
    this.source = source;
    this.rules = rules;
    this.dialect = dialect;
  }

  get value(): unknown {
    return isHandle(this.source) ? chainFrom(this.source).held : this.source;
  }

  get wasStored(): boolean {
    return this.agreedInStorage !== undefined;
  }

  validate(): void {
    this.rules.validate(this.value);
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
    return this.rules.load(entry).value;
  }

  /** Makes its writes one by one: the caller takes them back if it throws. */
  restore(saved: Entry | undefined): void {
    if (saved === undefined) return;
    const { value, entry } = this.rules.load(saved);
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
