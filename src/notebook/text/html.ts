// HTML in which whatever is interpolated is text, unless it was itself made here.

/** Keeps Jupyter from typesetting what stands between two dollar signs. */
export const NO_MATH = "tex2jax_ignore mathjax_ignore";

export const ERROR_COLOUR = "var(--jp-error-color1,#c62828)";

export class Html {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

type Content = Html | string | number | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Html) return content.source;
  if (typeof content === "object") return content.map(sourceOf).join("");
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template tag. It is not called `html`, which formatters take as leave to add white space. */
export function markup(strings: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(strings.reduce((all, text, at) => all + sourceOf(contents[at - 1]) + text));
}

const compacted = new WeakMap<object, string>();

/** Without indentation and lines of comment, since it is sent with every redraw. */
function compact(fn: object): string {
  if (!compacted.has(fn)) compacted.set(fn, String(fn).replace(/^\s*(\/\/.*\n)?/gm, ""));
  return compacted.get(fn)!;
}

/** A script that calls `fn` in the page. Functions travel as source, so they can use no outer name. */
export function script<Args extends unknown[]>(fn: (...args: Args) => void, ...args: Args): Html {
  const sources = args.map((arg) =>
    typeof arg === "function" ? compact(arg) : JSON.stringify(arg).replaceAll("<", "\\u003c"),
  );
  return new Html(`<script>(${compact(fn)})(${sources.join(",")})</script>`);
}
