// The stages that pick some rows, and keep their order.

import { reject } from "../graph/values.js";
import { plain } from "../operators/equality.js";
import type { Origin } from "../variable/node-info.js";
import { type Accessor, Column, type Sink } from "./column.js";
import { Sorted } from "./sorted.js";
import { type Entry, type Order, RowSet } from "./stage.js";

const allEqual = (): number => 0;

abstract class Subset extends RowSet {
  protected readonly entries: Set<Entry> = new Set();
  /** A sum or a sort needs no positions, so they are only kept for those who ask. */
  private positions: Sorted | undefined = undefined;

  constructor(
    protected readonly source: RowSet,
    origin: Origin,
  ) {
    super(origin);
  }

  get size(): number {
    return this.entries.size;
  }

  has(entry: Entry): boolean {
    return this.entries.has(entry);
  }

  members(): Iterable<Entry> {
    return this.entries;
  }

  compare(a: Entry, b: Entry): number {
    return this.source.compare(a, b);
  }

  order(): Order {
    return (this.positions ??= new Sorted(this, allEqual, () => allEqual)).order();
  }

  entryOf(key: unknown): Entry | undefined {
    return this.source.entryOf(key);
  }

  clear(): void {
    this.entries.clear();
    this.log.reset();
  }

  put(entry: Entry, isIn: unknown, isEdited: boolean): void {
    if (!isIn) return this.drop(entry);
    const { size } = this.entries;
    if (this.entries.add(entry).size > size || isEdited) this.note(entry);
  }

  drop(entry: Entry): void {
    if (this.entries.delete(entry)) this.note(entry);
  }
}

export class Filter extends Subset implements Sink {
  private readonly column: Column;

  constructor(source: RowSet, test: Accessor, origin: Origin) {
    super(source, origin);
    this.column = new Column(source, test);
  }

  protected update(): void {
    this.column.pull(this);
    this.column.requireSound();
  }
}

/** A bound as an array's `slice` takes it. */
function positionOf(bound: unknown, size: number, otherwise: number): number {
  const given = plain(bound);
  if (given === undefined) return otherwise;
  if (typeof given !== "number") reject("A bound of slice", "a number", given);
  const whole = Math.trunc(given) || 0;
  return whole < 0 ? Math.max(0, size + whole) : Math.min(whole, size);
}

export class Slice extends Subset {
  private taken: number = -1;
  private edges: readonly [number, number] = [0, 0];

  constructor(
    source: RowSet,
    private readonly from: unknown,
    private readonly to: unknown,
    origin: Origin,
  ) {
    super(source, origin);
  }

  protected update(): void {
    const { source, edges: before } = this;
    const order = source.order();
    const { size, log } = source.sync();
    const from = positionOf(this.from, size, 0);
    const to = Math.max(from, positionOf(this.to, size, size));
    const edited = log.since(this.taken);
    this.taken = log.count;
    this.edges = [from, to];
    const travel = Math.abs(from - before[0]) + Math.abs(to - before[1]);
    if (edited === undefined || travel + edited.size > to - from) {
      this.clear();
      for (const entry of order.slice(from, to)) this.put(entry, true, true);
      return;
    }
    // Any other row has moved by no more places than there were edits, so it is near an edge.
    const suspects = new Set(edited);
    this.edges.forEach((edge, side) => {
      const [low, high] = [Math.min(edge, before[side]), Math.max(edge, before[side])];
      for (const entry of order.slice(Math.max(0, low - edited.size), high + edited.size))
        suspects.add(entry);
    });
    for (const entry of suspects) {
      const index = source.has(entry) ? order.indexOf(entry) : -1;
      this.put(entry, index >= from && index < to, edited.has(entry));
    }
  }
}
