// Depending on a large and changing set of nodes.
//
// A node checks all of its sources when one has changed. So they hang in a tree, where a change
// costs one path.

import { read } from "../graph/evaluate.js";
import { relink } from "../graph/links.js";
import type { Producer, ValueNode } from "../graph/nodes.js";
import { runGuarded } from "../variable/result.js";
import { lastingNode } from "./stage.js";

const WIDTH = 32;

/** A source, and the version of it that was last heard of. */
export interface Watch {
  readonly source: Producer;
  seen: number;
}

class Branch<W extends Watch> {
  readonly watches: Set<W> = new Set();
  readonly branches: Branch<W>[] = [];
  readonly node: ValueNode;

  constructor(changed: Set<W>) {
    let changes = 0;
    this.node = lastingNode(() => {
      this.readAll();
      for (const watch of this.watches) {
        if (watch.seen !== watch.source.version) changed.add(watch);
        watch.seen = watch.source.version;
      }
      return ++changes;
    });
  }

  /** Links it to what it holds now. That is no change for its readers, so they are not woken. */
  relink(): void {
    if (this.node.version === 0) read(this.node);
    else relink(this.node, () => this.readAll());
  }

  /** A source's error is for the callback that reads it. */
  private readAll(): void {
    for (const { source } of this.watches) runGuarded(() => read(source));
    for (const { node } of this.branches) read(node);
  }
}

export class Fan<W extends Watch> {
  private readonly changed: Set<W> = new Set();
  /** A heap: each branch after the first hangs on an earlier one. */
  private readonly branches: Branch<W>[] = [];
  private readonly withRoom: Branch<W>[] = [];
  private readonly homes: Map<W, Branch<W>> = new Map();
  private readonly unlinked: Set<Branch<W>> = new Set();

  /** The watches whose sources have changed since the last call. Call it untracked. */
  takeChanged(): W[] {
    if (this.branches.length > 0) read(this.branches[0].node);
    const changed = [...this.changed];
    this.changed.clear();
    return changed;
  }

  add(watch: W): void {
    const branch = this.withRoom.at(-1) ?? this.grow();
    if (branch.watches.add(watch).size === WIDTH) this.withRoom.pop();
    this.homes.set(watch, branch);
    this.unlinked.add(branch);
  }

  delete(watch: W): void {
    const branch = this.homes.get(watch)!;
    if (branch.watches.size === WIDTH) this.withRoom.push(branch);
    branch.watches.delete(watch);
    this.homes.delete(watch);
    this.unlinked.add(branch);
  }

  /** Makes the additions and deletions count, and gives the node to depend on. Call it untracked. */
  link(): ValueNode | undefined {
    for (const branch of this.unlinked) branch.relink();
    this.unlinked.clear();
    return this.branches.at(0)?.node;
  }

  private grow(): Branch<W> {
    const branch = new Branch(this.changed);
    const index = this.branches.push(branch) - 1;
    if (index > 0) {
      const parent = this.branches[Math.floor((index - 1) / WIDTH)];
      parent.branches.push(branch);
      this.unlinked.add(parent);
    }
    this.withRoom.push(branch);
    return branch;
  }
}
