// Rows as an HTML table.

import { isObject } from "../graph/values.js";
import { preview } from "../variable/format.js";
import { DRAW } from "./deno.js";
import { type Html, NO_MATH, markup } from "./html.js";

const MAX_ROWS = 50;
const MAX_COLUMNS = 30;
const MAX_CELL_LENGTH = 200;

type Row = Record<string, unknown>;

/** An object that is no more than its fields: not a Date, an array, a Decimal or a drawing. */
function isRow(value: unknown): value is Row {
  if (!isObject(value) || DRAW in value) return false;
  const isOrdinary = Object.prototype.toString.call(value) === "[object Object]";
  return isOrdinary && Object.keys(value).length > 0;
}

export function isRows(value: unknown): value is Row[] {
  return Array.isArray(value) && value.length > 0 && [...value.slice(0, MAX_ROWS)].every(isRow);
}

/** A value as one short line. Strings go without quotes. */
export function cellText(value: unknown): string {
  const text = typeof value === "string" ? value : preview(value);
  return text.length > MAX_CELL_LENGTH ? `${text.slice(0, MAX_CELL_LENGTH)}…` : text;
}

function leftOut(shown: number, all: number, what: string): string[] {
  return shown < all ? [`${shown} of ${all.toLocaleString("en")} ${what}`] : [];
}

export function table(allRows: readonly Row[]): Html {
  const rows = allRows.slice(0, MAX_ROWS);
  const allColumns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const columns = allColumns.slice(0, MAX_COLUMNS);
  const head = columns.map((column) => markup`<th>${cellText(column)}</th>`);
  const body = rows.map((row) => {
    const texts = columns.map((column) =>
      Object.hasOwn(row, column) ? cellText(row[column]) : "",
    );
    return markup`<tr>${texts.map((text) => markup`<td>${text}</td>`)}</tr>`;
  });
  const notes = [
    ...leftOut(rows.length, allRows.length, "rows"),
    ...leftOut(columns.length, allColumns.length, "columns"),
  ];
  const caption =
    notes.length > 0
      ? markup`<caption style="caption-side:bottom">${notes.join(", ")}</caption>`
      : "";
  return markup`<table class="${NO_MATH}">${caption}<thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}
