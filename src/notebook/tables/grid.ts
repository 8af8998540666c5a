// The first rows of a list, as a table. Nothing here looks at a row that is not shown.

import { read } from "../../graph/evaluate.js";
import { isFunction, isHandle, isObject, reject } from "../../graph/values.js";
import { toRaw, trackContents, trackerOf } from "../../objects/index.js";
import { withoutHandles } from "../../variable/containers.js";
import { nodeOf } from "../../variable/node-info.js";
import { cellText } from "../text/cell-text.js";
import { type Bundle, DRAW } from "../kernel/deno.js";
import { NO_MATH, markup } from "../text/html.js";

export const DEFAULT_LIMIT = 50;
const MAX_COLUMNS = 30;

type Row = Record<string, unknown>;

/** The first rows of a list, and how many it has in all. */
export interface Head {
  readonly rows: readonly unknown[];
  readonly count: number;
  /** Whether any row, shown or not, has this column. */
  hasColumn(name: string): boolean;
}

/** As much of an arquero table as is needed here. It never changes. */
interface Frame {
  numRows(): number;
  columnNames(): string[];
  objects(options: { limit: number }): Row[];
}

export function isFrame(value: unknown): value is Frame {
  const names = ["numRows", "columnNames", "objects"];
  return (
    isObject(value) && names.every((name) => name in value && isFunction((value as Row)[name]))
  );
}

/** The value of a handle or a view, without depending on all that is inside it. */
export function readShallow(source: unknown): unknown {
  return isHandle(source) ? read(nodeOf(source)) : toRaw(source);
}

/** The head of an array or a frame, tracked. */
export function headOf(list: readonly unknown[] | Frame, limit: number): Head {
  if (isFrame(list)) {
    const hasColumn = (name: string): boolean => list.columnNames().includes(name);
    return { rows: list.objects({ limit }), count: list.numRows(), hasColumn };
  }
  trackerOf(list).track("elements");
  const first = Array.from({ length: Math.min(list.length, limit) }, (_, at) => list[at]);
  return {
    rows: withoutHandles(trackContents(first)) as unknown[],
    count: list.length,
    hasColumn: (name) => list.some((row) => name in Object(readShallow(row))),
  };
}

/** An object that is no more than its fields: not a Date, an array, a Decimal or a drawing. */
export function isRow(value: unknown): boolean {
  if (!isObject(value) || DRAW in value) return false;
  const isOrdinary = Object.prototype.toString.call(value) === "[object Object]";
  return isOrdinary && Object.keys(value).length > 0;
}

export interface Layout {
  readonly columns?: readonly string[] | undefined;
  readonly digits?: number | undefined;
  /** Said under the table. */
  readonly notes?: readonly string[];
}

function columnTexts(rows: readonly Row[], name: string, digits: number | undefined): string[] {
  const has = (row: Row): boolean =>
    Object.hasOwn(row, name) || (name in row && !(name in Object.prototype));
  const values = rows.map((row) => (has(row) ? withoutHandles(row[name]) : ""));
  // Years and counts stay whole.
  const hasFractions = values.some((value) => Number.isFinite(value) && !Number.isInteger(value));
  return values.map((value) =>
    digits !== undefined && hasFractions && typeof value === "number"
      ? value.toFixed(digits).replace(/^-(?=[0.]+$)/, "")
      : cellText(value),
  );
}

function leftOut(shown: number, all: number, what: string): string[] {
  return shown < all
    ? [`${shown.toLocaleString("en")} of ${all.toLocaleString("en")} ${what}`]
    : [];
}

export class Grid {
  /** The headings, and then the rows. */
  private readonly lines: string[][];
  private readonly caption: string;

  constructor(head: Head, { columns: wanted, digits, notes = [] }: Layout = {}) {
    const rows = head.rows.map((row, at) =>
      isObject(row) ? (row as Row) : reject(`Row ${at} of a table`, "an object", row),
    );
    const found = [...new Set(rows.flatMap((row) => Object.keys(row)))];
    const missing = head.count > 0 ? wanted?.find((name) => !head.hasColumn(name)) : undefined;
    if (missing !== undefined) {
      throw new RangeError(`The rows have no column "${missing}". They have: ${found.join(", ")}`);
    }
    const columns = wanted ?? found.slice(0, MAX_COLUMNS);
    const texts = columns.map((name) => columnTexts(rows, name, digits));
    this.lines = [columns.map(cellText), ...rows.map((_, at) => texts.map((column) => column[at]))];
    const omissions = [
      ...(head.count === 0 ? ["No rows"] : leftOut(rows.length, head.count, "rows")),
      ...leftOut(columns.length, (wanted ?? found).length, "columns"),
    ];
    this.caption = [omissions.join(", "), ...notes].filter(Boolean).join(". ");
  }

  text(): string {
    const { lines, caption } = this;
    const widths = lines[0].map((_, at) =>
      lines.reduce((widest, line) => Math.max(widest, line[at].length), 0),
    );
    const aligned = lines.map((line) => line.map((it, at) => it.padStart(widths[at])).join("  "));
    return [...aligned, caption].filter(Boolean).join("\n");
  }

  bundle(): Bundle {
    const [headings, ...rows] = this.lines;
    const head = headings.map((text) => markup`<th>${text}</th>`);
    const body = rows.map((row) => markup`<tr>${row.map((text) => markup`<td>${text}</td>`)}</tr>`);
    const caption =
      this.caption &&
      markup`<caption style="caption-side:bottom;text-align:left;white-space:nowrap">${this.caption}</caption>`;
    const html = markup`<table class="${NO_MATH}">${caption}<thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
    return { "text/plain": this.text(), "text/html": html.source };
  }
}
