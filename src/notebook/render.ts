// What an output shows of a value.

import { isHandle, isObject, isPlainObject, reject } from "../graph/values.js";
import { forEachChild } from "../objects/slots.js";
import { isEnterable } from "../objects/tracking/raw.js";
import { withoutHandles } from "../variable/containers.js";
import { preview } from "../variable/format.js";
import { runGuarded } from "../variable/result.js";
import type { Bundle, Kernel } from "./deno.js";
import { NO_MATH, markup } from "./html.js";
import { isRows, table } from "./table.js";

export const ERROR_COLOUR = "var(--jp-error-color1,#c62828)";

/** How many levels of an object Deno prints. */
const PRINTED_DEPTH = 5;

/** The plain value of `source`, tracked with every handle that printing it would show. */
export function readShown(source: unknown): unknown {
  const value = withoutHandles(source);
  // The handles in the fields of class instances are still in place.
  let level = new Set([value]);
  for (let depth = 0; depth < PRINTED_DEPTH; depth++) {
    const children = new Set<unknown>();
    const add = (child: unknown): void => {
      if (!isHandle(child)) children.add(child);
      // A handle that throws prints its own error.
      else runGuarded(() => children.add(child.value));
    };
    for (const parent of level) {
      // The innards of a drawing can be proxies that throw when looked into.
      if (isObject(parent)) runGuarded(() => isEnterable(parent) && forEachChild(parent, add));
    }
    level = children;
  }
  return value;
}

export function errorText(error: unknown): string {
  return error instanceof Error ? String(error) : `Thrown: ${preview(error)}`;
}

export function renderError(error: unknown): Bundle {
  const text = errorText(error);
  const html = markup`<pre class="${NO_MATH}" style="color:${ERROR_COLOUR}">${text}</pre>`;
  return { "text/plain": text, "text/html": html.source };
}

/** Reads `source` before it first awaits, so an effect that calls it tracks what it shows. */
export async function render(kernel: Kernel, source: unknown): Promise<Bundle> {
  const value = readShown(source);
  if (typeof value === "string") return { "text/plain": value };
  // Deno takes anything with an `outerHTML` for an element, even data parsed from JSON.
  if (!isObject(value) || (isPlainObject(value) && "outerHTML" in value)) {
    return { "text/plain": kernel.inspect(value, { colors: !kernel.noColor }) };
  }
  if (isRows(value)) return { "text/plain": preview(value), "text/html": table(value).source };
  const drawn = await kernel.jupyter.format(value);
  if (!isObject(drawn)) reject("The result of a Jupyter.display hook", "an object", drawn);
  return drawn as Bundle;
}
