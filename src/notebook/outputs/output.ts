// Notebook outputs: fixed ones, and those that follow what they show.
//
// Each is `display_data` under an id of its own: JupyterLab updates no other kind of output, and
// VS Code keeps one output for each id.

import { untracked } from "../../graph/links.js";
import type { EffectScope } from "../../graph/scope.js";
import type { Bundle, Kernel } from "../kernel/deno.js";
import { publish } from "../kernel/messages.js";
import { surviveUncaughtErrors } from "../kernel/uncaught.js";
import { putOff, sending } from "./delivery.js";
import { keepDrawing } from "./pace.js";
import { renderError } from "./render.js";

/** How long older copies wait, for each of them: together they cost ten messages a second at most. */
const CATCH_UP_MS = 100;

/** An output cannot be taken away, only emptied. */
const BLANK: Bundle = { "text/html": "", "text/plain": "" };

type Drawing = Bundle | Promise<Bundle>;

/** Fits a drawing to the place where one copy of it stands. */
export type Fitting = (bundle: Bundle) => Bundle;

export interface Removable {
  remove(): void;
}

/** The last message that added an output. The next waits for it, so a cell's outputs keep their order. */
let lastAdded: Promise<void> | undefined;

/** One output under the cell that is running when it is made. */
export class Output implements Removable {
  private readonly id: string = crypto.randomUUID();
  /** The last message. Each waits for the one before, so a slow drawing cannot replace a newer. */
  private sent: Promise<void> | undefined = lastAdded;

  constructor(
    private readonly kernel: Kernel,
    drawing: Drawing,
    private readonly fit: Fitting = (bundle) => bundle,
  ) {
    lastAdded = this.send("display_data", drawing, fit);
  }

  update(drawing: Drawing): void {
    void this.send("update_display_data", drawing, this.fit);
  }

  remove(): void {
    void this.send("update_display_data", BLANK, (bundle) => bundle);
  }

  private send(type: Parameters<typeof publish>[1], drawing: Drawing, fit: Fitting): Promise<void> {
    const broadcast = (data: Bundle): Promise<void> =>
      publish(this.kernel, type, this.id, fit(data));
    const sent = Promise.all([drawing, this.sent])
      .then(([data]) => broadcast(data))
      // The kernel refuses a drawing that JSON cannot hold.
      .catch((error: unknown) => broadcast(renderError(error)))
      .finally(() => sending.delete(sent));
    sending.add(sent);
    return (this.sent = sent);
  }
}

/**
 * One subscription and one drawing, however many cells show a copy of it. The kernel is not told when
 * a cell is run again, so an older copy is probably gone, but may not be. It is kept right, at a pace
 * that costs little.
 */
export class LiveOutput {
  private readonly scope: EffectScope;
  /** The newest last. */
  private copies: Output[] = [];
  private latest: Drawing = {};
  /** Set while the older copies are out of date. */
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;

  /** `draw` is tracked, and neither throws nor rejects. */
  constructor(
    private readonly kernel: Kernel,
    private readonly draw: () => Drawing,
    onEnd: () => void,
  ) {
    const release = surviveUncaughtErrors();
    this.scope = keepDrawing(
      () => this.replace(draw()),
      () => {
        onEnd();
        release();
      },
    );
  }

  /** Adds a copy to the running cell. */
  show(fit?: Fitting): Removable {
    this.flush();
    this.catchUp();
    const copy = new Output(this.kernel, this.latest, fit);
    this.copies.push(copy);
    return {
      remove: () => {
        this.catchUp();
        this.copies = this.copies.filter((other) => other !== copy);
        copy.remove();
      },
    };
  }

  /** Draws and sends it now, if what it read has changed. */
  flush(): void {
    this.scope.flush();
  }

  /** Draws and sends it now, whether or not what it read has changed. */
  redraw(): void {
    const before = this.latest;
    this.flush();
    if (this.latest === before) this.replace(untracked(this.draw));
  }

  /** Leaves the output at the present value. */
  dispose(): void {
    this.flush();
    this.scope.dispose();
  }

  /** Brings the older copies up to date. */
  private readonly catchUp = (): void => {
    clearTimeout(this.timer);
    if (!putOff.delete(this.catchUp)) return;
    for (const copy of this.copies.slice(0, -1)) copy.update(this.latest);
  };

  private replace(drawing: Drawing): void {
    this.latest = drawing;
    this.copies.at(-1)?.update(drawing);
    const older = this.copies.length - 1;
    if (older <= 0 || putOff.has(this.catchUp)) return;
    putOff.add(this.catchUp);
    this.timer = setTimeout(this.catchUp, older * CATCH_UP_MS);
  }
}
