// When reactions run: the queue, batches, and where the errors of effects go.

import { Flag } from "./flags.js";
import { untracked } from "./links.js";
import type { Reaction } from "./nodes.js";
import { graph } from "./state.js";
import { requireFunction } from "./values.js";

/** A round is the reactions that the round before it queued. */
export const MAX_ROUNDS = 100;

export type ErrorHandler = (error: unknown) => void;

const queue: (Reaction | undefined)[] = [];
let queued = 0;
let openBatches = 0;
let errorHandler: ErrorHandler | undefined;
/** The first error that no handler took. The flush throws it once everything has run. */
let unhandled: { error: unknown } | undefined;

export function enqueue(reaction: Reaction): void {
  queue[queued++] = reaction;
  graph.pending = true;
}

/** Runs `job` with the reactions, when the graph is at rest. The caller sees that a flush follows. */
export function whenSettled(job: () => void): void {
  const react = (): void => attempt(job, report);
  enqueue({ flags: Flag.Reaction, deps: undefined, cursor: undefined, react, abandon: react });
}

/** Runs `job` untracked, and hands what it throws to `onError`. */
export function attempt(job: () => void, onError: ErrorHandler): void {
  try {
    untracked(job);
  } catch (error) {
    onError(error);
  }
}

/** Hands `error` to the global handler or, without one, has the coming flush throw it. */
export function report(error: unknown): void {
  const handler = errorHandler;
  if (handler === undefined) throwAfterFlush(error);
  else attempt(() => handler(error), throwAfterFlush);
}

export function hasErrorHandler(): boolean {
  return errorHandler !== undefined;
}

function throwAfterFlush(error: unknown): void {
  unhandled ??= { error };
  graph.pending = true;
}

/**
 * Sends the errors of effects and subscribers to `handler`, unless their scope has an `onError`.
 * With `undefined`, the write that set an effect off throws its error, once all effects have run.
 *
 * @example
 * setErrorHandler((error) => console.error("an effect failed:", error));
 */
export function setErrorHandler(handler: ((error: unknown) => void) | undefined): void {
  if (handler !== undefined) requireFunction("setErrorHandler's handler", handler);
  errorHandler = handler;
}

export function unsettledError(): Error {
  return new Error(`Effects did not settle in ${MAX_ROUNDS} rounds: one writes what it reads`);
}

/** Runs the queued reactions, unless something holds them back. */
export function flushIfFree(): void {
  if (graph.pending && graph.holds === 0) flush();
}

function flush(): void {
  graph.holds++;
  let next = 0;
  try {
    for (let round = 1; next < queued; round++) {
      if (round === MAX_ROUNDS + 1) report(unsettledError());
      for (const end = queued; next < end;) {
        const reaction = queue[next]!;
        queue[next++] = undefined;
        if (round <= MAX_ROUNDS) reaction.react();
        // Jobs still run when given up, and may queue more, so that has an end too.
        else if (round <= 2 * MAX_ROUNDS) reaction.abandon();
      }
    }
  } finally {
    // Only a stack overflow leaves reactions behind. They wait for the next flush.
    graph.holds--;
    graph.turn++;
    graph.callers = undefined;
    for (let index = next; index < queued; index++) queue[index - next] = queue[index];
    queued -= next;
    graph.pending = queued > 0;
  }
  if (unhandled !== undefined) {
    const { error } = unhandled;
    unhandled = undefined;
    throw error;
  }
}

/**
 * Runs `fn` and returns its result. Effects wait until the outermost batch ends, and then see all
 * of its writes at once. Reads inside the batch are current.
 *
 * @example
 * batch(() => {
 *   width.value = 3;
 *   height.value = 4;
 * }); // an effect on both runs once
 */
export function batch<T>(fn: () => T): T {
  let result: T;
  graph.holds++;
  try {
    result = fn();
  } catch (error) {
    // The writes made so far stand, so effects still run. The error of `fn` came first.
    if (--graph.holds === 0) {
      unhandled = { error };
      flush();
    }
    throw error;
  }
  graph.holds--;
  flushIfFree();
  return result;
}

/**
 * Opens a batch that lasts until the matching `endBatch()`. Prefer `batch`, which cannot be left open.
 *
 * @example
 * startBatch();
 * width.value = 3;
 * endBatch();
 */
export function startBatch(): void {
  openBatches++;
  graph.holds++;
}

/**
 * Closes the batch that `startBatch()` opened.
 *
 * @example
 * startBatch();
 * width.value = 3;
 * endBatch(); // effects run here
 */
export function endBatch(): void {
  if (openBatches === 0) throw new Error("endBatch() has no matching startBatch()");
  openBatches--;
  graph.holds--;
  flushIfFree();
}
