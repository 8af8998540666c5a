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
