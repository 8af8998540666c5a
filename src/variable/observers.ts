import type { Stoppable } from "../graph/owner.js";

/** Told that a handle has changed, once the change has settled. */
export interface Observer {
  update(): void;
}

/** What `subscribe` returns. */
export interface Subscription extends Stoppable {
  /** Unsubscribes, as the store contract of Svelte has it. */
  (): void;
  unsubscribe(): void;
}
