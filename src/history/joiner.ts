// Where one step of a history ends and the next begins.

import { Owner, type Stoppable, stoppable } from "../graph/owner.js";
import { whenSettled } from "../graph/queue.js";
import { graph } from "../graph/state.js";

export class Joiner {
  private readonly mergeWithin: number;
  private readonly groups: Set<Owner> = new Set();
  /** The turn of the last changes. A group never splits one, so no undo shows half of a batch. */
  private turn: number = -1;
  /** The time until which later turns join the last step. */
  private openUntil: number = -Infinity;
  /** The last group was disposed in a batch that is still open, whose writes are yet to be heard. */
  private isClosing: boolean = false;

  constructor(mergeWithin: number) {
    this.mergeWithin = mergeWithin;
  }

  /** Notes that changes have come, and tells whether they are part of the last step. */
  joinsLastStep(): boolean {
    const now = performance.now();
    const isSameTurn = graph.turn === this.turn;
    const joins = isSameTurn || now < this.openUntil;
    this.turn = graph.turn;
    if (this.groups.size > 0) this.openUntil = Infinity;
    else if (!isSameTurn && this.mergeWithin > 0) this.openUntil = now + this.mergeWithin;
    return joins;
  }

  /** Nothing more joins the last step, and every group is over. */
  endStep(): void {
    const groups = [...this.groups];
    this.groups.clear();
    groups.forEach((group) => group.dispose());
    this.turn = -1;
    this.openUntil = -Infinity;
  }

  openGroup(): Stoppable {
    if (this.groups.size === 0 && !this.isClosing) this.openUntil = -Infinity;
    const group = new Owner();
    this.groups.add(group);
    group.addCleanup(() => this.closeGroup(group));
    return stoppable(() => group.dispose());
  }

  private closeGroup(group: Owner): void {
    if (!this.groups.delete(group) || this.groups.size > 0) return;
    this.isClosing = true;
    whenSettled(() => {
      this.isClosing = false;
      this.openUntil = -Infinity;
    });
  }
}
