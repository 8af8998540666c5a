import type { Stoppable } from "../graph/owner.js";
import { isObject, reject } from "../graph/values.js";
import { findKernel } from "./kernel/deno.js";
import { delivered } from "./outputs/delivery.js";
import { promised } from "./outputs/placement.js";
import type { Drawer, Remote } from "./outputs/remote.js";
import { printOnChange, showLive } from "./outputs/show.js";
import { dataOf } from "./reading/loading.js";
import { readShallow, readShown } from "./reading/shown.js";
import { FilledMarkdown } from "./text/markdown.js";
import { DEFAULT_LIMIT, rowsIfAny } from "./tables/source.js";
import { TableView } from "./tables/view.js";

/** The options of `display`. */
export interface DisplayOptions {
  /**
   * Names the output. Showing something under an id stops what was shown under it before, so a
   * cell that builds a costly plot leaves no old one behind when it is run again.
   */
  id?: string | undefined;
}

const byId = new Map<string, Stoppable>();

/** Draws a table while `source` holds rows, and else its value. */
function drawerOf(source: unknown, remote: Remote): Drawer {
  // A resource may itself be held by a handle.
  const readData = (): unknown => readShallow(dataOf(readShallow(source)));
  const table = new TableView(
    remote,
    () => rowsIfAny(readData()),
    () => ({ limit: DEFAULT_LIMIT }),
  );
  return {
    look: () =>
      table.look() ?? readShown(readData() === readShallow(source) ? source : readShallow(source)),
    receive: (posted, isCurrent) => table.receive(posted, isCurrent),
  };
}

function printable(source: unknown): unknown {
  const value = readShown(source);
  return value instanceof FilledMarkdown ? String(value) : value;
}

export function showValue(source: unknown, isShared: boolean = true): Stoppable {
  const kernel = findKernel();
  if (kernel === undefined) return printOnChange(() => printable(source));
  return showLive(kernel, isShared && source, [], (remote) => drawerOf(source, remote));
}

function showUnder(id: string, source: unknown): Stoppable {
  byId.get(id)?.dispose();
  // It is shared with no other output, which the next use of the id would stop too.
  byId.set(id, showValue(source, false));
  return byId.get(id)!;
}

/**
 * Shows `source` under the running cell, and keeps it current until the result is disposed.
 * `source` is a handle, a reactive object, a container of handles or a plain value. Outside a
 * notebook it is printed to the console, now and after each burst of changes.
 *
 * @example
 * const total = signal(4).mul(3);
 * const output = await display(total);
 * output.dispose(); // it stays at 12
 */
export function display(source: unknown, options: DisplayOptions = {}): Promise<Stoppable> {
  if (!isObject(options)) reject("display's options", "an object", options);
  const { id } = options;
  if (id !== undefined && typeof id !== "string") reject("The id option", "a string", id);
  const isNotebook = findKernel() !== undefined;
  const shown = id === undefined || !isNotebook ? showValue(source) : showUnder(id, source);
  return promised(isNotebook ? delivered().then(() => shown) : Promise.resolve(shown), shown);
}
