// The objects that users hold. Each method builds a stage or a handle, and evaluates nothing.

import { read } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import { isFunction, isHandle, isObject, reject, requireFunction } from "../graph/values.js";
import { isReactive, toRaw } from "../objects/index.js";
import { plain } from "../operators/equality.js";
import { type Origin, nodeOf } from "../variable/node-info.js";
import type { Computed } from "../variable/variable.js";
import type { Accessor } from "./column.js";
import { isAlike } from "./copies.js";
import { GroupRows, Grouping } from "./grouping.js";
import { accessorFrom, handleOn, listHandle, rowHandle, summaryHandle } from "./handles.js";
import { type Compare, orderOf } from "./ordering.js";
import { Sorted } from "./sorted.js";
import { type Entry, type RowSet, type Stage, callOrigin } from "./stage.js";
import { Filter, Slice } from "./subsets.js";
import { Total, rankSummary } from "./summaries.js";
import { Table } from "./table.js";
import { WeakCache } from "./weak-cache.js";
import { addRow, deleteRow, mergeRows } from "./writes.js";

function propertyOrigin({ node }: Stage, key: string): Origin {
  return { kind: "member", parent: node, key, isItem: false };
}

function optionsOf(options: unknown = {}): Record<string, unknown> {
  if (!isObject(options) || isHandle(options)) reject("The options", "an object", options);
  return options as Record<string, unknown>;
}

class Selection {
  readonly #root: KeyedRows;
  readonly #table: Table;
  readonly #rows: RowSet;
  #found: WeakCache<Computed> | undefined;
  #size: Computed | undefined;
  #keys: Computed | undefined;
  #objects: Computed | undefined;

  constructor(root: KeyedRows | undefined, table: Table, rows: RowSet) {
    this.#root = root ?? (this as unknown as KeyedRows);
    this.#table = table;
    this.#rows = rows;
  }

  get(key: unknown): Computed {
    this.#found ??= new WeakCache((its) => rowHandle(this.#table, this.#rows, its));
    return this.#found.get(toRaw(key));
  }

  has(key: unknown): Computed {
    const rows = this.#rows;
    return handleOn(callOrigin(rows, "has", [key]), () => rows.find(plain(key)) !== undefined);
  }

  get size(): Computed {
    const rows = this.#rows;
    return (this.#size ??= handleOn(propertyOrigin(rows, "size"), () => rows.sync().size));
  }

  get keys(): Computed {
    return (this.#keys ??= this.#listed("keys", ({ key }) => key));
  }

  get rows(): Computed {
    return (this.#objects ??= this.#listed("rows", ({ row }) => row));
  }

  /** The rows are those of the whole list, so that one which is edited out of here stays usable. */
  [Symbol.iterator](): Iterator<Computed> {
    return (read(nodeOf(this.keys)) as unknown[]).map((key) => this.#root.get(key)).values();
  }

  filter(test: unknown): Selection {
    const accessor = accessorFrom("filter's argument", test);
    return this.#of(new Filter(this.#rows, accessor, callOrigin(this.#rows, "filter", [test])));
  }

  slice(from?: unknown, to?: unknown): Selection {
    const origin = callOrigin(this.#rows, "slice", to === undefined ? [from] : [from, to]);
    return this.#of(new Slice(this.#rows, from, to, origin));
  }

  sortBy(accessor: unknown, options?: unknown): Selection {
    const valueOf = accessorFrom("sortBy's argument", accessor);
    const { descending, compare } = optionsOf(options);
    if (compare !== undefined) requireFunction("The compare option", compare);
    const byUser = compare && ((a: unknown, b: unknown) => plain((compare as Compare)(a, b)));
    const [up, down] = [false, true].map((way) => orderOf(way, byUser as Compare | undefined));
    const partsOf: Accessor = (row) => {
      const value = valueOf(row);
      return Array.isArray(value) ? value.map(plain) : value;
    };
    const origin = callOrigin(this.#rows, "sortBy", [accessor]);
    return this.#of(new Sorted(this.#rows, partsOf, () => (plain(descending) ? down : up), origin));
  }

  groupBy(accessor: unknown): Groups {
    const origin = callOrigin(this.#rows, "groupBy", [accessor]);
    const grouping = new Grouping(this.#rows, accessorFrom("groupBy's argument", accessor), origin);
    return new Groups(grouping, (rows) => this.#of(rows));
  }

  sum(accessor: unknown, options?: unknown): Computed {
    const { from } = optionsOf(options);
    const total = new Total(this.#rows, accessorFrom("sum's argument", accessor));
    return this.#calculated("sum", accessor, () => total.sum(plain(from)));
  }

  mean(accessor: unknown): Computed {
    const total = new Total(this.#rows, accessorFrom("mean's argument", accessor));
    return this.#calculated("mean", accessor, () => total.mean());
  }

  median(accessor: unknown): Computed {
    return this.#calculated("median", accessor, this.#ranked("median", accessor));
  }

  min(accessor: unknown): Computed {
    return handleOn(callOrigin(this.#rows, "min", [accessor]), this.#ranked("min", accessor));
  }

  max(accessor: unknown): Computed {
    return handleOn(callOrigin(this.#rows, "max", [accessor]), this.#ranked("max", accessor));
  }

  #of(rows: RowSet): Selection {
    return new Selection(this.#root, this.#table, rows);
  }

  #listed(name: string, pick: (entry: Entry) => unknown): Computed {
    const rows = this.#rows;
    return listHandle(
      propertyOrigin(rows, name),
      () => rows.order().revision,
      () =>
        untracked(() => rows.order())
          .slice(0, Infinity)
          .map(pick),
    );
  }

  #ranked(name: "median" | "min" | "max", accessor: unknown): () => unknown {
    return rankSummary(name, this.#rows, accessorFrom(`${name}'s argument`, accessor));
  }

  /** Arithmetic on objects makes a new one each time, which is no change if it is equal. */
  #calculated(name: string, accessor: unknown, calculate: () => unknown): Computed {
    return handleOn(callOrigin(this.#rows, name, [accessor]), (previous) => {
      const result = calculate();
      return isAlike(previous, result) ? previous : result;
    });
  }
}

class Groups {
  readonly #grouping: Grouping;
  readonly #found: WeakCache<Selection>;
  readonly #keys: Computed;

  constructor(grouping: Grouping, select: (rows: RowSet) => Selection) {
    this.#grouping = grouping;
    this.#found = new WeakCache((key) =>
      select(new GroupRows(grouping, key, callOrigin(grouping, "get", [key]))),
    );
    const revision = (): number => grouping.sync().revision;
    this.#keys = listHandle(propertyOrigin(grouping, "keys"), revision, () => grouping.keys());
  }

  get keys(): Computed {
    return this.#keys;
  }

  get(key: unknown): Selection {
    return this.#found.get(toRaw(key));
  }

  summarize(describe: (rows: Selection, key: unknown) => unknown): Computed {
    requireFunction("summarize's argument", describe);
    return summaryHandle(
      callOrigin(this.#grouping, "summarize", [describe]),
      () => read(nodeOf(this.#keys)) as unknown[],
      (key) => describe(this.get(key), key),
    );
  }
}

export class KeyedRows extends Selection {
  readonly #table: Table;

  constructor(source: unknown, key: unknown) {
    if (!isHandle(source) && !(isReactive(source) && Array.isArray(source)))
      reject("keyed's first argument", "a handle on an array, or a reactive array", source);
    const isName = ["string", "number", "symbol"].includes(typeof key);
    if (!isName && !isFunction(key)) reject("keyed's second argument", "a name or a function", key);
    const keyOf = accessorFrom("The key", isName ? (row: never) => row[key as never] : key);
    const table = new Table(source, key, keyOf);
    super(undefined, table, table);
    this.#table = table;
  }

  add(row: unknown): Computed {
    return this.get(addRow(this.#table, row));
  }

  delete(key: unknown): boolean {
    return deleteRow(this.#table, key);
  }

  merge(rows: unknown, options?: unknown): void {
    mergeRows(this.#table, rows, Boolean(plain(optionsOf(options).keepOthers)));
  }
}
