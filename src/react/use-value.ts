import { useEffect, useMemo, useState, useSyncExternalStore } from "react";
import { EffectNode } from "../graph/effect.js";
import { read } from "../graph/evaluate.js";
import { ValueNode } from "../graph/nodes.js";
import { runOwnedBy } from "../graph/owner.js";
import { isPlainObject, reject } from "../graph/values.js";
import { plain } from "../operators/equality.js";
import { peekValue } from "../variable/node-info.js";
import { type Result, runGuarded } from "../variable/result.js";
import type { HasValue } from "../types/core.js";
import { LastValue } from "./last-value.js";
import { isStored } from "./stored.js";

/** The options of `useValue`. */
export interface UseValueOptions<T> {
  /** The value to show on the server and while hydrating. It must be the same in both places. */
  server: T;
}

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

/** The snapshot that stands in for the handle's on the server and while hydrating, if any. */
function serverSnapshotIn(options: unknown): Result<unknown> | undefined {
  if (options === undefined || typeof options === "number") return undefined;
  if (!isPlainObject(options))
    reject("useValue's options", "an object such as { server }", options);
  return "server" in options ? { ok: true, value: options.server } : undefined;
}

/**
 * The value of a handle. The component rerenders on each change, also one made in place, and the
 * handle's error is thrown to the nearest error boundary. The handle may be new on each render.
 * A reactive object gives the object behind it, and any other value is returned as it is. A derived
 * array or plain object stays the same while its members do and nothing inside it is edited.
 *
 * For what only the browser knows, such as a saved setting, `{ server }` gives the value to show on
 * the server and while hydrating. A number in place of the options, as `map` passes, is ignored.
 *
 * One commit never shows two values of a handle, so a write is urgent even in `startTransition`.
 * `useDeferredValue(useValue(handle))` defers a slow view.
 *
 * @example
 * function Total({ quantity }: { quantity: number }) {
 *   return <output>{useValue(price.mul(quantity))}</output>;
 * }
 */
export function useValue<T, Server = never>(
  source: HasValue<T>,
  options?: UseValueOptions<NoInfer<T> | (Server & (null | undefined))> | number,
): T | Extract<Server, null | undefined>;
export function useValue(source: unknown, options?: unknown): unknown {
  const server = serverSnapshotIn(options);
  const snapshots = useMemo(() => snapshotsOf(source), [source]);
  const [watcher] = useState(() => new Watcher());
  const [last] = useState(() => new LastValue());
  const getSnapshot = (): Result<unknown> => peekValue(snapshots) as Result<unknown>;
  const getServerSnapshot = (): Result<unknown> => server ?? getSnapshot();
  const snapshot = useSyncExternalStore(watcher.subscribe, getSnapshot, getServerSnapshot);
  // After the hook above, so that React already compares with this render's snapshot.
  useEffect(() => watcher.moveTo(snapshots), [watcher, snapshots]);
  if (!snapshot.ok) throw snapshot.error;
  watcher.throwIfLooping();
  return last.inPlaceOf(snapshot.value, (it) => snapshot !== server && isStored(source, it));
}
