/** Decides when a scope's pending effects run, by calling `flush` then. */
export type Scheduler = (flush: () => void) => void;

/** About one frame at 60 Hz, for runtimes that draw none. */
const FRAME_MS = 16;

/**
 * The built-in schedulers for `effectScope`.
 *
 * @example
 * effectScope(() => effect(() => draw(points.value)), { scheduler: schedulers.frame });
 */
export const schedulers: {
  /** At once, after the write or the batch. */
  readonly sync: Scheduler;
  /** When the running script ends. */
  readonly microtask: Scheduler;
  /** Before the next paint, or in 16 ms where nothing is painted. */
  readonly frame: Scheduler;
  /** Only on `scope.flush()`. */
  readonly manual: Scheduler;
} = {
  sync: (flush) => flush(),
  microtask: (flush) => queueMicrotask(flush),
  frame: (flush) => {
    if (typeof requestAnimationFrame === "function") requestAnimationFrame(() => flush());
    else setTimeout(flush, FRAME_MS);
  },
  manual: () => {},
};
