// A sum of objects, such as Decimals. Their `add` may round, so a term cannot be taken out again.
// Instead they are added in a tree whose shape follows from the keys of the rows alone. An edit
// adds up one path again, and the result does not depend on the edits that led to it.

import { isObjectOrFunction } from "../graph/values.js";
import type { Entry } from "./stage.js";

/** This many terms are added in a row. */
const RUN = 16;
/** Each level takes two bits of the hash. */
const DEEPEST = 16;

/** FNV-1a, with its high bits folded down. Keys that are objects all share one run. */
function hashOf(key: unknown): number {
  const text = isObjectOrFunction(key) ? "" : String(key);
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x1000193);
  return hash ^ (hash >>> 16);
}

export class FoldTree {
  private size: number = 0;
  private entries: Entry[] = [];
  private children: FoldTree[] | undefined = undefined;
  private cached: unknown = undefined;

  constructor(private readonly depth: number = 0) {}

  add(entry: Entry, hash: number = hashOf(entry.key)): void {
    this.size++;
    this.cached = undefined;
    if (this.children !== undefined) return this.childFor(hash).add(entry, hash);
    if (this.entries.push(entry) <= RUN || this.depth === DEEPEST) return;
    this.children = [0, 1, 2, 3].map(() => new FoldTree(this.depth + 1));
    for (const moved of this.entries.splice(0)) this.childFor(hashOf(moved.key)).add(moved);
  }

  delete(entry: Entry, hash: number = hashOf(entry.key)): void {
    this.size--;
    this.cached = undefined;
    if (this.children === undefined) this.entries.splice(this.entries.indexOf(entry), 1);
    else this.childFor(hash).delete(entry, hash);
    if (this.children === undefined || this.size > RUN) return;
    this.entries = this.children.flatMap(({ entries }) => entries);
    this.children = undefined;
  }

  /** `termsOf` gives the terms of some rows, in the order of the rows. */
  total(termsOf: (entries: Entry[]) => unknown[], sum: (terms: unknown[]) => unknown): unknown {
    return (this.cached ??= sum(
      this.children?.filter(({ size }) => size > 0).map((child) => child.total(termsOf, sum)) ??
        termsOf(this.entries),
    ));
  }

  private childFor(hash: number): FoldTree {
    return this.children![(hash >>> (2 * this.depth)) & 3];
  }
}
