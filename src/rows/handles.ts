// The handles that selections give. They are ordinary nodes, which a rollback puts back.

import { read } from "../graph/evaluate.js";
import { type Compute, ValueNode } from "../graph/nodes.js";
import { isHandle, isPlainObject, reject, requireFunction } from "../graph/values.js";
import { isSame } from "../graph/write.js";
import { plain } from "../operators/equality.js";
import { withoutHandles } from "../variable/containers.js";
import { type NodeInfo, type Origin, nodeOf } from "../variable/node-info.js";
import { Computed } from "../variable/variable.js";
import type { Accessor } from "./column.js";
import { isAlike } from "./copies.js";
import { type RowSet, type Stage, callOrigin } from "./stage.js";
import { type SummaryName, createSummary } from "./summaries.js";
import type { Table } from "./table.js";
import { accessTo, editOf, replaceRow } from "./writes.js";

export function handleOn(origin: Origin, compute: Compute): Computed {
  const info: NodeInfo = { origin };
  return new Computed(new ValueNode(undefined, compute, info));
}

export function rowHandle(table: Table, rows: RowSet, key: unknown): Computed {
  const info: NodeInfo = {
    origin: callOrigin(rows, "get", [key]),
    get access() {
      return accessTo(table);
    },
    assign: (row) => replaceRow(table, rows, key, row),
    edit: editOf(table),
  };
  return new Computed(new ValueNode(undefined, () => rows.find(plain(key)), info), undefined, true);
}

/** A user's callback, or a handle on one, as a function that gives plain values. */
export function accessorFrom(what: string, callback: unknown): Accessor {
  if (isHandle(callback)) return (row) => accessorFrom(what, callback.value)(row);
  requireFunction(what, callback);
  return (row) => plain((callback as Accessor)(row));
}

/** `previous` if that has the same elements as `next`. */
function steady(next: unknown[], previous: unknown): unknown[] {
  const isKept =
    Array.isArray(previous) &&
    previous.length === next.length &&
    next.every((element, at) => isSame(element, previous[at]));
  return isKept ? previous : next;
}

/** A handle on an array, which is only listed again when `revision` has changed. */
export function listHandle(
  origin: Origin,
  revision: () => number,
  list: () => unknown[],
): Computed {
  const changes = new ValueNode(undefined, revision, undefined);
  return handleOn(origin, (previous) => (read(changes), steady(list(), previous)));
}

/** A node for the line of one group. It keeps its object while the values stay. */
function summaryLine(key: unknown, describe: () => unknown): ValueNode {
  const description = new ValueNode(undefined, describe, undefined);
  const compute: Compute = (previous) => {
    const values = withoutHandles(read(description));
    if (!isPlainObject(values)) reject("What summarize's callback gives", "a plain object", values);
    const line = { key, ...values };
    const before = Object.entries(previous ?? {}).flat();
    return steady(Object.entries(line).flat(), before) === before ? previous : line;
  };
  return new ValueNode(undefined, compute, undefined);
}

/** A handle on a line for each group. `describe` runs once for a key, unless it reads a handle. */
export function linesHandle(
  origin: Origin,
  grouping: Stage,
  keys: Computed,
  describe: (key: unknown) => unknown,
): Computed {
  const linesByKey: Compute = (previous) => {
    const known = previous as Map<unknown, ValueNode> | undefined;
    const lineFor = (key: unknown): ValueNode =>
      known?.get(key) ?? summaryLine(key, () => describe(key));
    return new Map((read(nodeOf(keys)) as unknown[]).map((key) => [key, lineFor(key)]));
  };
  const lines = new ValueNode(undefined, linesByKey, undefined);
  return handleOn(origin, (previous) => {
    // Without this, `explain` would call the groups not needed.
    grouping.sync();
    return steady(Array.from((read(lines) as Map<unknown, ValueNode>).values(), read), previous);
  });
}

export function summaryOf(
  rows: RowSet,
  name: SummaryName,
  accessor: unknown,
  from?: unknown,
): Computed {
  const calculate = createSummary(name, rows, accessorFrom(`${name}'s argument`, accessor), from);
  return handleOn(callOrigin(rows, name, [accessor]), (previous) => {
    const result = calculate();
    // Arithmetic on objects makes a new one each time, which is no change if it is equal.
    return name !== "min" && name !== "max" && isAlike(previous, result) ? previous : result;
  });
}
