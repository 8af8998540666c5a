// The text in a storage, as one store last saw it, and the one way to change it.

import type { Dialect } from "../dialect.js";
import {
  type Entry,
  isBlank,
  isSameEntry,
  parseDocument,
  printDocument,
} from "../format/document.js";
import { StoreError, messageOf } from "../errors.js";
import { type Migrate, isMigrationDue, upgrade } from "../migration/migrate.js";
import { type Found, Replica } from "../web/replica.js";
import { type StoreStorage, type WebChange, traitsOf } from "../storage.js";

export interface Change {
  readonly key: string;
  readonly entry: Entry;
  /** False for a value that is saved though nobody wrote it, such as an initial one. */
  readonly isEdit: boolean;
}

interface Parsed extends Found {
  readonly migratedFrom: number | undefined;
}

/** Each lost race means that another writer has saved, so only a storm of them reaches this. */
const ATTEMPTS = 500;

export class StoredText {
  /** By key, in the store's own version. */
  entries: ReadonlyMap<string, Entry> = new Map();
  private readonly storage: StoreStorage;
  private readonly version: number;
  private readonly migrate: Migrate | undefined;
  private readonly dialect: Dialect;
  private readonly replica: Replica | undefined;
  /** `null` before the first read. */
  private text: string | undefined | null = null;
  private note: string | undefined;
  /** The entries that are in the text. */
  private written: ReadonlyMap<string, Entry> = new Map();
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
    this.replica = web && new Replica(web.isOfWindow);
  }

  /** A race with another tab has left the text other than `entries`. An update puts that right. */
  get needsMending(): boolean {
    const { replica, entries, written } = this;
    if (replica === undefined) return false;
    const differs =
      entries.size !== written.size ||
      [...entries].some(([key, entry]) => !isSameEntry(entry, written.get(key)));
    return replica.needsMending(this.note, differs);
  }

  read(): void {
    this.take(this.storage.read(), true);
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

  /** Puts right what a race with another tab has undone: a save, a removal, or a put-back. */
  mend(change: WebChange | undefined): void {
    try {
      const text = this.storage.read();
      if (change !== undefined) this.hear(change, change.text === text);
      // Whatever an event has brought, an item that is gone now was removed after it.
      if (text === undefined && this.entries.size > 0) this.text = null;
      this.take(text, false);
    } catch {
      // Nobody asked for this read. The next load or save will say what is wrong.
      return;
    }
    if (this.needsMending) this.update(() => [], false);
  }

  private hear({ text, at }: WebChange, isStored: boolean): void {
    const replica = this.replica!;
    if (at < replica.replacedAt) return;
    const found = this.parse(text);
    replica.hear(found, at, isStored);
    this.entries = replica.entries;
    if (isStored) this.remember(found);
  }

  private take(text: string | undefined, isLoad: boolean): void {
    if (text === this.text) return;
    const found = this.parse(text);
    this.replica?.read(found, isLoad);
    this.entries = this.replica?.entries ?? found.entries;
    this.remember(found);
  }

  private parse(text: string | undefined): Parsed {
    const saved = parseDocument(text);
    const entries = upgrade(saved, this.version, this.migrate, this.dialect);
    const isMigrated = this.migrate !== undefined && isMigrationDue(saved, this.version);
    return {
      text,
      note: saved.stamps,
      entries,
      migratedFrom: isMigrated ? saved.version : undefined,
    };
  }

  private remember({ text, note, entries, migratedFrom }: Parsed): void {
    this.note = note;
    this.text = text;
    this.written = entries;
    this.migratedFrom = migratedFrom;
  }

  /**
   * Clearing web storage is how a page forgets. But a file may be missing in the middle of an
   * editor's save, so a save writes it again whole. Only `read` takes it as empty.
   */
  private isMissing(text: string | undefined): boolean {
    return this.replica === undefined && isBlank(text);
  }

  private catchUp(): void {
    const text = this.storage.read();
    if (this.isMissing(text)) return;
    try {
      this.take(text, false);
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
    const stamped = this.replica?.stamp(entries, edited);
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
    this.remember({ text, note: stamped?.note, entries, migratedFrom: undefined });
    return true;
  }
}
