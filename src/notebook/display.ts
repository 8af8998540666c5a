import { type Stoppable, stoppable } from "../graph/owner.js";
import { isObject, isObjectOrFunction, reject } from "../graph/values.js";
import { runGuarded } from "../variable/result.js";
import { type Kernel, findKernel } from "./deno.js";
import { LiveOutput, delivered, receipt } from "./output.js";
import { keepDrawing } from "./pace.js";
import { errorText, readShown, render } from "./render.js";

/** The options of `display`. */
export interface DisplayOptions {
  /**
   * Names the output. Showing something under an id stops what was shown under it before, so a
   * cell that builds a costly plot leaves no old one behind when it is run again.
   */
  id?: string | undefined;
}

// The kernel is not told when a cell is run again, so outputs are found by what they show.
const bySource = new WeakMap<object, LiveOutput>();
const byId = new Map<string, LiveOutput>();

/** The output that follows `source`. Nothing is sent until its `show` is called. */
export function outputOf(kernel: Kernel, source: unknown): LiveOutput {
  const key = isObjectOrFunction(source) ? source : {};
  let output = bySource.get(key);
  if (output === undefined) {
    const draw = (): ReturnType<typeof render> => render(kernel, source);
    output = new LiveOutput(kernel, draw, () => bySource.delete(key));
    bySource.set(key, output);
  }
  return output;
}

function replaceOutput(kernel: Kernel, source: unknown, id: string): LiveOutput {
  byId.get(id)?.dispose();
  const output = new LiveOutput(
    kernel,
    () => render(kernel, source),
    () => byId.delete(id),
  );
  byId.set(id, output);
  return output;
}

/** What stands in for an output outside a notebook. */
export function printOnChange(source: unknown): Stoppable {
  const scope = keepDrawing(() => {
    const outcome = runGuarded(() => readShown(source));
    console.log(outcome.ok ? outcome.value : errorText(outcome.error));
  });
  return stoppable(() => {
    scope.flush();
    scope.dispose();
  });
}

async function show(source: unknown, id: string | undefined): Promise<Stoppable> {
  const kernel = findKernel();
  if (kernel === undefined) return printOnChange(source);
  const output = id === undefined ? outputOf(kernel, source) : replaceOutput(kernel, source, id);
  output.show();
  await delivered();
  return receipt(stoppable(() => output.dispose()));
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
