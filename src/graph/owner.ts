/// <reference lib="esnext.disposable" preserve="true" />
// Ownership: what is made inside an effect or a scope stops with it.

import { Flag } from "./flags.js";
import { untracked } from "./links.js";
import type { Reaction } from "./nodes.js";
import { type ErrorHandler, attempt, batch, flushIfFree, report } from "./queue.js";
import { graph } from "./state.js";
import { DISPOSE, INSPECT } from "./values.js";

/** Something that runs until it is stopped, by `dispose()` or at the end of a `using` block. */
export interface Stoppable {
  /** Stops it. Calling this again does nothing. */
  dispose(): void;
  [Symbol.dispose](): void;
}

/** What the nearest scope decides for everything inside it. */
export interface Policy {
  /** Takes `reaction` to run later, or gives false to let it run now. */
  defer(reaction: Reaction): boolean;
  readonly onError: ErrorHandler | undefined;
}

interface Ownership {
  owner: Owner | undefined;
  /** The run that `owner` was set in. A computed evaluated from there runs under no owner. */
  run: number;
}

export const ownership: Ownership = { owner: undefined, run: 0 };

export function currentOwner(): Owner | undefined {
  return ownership.run === graph.run ? ownership.owner : undefined;
}

/** Runs `fn` untracked, with `owner` owning what it makes. */
export function runOwnedBy<T>(owner: Owner | undefined, fn: () => T): T {
  const outer = { ...ownership };
  ownership.owner = owner;
  ownership.run = graph.run;
  try {
    return untracked(fn);
  } finally {
    Object.assign(ownership, outer);
  }
}

/** A node of the ownership tree. It belongs to whichever owner is current when it is made. */
export class Owner implements Stoppable {
  flags: number = Flag.None;
  readonly parent: Owner | undefined;
  policy: Policy | undefined;
  /** In the order they were made. */
  children: Set<Owner> | undefined = undefined;
  cleanups: (() => void)[] | undefined = undefined;

  constructor() {
    const parent = currentOwner();
    this.parent = parent;
    this.policy = parent?.policy;
    if (parent !== undefined) (parent.children ??= new Set()).add(this);
  }

  get disposed(): boolean {
    return (this.flags & Flag.Disposed) !== 0;
  }

  /** Has `cleanup` run at the next `clean`, or at once if there will be none. */
  addCleanup(cleanup: () => void): void {
    (this.cleanups ??= []).push(cleanup);
    if (this.disposed) batch(() => this.clean());
  }

  /** Disposes the children, then runs the cleanups. The caller holds a batch. */
  clean(): void {
    const { children, cleanups } = this;
    this.children = this.cleanups = undefined;
    children?.forEach((child) => child.dispose());
    cleanups?.forEach((cleanup) => this.guard(() => runOwnedBy(undefined, cleanup)));
  }

  /** Runs `job` untracked, and reports its error. The caller holds a batch. */
  guard(job: () => void): void {
    attempt(job, (error) => this.report(error));
  }

  /** Hands `error` to the nearest handler. The caller holds a batch. */
  report(error: unknown): void {
    const onError = this.policy?.onError;
    if (onError === undefined) report(error);
    else attempt(() => onError(error), report);
  }

  /** Lets go of everything, once disposed. */
  protected release(): void {
    this.clean();
  }

  dispose(): void {
    if (this.disposed) return;
    this.flags |= Flag.Disposed;
    this.parent?.children?.delete(this);
    graph.holds++;
    try {
      this.release();
    } finally {
      graph.holds--;
    }
    flushIfFree();
  }

  protected get label(): string {
    return "effect";
  }

  [INSPECT](): string {
    return `<${this.label}${this.disposed ? ", disposed" : ""}>`;
  }

  [DISPOSE](): void {
    this.dispose();
  }
}

/** Gives `stop` the two names of a `Stoppable`. */
export function stoppable(stop: () => void): Stoppable {
  return { dispose: stop, [DISPOSE]: stop };
}
