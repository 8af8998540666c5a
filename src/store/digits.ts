// Past 2^53, a number may print with other digits than it was read from: 175928847299117056 prints
// as 175928847299117060. To the program that wrote it, that is another id.

/** In indented JSON, only a number can end a line with a digit. */
const LONG_NUMBER = /(?<=^| )-?(?:\d{16,}|[\d.]+e\+\d+)(?=,?(?:\n|$))/g;

/** The digits that a store has read for its long integers, with which it writes them again. */
export class Digits {
  private readonly byKey = new Map<string, Map<number, string>>();
  /** For a number that the program has moved from one key to another. */
  private readonly ofAnyKey = new Map<number, string>();

  remember(key: string, read: ReadonlyMap<number, string>): void {
    if (read.size === 0) return;
    this.byKey.set(key, new Map([...(this.byKey.get(key) ?? []), ...read]));
    read.forEach((digits, number) => this.ofAnyKey.set(number, digits));
  }

  /** `text`, the printed value of `key`, with its long integers as they were read. */
  restoreIn(key: string, text: string): string {
    if (this.ofAnyKey.size === 0) return text;
    const own = this.byKey.get(key);
    return text.replace(
      LONG_NUMBER,
      (printed) => own?.get(Number(printed)) ?? this.ofAnyKey.get(Number(printed)) ?? printed,
    );
  }
}
