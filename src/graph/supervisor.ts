import { EffectNode } from "./effect.js";
import type { Producer } from "./nodes.js";
import { batch, enqueue } from "./queue.js";

/** The nodes whose true value comes some time after a change, each with the node that shows that. */
export const followsLater = /* @__PURE__ */ new WeakMap<Producer, Producer>();

/**
 * An effect that decides for itself when its work is over. What it owns, and its cleanups, last
 * through its reruns, until it calls `clear` or is disposed.
 */
export class Supervisor extends EffectNode {
  private paused: boolean = false;

  override clean(): void {
    if (this.disposed) this.clear();
  }

  /** The caller holds a batch. */
  clear(): void {
    super.clean();
  }

  /** While paused it stays notified, so further changes cost nothing. */
  override react(): void {
    if (!this.paused) super.react();
  }

  pause(): void {
    this.paused = true;
  }

  resume(): void {
    if (!this.paused) return;
    this.paused = false;
    batch(() => enqueue(this));
  }
}
