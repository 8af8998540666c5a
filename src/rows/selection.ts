// The objects that users hold. Each method builds a stage or a handle, and evaluates nothing.

import { read } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import { isFunction, isHandle, isObject, reject, requireFunction } from "../graph/values.js";
import { isReactive, toRaw } from "../objects/index.js";
import { plain } from "../operators/equality.js";
import { type Origin, nodeOf } from "../variable/node-info.js";
import type { Computed } from "../variable/variable.js";
import type { Accessor } from "./column.js";
import { GroupRows, Grouping } from "./grouping.js";
import {
  accessorFrom,
  handleOn,
  linesHandle,
  listHandle,
  rowHandle,
  summaryOf,
} from "./handles.js";
import { type Compare, orderOf } from "./ordering.js";
import { Sorted } from "./sorted.js";
import { type Entry, type RowSet, type Stage, callOrigin } from "./stage.js";
import { Filter, Slice } from "./subsets.js";
import { Table } from "./table.js";
import { WeakCache } from "./weak-cache.js";
import { addRow, deleteRow, mergeRows } from "./writes.js";

function propertyOrigin({ namedNode }: Stage, key: string): Origin {
  return { kind: "member", parent: namedNode, key, isItem: false };
}

function optionsOf(options: unknown = {}): Record<string, unknown> {
  if (!isObject(options) || isHandle(options)) reject("The options", "an object", options);
  return options as Record<string, unknown>;
}

/**
 * The state of these objects is kept beside them, and they are frozen. So as a field of a user's
 * class they are constants, which get no view and hide no state that a call could change.
 */
const states = new WeakMap<object, unknown>();

class Opaque<State> {
  /** For the compiler alone. */
  declare protected readonly state?: State;

  constructor(state: State) {
    states.set(Object.freeze(this), state);
  }
}

function stateOf<State>(object: Opaque<State>): State {
  return states.get(toRaw(object)) as State;
}

interface SelectionState {
  /** Undefined for the whole list itself. */
  readonly root: Selection | undefined;
  readonly table: Table;
  readonly rows: RowSet;
  found?: WeakCache<Computed>;
  size?: Computed;
  keys?: Computed;
  objects?: Computed;
}

function select(source: Selection, rows: RowSet): Selection {
  const { root = source, table } = stateOf(source);
  return new Selection({ root, table, rows });
}

function listed(rows: RowSet, name: string, pick: (entry: Entry) => unknown): Computed {
  const list = (): unknown[] =>
    untracked(() => rows.order())
      .slice(0, Infinity)
      .map(pick);
  return listHandle(propertyOrigin(rows, name), () => rows.order().revision, list);
}

class Selection extends Opaque<SelectionState> {
  get(key: unknown): Computed {
    const state = stateOf(this);
    state.found ??= new WeakCache((its) => rowHandle(state.table, state.rows, its));
    return state.found.get(toRaw(key));
  }

  has(key: unknown): Computed {
    const { rows } = stateOf(this);
    return handleOn(callOrigin(rows, "has", [key]), () => rows.find(plain(key)) !== undefined);
  }

  get size(): Computed {
    const { rows } = stateOf(this);
    return (stateOf(this).size ??= handleOn(propertyOrigin(rows, "size"), () => rows.sync().size));
  }

  get keys(): Computed {
    return (stateOf(this).keys ??= listed(stateOf(this).rows, "keys", ({ key }) => key));
  }

  get rows(): Computed {
    return (stateOf(this).objects ??= listed(stateOf(this).rows, "rows", ({ row }) => row));
  }

  /** The rows are those of the whole list, so that one which is edited out of here stays usable. */
  [Symbol.iterator](): Iterator<Computed> {
    const { root = this } = stateOf(this);
    return (read(nodeOf(this.keys)) as unknown[]).map((key) => root.get(key)).values();
  }

  filter(test: unknown): Selection {
    const { rows } = stateOf(this);
    const accessor = accessorFrom("filter's argument", test);
    return select(this, new Filter(rows, accessor, callOrigin(rows, "filter", [test])));
  }

  slice(from?: unknown, to?: unknown): Selection {
    const { rows } = stateOf(this);
    const origin = callOrigin(rows, "slice", to === undefined ? [from] : [from, to]);
    return select(this, new Slice(rows, from, to, origin));
  }

  sortBy(accessor: unknown, options?: unknown): Selection {
    const { rows } = stateOf(this);
    const valueOf = accessorFrom("sortBy's argument", accessor);
    const { descending, compare } = optionsOf(options);
    if (compare !== undefined) requireFunction("The compare option", compare);
    const byUser = compare && ((a: unknown, b: unknown) => plain((compare as Compare)(a, b)));
    const [up, down] = [false, true].map((way) => orderOf(way, byUser as Compare | undefined));
    const partsOf: Accessor = (row) => {
      const value = valueOf(row);
      return Array.isArray(value) ? value.map(plain) : value;
    };
    const origin = callOrigin(rows, "sortBy", [accessor]);
    return select(this, new Sorted(rows, partsOf, () => (plain(descending) ? down : up), origin));
  }

  groupBy(accessor: unknown): Groups {
    const { rows } = stateOf(this);
    const origin = callOrigin(rows, "groupBy", [accessor]);
    const grouping = new Grouping(rows, accessorFrom("groupBy's argument", accessor), origin);
    const revision = (): number => grouping.sync().revision;
    return new Groups({
      grouping,
      keys: listHandle(propertyOrigin(grouping, "keys"), revision, () => grouping.keys()),
      found: new WeakCache((key) =>
        select(this, new GroupRows(grouping, key, callOrigin(grouping, "get", [key]))),
      ),
    });
  }

  sum(accessor: unknown, options?: unknown): Computed {
    return summaryOf(stateOf(this).rows, "sum", accessor, optionsOf(options).from);
  }

  mean(accessor: unknown): Computed {
    return summaryOf(stateOf(this).rows, "mean", accessor);
  }

  median(accessor: unknown): Computed {
    return summaryOf(stateOf(this).rows, "median", accessor);
  }

  min(accessor: unknown): Computed {
    return summaryOf(stateOf(this).rows, "min", accessor);
  }

  max(accessor: unknown): Computed {
    return summaryOf(stateOf(this).rows, "max", accessor);
  }
}

class Groups extends Opaque<{ grouping: Grouping; keys: Computed; found: WeakCache<Selection> }> {
  get keys(): Computed {
    return stateOf(this).keys;
  }

  get(key: unknown): Selection {
    return stateOf(this).found.get(toRaw(key));
  }

  summarize(describe: (rows: Selection, key: unknown) => unknown): Computed {
    requireFunction("summarize's argument", describe);
    const { grouping, keys, found } = stateOf(this);
    const origin = callOrigin(grouping, "summarize", [describe]);
    return linesHandle(origin, grouping, keys, (key) => describe(found.get(key), key));
  }
}

export class KeyedRows extends Selection {
  constructor(source: unknown, key: unknown) {
    if (!isHandle(source) && !(isReactive(source) && Array.isArray(source)))
      reject("keyed's first argument", "a handle on an array, or a reactive array", source);
    const isName = ["string", "number", "symbol"].includes(typeof key);
    if (!isName && !isFunction(key)) reject("keyed's second argument", "a name or a function", key);
    const keyOf = accessorFrom("The key", isName ? (row: never) => row[key as never] : key);
    const table = new Table(source, key, keyOf);
    super({ root: undefined, table, rows: table });
  }

  add(row: unknown): Computed {
    return this.get(addRow(stateOf(this).table, row));
  }

  delete(key: unknown): boolean {
    return deleteRow(stateOf(this).table, key);
  }

  merge(rows: unknown, options?: unknown): void {
    mergeRows(stateOf(this).table, rows, Boolean(plain(optionsOf(options).keepOthers)));
  }
}
