import type { Readable } from "../types/core.js";
import { type ExplainOptions, type Step, outlineOf } from "./outline.js";

/** A line still to be written: finished text, or a step whose inputs follow it. */
interface Entry {
  readonly content: Step | string;
  /** What stands before this line, and before the lines under it. */
  readonly branch: string;
  readonly indent: string;
}

function treeLines(root: Step, written: Set<Step>): string[] {
  const lines: string[] = [];
  const open: Entry[] = [{ content: root, branch: "", indent: "" }];
  for (let entry = open.pop(); entry !== undefined; entry = open.pop()) {
    const { content, branch, indent } = entry;
    if (typeof content === "string") {
      lines.push(branch + content);
      continue;
    }
    const children = content.inputs.map(({ step, isNeeded }) =>
      isNeeded ? step : `${step.heading} (not needed)`,
    );
    if (content.omitted > 0) children.push(`… ${content.omitted} more`);
    const line = `${branch}${content.heading} ${content.outcome}`;
    if (written.has(content)) {
      lines.push(children.length > 0 ? `${line} (see above)` : line);
      continue;
    }
    written.add(content);
    lines.push(content.beginsError ? `${line} ← the error began here` : line);
    children.reverse().forEach((child, fromEnd) => {
      const [twig, stem] = fromEnd === 0 ? ["└─ ", "   "] : ["├─ ", "│  "];
      open.push({ content: child, branch: indent + twig, indent: indent + stem });
    });
  }
  return lines;
}

/**
 * Why a handle has its value: the expression behind it and each step of that, with names and
 * current values, as a tree in plain text. An error is shown where it began, and long names and
 * values are cut short. After `live()`, a notebook prints it as lines.
 *
 * @example
 * const price = signal(4, { name: "price" });
 * console.log(explain(price.mul(3).add(1)));
 * // price * 3 + 1 = 13
 * // └─ price * 3 = 12
 * //    └─ price = 4
 */
export function explain(handle: Readable<unknown>, options: ExplainOptions = {}): string {
  const { root, distantError, note } = outlineOf("explain", handle, options);
  const written = new Set<Step>();
  const parts = [treeLines(root, written)];
  if (distantError !== undefined) parts.push(["Further down:"], treeLines(distantError, written));
  if (note !== undefined) parts.push([note]);
  return parts.flat().join("\n");
}
