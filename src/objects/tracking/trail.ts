// The edits of a list, one by one, for a reader that keeps something current without a scan.
//
// The list notes its latest edits, and each reader how many it has taken. So the list keeps no
// reader alive, and a reader that has fallen far behind scans again, which is then no dearer.

/** `removed`, which stood at `start`, has given way to `inserted`. */
export interface Splice {
  readonly start: number;
  readonly removed: readonly unknown[];
  readonly inserted: readonly unknown[];
}

/** A splice, or a change at any depth inside one element. */
export type ListEdit = Splice | { readonly element: object };

/** A trail keeps at least this many edits, and at least one for every fourth element. */
const LEAST_KEPT = 64;

export class Trail {
  private edits: ListEdit[] = [];
  /** How many edits have been forgotten. */
  private dropped: number = 0;
  /** How many edits there had been when a reader last took them. */
  private takenAt: number = 0;

  constructor(private readonly list: readonly unknown[]) {}

  /** False if it has no reader left who could use it. */
  add(edit: ListEdit): boolean {
    const kept = Math.max(LEAST_KEPT, this.list.length >> 2);
    if (this.edits.push(edit) < 2 * kept) return true;
    this.dropped += this.edits.splice(0, this.edits.length - kept).length;
    return this.takenAt >= this.dropped;
  }

  /** The edits after the first `count`, if it still has them, and the count to ask with next. */
  since(count: number): [ListEdit[] | undefined, number] {
    this.takenAt = this.dropped + this.edits.length;
    return [
      count < this.dropped ? undefined : this.edits.slice(count - this.dropped),
      this.takenAt,
    ];
  }
}
