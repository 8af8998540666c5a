// One page of a table, as text and as HTML.

import { withoutHandles } from "../../variable/containers.js";
import { cellText } from "../text/cell-text.js";
import { type Formatter, isQuantity } from "../text/format.js";
import { type Html, NO_MATH, markup } from "../text/html.js";
import { cellOf } from "./source.js";

export interface Sort {
  readonly column: string;
  readonly isDescending: boolean;
}

export interface Page {
  readonly rows: readonly unknown[];
  /** How many rows come before these, and how many there are in all. */
  readonly offset: number;
  readonly count: number;
  readonly columns: readonly string[];
  readonly columnCount: number;
  readonly sort: Sort | undefined;
  /** The index of the selected row, or -1. */
  readonly selected: number;
}

export interface Style {
  readonly digits?: number | undefined;
  readonly formats?: ReadonlyMap<string, Formatter> | undefined;
  /** Said under the table. */
  readonly notes?: readonly string[] | undefined;
}

interface Column {
  readonly texts: readonly string[];
  readonly isNumeric: boolean;
}

function columnOf(rows: readonly unknown[], name: string, { digits, formats }: Style): Column {
  const values = rows.map((row) => withoutHandles(cellOf(row, name)) ?? undefined);
  const format = formats?.get(name);
  // Years and counts stay whole.
  const hasFractions = values.some((value) => Number.isFinite(value) && !Number.isInteger(value));
  const textOf = (value: unknown): string => {
    if (value === undefined) return "";
    if (format !== undefined && !Number.isNaN(value)) return format(value);
    return digits !== undefined && hasFractions && typeof value === "number"
      ? value.toFixed(digits).replace(/^-(?=[0.]+$)/, "")
      : cellText(value);
  };
  const present = values.filter((value) => value !== undefined);
  return { texts: values.map(textOf), isNumeric: present.length > 0 && present.every(isQuantity) };
}

function captionOf({ rows, offset, count, columns, columnCount }: Page): string {
  const text = (number: number): string => number.toLocaleString("en");
  const shown = `${offset > 0 && rows.length > 1 ? `${text(offset + 1)}–` : ""}${text(offset + rows.length)}`;
  return [
    count === 0 && "No rows",
    rows.length < count && `${shown} of ${text(count)} rows`,
    columns.length < columnCount && `${columns.length} of ${text(columnCount)} columns`,
  ]
    .filter(Boolean)
    .join(", ");
}

export class Grid {
  /** The headings, and then the rows. */
  readonly lines: readonly string[][];
  private readonly areNumeric: readonly boolean[];
  private readonly caption: string;

  constructor(
    readonly page: Page,
    style: Style,
  ) {
    const columns = page.columns.map((name) => columnOf(page.rows, name, style));
    const body = page.rows.map((_, at) => columns.map(({ texts }) => texts[at]));
    this.lines = [page.columns.map(cellText), ...body];
    this.areNumeric = columns.map(({ isNumeric }) => isNumeric);
    this.caption = [captionOf(page), ...(style.notes ?? [])].filter(Boolean).join(". ");
  }

  text(): string {
    const { lines, caption } = this;
    const widths = lines[0].map((_, at) =>
      lines.reduce((widest, line) => Math.max(widest, line[at].length), 0),
    );
    const aligned = lines.map((line) => line.map((it, at) => it.padStart(widths[at])).join("  "));
    return [...aligned, caption].filter(Boolean).join("\n");
  }

  html(): Html {
    const { columns, sort, selected } = this.page;
    const [headings, ...rows] = this.lines;
    const styles = this.areNumeric.map((isNumeric) => `text-align:${isNumeric ? "right" : "left"}`);
    const order = markup` aria-sort="${sort?.isDescending ? "descending" : "ascending"}"`;
    const head = headings.map(
      (text, at) =>
        markup`<th style="${styles[at]}"${columns[at] === sort?.column ? order : ""}>${text}</th>`,
    );
    const cell = (text: string, at: number): Html =>
      markup`<td style="${styles[at]}${text === "NaN" && this.areNumeric[at] ? ";opacity:0.5" : ""}">${text}</td>`;
    const body = rows.map(
      (row, at) =>
        markup`<tr${at === selected ? markup` aria-selected="true"` : ""}>${row.map(cell)}</tr>`,
    );
    const caption =
      this.caption &&
      markup`<caption style="caption-side:bottom;text-align:left;white-space:nowrap">${this.caption}</caption>`;
    return markup`<table class="${NO_MATH}">${caption}<thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
  }
}
