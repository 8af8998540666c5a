// The stages behind `groupBy`.

import { plain } from "../operators/equality.js";
import type { Origin } from "../variable/node-info.js";
import { ChangeLog } from "./change-log.js";
import { type Accessor, Column, type Sink } from "./column.js";
import { Ranking } from "./ranking.js";
import { type Entry, type Order, RowSet, Stage } from "./stage.js";

/** The rows that have one key. It lasts for as long as there are any. */
class Group {
  readonly ranking: Ranking;
  readonly log: ChangeLog<Entry> = new ChangeLog();
  first: Entry | undefined = undefined;

  constructor(
    readonly key: unknown,
    source: RowSet,
  ) {
    this.ranking = new Ranking((a, b) => source.compare(a.entry, b.entry));
  }
}

export class Grouping extends Stage implements Sink {
  readonly groups: Map<unknown, Group> = new Map();
  /** Grows whenever the order of the groups may have changed. */
  revision: number = 0;
  private readonly column: Column;
  private readonly groupOf: Map<Entry, Group> = new Map();
  private readonly changed: Set<Group> = new Set();

  constructor(
    readonly source: RowSet,
    accessor: Accessor,
    origin: Origin,
  ) {
    super(origin);
    this.column = new Column(source, accessor);
  }

  get size(): number {
    return this.groups.size;
  }

  /** In the order of their first rows. */
  keys(): unknown[] {
    const groups = [...this.groups.values()];
    return groups.sort((a, b) => this.source.compare(a.first!, b.first!)).map(({ key }) => key);
  }

  clear(): void {
    this.groups.clear();
    this.groupOf.clear();
    this.changed.clear();
    this.log.reset();
    this.revision++;
  }

  put(entry: Entry, key: unknown, isEdited: boolean): void {
    let group = this.groups.get(key);
    if (group === undefined)
      this.groups.set(key, (group = new Group(key === 0 ? 0 : key, this.source)));
    if (this.groupOf.get(entry) !== group) {
      this.drop(entry);
      this.groupOf.set(entry, group);
    } else if (!isEdited) {
      return;
    }
    group.ranking.put(entry, undefined);
    this.noteIn(group, entry);
  }

  drop(entry: Entry): void {
    const group = this.groupOf.get(entry);
    if (group === undefined) return;
    this.groupOf.delete(entry);
    group.ranking.drop(entry);
    this.noteIn(group, entry);
  }

  protected update(): void {
    this.column.pull(this);
    for (const group of this.changed) {
      group.ranking.commit();
      const [first] = group.ranking.slice(0, 1);
      if (first !== group.first) this.revision++;
      if (first === undefined) this.groups.delete(group.key);
      group.first = first;
    }
    this.changed.clear();
    this.column.requireSound();
  }

  protected override describe(): string {
    return this.size === 1 ? "1 group" : `${this.size} groups`;
  }

  private noteIn(group: Group, entry: Entry): void {
    if (entry === group.first) this.revision++;
    group.log.add(entry, group.ranking.items.size);
    this.changed.add(group);
    this.note(entry);
  }
}

/** The rows of the group with a key, which may be a handle. There need be none. */
export class GroupRows extends RowSet implements Order {
  private readonly none: Group;
  private group: Group;
  private taken: number = -1;
  /** Keeps `revision` growing from one group to the next. */
  private earlierRevisions: number = 0;

  constructor(
    private readonly grouping: Grouping,
    private readonly key: unknown,
    origin: Origin,
  ) {
    super(origin);
    this.group = this.none = new Group(undefined, grouping.source);
  }

  get size(): number {
    return this.group.ranking.items.size;
  }

  get revision(): number {
    return this.earlierRevisions + this.group.ranking.revision;
  }

  has(entry: Entry): boolean {
    return this.group.ranking.items.has(entry);
  }

  members(): Iterable<Entry> {
    return this.group.ranking.items.keys();
  }

  compare(a: Entry, b: Entry): number {
    return this.grouping.source.compare(a, b);
  }

  order(): Order {
    return this.sync();
  }

  entryOf(key: unknown): Entry | undefined {
    return this.grouping.source.entryOf(key);
  }

  indexOf(entry: Entry): number {
    return this.group.ranking.indexOf(entry);
  }

  slice(from: number, to: number): Entry[] {
    return this.group.ranking.slice(from, to);
  }

  protected update(): void {
    const group = this.grouping.sync().groups.get(plain(this.key)) ?? this.none;
    if (group !== this.group) {
      this.earlierRevisions = this.revision + 1;
      [this.group, this.taken] = [group, -1];
    }
    if (this.taken === group.log.count) return;
    const edited = group.log.since(this.taken);
    this.taken = group.log.count;
    if (edited === undefined) this.log.reset();
    else for (const entry of edited) this.note(entry);
  }
}
