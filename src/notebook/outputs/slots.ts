// A drawing in a layout. It arrives in an output of its own, and a script moves it to its slot. Where
// no script runs, the drawings stand one under the other.

import { marked } from "marked";
import type { Bundle } from "../kernel/deno.js";
import { moveToSlot } from "../page/layout.js";
import { toolkit } from "../page/toolkit.js";
import { ERROR_COLOUR, Html, NO_MATH, markup, script } from "../text/html.js";
import type { LiveOutput } from "./output.js";
import type { Piece } from "./placement.js";
import { asHtml } from "./render.js";

// eslint-disable-next-line no-control-regex -- the colours that Deno prints with
const COLOUR_CODE = /\u001b\[[\d;]*m/g;

function contentOf(bundle: Bundle): Html {
  const { "text/plain": text = "", "text/markdown": markdown, ...others } = bundle;
  const html = asHtml(bundle);
  if (html !== undefined) return html;
  if (typeof markdown === "string") return new Html(marked.parse(markdown, { async: false }));
  const [type] = Object.keys(others);
  return type === undefined
    ? markup`<div class="signified-text ${NO_MATH}" style="white-space:pre-wrap">${String(text).replace(COLOUR_CODE, "")}</div>`
    : markup`<div style="color:${ERROR_COLOUR}">A layout cannot show ${type}. Show it by itself.</div>`;
}

export function drawingPiece(output: LiveOutput): Piece {
  const id = crypto.randomUUID();
  const fit = (bundle: Bundle): Bundle => {
    const html = markup`<div data-for-slot="${id}">${contentOf(bundle)}</div>${script(moveToSlot, id, toolkit)}`;
    return { ...bundle, "text/html": html.source };
  };
  return {
    frame: markup`<div data-slot="${id}"></div>`,
    hasSlots: true,
    fill: () => [output.show(fit)],
    showBare: () => output.show(),
  };
}
