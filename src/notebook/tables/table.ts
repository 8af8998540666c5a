import { untracked } from "../../graph/links.js";
import type { Stoppable } from "../../graph/owner.js";
import { isHandle, reject, requireCount } from "../../graph/values.js";
import { plain } from "../../operators/equality.js";
import type { HasValue } from "../../types/core.js";
import { showLive } from "../display.js";
import { DEFAULT_LIMIT, Grid, headOf, isFrame, readShallow } from "./grid.js";
import { remarksOn } from "../options.js";
import { receipt } from "../outputs/output.js";

const MAX_DIGITS = 20;

/** The options of `table`. Each may be a handle. */
export interface TableOptions<Row = Record<string, unknown>> {
  /** Which fields to show, in order. Default: the first 30. */
  columns?: HasValue<readonly (keyof Row & string)[]> | undefined;
  /** How many decimals numbers get. A column of whole numbers stays whole. */
  digits?: HasValue<number> | undefined;
  /** How many rows to show. Default: 50. */
  limit?: HasValue<number> | undefined;
}

interface Settings {
  columns: string[] | undefined;
  digits: number | undefined;
  limit: number;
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
function listIn(source: unknown): Parameters<typeof headOf>[0] | undefined {
  const value = readShallow(source);
  if (value === undefined || Array.isArray(value) || isFrame(value)) return value;
  if (value instanceof Set) return [...(plain(source) as Set<unknown>)];
  return reject("table's rows", "an array, a Set or an arquero table", value);
}

/**
 * Shows `rows` as a table under the running cell, and keeps it current until the result is disposed.
 * `rows` is an array or a Set of objects, an arquero table, or a handle on one. Only the rows that
 * are shown are read. Outside a notebook the table is printed to the console.
 *
 * @example
 * const rows = signal([{ item: "tea", price: 4.5 }]);
 * table(rows, { columns: ["item", "price"], digits: 2, limit: 10 });
 */
export function table<Row extends object>(
  rows: HasValue<readonly HasValue<Row>[] | ReadonlySet<Row> | undefined>,
  options?: TableOptions<NoInfer<Row>>,
): Stoppable;
export function table(
  rows: HasValue<{ numRows(): number; columnNames(): string[] } | undefined>,
  options?: TableOptions,
): Stoppable;
export function table(rows: unknown, options: TableOptions = {}): Stoppable {
  const notes = remarksOn("table", options, ["columns", "digits", "limit"]);
  const { columns, digits, limit } = options;
  untracked(() => settingsOf(options));
  // What a handle gives may be mended later, so its faults are shown in the table's place.
  if (!isHandle(rows)) listIn(rows ?? null);
  const look = (): Grid | undefined => {
    const list = listIn(rows);
    const settings = settingsOf({ columns, digits, limit });
    return list && new Grid(headOf(list, settings.limit), { ...settings, notes });
  };
  return receipt(showLive(rows, [columns, digits, limit, notes], look));
}
