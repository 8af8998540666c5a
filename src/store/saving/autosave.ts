// When to save: once after each synchronous run that wrote, and at exit.

import { untracked } from "../../graph/links.js";
import type { Owner } from "../../graph/owner.js";
import { batch, whenSettled } from "../../graph/queue.js";
import { graph } from "../../graph/state.js";
import { deliver } from "../../objects/index.js";
import { type WriteWatch, watchWrites } from "../../forwarding/writes-under.js";
import { atExit, isExiting, runAtExit } from "./exit.js";

export class Autosave {
  private readonly save: () => void;
  private readonly owner: Owner;
  private readonly watch: WriteWatch;
  private readonly cancelExit: () => void;
  /** Stays true after a save has failed, so that disposal and exit try again. */
  private isPending: boolean = false;
  private isScheduled: boolean = false;

  /** Errors that no caller could catch go to the handler of `owner`. */
  constructor(save: () => void, owner: Owner) {
    this.save = save;
    this.owner = owner;
    this.watch = watchWrites(() => this.request());
    this.cancelExit = atExit(() => this.flushAtExit());
  }

  /** Saves after each write to `source` from now on. */
  follow(source: unknown): void {
    deliver();
    this.watch.add(source);
  }

  request(): void {
    this.isPending = true;
    if (this.isScheduled) return;
    this.isScheduled = true;
    if (isExiting()) runAtExit(() => this.flushAtExit());
    else queueMicrotask(() => this.flushWhenSettled());
  }

  /**
   * Runs `job`, whose own writes need no save. It is told whether a save is pending, and tells
   * whether it has left that save anything to do.
   */
  settle(job: (isPending: boolean) => boolean | void): void {
    deliver();
    const { isPending, isScheduled } = this;
    this.isScheduled = true;
    let isLeft = true;
    try {
      isLeft = job(isPending) === true;
    } finally {
      deliver();
      this.isPending = isPending && isLeft;
      this.isScheduled = isScheduled;
    }
  }

  /** Makes the pending save, if there is one. The caller holds a batch. */
  flush(): void {
    // The writes of a batch that is still open have not been heard yet.
    deliver();
    if (this.isPending) this.settle(this.save);
  }

  stop(): void {
    this.isPending = false;
    this.watch.stop();
    this.cancelExit();
  }

  private flushWhenSettled(): void {
    // A batch from `startBatch` can stay open across an `await`. Half of it is not a state to keep.
    if (graph.holds > 0) return whenSettled(() => queueMicrotask(() => this.flushWhenSettled()));
    batch(() => {
      this.owner.guard(() => this.flush());
      this.isScheduled = false;
    });
  }

  /** An open batch will never end now, so an error cannot be left for its end to throw. */
  private flushAtExit(): void {
    this.isScheduled = true;
    try {
      batch(() => untracked(() => this.flush()));
    } finally {
      this.isScheduled = false;
    }
  }
}
