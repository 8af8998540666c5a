// A stage is one step of a chain: a node of the graph, and an index that it keeps current in place.
//
//   list → Table → Filter → Sorted → Slice       each reads the log of the one before it,
//                        ↘ Total                 and looks at the rows in that alone
//
// A rollback puts nodes back as they were, and cannot do that to an index. So it leaves these nodes
// alone, and they take it as one more edit. The handles built on them find their old values again.

import { read } from "../graph/evaluate.js";
import { type Compute, ValueNode } from "../graph/nodes.js";
import { isJournalling, tapSkip } from "../graph/state.js";
import type { NodeInfo, Origin } from "../variable/node-info.js";
import { Computed } from "../variable/variable.js";
import { ChangeLog } from "./change-log.js";

/** One stay of a row in the list. A row that moves or changes its key gets a new entry. */
export class Entry {
  key: unknown = undefined;
  /** Grows along the list. */
  rank: number = NaN;

  constructor(readonly row: object) {}
}

/** Rows in their order. */
export interface Order {
  /** Grows when a row comes, goes or moves. */
  readonly revision: number;
  indexOf(entry: Entry): number;
  slice(from: number, to: number): Entry[];
}

/** A node that no rollback puts back. */
export function lastingNode(compute: Compute, info?: NodeInfo): ValueNode {
  const node: ValueNode = new ValueNode(undefined, (last) => (tapSkip(node), compute(last)), info);
  return node;
}

/**
 * A node that changes if the present trial is rolled back, since it then has to run again. What a
 * lasting node has read may not: a cell that was made in the trial gets its first version back.
 */
export function createWitness(): ValueNode {
  return new ValueNode(undefined, () => true, undefined);
}

export function callOrigin(receiver: Stage | undefined, name: string, args: unknown[]): Origin {
  return { kind: "call", receiver: receiver?.namedNode, name, args };
}

export abstract class Stage {
  /** It changes when the log grows. Its value is only for `explain`. */
  readonly node: ValueNode;
  /**
   * The rows that came, went, moved or were edited. The others keep their order among themselves,
   * which is what lets a reader leave them where they are.
   */
  readonly log: ChangeLog<Entry> = new ChangeLog();

  /** With an `origin`, `explain` shows it. */
  constructor(origin?: Origin) {
    let [before, after] = [0, 0];
    const compute = (): string => {
      if (isJournalling()) read(createWitness());
      this.update();
      [before, after] = [after, this.log.count];
      return this.describe();
    };
    this.node = lastingNode(compute, { origin, equals: () => before === after });
    if (origin !== undefined) new Computed(this.node);
  }

  abstract get size(): number;

  /** What stands for it in the origins of the handles that are built on it. */
  get namedNode(): ValueNode {
    return this.node;
  }

  /** Brings it up to date, tracked. Nothing else of a stage may be used before this. */
  sync(): this {
    read(this.node);
    return this;
  }

  protected abstract update(): void;

  protected describe(): string {
    return this.size === 1 ? "1 row" : `${this.size} rows`;
  }

  protected note(entry: Entry): void {
    this.log.add(entry, this.size);
  }
}

/** The stage behind a selection. */
export abstract class RowSet extends Stage {
  abstract has(entry: Entry): boolean;
  /** In no particular order. */
  abstract members(): Iterable<Entry>;
  /** The order of two of its rows. */
  abstract compare(a: Entry, b: Entry): number;
  /** Its rows by position, up to date and tracked. */
  abstract order(): Order;
  /** The entry with a key in the list, whether or not it is one of these rows. */
  abstract entryOf(key: unknown): Entry | undefined;

  /** The row with a key, up to date and tracked. */
  find(key: unknown): object | undefined {
    const entry = this.sync().entryOf(key);
    return entry !== undefined && this.has(entry) ? entry.row : undefined;
  }
}
