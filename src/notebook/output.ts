// A notebook output that follows what it shows.

import type { EffectScope } from "../graph/scope.js";
import { type Bundle, DRAW, type Kernel } from "./deno.js";
import { keepDrawing, redrawNow } from "./pace.js";
import { renderError } from "./render.js";

/**
 * The kernel passes output on from another thread, and does not say when it has. Without this
 * pause a cell can end ahead of its output, which then lands in the next cell.
 */
const DELIVERY_MS = 20;

const sending = new Set<Promise<void>>();
const receipts = new WeakSet<object>();

/** Redraws what is out of date, and resolves when the kernel has passed it on. */
export async function delivered(): Promise<void> {
  redrawNow();
  await Promise.all(sending);
  await new Promise((resolve) => setTimeout(resolve, DELIVERY_MS));
}

/** Marks what a call of this entry returns, so that a cell ending in the call prints nothing more. */
export function receipt<T extends object>(result: T): T {
  const draw = async (): Promise<Bundle> => {
    await Promise.all([result, delivered()]);
    return {};
  };
  receipts.add(result);
  return Object.defineProperty(result, DRAW, { value: draw });
}

export function isReceipt(value: unknown): boolean {
  return receipts.has(value as object);
}

/** One display id and one subscription, however many cells show it. */
export class LiveOutput {
  private readonly kernel: Kernel;
  private readonly transient = { display_id: crypto.randomUUID() };
  private readonly scope: EffectScope;
  private latest: Promise<Bundle> | undefined = undefined;
  /** The last message. Each waits for the one before, so a slow drawing cannot replace a newer. */
  private sent: Promise<void> = Promise.resolve();

  constructor(kernel: Kernel, draw: () => Promise<Bundle>, onEnd: () => void) {
    this.kernel = kernel;
    this.scope = keepDrawing(() => this.replace(draw().catch(renderError)), onEnd);
  }

  /** Adds the output to the running cell: as its result, if given the cell's number. */
  show(executionCount?: number): void {
    this.scope.flush();
    if (executionCount === undefined) this.send("display_data", this.latest!);
    else this.send("execute_result", this.latest!, { execution_count: executionCount });
  }

  /** Adds an output that never changes, and then this one. */
  showAfter(fixed: Bundle): void {
    this.send("display_data", fixed, { transient: {} });
    this.show();
  }

  replace(drawing: Bundle | Promise<Bundle>): void {
    if (this.latest !== undefined) this.send("update_display_data", drawing);
    this.latest = Promise.resolve(drawing);
  }

  /** Leaves the output at the present value. */
  dispose(): void {
    this.scope.flush();
    this.scope.dispose();
  }

  private send(type: string, drawing: Bundle | Promise<Bundle>, extra?: object): void {
    const { kernel, transient } = this;
    const broadcast = (data: Bundle): Promise<void> =>
      kernel.jupyter.broadcast(type, { data, metadata: {}, transient, ...extra });
    const sent = Promise.all([drawing, this.sent])
      .then(([data]) => broadcast(data))
      // The kernel refuses a drawing that JSON cannot hold.
      .catch((error: unknown) => broadcast(renderError(error)))
      .finally(() => sending.delete(sent));
    sending.add(sent);
    this.sent = sent;
  }
}
