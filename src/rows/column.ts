import { Readings, Thrown } from "./readings.js";
import type { Entry, RowSet } from "./stage.js";

export type Accessor = (row: object) => unknown;

/** Hears of a column's changes. */
export interface Sink {
  /** Forget every row. All that there are follow. */
  clear(): void;
  /** The row is new, or has another value. Unless `isEdited`, a handle alone is why. */
  put(entry: Entry, value: unknown, isEdited: boolean): void;
  /** The row is gone, if it was ever there. */
  drop(entry: Entry): void;
}

/** What a callback gives for each of some rows, as a stream of changes. */
export class Column {
  private readonly readings: Readings<Entry> = new Readings();
  /** A row counts as gone while its callback throws. */
  private readonly errors: Map<Entry, unknown> = new Map();
  private taken: number = -1;

  constructor(
    private readonly source: RowSet,
    private readonly accessor: Accessor,
  ) {}

  /** Tells `sink` what has changed. The running stage then depends on the next change. */
  pull(sink: Sink, afresh: boolean = false): void {
    const { source, readings, errors } = this;
    const edited = source.sync().log.since(afresh ? -1 : this.taken);
    this.taken = source.log.count;
    if (edited === undefined) {
      readings.clear();
      errors.clear();
      sink.clear();
      for (const entry of source.members()) this.evaluate(entry, sink, true);
    } else {
      for (const entry of readings.takeOutdated(new Set()))
        if (!edited.has(entry)) this.evaluate(entry, sink, false);
      for (const entry of edited) {
        if (source.has(entry)) {
          this.evaluate(entry, sink, true);
        } else {
          readings.forget(entry);
          errors.delete(entry);
          sink.drop(entry);
        }
      }
    }
    readings.track();
  }

  /** Throws the error of the first row that has one, as a scan would. */
  requireSound(): void {
    if (this.errors.size === 0) return;
    const first = [...this.errors.keys()].reduce((a, b) => (this.source.compare(a, b) < 0 ? a : b));
    throw this.errors.get(first);
  }

  private evaluate(entry: Entry, sink: Sink, isEdited: boolean): void {
    const value = this.readings.run(entry, this.accessor, entry.row);
    if (value instanceof Thrown) {
      this.errors.set(entry, value.error);
      sink.drop(entry);
    } else {
      if (this.errors.size > 0) this.errors.delete(entry);
      sink.put(entry, value, isEdited);
    }
  }
}
