// What an output shows of a value.

import { isObject, isPlainObject, reject } from "../../graph/values.js";
import { runGuarded } from "../../variable/result.js";
import { type Bundle, type Kernel } from "../kernel/deno.js";
import { LOADING, withLoading } from "../reading/loading.js";
import { errorText } from "../text/cell-text.js";
import { ERROR_COLOUR, Html, NO_MATH, markup } from "../text/html.js";
import { isPicture, pictureOf, withNamespace } from "../text/svg.js";
import { whileDrawing } from "./delivery.js";

export function renderError(error: unknown): Bundle {
  const text = errorText(error);
  const html = markup`<pre class="${NO_MATH}" style="color:${ERROR_COLOUR}">${text}</pre>`;
  return { "text/plain": text, "text/html": html.source };
}

async function render(kernel: Kernel, value: unknown): Promise<Bundle> {
  if (typeof value === "string") return { "text/plain": value };
  // Deno takes anything with an `outerHTML` for an element, even data parsed from JSON.
  if (!isObject(value) || (isPlainObject(value) && "outerHTML" in value)) {
    return { "text/plain": kernel.inspect(value, { colors: !kernel.noColor }) };
  }
  if (isPicture(value)) return pictureOf(value);
  const drawn = await whileDrawing(() => kernel.jupyter.format(value));
  if (!isObject(drawn)) reject("The result of a Jupyter.display hook", "an object", drawn);
  return drawn as Bundle;
}

export function asHtml(bundle: Bundle): Html | undefined {
  const { "text/html": html, "image/svg+xml": svg } = bundle;
  if (typeof html === "string") return new Html(html);
  if (typeof svg === "string") {
    return markup`<img src="data:image/svg+xml,${encodeURIComponent(withNamespace(svg))}">`;
  }
  const type = ["image/png", "image/jpeg"].find((name) => name in bundle);
  return type ? markup`<img src="data:${type};base64,${String(bundle[type])}">` : undefined;
}

/** The last drawing stays in view, so that the page does not jump with each load. */
function markAsLoading(bundle: Bundle): Bundle {
  const marked: Bundle = { "text/plain": LOADING };
  for (const type of ["text/plain", "text/markdown"]) {
    if (type in bundle) marked[type] = `${String(bundle[type])}\n${LOADING}`;
  }
  const html = asHtml(bundle);
  if (html === undefined) return marked;
  const dimmed = markup`<div style="opacity:0.5">${html}</div><div>${LOADING}</div>`;
  return { ...marked, "text/html": dimmed.source };
}

/** A tracked function that draws what `look` gives, or its error. */
export function drawingOf(kernel: Kernel, look: () => unknown): () => Bundle | Promise<Bundle> {
  const readPicture = withLoading(() => {
    const outcome = runGuarded(look);
    if (!outcome.ok) return { isBlank: true, bundle: Promise.resolve(renderError(outcome.error)) };
    const bundle = render(kernel, outcome.value).catch(renderError);
    return { isBlank: outcome.value === undefined, bundle };
  });
  return () => {
    const { seen, isLoading, fault } = readPicture();
    if (fault !== undefined) return renderError(fault);
    if (!isLoading) return seen.bundle;
    // An error is most likely for want of the data that is coming.
    return seen.isBlank ? markAsLoading({}) : seen.bundle.then(markAsLoading);
  };
}
