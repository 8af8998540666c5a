// The half of a layout that runs in the browser.

import type { toolkit } from "./toolkit.js";

/** Moves each new drawing for the slot `id` to the nearest such slot. A pasted cell has a second. */
export function moveToSlot(id: string, tools: typeof toolkit): void {
  const { refocus } = tools();
  for (const drawing of document.querySelectorAll(`[data-for-slot="${id}"]`)) {
    const selector = `[data-slot="${id}"]`;
    const slot = drawing.closest(`:has(${selector})`)?.querySelector(selector);
    if (!slot) continue;
    slot.replaceChildren(...drawing.childNodes);
    drawing.remove();
    refocus(slot);
  }
}
