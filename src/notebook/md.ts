import { type Computed, computed } from "../api/handles.js";
import { reject } from "../graph/values.js";
import { withoutHandles } from "../variable/containers.js";
import { showValue } from "./display.js";
import { DRAW, findKernel } from "./kernel/deno.js";
import { drawHook } from "./outputs/delivery.js";
import { type Markdown, compileMarkdown } from "./text/markdown.js";

/**
 * Live Markdown: a handle that a notebook shows as formatted text. The values are handles or plain.
 * They stay text, and print without floating-point noise; only another `md` is taken as Markdown.
 * A dollar sign is a dollar sign, so there is no TeX.
 *
 * @example
 * const price = signal(0.1);
 * md`Three cost **${price.mul(3)}**`; // Three cost 0.3, in bold
 */
export function md(strings: TemplateStringsArray, ...values: unknown[]): Computed<Markdown> {
  if (!Array.isArray(strings?.raw)) {
    reject("md's first argument", "a template, as in md`**${total}**`", strings);
  }
  // A backslash that JavaScript cannot read, as in `C:\users`, leaves only the raw text.
  const fill = compileMarkdown(strings.map((text, at) => text ?? strings.raw[at]));
  const handle = computed(() => fill(values.map(withoutHandles)));
  // Like a table, it needs no `live()` at the end of a cell.
  return findKernel()
    ? Object.defineProperty(handle, DRAW, { value: drawHook(showValue) })
    : handle;
}
