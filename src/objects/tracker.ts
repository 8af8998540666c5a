// Per-object tracking. Each part of an object that somebody depends on gets a cell: a node of the
// graph that stands for that part. Nothing is made until it is read.

import { read } from "../graph/evaluate.js";
import { Journal } from "../graph/journal.js";
import { type NodeOptions, ValueNode } from "../graph/nodes.js";
import { graph } from "../graph/state.js";
import { isObject } from "../graph/values.js";
import { isSame, touch, write } from "../graph/write.js";
import { type Cells, FieldCells } from "./cells.js";
import { Kind, hasHiddenState, kindOf } from "./kinds.js";
import { ABSENT, type Slots, contains, entries, fields, isCollection } from "./slots.js";

/** The key at which a view gives up its tracker. */
export const TRACKER: unique symbol = Symbol("tracker");

/** The options of a slot's cell, from which `explain` learns what the cell stands for. */
export interface SlotInfo extends NodeOptions {
  readonly slotKey: unknown;
}

const trackers = new WeakMap<object, Tracker>();

function isJournalling(): boolean {
  return graph.taps?.some((tap) => tap instanceof Journal) ?? false;
}

function createCell(): ValueNode {
  return new ValueNode(undefined, undefined, undefined);
}

/** Changes with every edit to any object. */
export const anyEdit: ValueNode = createCell();
export const UNEDITED: number = anyEdit.version;

/** With this many containers, an object looks for some to forget. */
const CROWD = 8;

/** Marks the trackers that one change has reached, so that cyclic data ends the walk. */
let wave = 0;

export class Tracker {
  readonly raw: object;
  kind: Kind;
  view: object | undefined = undefined;
  /** Known to hold no view at any depth, so storing it needs no search. */
  isClean: boolean = false;
  /** A cell for each slot that was read. It holds the slot's value, so a write can be taken back. */
  fieldCells: Cells | undefined = undefined;
  entryCells: Cells | undefined = undefined;
  /** Changes when a slot is added or removed. */
  shape: ValueNode | undefined = undefined;
  /** Changes with any slot of this object. */
  elements: ValueNode | undefined = undefined;
  /** Changes with anything in this object, at any depth. */
  contents: ValueNode | undefined = undefined;
  /** Has been searched for views at its top level. */
  isSearchable: boolean = false;
  /** Every object inside it, at any depth, knows its containers. */
  isIndexed: boolean = false;
  /** No index can find what is inside it, so its children learn of it as they are read. */
  hidesChildren: boolean;
  /** The latest edit inside it that `contents` did not see: it had none, or no index led here. */
  private editedUnseenAt: number = UNEDITED;
  /** The container that this object last entered. */
  private parent: Tracker | undefined = undefined;
  /** Its other containers. Weak, or an element would keep every array that it was ever in. */
  private otherParents: Set<WeakRef<Tracker>> | undefined = undefined;
  private weakSelf: WeakRef<Tracker> | undefined = undefined;
  /** It may have left a container. Finding out costs a search, so that waits for its next change. */
  private mayBeDetached: boolean = false;
  /** It may be in `parent` more than once. */
  private mayRepeat: boolean = false;
  private reachedIn: number = 0;

  constructor(raw: object) {
    this.raw = raw;
    this.kind = kindOf(raw);
    this.hidesChildren = hasHiddenState(this.kind) || this.kind === Kind.Inert;
  }

  /** The clock at the latest edit inside it that it knows of: all of them, once it is indexed. */
  get editedAt(): number {
    return Math.max(this.contents?.version ?? UNEDITED, this.editedUnseenAt);
  }

  cellsOf(slots: Slots): Cells | undefined {
    return slots === fields ? this.fieldCells : this.entryCells;
  }

  trackSlot(slots: Slots, key: unknown): void {
    if (graph.consumer === undefined) return;
    // A reader of all the elements needs no cell for each.
    if (this.elements?.trackedIn === graph.run) return;
    const cells: Cells =
      slots === fields ? (this.fieldCells ??= new FieldCells()) : (this.entryCells ??= new Map());
    let cell = cells.get(key);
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
    if (!isSame(cell.value, value)) write(cell, value);
  }

  /** Wakes the readers of a slot that held `before`. */
  slotChanged(slots: Slots, key: unknown, before: unknown, after: unknown): void {
    const cells = this.cellsOf(slots);
    const cell = cells?.get(key);
    if (cell === undefined) return;
    // After an edit that nobody was told of, the cell no longer says what its readers saw.
    const wasInStep = isSame(cell.value, before);
    if (!isSame(cell.value, after)) write(cell, after);
    // The cell of a removed slot is let go, unless a rollback may need it.
    const letGo = after === ABSENT && !isJournalling();
    if (letGo) cells!.delete(key);
    if (letGo || !wasInStep) touch(cell);
  }

  syncAllSlots(): void {
    for (const slots of [fields, entries]) {
      for (const key of this.cellsOf(slots)?.keys() ?? []) this.syncSlot(slots, key);
    }
  }

  /** Wakes the readers of the object as a whole, and of the objects around it. */
  changed(reshaped: boolean): void {
    Tracker.allChanged([this], reshaped);
  }

  static allChanged(trackers: Tracker[], reshaped: boolean): void {
    for (const { shape, elements } of trackers) {
      if (reshaped && shape !== undefined) touch(shape);
      if (elements !== undefined) touch(elements);
    }
    Tracker.climb(trackers, Tracker.noteEdit);
    touch(anyEdit);
  }

  /** With no reader yet, the time is noted for a sentinel to find: in a cell, if it may be undone. */
  private static noteEdit(tracker: Tracker): true {
    if (tracker.contents === undefined && !isJournalling()) tracker.editedUnseenAt = ++graph.clock;
    else touch((tracker.contents ??= createCell()));
    tracker.shedIdleParents();
    return true;
  }

  /** Tells the containers of edits that were made before this object knew them. */
  passOnEditTime(): void {
    const time = this.editedAt;
    Tracker.climb([this], (tracker) => {
      // The cell of its contents does not count here, since a rollback may take that back.
      const isNews = tracker.editedUnseenAt < time;
      if (isNews) tracker.editedUnseenAt = time;
      return isNews || tracker === this;
    });
  }

  /** Visits these objects and their known containers, going on from those for which it gives true. */
  static climb(start: Tracker[], visit: (tracker: Tracker) => boolean): void {
    const open = start.slice();
    const thisWave = ++wave;
    for (let tracker = open.pop(); tracker !== undefined; tracker = open.pop()) {
      if (tracker.reachedIn === thisWave) continue;
      tracker.reachedIn = thisWave;
      if (visit(tracker)) tracker.collectParents(open);
    }
  }

  /** Notes that `parent` holds this object. */
  enter(parent: Tracker): void {
    const former = this.parent;
    this.mayRepeat ||= former === parent;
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

  /** Notes that one slot of `parent` no longer holds this object. */
  leave(parent: Tracker): void {
    const wasOnlyPlace = this.parent === parent && !this.mayRepeat && !this.otherParents;
    if (wasOnlyPlace) this.parent = undefined;
    else this.mayBeDetached = true;
  }

  /**
   * An object that outlives copy after copy of its container would climb through them all. So those
   * that nothing holds or watches lose their index, after a last report; a reader would rebuild it.
   */
  private shedIdleParents(): void {
    const others = this.otherParents;
    if (others === undefined || others.size < CROWD || this.hidesChildren || isJournalling())
      return;
    for (const ref of others) {
      const parent = ref.deref();
      if (parent === undefined || parent === this.parent || parent.contents?.subs) continue;
      if (parent.parent !== undefined || parent.otherParents?.size) continue;
      others.delete(ref);
      parent.isIndexed = false;
      Tracker.noteEdit(parent);
    }
  }

  private collectParents(into: Tracker[]): void {
    if (this.parent === undefined && this.otherParents === undefined) return;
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

/** A number that changes when anything inside `value` does, while a node depends on its contents. */
export function contentsVersionOf(value: unknown): number {
  return existingTracker(value)?.editedAt ?? UNEDITED;
}
