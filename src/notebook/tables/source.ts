// The lists that a table can show. Nothing here looks at a row that was not asked for.

import { isFunction, isHandle, isObject } from "../../graph/values.js";
import { trackContents, trackerOf } from "../../objects/index.js";
import { plain } from "../../operators/equality.js";
import { withoutHandles } from "../../variable/containers.js";
import { DRAW } from "../kernel/deno.js";
import { readShallow } from "../reading/shown.js";

export const DEFAULT_LIMIT = 50;

export type Row = Record<string, unknown>;

/** As much of an arquero table as is needed here. It never changes. */
interface Frame {
  numRows(): number;
  columnNames(): string[];
  objects(options: { limit: number; offset: number }): Row[];
}

export type List = readonly unknown[] | Frame;

export function isFrame(value: unknown): value is Frame {
  const names = ["numRows", "columnNames", "objects"];
  return (
    isObject(value) && names.every((name) => name in value && isFunction((value as Row)[name]))
  );
}

/** Tracked. */
export function countOf(list: List): number {
  if (isFrame(list)) return list.numRows();
  trackerOf(list).track("elements");
  return list.length;
}

/** Up to `limit` rows from `offset` on, as the list holds them. Tracked. */
export function sliceOf(list: List, offset: number, limit: number): unknown[] {
  if (isFrame(list)) return list.objects({ limit, offset });
  const length = Math.min(countOf(list) - offset, limit);
  return Array.from({ length }, (_, at) => list[offset + at]);
}

/** Every row, tracked with all that is inside it. */
export function allOf(list: List): readonly unknown[] {
  return isFrame(list) ? sliceOf(list, 0, Infinity) : trackContents(list);
}

/** `rows` with no handle in them, tracked with all that is inside them. */
export function plainRows(rows: unknown[]): unknown[] {
  return withoutHandles(trackContents(rows)) as unknown[];
}

/** Whether any row, shown or not, has this column. */
export function hasColumn(list: List, name: string): boolean {
  return isFrame(list)
    ? list.columnNames().includes(name)
    : list.some((row) => name in Object(readShallow(row)));
}

/** A row's value in a column. A getter counts, and what every object inherits does not. */
export function cellOf(given: unknown, name: string): unknown {
  const row = isHandle(given) ? given.value : given;
  if (!isObject(row) || (name in Object.prototype && !Object.hasOwn(row, name))) return undefined;
  const value = (row as Row)[name];
  return isHandle(value) ? plain(value) : value;
}

/** An object that is no more than its fields: not a Date, an array, a Decimal or a drawing. */
function isRow(value: unknown): boolean {
  if (!isObject(value) || DRAW in value) return false;
  const isOrdinary = Object.prototype.toString.call(value) === "[object Object]";
  return isOrdinary && Object.keys(value).length > 0;
}

/** `value`, if it is best shown as a table. Tracked. */
export function rowsIfAny(value: unknown): List | undefined {
  if (isFrame(value)) return value;
  if (!Array.isArray(value) || countOf(value) === 0) return undefined;
  return plainRows(sliceOf(value, 0, DEFAULT_LIMIT)).every(isRow) ? value : undefined;
}
