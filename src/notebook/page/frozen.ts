// Has an output say that it no longer follows. The kernel cannot: it does not know which outputs a
// page has, and its updates do not reach those that came from a file or from an earlier kernel.

import type { Bundle } from "../kernel/deno.js";
import { ERROR_COLOUR, type Html, markup, script } from "../text/html.js";

/** Runs in the page, whenever the element `id` is drawn. It is sent as source. */
function markFrozen(id: string, kernelStart: number): void {
  const DRAWN = Symbol.for("signified-ts.drawn");
  const drawn = ((window as { [DRAWN]?: Set<string> })[DRAWN] ??= new Set());
  const isRedrawn = drawn.has(id);
  drawn.add(id);
  const since = Math.max(performance.timeOrigin, kernelStart);
  for (const own of document.querySelectorAll<HTMLElement>(`[data-lookout="${id}"]`)) {
    // A notebook that was opened again, or a cell that was moved, is drawn from saved outputs.
    if (isRedrawn && own.dataset.drawn === undefined) delete own.dataset.shownAt;
    own.dataset.drawn = "yes";
    // A page can hold several notebooks. An exported one has no cells to run, and matches neither.
    const notebook = own.closest(".jp-NotebookPanel, .notebook_app");
    // A class is all that is left of the note of an untrusted output.
    for (const note of notebook?.querySelectorAll<HTMLElement>(".signified-frozen") ?? []) {
      if (Number(note.dataset.shownAt) >= since) continue;
      note.textContent = "This output is no longer live. Run its cell again.";
    }
  }
}

/** An empty element that has the frozen outputs of its notebook say so. */
export function lookout(className: string = ""): Html {
  const id = crypto.randomUUID();
  const element = markup`<div class="${className}" data-lookout="${id}" data-shown-at="${Date.now()}" style="color:${ERROR_COLOUR}"></div>`;
  return markup`${element}${script(markFrozen, id, performance.timeOrigin)}`;
}

/** Goes after a live output, which may be of a type that can hold no script. Empty while that follows. */
export function frozenNote(): Bundle {
  return { "text/html": lookout("signified-frozen").source, "text/plain": "" };
}
