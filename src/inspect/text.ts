// Names, values and errors as short text on one line.

import { nameOf } from "../graph/names.js";
import { Failure, type Producer } from "../graph/nodes.js";
import { isFunction } from "../graph/values.js";
import { labelOf, preview } from "../variable/format.js";
import { runGuarded } from "../variable/result.js";

const NAME_WIDTH = 40;
const VALUE_WIDTH = 60;
const ERROR_WIDTH = 160;

/** Control characters are spelled out, so that no name or value can break a line. */
export function clip(text: string, width: number = NAME_WIDTH): string {
  const line = text
    .slice(0, width + 1)
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, (char) =>
      char === "\n" ? "\\n" : `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
  return line.length <= width ? line : `${line.slice(0, width - 1).replace(/\p{Cs}$/u, "")}…`;
}

/** The handle's name or, without one, its type and id. */
export function titleOf(node: Producer): string {
  return clip(nameOf(node) || labelOf(node));
}

/** A value's own conversion to text may throw. */
function safely(show: () => string, width: number): string {
  const outcome = runGuarded(show);
  return outcome.ok ? clip(outcome.value, width) : "(unprintable)";
}

export function valueText(value: unknown): string {
  return safely(() => {
    if (isFunction(value)) return value.name || String(value).replace(/\s+/g, " ");
    if (Object.is(value, -0)) return "-0";
    return preview(typeof value === "string" ? value.slice(0, VALUE_WIDTH) : value);
  }, VALUE_WIDTH);
}

/** `= 5`, or `throws TypeError: …`, from the cache. */
export function outcomeText({ value }: Producer): string {
  if (!(value instanceof Failure)) return `= ${valueText(value)}`;
  const { error } = value;
  return `throws ${safely(() => (error instanceof Error ? String(error) : preview(error)), ERROR_WIDTH)}`;
}
