// Showing something live: in an output where there is a notebook, and else on the console.

import { type Stoppable, stoppable } from "../../graph/owner.js";
import { runGuarded } from "../../variable/result.js";
import type { Kernel } from "../kernel/deno.js";
import { errorText } from "../text/cell-text.js";
import { receipt } from "./delivery.js";
import { LiveOutput } from "./output.js";
import { keepDrawing } from "./pace.js";
import { place } from "./placement.js";
import { type Drawer, Remote } from "./remote.js";
import { drawingOf } from "./render.js";
import { Shelf } from "./reuse.js";
import { drawingPiece } from "./slots.js";

interface Shown {
  readonly output: LiveOutput;
  readonly remote: Remote;
}

const shelf = new Shelf<Shown>();

/** What stands in for an output outside a notebook. */
export function printOnChange(look: () => unknown): Stoppable {
  const scope = keepDrawing(() => {
    const outcome = runGuarded(look);
    console.log(outcome.ok ? outcome.value : errorText(outcome.error));
  });
  return receipt(
    stoppable(() => {
      scope.flush();
      scope.dispose();
    }),
  );
}

function start(kernel: Kernel, makeDrawer: (remote: Remote) => Drawer, forget: () => void): Shown {
  const remote: Remote = new Remote(
    kernel,
    (posted, isCurrent) => drawer.receive(posted, isCurrent),
    () => output.flush(),
  );
  const drawer = makeDrawer(remote);
  const draw = drawingOf(kernel, () => drawer.look());
  const output: LiveOutput = new LiveOutput(kernel, draw, () => {
    forget();
    remote.close();
  });
  return { output, remote };
}

/** Shows what a drawer gives. Outputs of one `source` that have the same `looks` are drawn once. */
export function showLive(
  kernel: Kernel,
  source: unknown,
  looks: unknown[],
  makeDrawer: (remote: Remote) => Drawer,
): Stoppable {
  const { output, remote } = shelf.find(source, looks, (forget) =>
    start(kernel, makeDrawer, forget),
  );
  return place(kernel, drawingPiece(output), () => {
    // First, so that the last drawing takes no input.
    remote.close();
    output.dispose();
  });
}
