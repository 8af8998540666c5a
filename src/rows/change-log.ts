/** A log keeps at least this many changes, and at least one for every fourth row. */
const LEAST_KEPT = 64;

/**
 * The latest changes of a stage. Each reader remembers how many it has had, so the log keeps no
 * reader alive. One that has fallen far behind starts afresh, which is then no dearer.
 */
export class ChangeLog<Change> {
  private changes: Change[] = [];
  private forgotten: number = 0;
  /** Until somebody has asked since the last reset, all readers will start afresh anyway. */
  private hasReader: boolean = false;

  /** It only grows. */
  get count(): number {
    return this.forgotten + this.changes.length;
  }

  add(change: Change, rows: number): void {
    if (!this.hasReader) return void this.forgotten++;
    const kept = Math.max(LEAST_KEPT, rows >> 2);
    if (this.changes.push(change) >= 2 * kept)
      this.forgotten += this.changes.splice(0, this.changes.length - kept).length;
  }

  /** Anything may have changed. */
  reset(): void {
    this.forgotten = this.count + 1;
    this.changes = [];
    this.hasReader = false;
  }

  /** The changes after the first `count`. Undefined if they are not known one by one. */
  since(count: number): Set<Change> | undefined {
    this.hasReader = true;
    return count < this.forgotten ? undefined : new Set(this.changes.slice(count - this.forgotten));
  }
}
