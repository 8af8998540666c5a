import { Owner, type Stoppable, runOwnedBy, stoppable } from "../graph/owner.js";
import { isHandle } from "../graph/values.js";
import { isReactive } from "../objects/tracking/raw.js";
import { Variable } from "../api/handles.js";
import { type Bundle, DRAW, type Kernel, type KernelInternals, findKernel } from "./deno.js";
import { outputOf } from "./display.js";
import { delivered, isReceipt, receipt } from "./output.js";

/** Shows a cell's result as a live output. */
type ShowResult = (result: unknown, executionCount?: number) => Promise<void>;

/** Owns the hooks, and the outputs that they made. */
let session: Owner | undefined;

/**
 * The public way. It cannot give the result a display id, so it adds an output and leaves the
 * result empty. Deno does not ask functions, and so not members.
 */
function hookHandles(show: ShowResult): () => void {
  async function draw(this: unknown): Promise<Bundle> {
    await show(this);
    return {};
  }
  Object.defineProperty(Variable.prototype, DRAW, { value: draw, configurable: true });
  return () => Reflect.deleteProperty(Variable.prototype, DRAW);
}

/** The undocumented way, which has neither flaw. Where it is gone, the public hook is reached. */
function hookResults(kernel: Kernel, show: ShowResult): () => void {
  const internals = kernel.internal && kernel[kernel.internal]?.jupyter;
  const original = internals?.broadcastResult;
  if (internals === undefined || typeof original !== "function") return () => {};
  const broadcastResult: KernelInternals["broadcastResult"] = async (executionCount, result) => {
    if (isHandle(result) || isReactive(result)) return show(result, executionCount);
    if (!isReceipt(result)) await original.call(internals, executionCount, result);
    // A tool that runs a notebook from top to bottom stops listening when the last cell ends.
    await delivered();
  };
  Reflect.set(internals, "broadcastResult", broadcastResult);
  return () => Reflect.set(internals, "broadcastResult", original);
}

function startSession(kernel: Kernel): Owner {
  const owner = new Owner();
  const show: ShowResult = (result, executionCount) => {
    runOwnedBy(owner, () => outputOf(kernel, result)).show(executionCount);
    return delivered();
  };
  owner.addCleanup(hookHandles(show));
  owner.addCleanup(hookResults(kernel, show));
  return owner;
}

/**
 * From now on, a cell that ends in a handle gives an output that follows it. Calling this again
 * changes nothing, and outside a notebook it does nothing. Disposing the result turns it off, and
 * stops those outputs.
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
