// The text in a storage, as one store last saw it, and the one way to change it.

import type { Dialect } from "./dialect.js";
import { type Entry, isBlank, parseDocument, printDocument } from "./document.js";
import { StoreError, messageOf } from "./errors.js";
import { type Migrate, isMigrationDue, upgrade } from "./migrate.js";
import { Stamper } from "./stamps.js";
import { type StoreStorage, traitsOf } from "./storage.js";

export interface Change {
  readonly key: string;
  readonly entry: Entry;
  /** False for a value that is saved though nobody wrote it, such as an initial one. */
  readonly isEdit: boolean;
}

/** Each lost race means that another writer has saved, so only a storm of them reaches this. */
const ATTEMPTS = 500;

export class StoredText {
  /** By key, in the store's own version. */
  entries: ReadonlyMap<string, Entry> = new Map();
  /** A crossed save has left the text other than `entries`. The next update puts that right. */
  needsMending: boolean = false;
  private readonly storage: StoreStorage;
  private readonly version: number;
  private readonly migrate: Migrate | undefined;
  private readonly dialect: Dialect;
  private readonly stamper: Stamper | undefined;
  /** `null` when the next text is to be taken as new, whatever it is. */
  private text: string | undefined | null = null;
  /** The version that the text is in, if `entries` came from it by migration. */
  private migratedFrom: number | undefined;

  constructor(
    storage: StoreStorage,
    version: number,
    migrate: Migrate | undefined,
    dialect: Dialect,
  ) {
    this.storage = storage;
    this.version = version;
    this.migrate = migrate;
    this.dialect = dialect;
    const { web } = traitsOf(storage);
    this.stamper = web && new Stamper(web);
  }

  read(): void {
    this.take(this.storage.read());
  }

  /** Writes the changes that `plan` makes to the present entries. It is asked again after a lost race. */
  update(plan: (entries: ReadonlyMap<string, Entry>) => Change[], evenIfUnchanged: boolean): void {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      this.catchUp();
      const changes = plan(this.entries);
      if (changes.length === 0 && !evenIfUnchanged && !this.needsMending) return;
      if (this.write(changes)) return;
    }
    throw new StoreError("conflict", "other writers keep saving it at the same time");
  }

  /** Puts right what a race with another tab has undone: a save, or its own removal of the item. */
  mend(removedAt: number | undefined): void {
    try {
      if (
        removedAt !== undefined &&
        this.stamper?.hearRemoval(removedAt, this.storage.read() === this.text)
      ) {
        this.entries = new Map();
        this.text = null;
      }
      this.read();
    } catch {
      // Nobody asked for this read. The next load or save will say what is wrong.
      return;
    }
    if (this.needsMending) this.update(() => [], false);
  }

  private take(text: string | undefined): void {
    if (text === this.text) return;
    const saved = parseDocument(text);
    const entries = upgrade(saved, this.version, this.migrate, this.dialect);
    this.entries = this.stamper?.reconcile(saved.stamps, this.entries, entries) ?? entries;
    this.needsMending = this.entries !== entries;
    this.migratedFrom =
      this.migrate && isMigrationDue(saved, this.version) ? saved.version : undefined;
    this.text = text;
  }

  /**
   * Clearing web storage is how a page forgets. But a file may be missing in the middle of an
   * editor's save, so a save writes it again whole. Only `read` takes it as empty.
   */
  private isMissing(text: string | undefined): boolean {
    return this.stamper === undefined && isBlank(text);
  }

  private catchUp(): void {
    const text = this.storage.read();
    if (this.isMissing(text)) return;
    try {
      this.take(text);
    } catch (error) {
      const problem = `another writer has changed it, and it no longer loads: ${messageOf(error)}`;
      throw new StoreError("conflict", problem, { cause: error });
    }
  }

  /** Gives false if another writer came first. */
  private write(changes: Change[]): boolean {
    const entries = new Map(this.entries);
    for (const { key, entry } of changes) entries.set(key, entry);
    const edited = changes.filter(({ isEdit }) => isEdit).map(({ key }) => key);
    const stamped = this.stamper?.stamp(edited, this.entries.size === 0);
    const text = printDocument({ version: this.version, entries, stamps: stamped?.note });
    let isOvertaken = false;
    try {
      this.storage.write(text, (current) => {
        isOvertaken = current !== this.text && !this.isMissing(current);
        if (isOvertaken) throw new StoreError("conflict", "another writer has changed it");
        if (this.migratedFrom === undefined) return;
        traitsOf(this.storage).file?.keepCopy(this.migratedFrom);
      });
    } catch (error) {
      if (isOvertaken) return false;
      throw error;
    }
    stamped?.confirm();
    this.entries = entries;
    this.text = text;
    this.migratedFrom = undefined;
    this.needsMending = false;
    return true;
  }
}
