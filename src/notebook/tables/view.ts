// How a table is sorted and which page it shows. That is the table's own affair: the rows never change.

import { read } from "../../graph/evaluate.js";
import { ValueNode } from "../../graph/nodes.js";
import { batch } from "../../graph/queue.js";
import { type Handle, isObject, isPlainObject, reject } from "../../graph/values.js";
import { write } from "../../graph/write.js";
import { deepEqual } from "../../operators/equality.js";
import { runGuarded } from "../../variable/result.js";
import { type Bundle, DRAW } from "../kernel/deno.js";
import { Refusal } from "../outputs/outcome.js";
import { type Drawer, type Remote, withInput } from "../outputs/remote.js";
import { type Turn, connectTable } from "../page/table.js";
import { toolkit } from "../page/toolkit.js";
import { readShallow } from "../reading/shown.js";
import { script } from "../text/html.js";
import { Grid, type Sort, type Style } from "./grid.js";
import { orderOf } from "./order.js";
import { type List, allOf, cellOf, countOf, hasColumn, plainRows, sliceOf } from "./source.js";

const MAX_COLUMNS = 30;

/** The present values of a table's options. */
export interface Settings extends Style {
  readonly limit: number;
  readonly columns?: readonly string[] | undefined;
  readonly select?: Handle | undefined;
}

interface Sight {
  readonly grid: Grid;
  /** The page's rows as the list holds them. */
  readonly held: readonly unknown[];
  readonly pages: number;
  readonly select: Handle | undefined;
}

/** The columns to show, and how many there are. */
function columnsOf(
  list: List,
  samples: unknown[],
  { columns, formats }: Settings,
): [readonly string[], number] {
  const found = [...new Set(samples.flatMap((row) => Object.keys(row ?? {})))];
  const named = [...(columns ?? []), ...(formats?.keys() ?? [])];
  const missing = countOf(list) > 0 ? named.find((name) => !hasColumn(list, name)) : undefined;
  if (missing !== undefined) {
    throw new RangeError(`The rows have no column "${missing}". They have: ${found.join(", ")}`);
  }
  return [columns ?? found.slice(0, MAX_COLUMNS), (columns ?? found).length];
}

/** A list that is built anew has new rows, so an equal one counts if the very one is not there. */
function indexOfSelected(held: readonly unknown[], select: Handle | undefined): number {
  const selected = select && runGuarded(() => select.value);
  if (!selected?.ok || !isObject(selected.value)) return -1;
  const rows = held.map(readShallow);
  const same = rows.indexOf(selected.value);
  return same >= 0 ? same : rows.findIndex((row) => deepEqual(row, selected.value));
}

export class TableView implements Drawer {
  private readonly sort: ValueNode = new ValueNode(undefined, undefined, undefined);
  /** Counted from 0. When the list shrinks, drawing lowers it, so it is not itself a node. */
  private page: number = 0;
  private readonly turns: ValueNode = new ValueNode(0, undefined, undefined);
  private readonly list: ValueNode;
  /** A node of its own, so that turning a page sorts nothing. */
  private readonly sorted: ValueNode = new ValueNode(undefined, () => this.sortAll(), undefined);
  private readonly sight: ValueNode = new ValueNode(undefined, () => this.pageNow(), undefined);

  /** Both readers are tracked. There is no list while there are no rows to show. */
  constructor(
    private readonly remote: Remote | undefined,
    readList: () => List | undefined,
    private readonly readSettings: () => Settings,
  ) {
    this.list = new ValueNode(undefined, readList, undefined);
  }

  /** A drawing, or the table as text where there is no notebook. */
  look(): object | string | undefined {
    const sight = this.see();
    if (sight === undefined || this.remote === undefined) return sight?.grid.text();
    const { grid, pages, select } = sight;
    const address = this.remote.address(grid.lines);
    const abilities = { columns: grid.page.columns, page: this.page, pages, selects: !!select };
    const html = withInput(address, grid.html(), script(connectTable, address, abilities, toolkit));
    return { [DRAW]: (): Bundle => ({ "text/plain": grid.text(), "text/html": html }) };
  }

  receive(posted: unknown, isCurrent: boolean): void {
    const sight = this.see();
    const [[what, which] = [], ...more] = isPlainObject(posted) ? Object.entries(posted) : [];
    const misfit = new Refusal(422, "That does not fit this table");
    if (sight === undefined || more.length > 0) throw misfit;
    const { grid, held, pages, select } = sight;
    const sort = this.sort.value as Sort | undefined;
    const { page } = this;
    const targets: Record<Turn, number> = {
      first: 0,
      previous: page - 1,
      next: page + 1,
      last: pages - 1,
    };
    if (what === "select" && select !== undefined) {
      if (!isCurrent) throw new Refusal(409, "The rows have just changed. Choose again");
      if (typeof which !== "number" || !(which in held)) throw misfit;
      select.value = readShallow(held[which]);
    } else if (what === "turn" && typeof which === "string" && Object.hasOwn(targets, which)) {
      this.goTo(sort, Math.max(0, targets[which as Turn]));
    } else if (what === "sort" && typeof which === "string" && grid.page.columns.includes(which)) {
      // Up, then down, and then as the list has them.
      const isAgain = sort?.column === which;
      this.goTo(
        isAgain && sort.isDescending ? undefined : { column: which, isDescending: isAgain },
        0,
      );
    } else throw misfit;
  }

  /** A page that cannot be drawn would have no button to leave it by, so it is not gone to. */
  private goTo(sort: Sort | undefined, page: number): void {
    const before = [this.sort.value as Sort | undefined, this.page] as const;
    const set = (nextSort: Sort | undefined, nextPage: number): void => {
      this.page = nextPage;
      if (nextSort !== this.sort.value) write(this.sort, nextSort);
      write(this.turns, (this.turns.value as number) + 1);
    };
    batch(() => {
      set(sort, page);
      const outcome = runGuarded(() => this.see());
      if (outcome.ok) return;
      set(...before);
      throw outcome.error;
    });
  }

  private sortAll(): { rows: readonly unknown[]; order: number[] } {
    const { column, isDescending } = read(this.sort) as Sort;
    const rows = allOf(read(this.list) as List);
    const values = rows.map((row) => cellOf(row, column));
    return { rows, order: orderOf(values, isDescending) };
  }

  private see(): Sight | undefined {
    return read(this.sight) as Sight | undefined;
  }

  private pageNow(): Sight | undefined {
    const list = read(this.list) as List | undefined;
    const settings = this.readSettings();
    if (list === undefined) return undefined;
    read(this.turns);
    const sort = read(this.sort) as Sort | undefined;
    const count = countOf(list);
    const limit = Math.max(1, Math.min(settings.limit, count));
    const pages = Math.max(1, Math.ceil(count / limit));
    this.page = Math.min(this.page, pages - 1);
    const offset = this.page * limit;
    const sorted = sort && (read(this.sorted) as ReturnType<TableView["sortAll"]>);
    const held = sorted
      ? sorted.order.slice(offset, offset + limit).map((at) => sorted.rows[at])
      : sliceOf(list, offset, limit);
    const rows = plainRows(held);
    rows.forEach(
      (row, at) => isObject(row) || reject(`Row ${offset + at} of a table`, "an object", row),
    );
    // The first rows' columns are on every page, so that they keep their places.
    const first = sorted || offset > 0 ? plainRows(sliceOf(list, 0, limit)) : [];
    const [columns, columnCount] = columnsOf(list, [...first, ...rows], settings);
    const { select } = settings;
    const selected = indexOfSelected(held, select);
    const grid = new Grid({ rows, offset, count, columns, columnCount, sort, selected }, settings);
    return { grid, held, pages, select };
  }
}
