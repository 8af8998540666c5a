import { type Stoppable, stoppable } from "../graph/owner.js";
import { isObject, reject } from "../graph/values.js";
import { runGuarded } from "../variable/result.js";
import { findKernel } from "./kernel/deno.js";
import { Grid } from "./tables/grid.js";
import { LiveOutput, delivered, receipt } from "./outputs/output.js";
import { keepDrawing } from "./outputs/pace.js";
import { drawingOf, errorText } from "./outputs/render.js";
import { Shelf } from "./outputs/reuse.js";
import { readForOutput, readShown } from "./reading/shown.js";

/** The options of `display`. */
export interface DisplayOptions {
  /**
   * Names the output. Showing something under an id stops what was shown under it before, so a
   * cell that builds a costly plot leaves no old one behind when it is run again.
   */
  id?: string | undefined;
}

const outputs = new Shelf<LiveOutput>();
const byId = new Map<string, Stoppable>();

/** What stands in for an output outside a notebook. */
export function printOnChange(look: () => unknown): Stoppable {
  const scope = keepDrawing(() => {
    const outcome = runGuarded(look);
    if (!outcome.ok) console.log(errorText(outcome.error));
    else console.log(outcome.value instanceof Grid ? outcome.value.text() : outcome.value);
  });
  return stoppable(() => {
    scope.flush();
    scope.dispose();
  });
}

/** Shows what `look` gives. Outputs of one `source` that have the same `looks` are drawn once. */
export function showLive(source: unknown, looks: unknown[], look: () => unknown): Stoppable {
  const kernel = findKernel();
  if (kernel === undefined) return printOnChange(look);
  const make = (forget: () => void): LiveOutput =>
    new LiveOutput(kernel, drawingOf(kernel, look), forget);
  const output = outputs.find(source, looks, make);
  output.show();
  return stoppable(() => output.dispose());
}

export function showValue(source: unknown): Stoppable {
  return showLive(source, [], () => readForOutput(source));
}

function showUnder(id: string, source: unknown): Stoppable {
  byId.get(id)?.dispose();
  // It is shared with no other output, which the next use of the id would stop too.
  byId.set(
    id,
    showLive(undefined, [], () => readForOutput(source)),
  );
  return byId.get(id)!;
}

async function show(source: unknown, id: string | undefined): Promise<Stoppable> {
  if (findKernel() === undefined) return printOnChange(() => readShown(source));
  const shown = id === undefined ? showValue(source) : showUnder(id, source);
  await delivered();
  return receipt(shown);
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
  return receipt(show(source, id));
}
