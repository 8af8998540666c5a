import type { OnCleanup } from "../graph/effect.js";
import { read } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import type { Producer } from "../graph/nodes.js";
import { requireCallbacks, requireFlags, requireOptions } from "../graph/options.js";
import { type Stoppable, stoppable } from "../graph/owner.js";
import { batch } from "../graph/queue.js";
import { reportRejection } from "../graph/rejections.js";
import { Supervisor } from "../graph/supervisor.js";
import { isFunction, requireFunction } from "../graph/values.js";
import { isEqualBy } from "../graph/write.js";
import { peekQuietly } from "../variable/node-info.js";
import type { HasValue, Readable } from "../types/core.js";
import { type Revision, revisionsOf, sourceNode, wasEditedSince } from "../api/sources.js";

/** The options of `watch`. */
export interface WatchOptions<T, Immediate extends boolean = boolean> {
  /** Also call back at once, with `undefined` as the value before. */
  immediate?: Immediate | undefined;
  /** Stop after the first call. */
  once?: boolean | undefined;
  /**
   * Whether a new value is no change; it then does not become the value before. `false` makes each
   * run of a getter one.
   */
  equals?: ((before: T, now: T) => boolean) | false | undefined;
}

/** A running `watch`. */
export interface Watcher extends Stoppable {
  /** Holds back the callback. */
  pause(): void;
  /** Ends the pause, and delivers the last change that was missed. */
  resume(): void;
  /**
   * Runs `fn` as a batch whose writes this watcher does not report, and returns its result. The
   * value before stays the last that the callback was given. A change that was already waiting, in
   * a batch or a pause, still fires, with the newest value.
   */
  ignoreUpdates<R>(fn: () => R): R;
}

type Callback<T, Immediate> = (
  now: T,
  before: true extends Immediate ? T | undefined : T,
  onCleanup: OnCleanup,
) => unknown;

/**
 * Calls `callback` after each change of a handle, a getter or a reactive object, in-place changes
 * included. The callback is untracked. Its cleanups run, and the effects that it made are disposed,
 * before its next call. If it is async, its rejection goes to the error handlers.
 *
 * @example
 * const count = signal(1);
 * const watcher = watch(count, (now, before) => console.log(before, "to", now));
 * count.value = 2; // logs 1 to 2
 * watcher.dispose();
 */
export function watch<T, Immediate extends boolean = false>(
  source: Readable<T>,
  callback: Callback<NoInfer<T>, NoInfer<Immediate>>,
  options?: WatchOptions<NoInfer<T>, Immediate>,
): Watcher;
export function watch<T, Immediate extends boolean = false>(
  source: () => HasValue<T>,
  callback: Callback<NoInfer<T>, NoInfer<Immediate>>,
  options?: WatchOptions<NoInfer<T>, Immediate>,
): Watcher;
export function watch<T extends object, Immediate extends boolean = false>(
  source: T,
  callback: Callback<NoInfer<T>, NoInfer<Immediate>>,
  options?: WatchOptions<NoInfer<T>, Immediate>,
): Watcher;
export function watch(
  source: unknown,
  callback: Callback<unknown, boolean>,
  options: WatchOptions<unknown> = {},
): Watcher {
  requireOptions("watch's options", options);
  const { immediate = false, once = false, equals } = options;
  const forced = equals === false ? equals : undefined;
  const revisions = revisionsOf(sourceNode("watch's source", source, forced));
  requireFunction("watch's callback", callback);
  requireFlags({ immediate, once });
  if (equals !== false) requireCallbacks({ equals });

  // Being dealt with is a fact about a revision, so a rollback that discards one discards that too.
  const dealtWith = new WeakSet<Revision>();
  /** The last revision that was reported or ignored. `equals` compares with it. */
  let baseline: Revision | undefined;
  let before: unknown;
  let isFirstRun = true;

  function isNoChange(revision: Revision): boolean {
    if (equals === undefined || baseline === undefined) return false;
    if (revision.isRepeat || wasEditedSince(baseline)) return false;
    return isEqualBy(equals, baseline.value, revision.value);
  }

  function report(now: unknown, onCleanup: OnCleanup): void {
    const previous = before;
    before = now;
    supervisor.clear();
    if (supervisor.disposed) return;
    try {
      const result = untracked(() => callback(now, previous, onCleanup));
      if (isFunction(result)) onCleanup(result);
      else reportRejection(supervisor, callback, result);
    } finally {
      if (once) supervisor.dispose();
    }
  }

  const supervisor: Supervisor = new Supervisor((onCleanup) => {
    const isSilent = isFirstRun && !immediate;
    isFirstRun = false;
    const revision = read(revisions) as Revision;
    const isNews = !dealtWith.has(revision);
    dealtWith.add(revision);
    if (isNews && isNoChange(revision)) return;
    baseline = revision;
    if (isSilent) before = revision.value;
    else if (isNews) report(revision.value, onCleanup);
  });
  supervisor.start();

  return controlsOf(supervisor, revisions, dealtWith);
}

/** Made apart from the callback, so that a watcher that is disposed does not keep that. */
function controlsOf(
  supervisor: Supervisor,
  revisions: Producer,
  dealtWith: WeakSet<Revision>,
): Watcher {
  // The supervisor holds it until it is disposed.
  const source = new WeakRef(revisions);

  function ignoreUpdates<R>(fn: () => R): R {
    requireFunction("ignoreUpdates's argument", fn);
    if (supervisor.disposed) return batch(fn);
    const node = source.deref()!;
    const latest = (): Revision | undefined => peekQuietly(node) as Revision | undefined;
    return batch(() => {
      const first = latest();
      const isPending = first !== undefined && !dealtWith.has(first);
      try {
        return fn();
      } finally {
        const last = latest();
        if (last !== undefined && !isPending) dealtWith.add(last);
      }
    });
  }

  return {
    pause: () => supervisor.pause(),
    resume: () => supervisor.resume(),
    ignoreUpdates,
    ...stoppable(() => supervisor.dispose()),
  };
}
