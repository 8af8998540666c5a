import type { Readable } from "../types/core.js";
import { type ExplainOptions, outlineOf } from "./outline.js";

/** Mermaid finds math, icons and line breaks even in entities, so a zero-width space splits them. */
const DRAWN_SPECIALLY = /\$(?=\$)|:(?=fa-)|\\(?=n)/g;

/**
 * A label passes through Mermaid's parser, Markdown and HTML, so all but the plainest characters
 * become entity codes. The parser finds the keyword `direction` even between quotes.
 */
const UNSAFE = /[^\p{L}\p{N} =(),…]|(?<=direction) /gu;

function label(...lines: string[]): string {
  const escape = (line: string): string =>
    line.replace(DRAWN_SPECIALLY, "$&\u200b").replace(UNSAFE, (char) => `#${char.codePointAt(0)};`);
  return `"${lines.map(escape).join("<br>")}"`;
}

/**
 * The graph behind a handle as a Mermaid flowchart, with names and current values. Arrows go from
 * each input to what is derived from it.
 *
 * @example
 * const price = signal(4, { name: "price" });
 * const markdown = "```mermaid\n" + toMermaid(price.mul(3)) + "\n```";
 */
export function toMermaid(handle: Readable<unknown>, options: ExplainOptions = {}): string {
  const { root, distantError, steps, note } = outlineOf("toMermaid", handle, options);
  const ids = new Map(steps.map((step, at) => [step, `n${at}`]));
  const lines: string[] = [];
  ids.forEach((id, { heading, outcome, beginsError, inputs, omitted }) => {
    const text = label(heading, outcome ?? "(not needed)");
    lines.push(inputs.length + omitted === 0 ? `${id}([${text}])` : `${id}[${text}]`);
    for (const { step, isNeeded } of inputs) {
      lines.push(`${ids.get(step)} ${isNeeded ? "-->" : "-.->"} ${id}`);
    }
    if (omitted > 0) lines.push(`${id}more[${label(`… ${omitted} more`)}] -.-> ${id}`);
    if (beginsError) lines.push(`style ${id} stroke:red,stroke-width:3px`);
  });
  if (distantError !== undefined) {
    lines.push(`${ids.get(distantError)} -.->|${label("the error began here")}| ${ids.get(root)}`);
  }
  if (note !== undefined) lines.push(`note[${label(note)}]`);
  return ["flowchart TD", ...lines].join("\n  ");
}
