import type { Stoppable } from "../graph/owner.js";

/** Told that a handle has changed, once the change has settled. */
export interface Observer {
  update(): void;
}

/** Given a handle's value at once, and on each change. */
export interface ValueObserver<T> {
  next?(value: T): void;
  /** Takes the handle's errors. Without it, they are reported like those of an effect. */
  error?(error: unknown): void;
}

/** What `subscribe` returns. */
export interface Subscription extends Stoppable {
  /** Unsubscribes, as the store contract of Svelte has it. */
  (): void;
  unsubscribe(): void;
}
