// What comes of an input that the page has posted.

import { errorText } from "../text/cell-text.js";

/** Why a piece does not take what was posted. */
export class Refusal {
  constructor(
    readonly status: number,
    readonly reason: string,
  ) {}
}

export interface Outcome {
  readonly status: number;
  readonly refusal: string | undefined;
}

/** Runs what an input asks for. `act` may throw a `Refusal`. */
export async function outcomeOf(act: () => unknown): Promise<Outcome> {
  try {
    await act();
    return { status: 200, refusal: undefined };
  } catch (error) {
    return error instanceof Refusal
      ? { status: error.status, refusal: error.reason }
      : { status: 500, refusal: errorText(error) };
  }
}

/** Whether a request was made for this edition of a piece. One that names none is taken as current. */
export function isFor(edition: number, query: URLSearchParams): boolean {
  return (query.get("edition") ?? String(edition)) === String(edition);
}
