/** Where a store keeps its text. `fileStorage` and `webStorage` make one. */
export interface StoreStorage {
  /** What errors call it. */
  readonly name: string;
  /** The stored text, or `undefined` if there is none. */
  read(): string | undefined;
  /**
   * Stores all of `text`, or throws and stores none of it. Just before the old text is lost, it
   * calls `confirm` with what `read` would give, and lets an error from that stop the write.
   */
  write(text: string, confirm: (current: string | undefined) => void): void;
}

/** What only the library's own storages can do. It is no part of the public interface. */
export interface StorageTraits {
  readonly file?: {
    /** Copies what is stored now, which was saved with `version`, to a file beside it. */
    keepCopy(version: number): void;
  };
  readonly web?: WebTraits;
}

/** How long one tab's write is allowed to take to reach another, in milliseconds. */
export const LAG = 1000;

export interface WebTraits {
  /** The area is a window's own `Storage`, which reports each change that another tab makes. */
  readonly isOfWindow: boolean;
  /**
   * Calls `listener` when another tab may have changed the item, with the change if that is known.
   * Returns the function that stops this.
   */
  listen(listener: (change: WebChange | undefined) => void): () => void;
}

export interface WebChange {
  /** What the other tab stored, which may have been overwritten since. `undefined` is a removal. */
  readonly text: string | undefined;
  /** When the change reached this tab, by `performance.now()`. */
  readonly at: number;
}

const TRAITS = Symbol("traits");

export function withTraits(storage: StoreStorage, traits: StorageTraits): StoreStorage {
  return Object.assign(storage, { [TRAITS]: traits });
}

export function traitsOf(storage: StoreStorage): StorageTraits {
  return (storage as { [TRAITS]?: StorageTraits })[TRAITS] ?? {};
}
