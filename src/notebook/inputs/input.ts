// What every kind of input has, and the two kinds that take no options.

import { cellText } from "../text/cell-text.js";
import { type Html, markup } from "../text/html.js";
import type { Appearance, Position } from "../page/control.js";

const MAX_TEXT_LENGTH = 10_000;

export const WIDTH = "width:18em";

/** The present values of the options that shape an input. */
export interface Settings {
  readonly choices: unknown;
  readonly min: unknown;
  readonly max: unknown;
  readonly step: unknown;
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

/** For an input whose positions are the values themselves. */
function direct(holds: (value: unknown) => boolean): Omit<Input, "element"> {
  return {
    describe: (value) =>
      holds(value) ? { position: value as Position } : { readout: cellText(value) },
    parse: (value) => (holds(value) ? { value } : undefined),
  };
}

export function checkbox(): Input {
  return {
    element: (checked) => inputElement({ type: "checkbox", checked, style: "margin:0" }),
    ...direct((value) => typeof value === "boolean"),
  };
}

export function textBox(): Input {
  const { describe } = direct((value) => typeof value === "string");
  const { parse } = direct((value) => typeof value === "string" && value.length <= MAX_TEXT_LENGTH);
  const maxlength = MAX_TEXT_LENGTH;
  return {
    element: (value) => inputElement({ type: "text", maxlength, value, style: WIDTH }),
    describe,
    parse,
  };
}
