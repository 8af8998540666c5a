/** Why a store could not load or save. */
export type StoreErrorCode =
  /** The text is not a store: bad JSON, a bad encoding, or a value that does not fit its note. */
  | "corrupt"
  /** It was saved in a later format, or with a later `version`. */
  | "newer"
  /** `validate`, `migrate` or a class refused a value, or it does not fit the registered object. */
  | "invalid"
  /** A value has no saved form, as a function has none. */
  | "unsavable"
  /** Past the limit on size or on nesting. */
  | "too-large"
  /** Another writer has changed a key that this store would save, or left a text that it cannot read. */
  | "conflict"
  /** The storage itself failed. Its own error is the `cause`. */
  | "storage";

/**
 * A load or a save that did not happen. What was stored before is still there.
 *
 * @example
 * try {
 *   store.save();
 * } catch (error) {
 *   if (error instanceof StoreError && error.code === "conflict") store.load();
 *   else throw error;
 * }
 */
export class StoreError extends Error {
  override readonly name: string = "StoreError";
  readonly code: StoreErrorCode;
  /** The key whose value is at fault, if one is. */
  readonly key: string | undefined;

  constructor(
    code: StoreErrorCode,
    message: string,
    details: { key?: string | undefined; cause?: unknown } = {},
  ) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.key = details.key;
  }
}

export function messageOf(error: unknown): string {
  // Not `instanceof`: under Jest, the errors of Node's own modules come from another realm.
  const message = (error as Partial<Error> | null | undefined)?.message;
  return typeof message === "string" ? message : String(error);
}

/** The error for the value at `pointer`, somewhere in the value of `key`. */
export function valueError(
  code: StoreErrorCode,
  { key, pointer }: { key: string; pointer: string },
  problem: string,
  cause?: unknown,
): StoreError {
  const isNested = pointer.lastIndexOf("/") > 0;
  const where = `key ${JSON.stringify(key)}${isNested ? ` at ${shorten(pointer, 200)}` : ""}`;
  return new StoreError(code, `${where}: ${problem}`, { key, cause });
}

export function shorten(text: string, length: number = 60): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}
