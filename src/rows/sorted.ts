import type { Origin } from "../variable/node-info.js";
import { type Accessor, Column, type Sink } from "./column.js";
import type { Compare } from "./ordering.js";
import { type Ranked, Ranking } from "./ranking.js";
import { Readings, Thrown } from "./readings.js";
import { type Entry, type Order, RowSet } from "./stage.js";

/** What an accessor gives for a row that is to be left out. */
export const LEFT_OUT: unique symbol = Symbol("left out");

/** Rows by their values, and where those are equal, as their source has them. */
export class Sorted extends RowSet implements Sink {
  readonly ranking: Ranking = new Ranking((a, b) => this.compareItems(a, b));
  private readonly column: Column;
  /** What comparing has read since all rows were last sorted. */
  private readonly comparisons: Readings<this> = new Readings();
  private compareValues: Compare | undefined = undefined;

  /** `currentOrder` runs tracked, and gives the same function for as long as the order holds. */
  constructor(
    private readonly source: RowSet,
    accessor: Accessor,
    private readonly currentOrder: () => Compare,
    origin?: Origin,
  ) {
    super(origin);
    this.column = new Column(source, accessor);
  }

  get size(): number {
    return this.ranking.items.size;
  }

  has(entry: Entry): boolean {
    return this.ranking.items.has(entry);
  }

  members(): Iterable<Entry> {
    return this.ranking.items.keys();
  }

  compare(a: Entry, b: Entry): number {
    const { items } = this.ranking;
    return this.compareItems(items.get(a)!, items.get(b)!);
  }

  order(): Order {
    return this.sync().ranking;
  }

  entryOf(key: unknown): Entry | undefined {
    return this.source.entryOf(key);
  }

  clear(): void {
    this.ranking.clear();
    this.comparisons.clear();
    this.log.reset();
  }

  put(entry: Entry, value: unknown): void {
    if (value === LEFT_OUT) return this.drop(entry);
    this.ranking.put(entry, value);
    this.note(entry);
  }

  drop(entry: Entry): void {
    if (this.ranking.drop(entry)) this.note(entry);
  }

  protected update(): void {
    const { column, comparisons, ranking } = this;
    this.source.sync();
    const order = this.currentOrder();
    const isNewOrder = comparisons.takeOutdated(new Set()).size > 0 || order !== this.compareValues;
    this.compareValues = order;
    column.pull(this, isNewOrder);
    const outcome = comparisons.run(this, () => ranking.commit(), undefined, true);
    comparisons.track();
    column.requireSound();
    if (outcome instanceof Thrown) throw outcome.error;
  }

  private compareItems(a: Ranked, b: Ranked): number {
    return this.compareValues!(a.value, b.value) || this.source.compare(a.entry, b.entry);
  }
}
