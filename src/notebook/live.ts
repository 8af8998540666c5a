import { Variable } from "../api/handles.js";
import { Owner, type Stoppable, runOwnedBy, stoppable } from "../graph/owner.js";
import { runGuarded } from "../variable/result.js";
import { showValue } from "./display.js";
import { type Bundle, DRAW, type Kernel, findKernel } from "./kernel/deno.js";
import { surviveUncaughtErrors } from "./kernel/uncaught.js";
import { drawHook, holdCellsForOutputs, receipt, setResultFilter } from "./outputs/delivery.js";
import { canChange } from "./reading/shown.js";
import { isPicture, pictureOf } from "./text/svg.js";

/** Shows a cell's result as a live output. */
type ShowResult = (result: unknown) => void;

/** Owns the hooks, and the outputs that they made. */
let session: Owner | undefined;

/**
 * The public way. It leaves an empty result after the output. Deno does not ask functions, and so
 * not members.
 */
function hookHandles(show: ShowResult): () => void {
  Object.defineProperty(Variable.prototype, DRAW, { value: drawHook(show), configurable: true });
  return () => Reflect.deleteProperty(Variable.prototype, DRAW);
}

/** A result that does not change, drawn as a live output would be where Deno's way falls short. */
function improved(result: unknown): unknown {
  if (isPicture(result)) return { [DRAW]: (): Bundle => pictureOf(result) };
  // Deno prints a string as source code. Text of several lines, such as `explain` gives, is for reading.
  if (typeof result !== "string" || !result.includes("\n")) return result;
  return { [DRAW]: (): Bundle => ({ "text/plain": result }) };
}

/** The undocumented way, which has neither flaw. Where it is gone, the public hook is reached. */
function hookResults(kernel: Kernel, show: ShowResult): () => void {
  holdCellsForOutputs(kernel);
  setResultFilter((result) => {
    // Looking into somebody else's Proxy may throw.
    const isLive = runGuarded(() => canChange(result));
    if (isLive.ok && isLive.value) return void show(result);
    const drawn = runGuarded(() => improved(result));
    return drawn.ok ? drawn.value : result;
  });
  return () => setResultFilter(undefined);
}

function startSession(kernel: Kernel): Owner {
  const owner = new Owner();
  const show: ShowResult = (result) => void runOwnedBy(owner, () => showValue(result));
  owner.addCleanup(hookHandles(show));
  owner.addCleanup(hookResults(kernel, show));
  owner.addCleanup(surviveUncaughtErrors());
  return owner;
}

/**
 * From now on, a cell that ends in a handle, or in a container of handles, gives an output that
 * follows it. Calling this again changes nothing, and outside a notebook it does nothing. Disposing
 * the result turns it off, and stops those outputs.
 *
 * @example
 * live();
 * const price = signal(4);
 * price.mul(3); // shows 12, and 15 once a later cell runs `price.value = 5`
 */
export function live(): Stoppable {
  const kernel = findKernel();
  if (kernel !== undefined && (session?.disposed ?? true)) session = startSession(kernel);
  const started = session;
  return receipt(stoppable(() => started?.dispose()));
}
