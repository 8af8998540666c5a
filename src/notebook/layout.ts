// Rows and columns of controls, tables, handles and each other.

import { type Stoppable, stoppable } from "../graph/owner.js";
import { isHandle } from "../graph/values.js";
import { showValue } from "./display.js";
import { findKernel } from "./kernel/deno.js";
import { isReceipt, receipt } from "./outputs/delivery.js";
import { place, stopperOf, takePiece } from "./outputs/placement.js";
import { markup } from "./text/html.js";

/** An array of pieces, as `map` gives, stands for its items. Any other array is data. */
function flatten(item: unknown): unknown[] {
  return !isHandle(item) && Array.isArray(item) && item.some(isReceipt)
    ? item.flatMap(flatten)
    : [item];
}

function arrange(direction: "row" | "column", items: unknown[]): Stoppable {
  const shown = items
    .flatMap(flatten)
    .map((item) => (isReceipt(item) ? stopperOf(item as object) : showValue(item)));
  const stop = (): void => shown.forEach((item) => item.dispose());
  const kernel = findKernel();
  if (kernel === undefined) return receipt(stoppable(stop));
  const pieces = shown.map(takePiece);
  const hasSlots = pieces.some((piece) => piece.hasSlots);
  const cells = pieces.map(({ frame }) => markup`<div>${frame}</div>`);
  const frame = markup`<div class="signified-${direction}">${cells}</div>`;
  return place(kernel, { frame, hasSlots, fill: () => pieces.flatMap((it) => it.fill()) }, stop);
}

/**
 * Shows its items side by side, on as many lines as they need. An item is a control, a button, a
 * table, a brush, another layout, or anything that `display` takes. It is shown here alone, and
 * disposing the result stops it.
 *
 * @example
 * const count = signal(5);
 * row(control(count), button("Reset", () => count.set(0)), count.mul(2));
 */
export function row(...items: unknown[]): Stoppable {
  return arrange("row", items);
}

/**
 * Shows its items one under the other. It takes what `row` takes.
 *
 * @example
 * const width = signal(2), height = signal(3);
 * row(column(control(width), control(height)), width.mul(height));
 */
export function column(...items: unknown[]): Stoppable {
  return arrange("column", items);
}
