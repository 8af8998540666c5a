// What a web storage item should hold, as one store works it out from the texts that it meets.
//
// Web storage has no lock, and each tab reads a copy that lags behind, so a save can overwrite what
// its tab has not seen. A window is also told of every change by another tab, in order, and some
// time after a read could have shown it. Four rules make the tabs agree:
//
// 1. Texts are merged key by key, and the later edit wins.
// 2. A removal ends an era. Its values are set aside, and so are later saves that still belong to it.
// 3. A text of a later era shows a removal, so the older values that it lacks are set aside too.
// 4. A text that is stored a second time was put back by the page, and undoes the removal.
//
// No store removes the item, and a tab that took a removal wrongly is itself told of the put-back.

import type { Entry } from "../format/document.js";
import { MILLISECOND, type Stamps, now, parseStamps, printStamps } from "./stamps.js";
import { LAG } from "../storage.js";

type Entries = ReadonlyMap<string, Entry>;

/** A text that the item has held. */
export interface Found {
  readonly text: string | undefined;
  readonly note: string | undefined;
  readonly entries: Entries;
}

interface Value {
  readonly entry: Entry;
  /** 0 for a value that nobody edited, such as an initial one. */
  readonly editedAt: number;
  /** These two are of the first text that had it. */
  readonly savedAt: number;
  readonly since: number;
  /** When this store learnt of it. */
  readonly metAt: number;
}

interface Removal {
  /** The latest of the eras that it ended. */
  readonly last: number;
  /** When it stops counting, by `performance.now()`. */
  until: number;
}

/** Earlier than any edit. */
const LONG_AGO = 1;

export class Replica {
  /** Events before this, by `performance.now()`, tell of texts that have been replaced since. */
  replacedAt: number = performance.now();
  private readonly isOfWindow: boolean;
  private readonly name: string = Math.random().toString(36).slice(2, 10).padEnd(8, "0");
  private readonly openedAt: number = now();
  private readonly values = new Map<string, Value>();
  private readonly setAside = new Map<string, Value>();
  /** The present era, or 0 before the first read. */
  private since: number = 0;
  /** The era that this store began at a removal. It joins `eras` once a text has it. */
  private begun = { since: 0, endsFrom: 0 };
  /**
   * The eras that the next removal ends, and from when, by `performance.now()`. An era that only a
   * read has shown may have begun after a removal whose event is still to come.
   */
  private readonly eras = new Map<number, number>();
  /**
   * The eras that a removal has ended, and until when. An event ends them for good, since another
   * will tell of a put-back. No event tells of what this page does, so a read ends them for `LAG`.
   */
  private readonly ended = new Map<number, Removal>();
  /** When the last event told of a removal, by `performance.now()`. */
  private removedAt: number = -Infinity;
  /** The latest time in any text. */
  private clock: number = 0;
  /** The time of each writer's latest text: of all that were met, and of those that were heard. */
  private readonly met = new Map<string, number>();
  private readonly heard = new Map<string, number>();
  /** The last text that had no stamps, and those that stand in for them. */
  private unstamped: { text: string | undefined; stamps: Stamps } | undefined;

  constructor(isOfWindow: boolean) {
    this.isOfWindow = isOfWindow;
  }

  get entries(): Entries {
    return new Map([...this.values].map(([key, { entry }]) => [key, entry]));
  }

  /** Takes a new text that a read has shown. `isLoad` says that the program asked for it. */
  read(found: Found, isLoad: boolean): void {
    const stamps = this.stampsOf(found);
    if (this.since === 0) return this.open(found, stamps);
    if (found.entries.size === 0 && stamps === undefined && this.isOfWindow) return this.remove();
    if (stamps !== undefined && !this.isRepeat(stamps, this.met, this.openedAt - LAG * MILLISECOND))
      return this.merge(found, stamps, true, performance.now() + LAG);
    // A page that stores an old text and loads it means it. Otherwise the events are still to come.
    if (stamps !== undefined && this.isOfWindow && !isLoad && !this.isBackup(stamps))
      return this.putBack(found, stamps);
    if (stamps === undefined && this.hasOnlyGrown(found)) return this.adopt(found);
    this.replace(found, stamps);
    this.replacedAt = performance.now();
  }

  /** Takes a text that an event has told of. `isStored` says that a read would give it too. */
  hear(found: Found, at: number, isStored: boolean): void {
    if (found.text === undefined) return this.remove((this.removedAt = at));
    const stamps = this.stampsOf(found);
    if (stamps === undefined) return this.replace(found, stamps);
    const isOfRemoved = this.ended.has(stamps.since) || at < this.removedAt + LAG;
    const start = this.openedAt - (isOfRemoved ? 0 : LAG * MILLISECOND);
    if (!this.isRepeat(stamps, this.heard, start)) {
      this.heard.set(stamps.writer, stamps.savedAt);
      if (!this.ended.has(stamps.since)) this.catchUp();
      this.merge(found, stamps, isStored, 0);
    } else if (isOfRemoved && !this.isBackup(stamps)) {
      this.putBack(found, stamps);
      this.ended.delete(stamps.since);
    } else this.replace(found, stamps);
  }

  /** The note for a save of `entries`, if it needs one. Call `confirm` once the save is made. */
  stamp(entries: Entries, edited: string[]): { note: string | undefined; confirm(): void } {
    // Where no removal is reported, an item may have been filled and emptied unseen.
    if (this.values.size === 0 && !this.isOfWindow) this.beginEra();
    const { name: writer, since } = this;
    const savedAt = now(Math.max(this.clock, since));
    const editedAt = new Map<string, number>();
    for (const [key, value] of this.values) if (value.editedAt) editedAt.set(key, value.editedAt);
    edited.forEach((key) => editedAt.set(key, savedAt));
    const isNeeded = this.isOfWindow || editedAt.size > 0 || this.clock > since;
    return {
      note: isNeeded ? printStamps({ writer, savedAt, since, editedAt }) : undefined,
      confirm: () => {
        for (const [key, entry] of entries) {
          if (this.values.get(key)?.entry === entry && editedAt.get(key) !== savedAt) continue;
          this.values.set(key, {
            entry,
            editedAt: editedAt.get(key) ?? 0,
            savedAt,
            since,
            metAt: savedAt,
          });
        }
        if (!this.eras.has(since)) this.eras.set(since, this.begun.endsFrom);
        if (isNeeded) this.clock = savedAt;
        this.met.set(writer, savedAt);
        this.heard.set(writer, savedAt);
      },
    };
  }

  /** Whether the stored text, which has this note, should be saved over. */
  needsMending(note: string | undefined, differs: boolean): boolean {
    const stamps = this.isOfWindow ? parseStamps(note) : undefined;
    if (stamps === undefined) return differs;
    // Its event is still to come, and those before it may change the answer.
    if (stamps.savedAt > (this.heard.get(stamps.writer) ?? this.openedAt - LAG * MILLISECOND))
      return false;
    return differs || this.removalOf(stamps.since) !== undefined;
  }

  private removalOf(since: number): Removal | undefined {
    const removal = this.ended.get(since);
    return removal !== undefined && performance.now() < removal.until ? removal : undefined;
  }

  private stampsOf({ text, note }: Found): Stamps | undefined {
    const { unstamped } = this;
    return parseStamps(note) ?? (unstamped?.text === text ? unstamped?.stamps : undefined);
  }

  private isRepeat(stamps: Stamps, latest: Map<string, number>, start: number): boolean {
    return stamps.writer === "" || stamps.savedAt <= (latest.get(stamps.writer) ?? start);
  }

  /** Whether an old text lacks an edit that every tab has had time to see. */
  private isBackup({ savedAt }: Stamps): boolean {
    const seenBefore = now() - LAG * MILLISECOND;
    return [...this.values.values(), ...this.setAside.values()].some(
      ({ editedAt, metAt }) => editedAt > savedAt && metAt < seenBefore,
    );
  }

  /** Outside a window, initial values are saved without stamps. Adding some takes nothing back. */
  private hasOnlyGrown({ entries }: Found): boolean {
    if (this.isOfWindow || this.clock > this.since || entries.size === 0) return false;
    return [...this.values.keys()].every((key) => entries.has(key));
  }

  private open(found: Found, stamps: Stamps | undefined): void {
    // Tabs that open together race for the first save. Each must let the other's edits stand.
    this.since = stamps?.since ?? this.openedAt - (this.isOfWindow ? LAG * MILLISECOND : 0);
    this.eras.set(this.since, 0);
    if (stamps !== undefined) return this.merge(found, stamps, true, 0);
    this.adopt(found);
    if (this.isOfWindow) this.backdate();
  }

  private beginEra(): void {
    this.since = now(Math.max(this.clock, this.since));
    this.eras.set(this.since, 0);
  }

  /** The text is meant as it stands: it was written by hand, or comes from a backup. */
  private replace(found: Found, stamps: Stamps | undefined): void {
    this.ended.clear();
    this.removedAt = -Infinity;
    this.setAside.clear();
    this.beginEra();
    if (stamps !== undefined) this.eras.set(stamps.since, 0);
    this.adopt(found);
  }

  private adopt({ text, note, entries }: Found): void {
    const { since } = this;
    const savedAt = now(since);
    this.values.clear();
    entries.forEach((entry, key) =>
      this.values.set(key, { entry, editedAt: 0, savedAt, since, metAt: savedAt }),
    );
    if (!this.isOfWindow || note !== undefined || entries.size === 0) return;
    this.unstamped = { text, stamps: { writer: "", savedAt, since, editedAt: new Map() } };
  }

  private merge({ entries }: Found, stamps: Stamps, winsTies: boolean, endsFrom: number): void {
    const { writer, savedAt, since } = stamps;
    const metAt = this.clock === 0 ? savedAt : now();
    this.met.set(writer, Math.max(savedAt, this.met.get(writer) ?? 0));
    this.clock = Math.max(this.clock, savedAt);
    const removal = this.removalOf(since);
    if (removal === undefined)
      this.eras.set(since, Math.min(endsFrom, this.eras.get(since) ?? Infinity));
    if (since > this.since) {
      this.putAside(
        this.since,
        (key, it) => !stamps.editedAt.has(key) && (it.editedAt || it.savedAt) <= since,
      );
      this.since = since;
    }
    for (const [key, entry] of entries) {
      const value = { entry, editedAt: stamps.editedAt.get(key) ?? 0, savedAt, since, metAt };
      if (removal !== undefined) this.keepAside(key, value, removal.last);
      else this.mergeValue(key, value, winsTies);
    }
  }

  private mergeValue(key: string, value: Value, winsTies: boolean): void {
    const known = this.values.get(key);
    const aside = this.setAside.get(key);
    const isOpen = (known?.editedAt ?? 0) <= LONG_AGO;
    if (isOpen && aside !== undefined && value.editedAt <= aside.editedAt) {
      if (value.since <= aside.since) return;
      // A later era has the old value. Its writer knows of a put-back, or has missed the removal.
      if (value.editedAt > 0 && this.ended.get(aside.since)?.until === Infinity) {
        // Only rule 3 can take it from that writer.
        if (value.since === this.since) this.beginEra();
        return;
      }
      if (value.editedAt > 0 && known === undefined) return this.bringBack(key, aside);
    }
    if (known === undefined || known.editedAt < value.editedAt) this.values.set(key, value);
    else if (winsTies && known.editedAt === value.editedAt)
      this.values.set(key, { ...known, entry: value.entry });
  }

  /** `heardAt` is the time of the event, unless it was a read that found the item gone. */
  private remove(heardAt?: number): void {
    const isHeard = heardAt !== undefined;
    const later = performance.now() + LAG;
    const ends = (since: number): boolean => (this.eras.get(since) ?? 0) <= (heardAt ?? Infinity);
    const eras = [...this.eras.keys()].filter(ends);
    const removal = { last: Math.max(0, ...eras), until: isHeard ? Infinity : later };
    eras.forEach((since) => this.ended.set(since, removal));
    this.putAside(removal.last, (_, { since }) => ends(since));
    if (ends(this.since)) {
      // The earliest time will do, and a tab that hears late must not outrank a new login.
      this.since = Math.max(this.clock, this.since) + 1;
      this.begun = { since: this.since, endsFrom: later };
    }
    if (!isHeard) return;
    eras.forEach((since) => this.eras.delete(since));
    this.catchUp();
  }

  /** The events have reached the removal after which this store began an era. */
  private catchUp(): void {
    this.begun.endsFrom = 0;
    if (this.eras.has(this.begun.since)) this.eras.set(this.begun.since, 0);
  }

  private putBack(found: Found, stamps: Stamps): void {
    for (const [since, removal] of this.ended) {
      if (removal.last < stamps.since) continue;
      removal.until = 0;
      this.eras.set(since, 0);
    }
    for (const [key, value] of this.setAside) {
      if (value.since >= stamps.since) this.bringBack(key, value);
    }
    this.merge(found, stamps, true, 0);
    this.backdate();
  }

  /** Marks the unedited values as saved ones, which other tabs then tell from new initial values. */
  private backdate(): void {
    for (const [key, value] of this.values) {
      if (value.editedAt === 0) this.values.set(key, { ...value, editedAt: LONG_AGO });
    }
  }

  private putAside(since: number, isGone: (key: string, value: Value) => boolean): void {
    for (const [key, value] of this.values) {
      if (!isGone(key, value)) continue;
      this.values.delete(key);
      this.keepAside(key, value, since);
    }
  }

  /** `since` is the last era in which the value counted. */
  private keepAside(key: string, value: Value, since: number): void {
    const aside = this.setAside.get(key);
    const lead = aside === undefined ? 0 : since - aside.since || value.editedAt - aside.editedAt;
    if (lead >= 0) this.setAside.set(key, { ...value, since });
  }

  private bringBack(key: string, value: Value): void {
    this.setAside.delete(key);
    if (value.editedAt > (this.values.get(key)?.editedAt ?? -1)) this.values.set(key, value);
  }
}
