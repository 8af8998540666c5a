// Handles that follow a source at a slower pace.

import { read } from "../graph/evaluate.js";
import { ValueNode } from "../graph/nodes.js";
import { requireDelay } from "../graph/options.js";
import type { Stoppable } from "../graph/owner.js";
import { Supervisor, followsLater } from "../graph/supervisor.js";
import { DISPOSE } from "../graph/values.js";
import { write } from "../graph/write.js";
import { isReactive } from "../objects/index.js";
import { type Result, runGuarded } from "../variable/result.js";
import { type Computed, computed } from "../api/handles.js";
import { type Revision, type Source, revisionsOf, sourceNode } from "../api/sources.js";

/**
 * A read-only handle that follows its source until it is disposed, and then keeps its value. For a
 * field called `dispose`, use `getattr("dispose")`.
 */
export type Paced<T> = Stoppable & Computed<T>;

interface Pacer {
  readonly isWaiting: boolean;
  /** Starts the wait, or starts it again. */
  wait(then: () => void): void;
  /** Passes on the source's last change. Last in its caller, since an effect's error comes out here. */
  publish(): void;
  readonly isBehind: boolean;
}

function pace<T>(
  name: string,
  source: Source<T>,
  ms: number,
  onChange: (pacer: Pacer) => void,
): Paced<T> {
  if (isReactive(source)) {
    throw new TypeError(
      `${name}'s source cannot be a reactive object, which changes in place; ` +
        "pass a getter that copies it, such as () => ({ ...form })",
    );
  }
  const revisions = revisionsOf(sourceNode(`${name}'s source`, source));
  requireDelay(`${name}'s delay`, ms);

  let timer: ReturnType<typeof setTimeout> | undefined;
  let latest: Result<Revision>;
  let shown: ValueNode | undefined;
  const pacer: Pacer = {
    get isWaiting() {
      return timer !== undefined;
    },
    get isBehind() {
      return shown!.value !== latest;
    },
    wait(then) {
      clearTimeout(timer);
      timer = setTimeout(() => {
        timer = undefined;
        then();
      }, ms);
    },
    publish: () => write(shown!, latest),
  };
  const supervisor = new Supervisor(() => {
    latest = runGuarded(() => read(revisions) as Revision);
    if (shown === undefined) shown = new ValueNode(latest, undefined, undefined);
    else onChange(pacer);
  });
  supervisor.addCleanup(() => clearTimeout(timer));
  supervisor.start();
  followsLater.set(shown!, revisions);

  const handle = computed(() => {
    const outcome = read(shown!) as Result<Revision>;
    if (outcome.ok) return outcome.value.value;
    throw outcome.error;
  });
  // Defined, since an assignment would be forwarded to the value.
  const dispose = (): void => supervisor.dispose();
  Object.defineProperties(handle, { dispose: { value: dispose }, [DISPOSE]: { value: dispose } });
  return handle as unknown as Paced<T>;
}

/**
 * A handle that takes the value of `source` once that has not changed for `ms` milliseconds.
 *
 * @example
 * const query = signal("");
 * const settled = debounce(query, 200);
 * query.value = "a"; // settled.value is "a" 200 ms later
 * settled.dispose();
 */
export function debounce<T>(source: Source<T>, ms: number): Paced<T> {
  return pace("debounce", source, ms, (pacer) => pacer.wait(pacer.publish));
}

/**
 * A handle that follows `source` at most once in `ms` milliseconds. The first change passes at
 * once, and the last one always arrives.
 *
 * @example
 * const position = throttle(pointer, 50);
 * effect(() => send(position.value));
 */
export function throttle<T>(source: Source<T>, ms: number): Paced<T> {
  return pace("throttle", source, ms, function pass(pacer) {
    if (pacer.isWaiting || !pacer.isBehind) return;
    pacer.wait(() => pass(pacer));
    pacer.publish();
  });
}
