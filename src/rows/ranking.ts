import type { Entry, Order } from "./stage.js";
import { Tree, type TreeNode } from "./tree.js";

export class Ranked {
  parent: TreeNode | undefined = undefined;
  isGone: boolean = false;

  constructor(
    readonly entry: Entry,
    public value: unknown,
  ) {}
}

/** With changes to more than this share of the rows, sorting them all is quicker. */
const BULK = 1 / 4;

/** Rows in order, each with a value to sort by. Changes wait for `commit`. */
export class Ranking implements Order {
  readonly items: Map<Entry, Ranked> = new Map();
  revision: number = 0;
  private tree: Tree<Ranked>;
  /** Undefined when all are to be sorted again. */
  private changed: Ranked[] | undefined = undefined;

  constructor(private readonly compare: (a: Ranked, b: Ranked) => number) {
    this.tree = new Tree(compare);
  }

  clear(): void {
    this.items.clear();
    this.changed = undefined;
  }

  /** Between two commits, a row is put or dropped once at most. */
  put(entry: Entry, value: unknown): void {
    let item = this.items.get(entry);
    if (item === undefined) this.items.set(entry, (item = new Ranked(entry, value)));
    else item.value = value;
    this.changed?.push(item);
  }

  /** False if it had no such row. */
  drop(entry: Entry): boolean {
    const item = this.items.get(entry);
    if (item === undefined) return false;
    item.isGone = true;
    this.changed?.push(item);
    return this.items.delete(entry);
  }

  /** If a comparison throws, the next commit sorts all again. */
  commit(): void {
    const { changed, tree } = this;
    this.changed = undefined;
    if (changed === undefined || changed.length > 1 + tree.size * BULK) {
      this.revision++;
      this.tree = new Tree(this.compare, [...this.items.values()]);
    } else {
      // All go out before any comes in, since only the rows that have not changed are in order.
      const indexes = changed.map((item) => tree.indexOf(item));
      for (const item of changed) tree.remove(item);
      for (const item of changed) if (!item.isGone) tree.insert(item);
      if (changed.some((item, at) => tree.indexOf(item) !== indexes[at])) this.revision++;
    }
    this.changed = [];
  }

  indexOf(entry: Entry): number {
    return this.tree.indexOf(this.items.get(entry)!);
  }

  slice(from: number, to: number): Entry[] {
    return this.tree.slice(from, to).map(({ entry }) => entry);
  }

  valuesIn(from: number, to: number): unknown[] {
    return this.tree.slice(from, to).map(({ value }) => value);
  }
}
