// Notebook outputs that follow what they show.

import { untracked } from "../../graph/links.js";
import type { EffectScope } from "../../graph/scope.js";
import { type Bundle, DRAW, type Kernel } from "../kernel/deno.js";
import { frozenNote } from "../page/frozen.js";
import { keepDrawing, redrawNow } from "./pace.js";
import { renderError } from "./render.js";
import { surviveUncaughtErrors } from "../kernel/uncaught.js";

/**
 * The kernel passes output on from another thread, and does not say when it has. Without this
 * pause a cell can end ahead of its output, which then lands in the next cell.
 */
const DELIVERY_MS = 20;

/** How long older copies wait, for each of them: together they cost ten messages a second at most. */
const CATCH_UP_MS = 100;

const sending = new Set<Promise<void>>();
/** The last message that added an output. The next waits for it, so a cell's outputs keep their order. */
let lastAdded: Promise<void> | undefined;
/** The outputs whose older copies are out of date, each with the timer that will see to them. */
const behind = new Map<LiveOutput, ReturnType<typeof setTimeout>>();
const receipts = new WeakSet<object>();

/** Redraws what is out of date, and resolves when the kernel has passed it on. */
export async function delivered(): Promise<void> {
  redrawNow();
  for (const output of behind.keys()) output.catchUp();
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

/**
 * One subscription and one drawing, however many cells show a copy of it.
 *
 * Each copy is `display_data` under an id of its own: JupyterLab updates no other kind of output,
 * and VS Code keeps one output for each id. The kernel is not told when a cell is run again, so an
 * older copy is probably gone, but may not be. It is kept right, at a pace that costs little.
 */
export class LiveOutput {
  private readonly kernel: Kernel;
  private readonly draw: () => Bundle | Promise<Bundle>;
  private readonly scope: EffectScope;
  /** The display ids of the copies, the newest last. */
  private readonly ids: string[] = [];
  private latest: Bundle | Promise<Bundle> = {};
  /** The last message. Each waits for the one before, so a slow drawing cannot replace a newer. */
  private sent: Promise<void> = Promise.resolve();

  /** `draw` is tracked, and neither throws nor rejects. */
  constructor(kernel: Kernel, draw: () => Bundle | Promise<Bundle>, onEnd: () => void) {
    this.kernel = kernel;
    this.draw = draw;
    const release = surviveUncaughtErrors();
    this.scope = keepDrawing(
      () => this.replace(draw()),
      () => {
        onEnd();
        release();
      },
    );
  }

  /** Adds a copy to the running cell. A control gives its `fixed` part, and has its own warnings. */
  show(fixed?: Bundle): void {
    this.scope.flush();
    this.catchUp();
    if (fixed !== undefined) this.send("display_data", fixed, undefined);
    this.ids.push(crypto.randomUUID());
    this.send("display_data", this.latest, this.ids.at(-1));
    if (fixed === undefined) this.send("display_data", frozenNote(), undefined);
  }

  /** Draws and sends it now, whether or not what it read has changed. */
  redraw(): void {
    const before = this.latest;
    this.scope.flush();
    if (this.latest === before) this.replace(untracked(this.draw));
  }

  /** Brings the older copies up to date. */
  catchUp(): void {
    clearTimeout(behind.get(this));
    if (!behind.delete(this)) return;
    for (const id of this.ids.slice(0, -1)) this.send("update_display_data", this.latest, id);
  }

  /** Leaves the output at the present value. */
  dispose(): void {
    this.scope.flush();
    this.scope.dispose();
  }

  private replace(drawing: Bundle | Promise<Bundle>): void {
    this.latest = drawing;
    const older = this.ids.length - 1;
    if (older >= 0) this.send("update_display_data", drawing, this.ids[older]);
    if (older > 0 && !behind.has(this)) {
      const timer = setTimeout(() => this.catchUp(), older * CATCH_UP_MS);
      behind.set(this, timer);
    }
  }

  private send(type: string, drawing: Bundle | Promise<Bundle>, id: string | undefined): void {
    const transient = id === undefined ? {} : { display_id: id };
    const broadcast = (data: Bundle): Promise<void> =>
      this.kernel.jupyter.broadcast(type, { data, metadata: {}, transient });
    const adds = type === "display_data";
    const sent = Promise.all([drawing, this.sent, adds && lastAdded])
      .then(([data]) => broadcast(data))
      // The kernel refuses a drawing that JSON cannot hold.
      .catch((error: unknown) => broadcast(renderError(error)))
      .finally(() => sending.delete(sent));
    sending.add(sent);
    this.sent = sent;
    if (adds) lastAdded = sent;
  }
}
