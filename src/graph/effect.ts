import { hasChanged } from "./evaluate.js";
import { Flag } from "./flags.js";
import { dropDependencies } from "./links.js";
import type { Link, Reaction } from "./nodes.js";
import { Owner, type Stoppable, ownership } from "./owner.js";
import { flushIfFree, hasErrorHandler } from "./queue.js";
import { reportRejection } from "./rejections.js";
import { graph } from "./state.js";
import { isFunction, requireFunction } from "./values.js";
import { rearm } from "./write.js";

/** A running effect. */
export type Effect = Stoppable;

/** Registers a function to run before the effect's next run, and when it is disposed. */
export type OnCleanup = (cleanup: () => void) => void;

/** The body of an effect. A function that it returns is a cleanup. */
export type EffectFunction = (onCleanup: OnCleanup) => unknown;

export class EffectNode extends Owner implements Reaction {
  deps: Link | undefined = undefined;
  cursor: Link | undefined = undefined;
  private body: EffectFunction | undefined;
  private readonly onCleanup: OnCleanup = (cleanup) => {
    requireFunction("onCleanup's argument", cleanup);
    this.addCleanup(cleanup);
  };

  constructor(body: EffectFunction) {
    super();
    this.flags = Flag.Reaction;
    this.body = body;
  }

  /** Makes the first run. If this throws, the caller gets nothing to dispose, so it is done here. */
  start(): this {
    try {
      graph.holds++;
      try {
        this.run();
      } catch (error) {
        if (this.policy?.onError === undefined && !hasErrorHandler()) throw error;
        this.report(error);
      } finally {
        graph.holds--;
      }
      flushIfFree();
    } catch (error) {
      this.dispose();
      throw error;
    }
    return this;
  }

  react(): void {
    if ((this.flags & (Flag.Notified | Flag.Disposed)) !== Flag.Notified) return;
    if (this.parent !== undefined) {
      if (this.policy?.defer(this)) return;
      // An outer effect that is due goes first: its run disposes this one.
      let outer: Owner | undefined = this.parent;
      while (outer !== undefined && !isDue(outer)) outer = outer.parent;
      outer?.react();
    }
    this.flags &= ~(Flag.Check | Flag.Notified);
    try {
      if (!this.isOutdated()) return;
      if (this.children !== undefined || this.cleanups !== undefined) this.clean();
      if (!this.disposed) this.run();
    } catch (error) {
      this.report(error);
    }
  }

  abandon(): void {
    rearm(this);
  }

  private isOutdated(): boolean {
    for (let link = this.deps; link !== undefined && !this.disposed; link = link.nextDep) {
      if (hasChanged(link)) return true;
    }
    return false;
  }

  private run(): void {
    const { consumer, run } = graph;
    const { owner, run: ownerRun } = ownership;
    const body = this.body!;
    graph.consumer = ownership.owner = this;
    graph.run = ownership.run = ++graph.runs;
    this.cursor = undefined;
    this.flags |= Flag.Running;
    try {
      const result = body(this.onCleanup);
      if (isFunction(result)) this.addCleanup(result);
      else if (result !== undefined) reportRejection(this, body, result);
    } finally {
      this.flags &= ~Flag.Running;
      graph.consumer = consumer;
      graph.run = run;
      ownership.owner = owner;
      ownership.run = ownerRun;
      if (this.disposed) this.release();
      else dropDependencies(this, this.cursor);
    }
  }

  protected override release(): void {
    // An effect that disposes itself is released when its run ends.
    if (this.flags & Flag.Running) return;
    this.cursor = this.body = undefined;
    dropDependencies(this, undefined);
    super.release();
  }
}

function isDue(owner: Owner): owner is EffectNode {
  return (owner.flags & (Flag.Notified | Flag.Running)) === Flag.Notified;
}

/**
 * Runs `fn` now, and again after each change to what it read, until it is disposed. Effects made
 * inside it are disposed before its next run.
 *
 * @example
 * const count = signal(0);
 * const logger = effect(() => console.log(count.value)); // logs 0
 * count.value = 1; // logs 1
 * logger.dispose();
 */
export function effect(fn: EffectFunction): Effect {
  requireFunction("effect's argument", fn);
  return new EffectNode(fn).start();
}

/**
 * Whether `value` was made by `effect`.
 *
 * @example
 * isEffect(effect(() => {})); // true
 */
export function isEffect(value: unknown): value is Effect {
  return value instanceof EffectNode;
}
