// The first stage: all the rows of a list, by key and by position.

import { read } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import { ValueNode } from "../graph/nodes.js";
import { isHandle, isObject, reject } from "../graph/values.js";
import { type ListEdit, ListReader, elementKeys, toRaw } from "../objects/index.js";
import { type NodeInfo, nodeOf } from "../variable/node-info.js";
import { runGuarded } from "../variable/result.js";
import { Computed } from "../variable/variable.js";
import type { Accessor } from "./column.js";
import { isKey, missingKeyError, repeatedKeyError, requireRow } from "./keys.js";
import { Lookup } from "./lookup.js";
import { Readings, Thrown } from "./readings.js";
import { Entry, type Order, RowSet, callOrigin } from "./stage.js";

/** More arguments than this may not fit on the stack. */
export const MAX_SPREAD = 10_000;

export class Table extends RowSet implements Order {
  revision: number = 0;
  /** Grows when a key may have lost its row. */
  departures: number = 0;
  /** The same order as the list. */
  private entries: Entry[] = [];
  private readonly byKey: Map<unknown, Entry> = new Map();
  /** Only made once an edited row has not been found by its key. */
  private byRow: Map<object, Entry> | undefined = undefined;
  private readonly readings: Readings<Entry> = new Readings();
  private readonly lookup: Lookup = new Lookup(this);
  private readonly listNode: ValueNode;
  private reader: ListReader | undefined = undefined;
  /** After an error the index is half made, and the next run starts afresh. */
  private isSound: boolean = false;

  /** `source` is a handle or a view. `keyName` is how the key was given. */
  constructor(
    readonly source: object,
    readonly keyName: unknown,
    readonly keyOf: Accessor,
  ) {
    super();
    const info: NodeInfo = { origin: callOrigin(undefined, "keyed", [source, keyName]) };
    this.listNode = new ValueNode(undefined, () => listIn(source), info);
    new Computed(this.listNode);
  }

  /**
   * A watched `Row` depends on the list and not on the index, so the list has the name. Its elements
   * also show whether a call on a missing row is a command, as they do after an array's `find`.
   */
  override get namedNode(): ValueNode {
    return this.listNode;
  }

  get size(): number {
    return this.entries.length;
  }

  /** Whether a key can change with no edit to its row. */
  get hasLiveKeys(): boolean {
    return !this.readings.isEmpty;
  }

  /** The raw list, if there is one. Tracked, but not what is inside it. */
  list(): unknown[] | undefined {
    const list = read(this.listNode) as unknown[] | undefined;
    if (list !== undefined) elementKeys.set(list, this.keyOf);
    return list;
  }

  has(entry: Entry): boolean {
    return this.byKey.get(entry.key) === entry;
  }

  members(): Iterable<Entry> {
    return this.entries;
  }

  compare(a: Entry, b: Entry): number {
    return a.rank - b.rank;
  }

  order(): Order {
    return this.sync();
  }

  entryOf(key: unknown): Entry | undefined {
    return this.byKey.get(key);
  }

  override find(key: unknown): object | undefined {
    return this.lookup.find(key);
  }

  indexOf({ rank }: Entry): number {
    let [low, high] = [0, this.size - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.entries[middle].rank < rank) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  slice(from: number, to: number): Entry[] {
    return this.entries.slice(from, to);
  }

  protected update(): void {
    const list = this.list();
    if (list !== this.reader?.list)
      [this.reader, this.isSound] = [list && new ListReader(list), false];
    const edits = this.reader === undefined ? [] : this.reader.take();
    const { isSound } = this;
    this.isSound = false;
    try {
      if (isSound && edits !== undefined) this.apply(edits);
      else this.scan(list ?? []);
      this.isSound = true;
    } finally {
      this.readings.track();
    }
  }

  private scan(list: readonly unknown[]): void {
    this.byKey.clear();
    this.byRow = undefined;
    this.readings.clear();
    this.log.reset();
    this.revision++;
    this.departures++;
    this.entries = entriesFor(list);
    this.spreadRanks();
    for (const entry of this.entries) this.register(entry);
  }

  /** Keys may clash on the way, as in a swap, so the new entries get theirs last. */
  private apply(edits: ListEdit[]): void {
    const edited = this.readings.takeOutdated(new Set());
    const [arrivals, elements] = [new Set<Entry>(), new Set<object>()];
    const replace = (start: number, count: number, rows: readonly unknown[]): void => {
      const added = entriesFor(rows);
      for (const entry of this.splice(start, count, added)) {
        if (!arrivals.delete(entry)) this.unregister(entry);
      }
      for (const entry of added) arrivals.add(entry);
    };
    for (const edit of edits) {
      if ("start" in edit) replace(edit.start, edit.removed.length, edit.inserted);
      else elements.add(edit.element);
    }
    for (const row of elements) {
      const entry = this.entryFor(row);
      if (entry !== undefined) edited.add(entry);
    }
    for (const entry of edited) {
      if (!this.has(entry)) continue;
      if (this.byKey.get(this.currentKey(entry)) === entry) this.note(entry);
      else replace(this.indexOf(entry), 1, [entry.row]);
    }
    for (const entry of arrivals) {
      this.register(entry);
      this.note(entry);
    }
  }

  /** The row may have another key by now, or none, or have left the list. */
  private entryFor(row: object): Entry | undefined {
    const key = runGuarded(() => untracked(() => this.keyOf(row)));
    const entry = key.ok ? this.byKey.get(key.value) : undefined;
    if (entry?.row === row) return entry;
    this.byRow ??= new Map(Array.from(this.byKey.values(), (it) => [it.row, it]));
    return this.byRow.get(row);
  }

  private currentKey(entry: Entry): unknown {
    const key = this.readings.run(entry, this.keyOf, entry.row);
    if (key instanceof Thrown) throw key.error;
    return key;
  }

  private register(entry: Entry): void {
    const { byKey } = this;
    if (!isObject(entry.row) || isHandle(entry.row)) requireRow(entry.row, this.indexOf(entry));
    const key = (entry.key = this.currentKey(entry));
    if (!isKey(key))
      throw missingKeyError(this.keyName, entry.row, ` at index ${this.indexOf(entry)}`);
    const { size } = byKey;
    if (byKey.set(key, entry).size === size) throw repeatedKeyError(key);
    this.byRow?.set(entry.row, entry);
  }

  private unregister(entry: Entry): void {
    this.departures++;
    this.byKey.delete(entry.key);
    this.byRow?.delete(entry.row);
    this.readings.forget(entry);
    this.note(entry);
  }

  /** Gives the removed entries. The added ones get ranks between those of their neighbours. */
  private splice(start: number, count: number, added: Entry[]): Entry[] {
    const removed = this.entries.splice(start, count, ...added.slice(0, MAX_SPREAD));
    if (added.length > MAX_SPREAD) {
      const rest = this.entries.splice(start + MAX_SPREAD);
      this.entries = this.entries.concat(added.slice(MAX_SPREAD), rest);
    }
    this.revision++;
    const room = added.length + 1;
    const next: Entry | undefined = this.entries[start + added.length];
    const low = start > 0 ? this.entries[start - 1].rank : (next?.rank ?? 0) - room;
    const step = next === undefined ? 1 : (next.rank - low) / room;
    if (step <= Math.abs(low) * 4 * Number.EPSILON + Number.EPSILON) this.spreadRanks();
    else added.forEach((entry, at) => (entry.rank = low + step * (at + 1)));
    return removed;
  }

  private spreadRanks(): void {
    this.entries.forEach((entry, index) => (entry.rank = index));
  }
}

function listIn(source: object): unknown[] | undefined {
  const list = isHandle(source) ? read(nodeOf(source)) : toRaw(source);
  if (list === undefined || list === null) return undefined;
  if (!Array.isArray(list)) reject("The list of keyed", "an array", list);
  return list;
}

/** A hole gets an entry too. What is no row is refused when it is registered. */
function entriesFor(rows: readonly unknown[]): Entry[] {
  const entries = new Array<Entry>(rows.length);
  for (let at = 0; at < rows.length; at++) entries[at] = new Entry(toRaw(rows[at]) as object);
  return entries;
}
