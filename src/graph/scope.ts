import type { Reaction } from "./nodes.js";
import { Owner, type Policy, type Stoppable, runOwnedBy } from "./owner.js";
import { type ErrorHandler, MAX_ROUNDS, batch, unsettledError, whenSettled } from "./queue.js";
import { type Scheduler, schedulers } from "./schedulers.js";
import { graph } from "./state.js";
import { requireFunction } from "./values.js";

/** The options of `effectScope`. */
export interface EffectScopeOptions {
  /** When the scope's effects rerun. By default, as in the enclosing scope, or at once. */
  scheduler?: Scheduler | undefined;
  /** Takes the errors of the scope's effects, and of inner scopes without a handler. */
  onError?: ((error: unknown) => void) | undefined;
}

/** A group of effects, subscriptions and inner scopes that are scheduled and stopped together. */
export interface EffectScope extends Stoppable {
  /** Runs `fn` untracked, and owns what it makes. Returns its result. */
  run<T>(fn: () => T): T;
  /** Holds back every rerun in this scope and those inside it. */
  pause(): void;
  /** Ends the pause, and schedules what was held back. */
  resume(): void;
  /** Runs what is pending here and in inner scopes, unless paused. In a batch, when that ends. */
  flush(): void;
}

class Scope extends Owner implements EffectScope, Policy {
  readonly onError: ErrorHandler | undefined;
  private readonly outer: Scope | undefined;
  private readonly scheduler: Scheduler;
  private pending: Reaction[] = [];
  private paused: boolean = false;
  private scheduled: boolean = false;
  /** The reaction that `drain` is running, which must not be deferred again. */
  private released: Reaction | undefined = undefined;
  private draining: boolean = false;

  constructor({ scheduler, onError }: EffectScopeOptions) {
    super();
    this.outer = this.policy as Scope | undefined;
    this.policy = this;
    this.scheduler = scheduler ?? this.outer?.scheduler ?? schedulers.sync;
    this.onError = onError ?? this.outer?.onError;
  }

  run<T>(fn: () => T): T {
    requireFunction("scope.run's argument", fn);
    if (this.disposed) throw new Error("Cannot run in a scope that is disposed");
    try {
      return runOwnedBy(this, fn);
    } finally {
      // What `fn` made after disposing the scope must not outlive it.
      if (this.disposed) batch(() => this.clean());
    }
  }

  pause(): void {
    this.paused = true;
  }

  resume(): void {
    this.paused = false;
    whenFree(() => scopesUnder(this).forEach((scope) => scope.schedule()));
  }

  flush(): void {
    const scopes = scopesUnder(this);
    whenFree(() => scopes.forEach((scope) => scope.runPending()));
    scopes.forEach((scope) => scope.drain());
  }

  defer(reaction: Reaction): boolean {
    if (reaction === this.released) return false;
    if (this.scheduler === schedulers.sync && !this.isHeld()) return false;
    this.pending.push(reaction);
    this.schedule();
    return true;
  }

  private isHeld(): boolean {
    return this.paused || (this.outer?.isHeld() ?? false);
  }

  private isReady(): boolean {
    return this.pending.length > 0 && !this.isHeld();
  }

  private schedule(): void {
    if (this.scheduled || this.draining || !this.isReady()) return;
    const { scheduler } = this;
    this.scheduled = true;
    try {
      scheduler(() => {
        this.scheduled = false;
        this.drain();
      });
    } catch (error) {
      this.scheduled = false;
      this.report(error);
    }
  }

  /** Runs the pending effects, and those they set off, until none is left. */
  private drain(): void {
    if (this.draining) return;
    // A scheduler may call back inside a batch, half of which no effect must see.
    if (graph.holds > 0) return whenSettled(() => this.runPending());
    const errors: unknown[] = [];
    this.draining = true;
    for (let round = 1; this.isReady(); round++) {
      try {
        batch(() => (round <= MAX_ROUNDS ? this.runPending() : this.giveUp()));
      } catch (error) {
        errors.push(error);
      }
    }
    this.draining = false;
    if (errors.length > 0) throw errors[0];
  }

  private runPending(): void {
    for (const reaction of this.pending.splice(0)) {
      // An effect may pause the scope for those that come after it.
      this.released = this.isHeld() ? undefined : reaction;
      reaction.react();
    }
    this.released = undefined;
  }

  private giveUp(): void {
    this.pending.splice(0).forEach((reaction) => reaction.abandon());
    this.report(unsettledError());
  }

  protected override release(): void {
    this.pending = [];
    super.release();
  }

  protected override get label(): string {
    return "effect scope";
  }
}

/** Runs `job` now or, inside a batch, when that ends. */
function whenFree(job: () => void): void {
  batch(() => whenSettled(job));
}

/** The scopes in the tree of `root`, outer ones first. */
function scopesUnder(root: Owner): Scope[] {
  const owners = [root];
  for (const owner of owners) owner.children?.forEach((child) => owners.push(child));
  return owners.filter((owner) => owner instanceof Scope);
}

/**
 * Runs `fn`, and owns the effects, subscriptions and scopes that it makes.
 *
 * @example
 * const scope = effectScope(() => {
 *   effect(() => console.log(count.value));
 * }, { scheduler: schedulers.microtask });
 * scope.dispose(); // stops the effect
 */
export function effectScope(fn?: () => unknown, options: EffectScopeOptions = {}): EffectScope {
  const { scheduler, onError } = options;
  if (fn !== undefined) requireFunction("effectScope's first argument", fn);
  if (scheduler !== undefined) requireFunction("The scheduler option", scheduler);
  if (onError !== undefined) requireFunction("The onError option", onError);
  const scope = new Scope(options);
  try {
    if (fn !== undefined) scope.run(fn);
  } catch (error) {
    scope.dispose();
    throw error;
  }
  return scope;
}

/**
 * Whether `value` was made by `effectScope`.
 *
 * @example
 * isEffectScope(effectScope(() => {})); // true
 */
export function isEffectScope(value: unknown): value is EffectScope {
  return value instanceof Scope;
}
