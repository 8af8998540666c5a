// Web storage has no lock, and each tab reads from a copy that lags behind. So a tab can save over
// an edit that it has not seen. From the values alone, that looks like setting the key back on
// purpose. The text therefore says when each key was last edited: a save copies the stamps of the
// keys that it leaves alone, so a stamp that has gone back shows an edit that was overwritten.

import type { Entry } from "./document.js";
import { LAG, type WebTraits } from "./storage.js";

type Entries = ReadonlyMap<string, Entry>;

/** Times are microseconds by the clock that all tabs share, and are pushed on where they would tie. */
interface Stamps {
  /** A random name for the store that wrote the text. */
  readonly writer: string;
  readonly savedAt: number;
  /** When the item was last found removed or replaced. No edit from before then is brought back. */
  readonly since: number;
  readonly editedAt: ReadonlyMap<string, number>;
}

const MILLISECOND = 1000;

let lastTime = 0;

function now(): number {
  return (lastTime = Math.max(Date.now() * MILLISECOND, lastTime + 1));
}

function print({ writer, savedAt, since, editedAt }: Stamps): string {
  const edits = [...editedAt].map(([key, time]) => `${JSON.stringify(key)}=${time}`);
  return [writer, savedAt, since, ...edits].join(" ");
}

/** A key as a JSON string, and its time. */
const EDIT = / ("(?:[ !#-[\]-\uffff]|\\["\\bfnrt]|\\u[\da-f]{4})*")=(\d+)/g;

function parse(note: string | undefined): Stamps | undefined {
  const [, writer, savedAt, since, edits] = /^(\w+) (\d+) (\d+)(.*)$/s.exec(note ?? "") ?? [];
  if (writer === undefined) return undefined;
  const editedAt = new Map<string, number>();
  for (const [, key, time] of edits.matchAll(EDIT)) {
    editedAt.set(JSON.parse(key) as string, Number(time));
  }
  return { writer, savedAt: Number(savedAt), since: Number(since), editedAt };
}

/** Reads and writes the stamps for one store. */
export class Stamper {
  private readonly web: WebTraits;
  private readonly name: string = Math.random().toString(36).slice(2, 10).padEnd(8, "0");
  private readonly openedAt: number = now();
  /** Those of the store's present entries. `writer` is empty while nobody has stamped them. */
  private stamps: Stamps | undefined;
  /** The time of the latest text seen from each writer. */
  private readonly latest = new Map<string, number>();
  /** The `since` of a text that was seen to be removed, and until when a save may cross with that. */
  private removed: { since: number; until: number } | undefined;
  /** When this store last saved, by `performance.now()`. */
  private wroteAt: number = -Infinity;
  /** A removal that is reported before this, by `performance.now()`, may be one that is known already. */
  private knownUntil: number = performance.now();

  constructor(web: WebTraits) {
    this.web = web;
  }

  /**
   * Call with each new text's note and entries, and with `known`, those of the last text. Gives the
   * entries that should be stored: `found` itself, unless its save crossed with something.
   */
  reconcile(note: string | undefined, known: Entries, found: Entries): Entries {
    const [before, after] = [this.stamps, parse(note)];
    if (after === undefined || (before !== undefined && this.isPutBack(after))) {
      // Initial values are saved without stamps, and adding some takes nothing back.
      const hasOnlyGrown =
        !after &&
        before?.writer === "" &&
        found.size > 0 &&
        [...known.keys()].every((key) => found.has(key));
      if (found.size > 0) this.removed = undefined;
      else if (before?.writer && this.web.isOfWindow) {
        this.removed = { since: before.since, until: now() + LAG * MILLISECOND };
      }
      if (!hasOnlyGrown) this.startAfresh();
      return found;
    }
    this.latest.set(after.writer, after.savedAt);
    // Its writer had not heard of the removal.
    if (after.since === this.removed?.since && after.savedAt < this.removed.until)
      return new Map(known);
    const editedAt = new Map(after.editedAt);
    this.stamps = { ...after, editedAt };
    if (before === undefined) return found;
    if (after.since > Math.max(before.since, this.openedAt))
      this.knownUntil = performance.now() + LAG;
    const lost = [...known].filter(([key]) => {
      // An initial value has no stamp, and is lost only if its key is.
      const time = before.editedAt.get(key) ?? (found.has(key) ? 0 : before.savedAt);
      return time > (editedAt.get(key) ?? after.since);
    });
    for (const [key] of lost) {
      if (before.editedAt.has(key)) editedAt.set(key, before.editedAt.get(key)!);
    }
    return lost.length === 0 ? found : new Map([...found, ...lost]);
  }

  /** The note for a save that edits these keys, if it needs one. Call `confirm` once it is made. */
  stamp(edited: string[], isEmpty: boolean): { note: string; confirm(): void } | undefined {
    // Where no removal is reported, an item may have been filled and emptied unseen.
    if (isEmpty && !this.web.isOfWindow) this.startAfresh();
    const before = this.stamps!;
    if (edited.length === 0 && before.writer === "" && !this.web.isOfWindow) return undefined;
    const editedAt = new Map(before.editedAt);
    const times = [before.savedAt, before.since, this.latest.get(this.name) ?? 0];
    const savedAt = [...times, ...editedAt.values()].reduce((a, b) => Math.max(a, b + 1), now());
    edited.forEach((key) => editedAt.set(key, savedAt));
    const stamps = { writer: this.name, savedAt, since: before.since, editedAt };
    return {
      note: print(stamps),
      confirm: () => {
        this.stamps = stamps;
        this.wroteAt = performance.now();
        this.latest.set(this.name, savedAt);
      },
    };
  }

  /** Another tab has removed the item. Gives false if a read may have shown that already. */
  hearRemoval(removedAt: number, isTextUnchanged: boolean): boolean {
    if (removedAt <= this.knownUntil) return false;
    // This store's save crossed with the removal, and brought everything back.
    const isCrossed =
      isTextUnchanged && this.stamps?.writer === this.name && removedAt - this.wroteAt < LAG;
    if (isCrossed) this.web.repeatRemoval();
    this.startAfresh();
    return true;
  }

  /** Whether a text is an old one that somebody has stored again, as from a backup, or edited. */
  private isPutBack({ writer, savedAt }: Stamps): boolean {
    return savedAt <= (this.latest.get(writer) ?? this.openedAt - LAG * MILLISECOND);
  }

  /** The text was not written by a store that keeps stamps, so it is meant as it stands. */
  private startAfresh(): void {
    // Tabs that open together race for the first save. Each must let the other's edits stand.
    let since = this.openedAt - (this.web.isOfWindow ? LAG * MILLISECOND : 0);
    if (this.stamps !== undefined) {
      since = Math.max(now(), this.stamps.savedAt);
      this.knownUntil = performance.now() + LAG;
    }
    this.stamps = { writer: "", savedAt: 0, since, editedAt: new Map() };
  }
}
