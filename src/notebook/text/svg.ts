// SVG elements as outputs. JupyterLab shows `image/svg+xml` as an image, in which `currentColor` is
// black and `<title>` is no tip, so the drawing goes as HTML too.

import { isObject, isPlainObject } from "../../graph/values.js";
import { DRAW } from "../kernel/deno.js";
import { Html, NO_MATH, markup } from "./html.js";

/** As much of a DOM element as is needed here. */
export interface Element {
  readonly outerHTML: string;
  readonly tagName?: string;
  readonly children?: Iterable<Element>;
  getAttribute?(name: string): string | null;
}

/**
 * Where a notebook is not trusted, Jupyter drops the drawing and this style sheet, but would keep the
 * drawing's words. So the drawing is hidden, and a note shown, unless the style sheet is there.
 */
const STYLE =
  ".signified-plot{display:block!important}.signified-plot+div{display:none}" +
  ".signified-plot svg{--plot-background:var(--jp-layout-color0,white)}" +
  ".signified-plot figure{margin:0}";
const UNTRUSTED = "A drawing. Trust this notebook, or run the cell, to see it.";

function isNamed(element: Element, name: string): boolean {
  return String(element.tagName).toLowerCase() === name;
}

/** The element if it is an SVG, or the drawing of a figure, which Plot makes for a title or a legend. */
export function svgIn(element: Element): Element | undefined {
  const candidates = isNamed(element, "figure") ? [...(element.children ?? [])] : [element];
  return candidates.findLast((it) => isNamed(it, "svg"));
}

/** An element that has an SVG, and no display hook. Data parsed from JSON can look like one. */
export function isPicture(value: unknown): value is Element {
  if (!isObject(value) || isPlainObject(value) || DRAW in value) return false;
  return "outerHTML" in value && svgIn(value as Element) !== undefined;
}

export function withNamespace(svg: string): string {
  return svg.replace(/<svg(?![^>]*\sxmlns=)/, '$& xmlns="http://www.w3.org/2000/svg"');
}

/** Some DOMs leave `&` and `<` in an attribute as they are, which HTML forgives and XML does not. */
function asXml(svg: string): string {
  const mend = (value: string): string =>
    value.replace(/&(?!(amp|lt|gt|quot|nbsp|#\d+);)/g, "&amp;").replaceAll("<", "&lt;");
  const mended = svg.replace(/="[^"]*"|>[^<]*/g, (part) => (part[0] === "=" ? mend(part) : part));
  return withNamespace(mended.replaceAll("&nbsp;", "&#160;"));
}

/** The output for an element that has an SVG, with `overlay` drawn on top. */
export function pictureOf(
  element: Element,
  overlay: Html = markup``,
): Record<"text/html" | "image/svg+xml" | "text/plain", string> {
  const svg = svgIn(element)!;
  const bare = svg.outerHTML;
  const drawn = bare.replace(/<\/svg>$/, (end) => overlay.source + end);
  const whole = svg === element ? drawn : element.outerHTML.replace(bare, () => drawn);
  const html = markup`<style>${new Html(STYLE)}</style><div class="signified-plot ${NO_MATH}" style="display:none">${new Html(whole)}</div><div>${UNTRUSTED}</div>`;
  return { "text/html": html.source, "image/svg+xml": asXml(drawn), "text/plain": "A drawing" };
}
