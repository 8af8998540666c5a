// One handle, and a new closure on each render. The handle takes a closure over only when its render
// is committed, since React may throw a render away. If that changes the value, the component renders
// once more before the browser paints: an echo, which brings a new closure in its turn.

import { useEffect, useLayoutEffect, useReducer, useState } from "react";
import { untracked } from "../graph/links.js";
import { batch } from "../graph/queue.js";
import { requireFunction } from "../graph/values.js";
import { invalidate } from "../graph/write.js";
import { deepEqual, plain } from "../operators/equality.js";
import { nodeOf, peekQuietly } from "../variable/node-info.js";
import { type Result, runGuarded } from "../variable/result.js";
import type { HasValue } from "../types/core.js";
import { type Computed, computed } from "../api/handles.js";
import { LastValue } from "./last-value.js";
import { isPickedBy } from "./stored.js";

/** For results that cannot be compared. The first echo may also carry state that an effect set. */
const MAX_BLIND_ECHOES = 2;

class LatestClosure {
  readonly handle: object = computed(() => this.compute());
  private readonly last: LastValue = new LastValue();
  private closure: () => unknown;
  private outcome: Result<unknown> | undefined = undefined;
  /** How many commits in a row have changed the value. */
  private echoes: number = 0;
  private isAdoptingEcho: boolean = false;
  /** The value may be that of an earlier closure, so the next commit must run this one again. */
  private wasCutShort: boolean = false;

  constructor(closure: () => unknown) {
    this.closure = closure;
  }

  /** Takes over the closure of a committed render. True if that changed a value that was in use. */
  adopt(closure: () => unknown): boolean {
    const isDue = closure !== this.closure || this.wasCutShort;
    this.wasCutShort = false;
    const changed = isDue && batch(() => this.replaceClosure(closure));
    this.echoes = changed ? this.echoes + 1 : 0;
    return changed;
  }

  private replaceClosure(closure: () => unknown): boolean {
    const node = nodeOf(this.handle);
    const wasRead = node.version !== 0;
    // A change that is due anyway must not be taken for the new closure's.
    if (wasRead) peekQuietly(node);
    this.closure = closure;
    if (!wasRead) return false;
    const { version } = node;
    this.isAdoptingEcho = this.echoes > 0;
    invalidate(node);
    peekQuietly(node);
    this.isAdoptingEcho = false;
    return node.version !== version;
  }

  private compute(): unknown {
    let outcome = this.run();
    if (this.isAdoptingEcho && untracked(() => this.isNoNews(outcome))) outcome = this.outcome!;
    this.outcome = outcome;
    if (!outcome.ok) throw outcome.error;
    return this.last.inPlaceOf(outcome.value, (it) => isPickedBy(this.closure, it));
  }

  private run(): Result<unknown> {
    const { closure } = this;
    return runGuarded(() => plain(closure()));
  }

  /**
   * A closure that builds an object would echo for ever, so an echo keeps a value that looks the
   * same. One that builds functions or instances does not even agree with itself, and is cut short.
   */
  private isNoNews(outcome: Result<unknown>): boolean {
    if (deepEqual(outcome, this.outcome)) return true;
    this.wasCutShort = this.echoes >= MAX_BLIND_ECHOES && !deepEqual(outcome, this.run());
    return this.wasCutShort;
  }
}

/**
 * A computed that lasts as long as the component. `fn` may use props and state as well as handles:
 * the computed takes on the `fn` of each committed render, before the browser paints. Wrap a costly
 * `fn` in `useCallback`, so that it does not run again on each render. An array or a plain object
 * stays the same while its members do and nothing inside it is edited.
 *
 * Results that cannot be compared, such as new functions, are followed through two renders in a row
 * that they cause. A third change shows at the next render.
 *
 * @example
 * function Line({ quantity }: { quantity: number }) {
 *   const total = useComputed(() => price.value * quantity);
 *   return <Amount value={total} />;
 * }
 */
export function useComputed<T>(fn: () => HasValue<T>): Computed<T> {
  requireFunction("useComputed's argument", fn);
  const [latest] = useState(() => new LatestClosure(fn));
  const [, echo] = useReducer((count: number) => count + 1, 0);
  // A server runs neither kind of effect, but React 18 warns there of a layout effect.
  const useCommit = typeof window === "undefined" ? useEffect : useLayoutEffect;
  useCommit(() => {
    if (latest.adopt(fn)) echo();
  });
  return latest.handle as Computed<T>;
}
