import { useEffect, useMemo, useState, useSyncExternalStore } from "react";
import { EffectNode } from "../graph/effect.js";
import { read } from "../graph/evaluate.js";
import { ValueNode } from "../graph/nodes.js";
import { runOwnedBy } from "../graph/owner.js";
import { plain } from "../operators/equality.js";
import { peekValue } from "../variable/node-info.js";
import { type Result, runGuarded } from "../variable/result.js";
import type { HasValue } from "../types/core.js";

/** Below React's limit of 50 nested updates, from which it recovers only to loop again. */
const MAX_FAILED_RENDERS = 40;

/**
 * React compares snapshots by identity, and an object changed in place keeps its own. So a snapshot
 * is a box, which this node makes anew on each change, watched or not.
 */
function snapshotsOf(source: unknown): ValueNode {
  return new ValueNode(undefined, () => runGuarded(() => plain(source)), undefined);
}

/**
 * One subscription for the life of a hook. React's own would end and start again for each new
 * handle, and an inline expression would then call `unwatched` and `watched` on every render.
 */
class Watcher {
  private onChange: (() => void) | undefined = undefined;
  private effect: EffectNode | undefined = undefined;
  private heard: Result<unknown> | undefined = undefined;
  /** Renders since the last microtask that found the watched handle failing. */
  private failedRenders: number = 0;

  readonly subscribe = (onChange: () => void): (() => void) => {
    this.onChange = onChange;
    return () => this.effect?.dispose();
  };

  /**
   * A call on hidden state in a render makes the last render's call fail, which asks for another
   * render. That ends here, with the error that names the call.
   */
  throwIfLooping(): void {
    if (this.heard?.ok !== false) return;
    if (this.failedRenders++ === 0) queueMicrotask(() => (this.failedRenders = 0));
    if (this.failedRenders > MAX_FAILED_RENDERS) throw this.heard.error;
  }

  /** The new effect starts before the old one stops, so a source of both stays watched. */
  moveTo(snapshots: ValueNode): void {
    const former = this.effect;
    try {
      this.watch(snapshots);
    } finally {
      former?.dispose();
    }
  }

  /** React may commit inside an effect or a scope, which must not own or track the component. */
  private watch(snapshots: ValueNode): void {
    const body = (): void => {
      this.heard = read(snapshots) as Result<unknown>;
      runOwnedBy(undefined, () => this.onChange?.());
    };
    this.effect = runOwnedBy(undefined, () => new EffectNode(body).start());
  }
}

/**
 * The value of a handle. The component rerenders on each change, also one made in place, and the
 * handle's error is thrown to the nearest error boundary. The handle may be new on each render.
 * A reactive object gives the object behind it, and any other value is returned as it is.
 *
 * @example
 * function Total({ quantity }: { quantity: number }) {
 *   return <output>{useValue(price.mul(quantity))}</output>;
 * }
 */
export function useValue<T>(source: HasValue<T>): T {
  const snapshots = useMemo(() => snapshotsOf(source), [source]);
  const [watcher] = useState(() => new Watcher());
  const getSnapshot = (): Result<T> => peekValue(snapshots) as Result<T>;
  const snapshot = useSyncExternalStore(watcher.subscribe, getSnapshot, getSnapshot);
  // After the hook above, so that React already compares with this render's snapshot.
  useEffect(() => watcher.moveTo(snapshots), [watcher, snapshots]);
  if (!snapshot.ok) throw snapshot.error;
  watcher.throwIfLooping();
  return snapshot.value;
}
