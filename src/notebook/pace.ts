// When outputs are redrawn. They wait a moment, so a burst of writes computes and sends once.

import { effect } from "../graph/effect.js";
import { type EffectScope, effectScope } from "../graph/scope.js";

/** Short enough that an output keeps up with a slider. */
const REDRAW_DELAY_MS = 30;

/** The flushes that wait, each with what it draws. */
const due = new Map<() => void, unknown>();
let timer: ReturnType<typeof setTimeout> | undefined;

function schedule(flush: () => void, subject: unknown): void {
  due.set(flush, subject);
  timer ??= setTimeout(redrawNow, REDRAW_DELAY_MS);
}

export function redrawNow(): void {
  const flushes = [...due];
  due.clear();
  clearTimeout(timer);
  timer = undefined;
  try {
    while (flushes.length > 0) flushes.shift()![0]();
  } finally {
    // A drawing can set off a user's effect that throws. A scope asks only once, so none is dropped.
    for (const [flush, subject] of flushes) schedule(flush, subject);
  }
}

/** The subjects that a write has reached since they were last drawn. */
export function dueSubjects(): unknown[] {
  return [...due.values()];
}

/** Runs `draw` now, and shortly after what it read has changed. `onEnd` runs when that stops. */
export function keepDrawing(draw: () => void, onEnd?: () => void, subject?: unknown): EffectScope {
  const start = (): void => {
    effect(draw);
    effect(() => onEnd);
  };
  return effectScope(start, { scheduler: (flush) => schedule(flush, subject) });
}
