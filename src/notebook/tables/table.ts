import type { Signal } from "../../api/handles.js";
import { untracked } from "../../graph/links.js";
import type { Stoppable } from "../../graph/owner.js";
import { isHandle, isPlainObject, reject, requireCount } from "../../graph/values.js";
import { plain } from "../../operators/equality.js";
import type { HasValue, Readable, Unwrapped } from "../../types/core.js";
import { targetOf } from "../definitions/define.js";
import { findKernel } from "../kernel/deno.js";
import { remarksOn } from "../options.js";
import type { Remote } from "../outputs/remote.js";
import { printOnChange, showLive } from "../outputs/show.js";
import { readShallow } from "../reading/shown.js";
import { type Format, type Formatter, formatterOf } from "../text/format.js";
import { DEFAULT_LIMIT, type List, isFrame } from "./source.js";
import { type Settings, TableView } from "./view.js";

const MAX_DIGITS = 20;

/** The options of `table`. Each may be a handle. */
export interface TableOptions<Row = Record<string, unknown>> {
  /** Which fields to show, in order. Default: the first 30. */
  columns?: HasValue<readonly (keyof Row & string)[]> | undefined;
  /** How many decimals numbers get. A column of whole numbers stays whole. */
  digits?: HasValue<number> | undefined;
  /** How many rows a page has. Default: 50. */
  limit?: HasValue<number> | undefined;
}

/** All that `table` takes. */
export interface LiveTableOptions<Row = Record<string, unknown>> extends TableOptions<Row> {
  /** How each column is written. It goes before `digits`, and is not asked for a missing value. */
  format?: { [Name in keyof Row]?: Format<Unwrapped<Row[Name]>> | undefined } | undefined;
  /** A writable handle that receives the row that is clicked. The row that it holds is marked. */
  select?:
    (Readable<Partial<Row> | null | undefined> & Pick<Signal<unknown>, "mutate">) | undefined;
}

/** The columns of an arquero table have no types, so a format may say what it takes. */
interface FrameOptions extends TableOptions {
  format?:
    | Record<string, ((value: never) => string | number) | Intl.NumberFormatOptions | undefined>
    | undefined;
  select?: LiveTableOptions<object>["select"];
}

function formattersOf(format: unknown = {}): Map<string, Formatter> {
  if (!isPlainObject(format) || isHandle(format)) {
    reject("A table's format option", "an object with a format for each column", format);
  }
  const given = Object.entries(format).filter(([, its]) => its !== undefined);
  return new Map(
    given.map(([name, its]) => [name, formatterOf(`The format of the column "${name}"`, its)]),
  );
}

/** The present values of the options, tracked and checked. */
function settingsOf(options: TableOptions): Settings {
  const [columns, digits, limit = DEFAULT_LIMIT] = [
    options.columns,
    options.digits,
    options.limit,
  ].map(plain);
  if (columns !== undefined) {
    if (!Array.isArray(columns)) reject("The columns option", "an array of names", columns);
    for (const name of columns) if (typeof name !== "string") reject("A column", "a name", name);
  }
  if (digits !== undefined) requireCount("The digits option", digits, 0);
  if ((digits as number) > MAX_DIGITS) {
    throw new RangeError(`The digits option must be at most ${MAX_DIGITS}, got ${digits}`);
  }
  requireCount("The limit option", limit, 1);
  return { columns, digits, limit } as Settings;
}

/** The rows as an array or a frame, or undefined while there are none yet. */
function listIn(source: unknown): List | undefined {
  const value = readShallow(source);
  if (value === undefined || Array.isArray(value) || isFrame(value)) return value;
  if (value instanceof Set) return [...(plain(source) as Set<unknown>)];
  return reject("table's rows", "an array, a Set or an arquero table", value);
}

/**
 * Shows `rows` as a table under the running cell, and keeps it current until the result is disposed.
 * `rows` is an array or a Set of objects, an arquero table, or a handle on one. A click on a heading
 * sorts it, and until then only the rows that are shown are read.
 * Outside a notebook the table is printed to the console.
 *
 * @example
 * const rows = signal([{ item: "tea", price: 4.5 }]);
 * table(rows, { columns: ["item", "price"], digits: 2, limit: 10 });
 */
export function table<Row extends object>(
  rows: HasValue<readonly HasValue<Row>[] | ReadonlySet<Row> | undefined>,
  options?: LiveTableOptions<NoInfer<Row>>,
): Stoppable;
export function table(
  rows: HasValue<{ numRows(): number; columnNames(): string[] } | undefined>,
  options?: FrameOptions,
): Stoppable;
export function table(rows: unknown, options: object = {}): Stoppable {
  const notes = remarksOn("table", options, ["columns", "digits", "limit", "format", "select"]);
  const { columns, digits, limit, format, select: selection } = options as FrameOptions;
  const formats = formattersOf(format);
  const select =
    selection === undefined ? undefined : targetOf("The select option", "select a row", selection);
  const readSettings = (): Settings => ({
    ...settingsOf({ columns, digits, limit }),
    formats,
    select,
    notes,
  });
  untracked(readSettings);
  // What a handle gives may be mended later, so its faults are shown in the table's place.
  if (!isHandle(rows)) listIn(rows ?? null);
  const viewFor = (remote?: Remote): TableView =>
    new TableView(remote, () => listIn(rows), readSettings);
  const kernel = findKernel();
  if (kernel !== undefined)
    return showLive(kernel, rows, [columns, digits, limit, format, select, notes], viewFor);
  const view = viewFor();
  return printOnChange(() => view.look());
}
