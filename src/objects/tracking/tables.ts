/** What is kept for each key of an object, such as its cell. A Map is one. */
export interface Table<T> {
  readonly size: number;
  get(key: unknown): T | undefined;
  set(key: unknown, item: T): unknown;
  delete(key: unknown): unknown;
  keys(): Iterable<unknown>;
}

/** A prototype with no names of its own, not even `__proto__`. */
const NOTHING = Object.create(null) as object;

/** A table for property keys. As an object it is far smaller than a Map, and indexes stay dense. */
export class FieldTable<T> implements Table<T> {
  size: number = 0;
  private readonly items = Object.create(NOTHING) as Record<PropertyKey, T | undefined>;

  get(key: unknown): T | undefined {
    return this.items[key as PropertyKey];
  }

  set(key: unknown, item: T): void {
    if (this.get(key) === undefined) this.size++;
    this.items[key as PropertyKey] = item;
  }

  /** For a key that it has. */
  delete(key: unknown): void {
    delete this.items[key as PropertyKey];
    this.size--;
  }

  keys(): PropertyKey[] {
    return Reflect.ownKeys(this.items);
  }
}
