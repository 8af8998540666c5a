// Finding a row by its key without depending on every edit.
//
// A write marks all that is watched downstream. So if each `Row` depended on the table, one edit
// would cost as many steps as there are rows on the screen. A row that is found depends instead on
// the list's own slots and on its own key. That leaves one thing out: another row's key may be
// edited to clash. While any row is watched, one effect looks out for that.

import { EffectNode } from "../graph/effect.js";
import { read } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import { ValueNode } from "../graph/nodes.js";
import { runOwnedBy } from "../graph/owner.js";
import { whenSettled } from "../graph/queue.js";
import { invalidate } from "../graph/write.js";
import { contentsCellOf, trackerOf } from "../objects/index.js";
import { runGuarded } from "../variable/result.js";
import type { Entry, RowSet } from "./stage.js";

/** What it needs of the table. */
interface Keyed extends RowSet {
  readonly departures: number;
  readonly hasLiveKeys: boolean;
  keyOf(row: object): unknown;
  list(): unknown[] | undefined;
}

export class Lookup {
  /** Changes when a row that was found may have left the list. */
  private readonly gate: ValueNode;
  private lookout: EffectNode | undefined = undefined;

  constructor(private readonly table: Keyed) {
    const onWatchChange = (): void => whenSettled(() => this.postLookout());
    this.gate = new ValueNode(undefined, () => this.departures(), { onWatchChange });
  }

  find(key: unknown): object | undefined {
    read(this.gate);
    const entry = this.peek().entryOf(key);
    // Any row may come to have a key that none has.
    if (entry === undefined) this.table.sync();
    else read(new ValueNode(undefined, () => this.keeps(entry), undefined));
    return entry?.row;
  }

  /** The table, which is only depended on while it throws. */
  private peek(): Keyed {
    const { table } = this;
    return runGuarded(() => untracked(() => table.sync())).ok ? table : table.sync();
  }

  private keeps({ row, key }: Entry): boolean {
    read(contentsCellOf(row));
    return Object.is(this.table.keyOf(row), key);
  }

  private departures(): number {
    const { table } = this;
    if (this.lookout === undefined || this.peek().hasLiveKeys) return table.sync().departures;
    const list = table.list();
    if (list !== undefined) trackerOf(list).track("elements");
    return table.departures;
  }

  private postLookout(): void {
    const { gate, table, lookout } = this;
    if ((gate.subs === undefined) === (lookout === undefined)) return;
    const look = (): void => {
      if (!runGuarded(() => table.sync()).ok || table.hasLiveKeys) invalidate(gate);
    };
    lookout?.dispose();
    this.lookout = lookout ? undefined : runOwnedBy(undefined, () => new EffectNode(look).start());
    invalidate(gate);
  }
}
