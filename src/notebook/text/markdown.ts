// Markdown with holes. The template is rendered first, with a word in each hole, and the values then
// take those words' places as text. So no value is ever parsed.

import { marked } from "marked";
import { type Bundle, DRAW } from "../kernel/deno.js";
import { valueText } from "./cell-text.js";
import { Html, NO_MATH, markup } from "./html.js";

/** Tags, comments, and the elements whose content is code. */
const NOT_TEXT =
  /(<!--[^]*?(?:-->|$)|<(?:script|style)\b[^]*?(?:<\/(?:script|style)>|$)|<[a-z/!?](?:"[^"]*"|'[^']*'|[^>])*>?)/i;
const LINK_OR_IMAGE = /^<(a|img)\s/i;
/** Any attribute matches, so that one inside another's value is passed over. */
const ATTRIBUTE = /\s([\w-]+)=("[^"]*"|'[^']*')/g;
const OPEN_TO_VALUES = ["href", "src", "title", "alt"];
const SAFE_PROTOCOLS = ["http:", "https:", "mailto:"];
/** JupyterLab would take a key that is pressed on a link for a command. */
const LINK = "<a data-lm-suppress-shortcuts ";

const htmlOf = new WeakMap<Markdown, string>();

/** The value of an `md` handle. As a string it is the Markdown, with the values filled in. */
export interface Markdown {
  toString(): string;
}

export class FilledMarkdown implements Markdown {
  constructor(
    private readonly text: string,
    html: string,
  ) {
    htmlOf.set(this, html);
    Object.freeze(this);
  }

  toString(): string {
    return this.text;
  }

  [DRAW](): Bundle {
    const html = markup`<div class="signified-text ${NO_MATH}">${new Html(htmlOf.get(this)!)}</div>`;
    return { "text/html": html.source, "text/plain": this.text };
  }
}

/** Indented as the code around it is, it would be a code block. */
function dedent(text: string): string {
  const [first, ...rest] = text.split("\n");
  const indents = rest.filter((line) => line.trim()).map((line) => line.search(/\S/));
  const indent = Math.min(...indents);
  return [first, ...rest.map((line) => line.slice(indent))].join("\n").trim();
}

function textOf(value: unknown): string {
  return value instanceof FilledMarkdown || typeof value === "bigint"
    ? String(value)
    : valueText(value);
}

function inlineHtml(value: unknown): string {
  if (!(value instanceof FilledMarkdown)) return markup`${textOf(value)}`.source;
  const html = htmlOf.get(value)!;
  // One paragraph joins the sentence around it.
  return /^<p>((?:(?!<\/p>)[^])*)<\/p>\n$/.exec(html)?.[1] ?? html;
}

function isSafeAddress(address: string): boolean {
  const base = "http://localhost";
  return URL.canParse(address, base) && SAFE_PROTOCOLS.includes(new URL(address, base).protocol);
}

/** Gives a function from the values that go between `strings` to their Markdown. */
export function compileMarkdown(strings: readonly string[]): (values: unknown[]) => Markdown {
  const word = `x${crypto.randomUUID().replaceAll("-", "")}`;
  const holes = new RegExp(`${word}(\\d+)x`, "g");
  const source = dedent(strings.reduce((all, text, at) => `${all}${word}${at - 1}x${text}`));
  // Text and tags take turns.
  const parts = marked.parse(source, { async: false }).split(NOT_TEXT);

  const fill = (text: string, values: unknown[], write: (value: unknown) => string): string =>
    text.replace(holes, (_, at: string) => write(values[Number(at)]));

  const fillTag = (tag: string, values: unknown[]): string => {
    const filled = tag.replace(ATTRIBUTE, (attribute, name: string, quoted: string) => {
      if (!LINK_OR_IMAGE.test(tag) || !OPEN_TO_VALUES.includes(name)) return attribute;
      const isAddress = (name === "href" || name === "src") && quoted.includes(word);
      if (isAddress && !isSafeAddress(fill(quoted.slice(1, -1), values, textOf))) return "";
      return fill(attribute, values, (value) => markup`${textOf(value)}`.source);
    });
    if (!filled.includes(word)) return filled.replace(/^<a\s/i, LINK);
    const shown = tag.replace(holes, "${…}");
    throw new TypeError(`A value in md can stand in text, a link or an image, but not in ${shown}`);
  };

  const fillAll = (values: unknown[]): Markdown => {
    const html = parts.map((part, at) =>
      at % 2 ? fillTag(part, values) : fill(part, values, inlineHtml),
    );
    return new FilledMarkdown(fill(source, values, textOf), html.join(""));
  };
  // A value in the wrong place is the template's fault, so it is refused at once.
  fillAll([]);
  return fillAll;
}
