// Per-object tracking. Each part of an object that somebody depends on gets a cell: a node of the
// graph that stands for that part. Nothing is made until it is read.

import { read } from "../graph/evaluate.js";
import { Journal } from "../graph/journal.js";
import { type NodeOptions, ValueNode } from "../graph/nodes.js";
import { graph } from "../graph/state.js";
import { isObject } from "../graph/values.js";
import { differs, isSame, touch, write } from "../graph/write.js";
import { type Kind, kindOf } from "./kinds.js";
import { ABSENT, type Slots, contains, entries, fields, isCollection } from "./slots.js";

/** The key at which a view gives up its tracker. */
export const TRACKER: unique symbol = Symbol("tracker");

/** The options of a slot's cell, from which `explain` learns what the cell stands for. */
export interface SlotInfo extends NodeOptions {
  readonly slotKey: unknown;
}

const trackers = new WeakMap<object, Tracker>();

function createCell(): ValueNode {
  return new ValueNode(undefined, undefined, undefined);
}

/** Changes with every edit to any object. */
export const anyEdit: ValueNode = createCell();
const UNEDITED = anyEdit.version;

/** Marks the trackers that one change has reached, so that cyclic data ends the walk. */
let wave = 0;

export class Tracker {
  readonly raw: object;
  kind: Kind;
  view: object | undefined = undefined;
  /** Known to hold no view at any depth, so storing it needs no search. */
  isClean: boolean = false;
  /** A cell for each slot that was read. It holds the slot's value, so a write can be taken back. */
  fieldCells: Map<unknown, ValueNode> | undefined = undefined;
  entryCells: Map<unknown, ValueNode> | undefined = undefined;
  /** Changes when a slot is added or removed. */
  shape: ValueNode | undefined = undefined;
  /** Changes with any slot of this object. */
  elements: ValueNode | undefined = undefined;
  /** Changes with anything in this object, at any depth. */
  contents: ValueNode | undefined = undefined;
  /** The container that this object was last reached through. */
  private parent: Tracker | undefined = undefined;
  /** Its other containers. Weak, or an element would keep every array that it was ever in. */
  private otherParents: Set<WeakRef<Tracker>> | undefined = undefined;
  private weakSelf: WeakRef<Tracker> | undefined = undefined;
  /** It may have left a container. Finding out costs a search, so that waits for its next change. */
  private mayBeDetached: boolean = false;
  private reachedIn: number = 0;

  constructor(raw: object) {
    this.raw = raw;
    this.kind = kindOf(raw);
  }

  cellsOf(slots: Slots): Map<unknown, ValueNode> | undefined {
    return slots === fields ? this.fieldCells : this.entryCells;
  }

  trackSlot(slots: Slots, key: unknown): void {
    if (graph.consumer === undefined) return;
    // A reader of all the elements needs no cell for each.
    if (this.elements?.trackedIn === graph.run) return;
    const cells =
      slots === fields ? (this.fieldCells ??= new Map()) : (this.entryCells ??= new Map());
    let cell = cells.get(key) as ValueNode | undefined;
    if (cell === undefined) {
      const info: SlotInfo = { slotKey: key };
      cell = new ValueNode(this.contentOf(slots, key), undefined, info);
      cells.set(key, cell);
      for (const tap of graph.taps ?? []) if (tap instanceof Journal) tap.skip(cell);
    }
    read(cell);
  }

  track(part: "shape" | "elements" | "contents"): void {
    if (graph.consumer === undefined) return;
    read((this[part] ??= createCell()));
  }

  /** The size of a collection is tracked as the field that it looks like. */
  private contentOf(slots: Slots, key: unknown): unknown {
    const { raw } = this;
    return key === "size" && slots === fields && isCollection(raw) ? raw.size : slots.get(raw, key);
  }

  /** Wakes the readers of one slot, if it no longer holds what its cell does. */
  syncSlot(slots: Slots, key: unknown): void {
    const cell = this.cellsOf(slots)?.get(key);
    if (cell === undefined) return;
    const value = this.contentOf(slots, key);
    if (differs(cell, value)) write(cell, value);
  }

  /** Wakes the readers of a slot that held `before`. */
  slotChanged(slots: Slots, key: unknown, before: unknown, after: unknown): void {
    const cells = this.cellsOf(slots);
    const cell = cells?.get(key);
    if (cell === undefined) return;
    // After an edit that nobody was told of, the cell no longer says what its readers saw.
    const wasInStep = isSame(cell.value, before);
    if (differs(cell, after)) write(cell, after);
    // The cell of a removed slot is let go, unless a rollback may need it.
    const letGo = after === ABSENT && !graph.taps?.some((tap) => tap instanceof Journal);
    if (letGo) cells!.delete(key);
    if (letGo || !wasInStep) touch(cell);
  }

  syncAllSlots(): void {
    this.fieldCells?.forEach((_, key) => this.syncSlot(fields, key));
    this.entryCells?.forEach((_, key) => this.syncSlot(entries, key));
  }

  /** Wakes the readers of the object as a whole, and of the objects around it. */
  changed(reshaped: boolean): void {
    if (reshaped && this.shape !== undefined) touch(this.shape);
    if (this.elements !== undefined) touch(this.elements);
    touch(anyEdit);
    const open: Tracker[] = [this];
    wave++;
    for (let tracker = open.pop(); tracker !== undefined; tracker = open.pop()) {
      if (tracker.reachedIn === wave) continue;
      tracker.reachedIn = wave;
      // Made even with no reader yet, for a sentinel to find.
      touch((tracker.contents ??= createCell()));
      tracker.collectParents(open);
    }
  }

  /** Notes that `parent` holds this object. */
  enter(parent: Tracker): void {
    const former = this.parent;
    if (former === parent) return;
    this.parent = parent;
    if (former === undefined) return;
    const others = (this.otherParents ??= new Set());
    const { size } = others;
    others.add((former.weakSelf ??= new WeakRef(former)));
    // Sweeping at each power of two keeps the cost for each container constant.
    if (others.size > size && (size & (size + 1)) === 0) {
      others.forEach((ref) => ref.deref() ?? others.delete(ref));
    }
  }

  mayHaveLeft(): void {
    this.mayBeDetached = true;
  }

  private collectParents(into: Tracker[]): void {
    const holds = (parent: Tracker | undefined): parent is Tracker =>
      parent !== undefined && (!this.mayBeDetached || contains(parent.raw, this.raw));
    if (holds(this.parent)) into.push(this.parent);
    else this.parent = undefined;
    this.otherParents?.forEach((ref, _, others) => {
      const parent = ref.deref();
      if (holds(parent)) into.push(parent);
      else others.delete(ref);
    });
    this.mayBeDetached = false;
  }
}

export function trackerOf(raw: object): Tracker {
  let tracker = trackers.get(raw);
  if (tracker === undefined) {
    tracker = new Tracker(raw);
    trackers.set(raw, tracker);
  }
  return tracker;
}

/** The tracker of `value`, if it is an object that has one. */
export function existingTracker(value: unknown): Tracker | undefined {
  return isObject(value) ? trackers.get(value) : undefined;
}

/** A number that changes when anything inside `value` does. */
export function contentsVersionOf(value: unknown): number {
  return existingTracker(value)?.contents?.version ?? UNEDITED;
}

/** Has the running consumer depend on everything inside `value`. Gives `value`. */
export function trackContents<T>(value: T): T {
  if (graph.consumer !== undefined && isObject(value)) trackerOf(value).track("contents");
  return value;
}
