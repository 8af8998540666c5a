import type { ValueNode } from "../../graph/nodes.js";

/** The cells of one object's slots, by key. */
export interface Cells {
  readonly size: number;
  get(key: unknown): ValueNode | undefined;
  set(key: unknown, cell: ValueNode): unknown;
  delete(key: unknown): unknown;
  keys(): Iterable<unknown>;
}

/** A prototype with no names of its own, not even `__proto__`. */
const NOTHING = Object.create(null) as object;

/** Cells for property keys. As an object it is far smaller than a Map, and indexes stay dense. */
export class FieldCells implements Cells {
  size: number = 0;
  private readonly table = Object.create(NOTHING) as Record<PropertyKey, ValueNode | undefined>;

  get(key: unknown): ValueNode | undefined {
    return this.table[key as PropertyKey];
  }

  /** For a key that has no cell. */
  set(key: unknown, cell: ValueNode): void {
    this.table[key as PropertyKey] = cell;
    this.size++;
  }

  /** For a key that has one. */
  delete(key: unknown): void {
    delete this.table[key as PropertyKey];
    this.size--;
  }

  keys(): PropertyKey[] {
    return Reflect.ownKeys(this.table);
  }
}
