// Per-object tracking. Each part of an object that somebody depends on gets a cell: a node of the
// graph that stands for that part. Nothing is made until it is read.

import { read } from "../../graph/evaluate.js";
import { Flag } from "../../graph/flags.js";
import { type Compute, type Consumer, type NodeOptions, ValueNode } from "../../graph/nodes.js";
import { whenSettled } from "../../graph/queue.js";
import { graph, tapSkip } from "../../graph/state.js";
import { type AnyFunction, isPlainObject } from "../../graph/values.js";
import { isSame, setCompute, touch, write } from "../../graph/write.js";
import { Kind, hidesState, isCollection, kindOf } from "../kinds.js";
import { currentHost } from "../running.js";
import { ABSENT, type Slots, entries, fields } from "../slots.js";
import { Place, UNEDITED, createCell, strangers } from "./containment.js";
import { FieldTable, type Table } from "./tables.js";

type Cells = Table<ValueNode>;

/** The options of a slot's cell, which say what it stands for. */
export class SlotInfo implements NodeOptions {
  constructor(
    readonly tracker: Tracker,
    readonly slots: Slots,
    readonly key: unknown,
  ) {}

  /** There is no end to the keys that an object lacks, so their cells stay only while watched. */
  onWatchChange(cell: ValueNode): void {
    const isIdle = cell.value === ABSENT && cell.subs === undefined;
    if (isIdle && this.tracker.lacks(this.slots, this.key)) whenSettled(() => release(cell));
  }
}

/** Takes an unwatched cell from its object. For those who still hold it, it looks its slot up. */
function release(cell: ValueNode): void {
  if (cell.subs !== undefined || !(cell.options instanceof SlotInfo)) return;
  const { tracker, slots, key } = cell.options;
  tracker.cellsOf(slots)!.delete(key);
  cell.options = undefined;
  setCompute(cell, tracker.lookUp(slots, key));
}

function writeCell(cell: ValueNode, value: unknown): void {
  if (isSame(cell.value, value)) return;
  const info = cell.options as SlotInfo;
  currentHost()?.noteSlot(info.tracker.raw, info.key, cell.value, value);
  write(cell, value);
  if (value === ABSENT) info.onWatchChange(cell);
}

export class Tracker {
  readonly raw: object;
  kind: Kind;
  view: object | undefined = undefined;
  /** For a constant of a class, once it has a view: whether a method gets the object in its place. */
  isLentTo: ((code: AnyFunction) => boolean) | undefined = undefined;
  /** Known to hold no view at any depth, so storing it needs no search. */
  isClean: boolean = false;
  /** Has been searched for views at its top level. */
  isSearchable: boolean = false;
  /** A cell for each slot that was read. It holds the slot's value, so a write can be taken back. */
  fieldCells: Cells | undefined = undefined;
  entryCells: Cells | undefined = undefined;
  /** Changes when a slot is added or removed. */
  shape: ValueNode | undefined = undefined;
  /** Changes with any slot of this object. */
  elements: ValueNode | undefined = undefined;
  place: Place | undefined = undefined;

  constructor(raw: object) {
    this.raw = raw;
    this.kind = kindOf(raw);
    if (
      this.kind === Kind.Inert ||
      (!isPlainObject(raw) && hidesState(raw)) ||
      this.kind === Kind.Foreign
    )
      this.getPlace().hidesChildren = true;
  }

  getPlace(): Place {
    return (this.place ??= new Place(this.raw));
  }

  get hasCells(): boolean {
    return Boolean(this.fieldCells?.size || this.entryCells?.size || this.shape || this.elements);
  }

  cellsOf(slots: Slots): Cells | undefined {
    return slots === fields ? this.fieldCells : this.entryCells;
  }

  lacks(slots: Slots, key: unknown): boolean {
    return slots === fields
      ? !((key as PropertyKey) in this.raw)
      : slots.get(this.raw, key) === ABSENT;
  }

  /** Has the running consumer depend on one slot. Gives the slot's cell, if that takes one. */
  trackSlot(slots: Slots, key: unknown): ValueNode | undefined {
    const { consumer, run } = graph;
    // A reader of all the elements needs no cell for each.
    if (consumer === undefined || this.elements?.trackedIn === run) return undefined;
    const cell = this.cellsOf(slots)?.get(key) ?? this.addCell(slots, key, consumer);
    if (cell !== undefined) read(cell);
    return cell;
  }

  private addCell(slots: Slots, key: unknown, consumer: Consumer): ValueNode | undefined {
    const content = this.contentOf(slots, key);
    if (content === ABSENT && consumer.flags & Flag.Polls && this.lacks(slots, key)) {
      if (this.shape?.trackedIn !== graph.run) {
        read(new ValueNode(undefined, this.lookUp(slots, key), undefined));
      }
      return undefined;
    }
    const cell = new ValueNode(content, undefined, new SlotInfo(this, slots, key));
    const cells: Cells =
      slots === fields ? (this.fieldCells ??= new FieldTable()) : (this.entryCells ??= new Map());
    cells.set(key, cell);
    tapSkip(cell);
    this.noteReader();
    return cell;
  }

  /** The function of a node that stands for a slot, and belongs to its reader, not to the object. */
  lookUp(slots: Slots, key: unknown): Compute {
    return () => {
      if (graph.consumer!.flags & Flag.Polls && this.lacks(slots, key)) this.track("shape");
      else this.trackSlot(slots, key);
      return this.contentOf(slots, key);
    };
  }

  track(part: "shape" | "elements"): void {
    if (graph.consumer === undefined) return;
    if (this[part] === undefined) this.noteReader();
    read((this[part] ??= createCell()));
  }

  noteReader(): void {
    if (strangers.areCounted) this.getPlace().noteReader();
  }

  /** The size of a collection is tracked as the field that it looks like. */
  private contentOf(slots: Slots, key: unknown): unknown {
    const { raw } = this;
    return key === "size" && slots === fields && isCollection(raw) ? raw.size : slots.get(raw, key);
  }

  /** Wakes the readers of one slot, if it no longer holds what its cell does. */
  syncSlot(slots: Slots, key: unknown): void {
    const cell = this.cellsOf(slots)?.get(key);
    if (cell !== undefined) writeCell(cell, this.contentOf(slots, key));
  }

  /** Wakes the readers of a slot that held `before`. */
  slotChanged(slots: Slots, key: unknown, before: unknown, after: unknown): void {
    currentHost()?.noteSlot(this.raw, key, before, after);
    const cell = this.cellsOf(slots)?.get(key);
    if (cell === undefined) return;
    // After an edit that nobody was told of, the cell no longer says what its readers saw.
    const wasInStep = isSame(cell.value, before);
    writeCell(cell, after);
    if (!wasInStep) touch(cell);
  }

  /** With `sheds`, it also lets go of the cells that nobody watches. */
  syncAllSlots(sheds: boolean = false): void {
    for (const slots of [fields, entries]) {
      const cells = this.cellsOf(slots);
      for (const key of cells?.keys() ?? []) {
        this.syncSlot(slots, key);
        if (sheds) release(cells!.get(key)!);
      }
    }
  }

  /** Wakes the readers of all its slots and, if `reshaped`, of its keys. */
  touchWhole(reshaped: boolean): void {
    if (reshaped && this.shape !== undefined) touch(this.shape);
    if (this.elements !== undefined) touch(this.elements);
  }

  /** Wakes the readers of the object as a whole, and of the objects around it. */
  changed(reshaped: boolean): void {
    this.touchWhole(reshaped);
    Place.edited([this.getPlace()]);
  }
}

/**
 * The tracker of each object. Most of a large value is rows that hold no object and that nobody has
 * asked about. Such a leaf is indexed by having the place of its one container here instead.
 */
export const registry = new WeakMap<object, Tracker | Place>();

export function trackerOf(raw: object): Tracker {
  const entry = registry.get(raw);
  if (entry instanceof Tracker) return entry;
  const tracker = new Tracker(raw);
  registry.set(raw, tracker);
  if (entry !== undefined) {
    tracker.getPlace().enter(entry);
    tracker.getPlace().isIndexed = true;
  }
  return tracker;
}

export function placeOf(raw: object): Place {
  return trackerOf(raw).getPlace();
}

/** The tracker of `value`, if it is an object that has one. */
export function existingTracker(value: unknown): Tracker | undefined {
  const entry = registry.get(value as object);
  return entry instanceof Tracker ? entry : undefined;
}

/** A number that changes when anything inside `value` does, while a node depends on its contents. */
export function contentsVersionOf(value: unknown): number {
  return existingTracker(value)?.place?.editedAt ?? UNEDITED;
}
