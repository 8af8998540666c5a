// The note that a save leaves in web storage, so that tabs can tell which of two texts has the later
// value of a key. See docs/store-format.md.

/** Times are microseconds by the clock that all tabs share, and are pushed on where they would tie. */
export interface Stamps {
  /** A random name for the store that wrote the text. */
  readonly writer: string;
  readonly savedAt: number;
  /** When the item was last found removed or replaced. It names the era that the text belongs to. */
  readonly since: number;
  readonly editedAt: ReadonlyMap<string, number>;
}

export const MILLISECOND = 1000;

let lastTime = 0;

/** The present time, and later than `past`. */
export function now(past: number = 0): number {
  lastTime = Math.max(Date.now() * MILLISECOND, lastTime + 1);
  return Math.max(lastTime, past + 1);
}

export function printStamps({ writer, savedAt, since, editedAt }: Stamps): string {
  const edits = [...editedAt].map(([key, time]) => `${JSON.stringify(key)}=${time}`);
  return [writer, savedAt, since, ...edits].join(" ");
}

/** A key as a JSON string, and its time. */
const EDIT = / ("(?:[ !#-[\]-\uffff]|\\["\\bfnrt]|\\u[\da-f]{4})*")=(\d+)/g;

export function parseStamps(note: string | undefined): Stamps | undefined {
  const [, writer, savedAt, since, edits] = /^(\w+) (\d+) (\d+)(.*)$/s.exec(note ?? "") ?? [];
  if (writer === undefined) return undefined;
  const editedAt = new Map<string, number>();
  for (const [, key, time] of edits.matchAll(EDIT)) {
    editedAt.set(JSON.parse(key) as string, Number(time));
  }
  return { writer, savedAt: Number(savedAt), since: Number(since), editedAt };
}
