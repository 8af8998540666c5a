import { read } from "../../graph/evaluate.js";
import { contentsCellOf } from "./indexing.js";
import { placeOf } from "./tracker.js";
import { type ListEdit, Trail } from "./trail.js";

/** For the lists whose elements have keys: what gives the key. Undo puts no key in twice. */
export const elementKeys = new WeakMap<object, (element: never) => unknown>();

/** Follows the edits of one raw array, by whatever route they come: an undo or a rollback too. */
export class ListReader {
  private trail: Trail | undefined = undefined;
  private taken: number = 0;

  constructor(readonly list: readonly unknown[]) {}

  /**
   * The edits since the last call, in order. Undefined the first time, and whenever they are not
   * known one by one: then any element may have changed. The running consumer depends on the next.
   */
  take(): ListEdit[] | undefined {
    read(contentsCellOf(this.list));
    const trail = (placeOf(this.list).trail ??= new Trail(this.list));
    const [edits, taken] = trail.since(trail === this.trail ? this.taken : -1);
    this.trail = trail;
    this.taken = taken;
    return edits;
  }
}
