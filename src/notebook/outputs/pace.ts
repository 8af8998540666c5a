// When outputs are redrawn. They wait a moment, so a burst of writes computes and sends once.

import { effect } from "../../graph/effect.js";
import { type EffectScope, effectScope } from "../../graph/scope.js";

/** Short enough that an output keeps up with a slider. */
const REDRAW_DELAY_MS = 30;

const due = new Set<() => void>();
let timer: ReturnType<typeof setTimeout> | undefined;

function schedule(flush: () => void): void {
  due.add(flush);
  timer ??= setTimeout(redrawNow, REDRAW_DELAY_MS);
}

export function redrawNow(): void {
  const flushes = [...due];
  due.clear();
  clearTimeout(timer);
  timer = undefined;
  try {
    while (flushes.length > 0) flushes.shift()!();
  } finally {
    // A drawing can set off a user's effect that throws. A scope asks only once, so none is dropped.
    flushes.forEach(schedule);
  }
}

/** Runs `draw` now, and shortly after what it read has changed. `onEnd` runs when that stops. */
export function keepDrawing(draw: () => void, onEnd?: () => void): EffectScope {
  const start = (): void => {
    effect(draw);
    effect(() => onEnd);
  };
  return effectScope(start, { scheduler: schedule });
}
