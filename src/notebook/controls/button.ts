import { type Stoppable, stoppable } from "../../graph/owner.js";
import { reject, requireFunction } from "../../graph/values.js";
import { findKernel } from "../kernel/deno.js";
import { markup } from "../text/html.js";
import { receipt } from "../outputs/delivery.js";
import { place } from "../outputs/placement.js";
import { type Model, Widget } from "./widget.js";

/**
 * Shows a button that calls `fn`, once for each click. A promise that it gives is awaited before
 * the next call, and its error is shown beside the button. Outside a notebook it does nothing.
 *
 * @example
 * const count = signal(5);
 * button("Reset", () => count.set(0));
 */
export function button(label: string, fn: () => unknown): Stoppable {
  if (typeof label !== "string") reject("A button's label", "a string", label);
  requireFunction("button's second argument", fn);
  const kernel = findKernel();
  if (kernel === undefined) return receipt(stoppable(() => {}));
  const model: Model = {
    kind: "button",
    trigger: "click",
    label,
    look: () => ({}),
    actionFor: (position) => (position === null ? fn : undefined),
  };
  // Two buttons may share a label, so none is reused. One that is gone follows nothing, and costs no time.
  const widget = new Widget(kernel, model, () => {});
  const element = markup`<button type="button" disabled>${label}</button>`;
  return place(kernel, widget.piece(model, element, []), () => widget.dispose());
}
