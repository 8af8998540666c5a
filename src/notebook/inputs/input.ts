// What every kind of input has, and the two kinds that have neither a scale nor choices.

import { cellText } from "../text/cell-text.js";
import type { Formatter } from "../text/format.js";
import { type Html, markup } from "../text/html.js";
import type { Appearance, Position } from "../page/control.js";

const MAX_TEXT_LENGTH = 10_000;

export const WIDTH = "width:var(--signified-track,18em)";

/** The present values of the options that shape an input. */
export interface Settings {
  readonly choices: unknown;
  readonly min: unknown;
  readonly max: unknown;
  readonly step: unknown;
  readonly format?: Formatter | undefined;
}

export interface Input extends Pick<Appearance, "bounds" | "choices"> {
  element(position?: Position): Html;
  /** How the page shows `value`. Code can write any value, also one that the element cannot hold. */
  describe(value: unknown): Pick<Appearance, "position" | "readout"> & { text?: string };
  /** The value for what the page sent, or undefined if the element could not have sent it. */
  parse(position: unknown): { value: unknown } | undefined;
}

/** An `<input>`, disabled until it is connected. An attribute that is undefined or false is left out. */
export function inputElement(attributes: Record<string, Position | undefined>): Html {
  const given = Object.entries(attributes).filter(([, it]) => it !== undefined && it !== false);
  return markup`<input${given.map(([name, it]) => markup` ${name}="${String(it)}"`)} disabled>`;
}

/** For an input that shows its value by itself, and so has a readout only with a format. */
export function besideBox(
  format: Formatter | undefined,
  value: unknown,
): { readout?: string; text?: string } {
  const text = format?.(value);
  return text === undefined ? {} : { readout: text, text };
}

/** For an input whose positions are the values themselves. */
function direct(holds: (value: unknown) => boolean, format?: Formatter): Omit<Input, "element"> {
  return {
    describe: (value) =>
      holds(value)
        ? { position: value as Position, ...besideBox(format, value) }
        : { readout: cellText(value) },
    parse: (value) => (holds(value) ? { value } : undefined),
  };
}

export function checkbox({ format }: Settings): Input {
  return {
    element: (checked) => inputElement({ type: "checkbox", checked, style: "margin:0" }),
    ...direct((value) => typeof value === "boolean", format),
  };
}

export function textBox({ format }: Settings): Input {
  const { describe } = direct((value) => typeof value === "string", format);
  const { parse } = direct((value) => typeof value === "string" && value.length <= MAX_TEXT_LENGTH);
  const maxlength = MAX_TEXT_LENGTH;
  return {
    element: (value) => inputElement({ type: "text", maxlength, value, style: WIDTH }),
    describe,
    parse,
  };
}
