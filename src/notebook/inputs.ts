// The four kinds of input: how each looks, and which values fit it.

import { isHandle, isObject, isPlainObject, reject, typeName } from "../graph/values.js";
import { deepEqual } from "../operators/equality.js";
import { type Html, markup } from "./html.js";
import type { ControlState, Position } from "./page.js";
import { cellText } from "./table.js";

const MAX_TEXT_LENGTH = 10_000;

/** How far from a whole number of steps a value may be, since decimal steps are not exact. */
const STEP_TOLERANCE = 1e-6;

/** The options of `control`. */
export interface ControlOptions<T = unknown> {
  /** Default: the handle's name, or a member's key. */
  label?: string | undefined;
  /** Makes a select of these values. An object gives each a label: `{Small: 1, Large: 10}`. */
  choices?: readonly T[] | Readonly<Record<string, T>> | undefined;
  /** A slider's left end. Default: 0, or below a negative value. */
  min?: number | undefined;
  /** A slider's right end. Default: 100 for a small whole number, else the next power of ten. */
  max?: number | undefined;
  /** A slider's step. Default: 1 for whole numbers, else a hundredth of the range or finer. */
  step?: number | undefined;
}

export interface Input {
  readonly element: Html;
  /** How the page shows `value`. Code can write any value, also one that the element cannot hold. */
  describe(value: unknown): Pick<ControlState, "position" | "readout">;
  /** The value for what the page sent, or undefined if the element could not have sent it. */
  parse(position: unknown): { value: unknown } | undefined;
}

/** An input whose positions are the values themselves. */
function direct(element: Html, type: string, fits: (value: never) => boolean): Input {
  return {
    element,
    describe: (value) => ({
      position: typeof value === type ? (value as Position) : undefined,
      readout: typeof value === type && type !== "number" ? undefined : cellText(value),
    }),
    parse: (value) => (typeof value === type && fits(value as never) ? { value } : undefined),
  };
}

function checkbox(): Input {
  return direct(markup`<input type="checkbox" style="margin:0" disabled>`, "boolean", () => true);
}

function textBox(): Input {
  const element = markup`<input type="text" maxlength="${MAX_TEXT_LENGTH}" style="width:18em" disabled>`;
  return direct(element, "string", (text: string) => text.length <= MAX_TEXT_LENGTH);
}

/** Ten to the `exponent`. `10 ** -5` is not exactly `1e-5` everywhere. */
function powerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}

function slider(value: number, options: ControlOptions): Input {
  const given = { min: options.min, max: options.max, step: options.step };
  for (const [name, number] of Object.entries({ ...given, value })) {
    if (number === undefined || Number.isFinite(number)) continue;
    if (typeof number !== "number") reject(`A slider's ${name}`, "a number", number);
    throw new RangeError(`A slider's ${name} must be finite, got ${number}`);
  }
  const known = [value, given.min ?? 0, given.max ?? 0];
  const isWhole = known.every(Number.isInteger);
  const size = Math.max(...known.map(Math.abs), isWhole ? 10 : 0);
  const reach = powerOfTen(Math.floor(Math.log10(size)) + 1);
  const { min = value < 0 || (given.max ?? 1) <= 0 ? -reach : 0, max = reach } = given;
  if (min >= max)
    throw new RangeError(`A slider's min must be below its max, got ${min} and ${max}`);
  const fine = powerOfTen(Math.floor(Math.log10(max - min)) - 2);
  const { step = isWhole && max - min > 1 ? 1 : fine } = given;
  if (step <= 0) throw new RangeError(`A slider's step must be above 0, got ${step}`);

  const element = markup`<input type="range" min="${min}" max="${max}" step="${step}" style="width:18em" disabled>`;
  return direct(element, "number", (number: number) => {
    const steps = (number - min) / step;
    return number >= min && number <= max && Math.abs(steps - Math.round(steps)) < STEP_TOLERANCE;
  });
}

/** Its positions are indexes, so a choice can be any value and never leaves the kernel. */
function select(choices: unknown): Input {
  if (!Array.isArray(choices) && !isPlainObject(choices)) {
    reject("The choices option", "an array or a plain object", choices);
  }
  const values: unknown[] = Object.values(choices);
  if (values.length === 0) throw new RangeError("The choices option must not be empty");
  const labels = Array.isArray(choices) ? values.map(cellText) : Object.keys(choices);
  const options = labels.map((label) => markup`<option>${label}</option>`);
  return {
    element: markup`<select disabled>${options}</select>`,
    describe(value) {
      const same = values.indexOf(value);
      const position = same >= 0 ? same : values.findIndex((choice) => deepEqual(choice, value));
      return { position, readout: position >= 0 ? undefined : cellText(value) };
    },
    parse: (index) =>
      typeof index === "number" && index in values ? { value: values[index] } : undefined,
  };
}

/** The input that suits `value`. */
export function inputFor(value: unknown, options: ControlOptions): Input {
  if (!isObject(options) || isHandle(options)) reject("control's options", "an object", options);
  const { choices, min, max, step } = options;
  if (choices === undefined && typeof value === "number") return slider(value, options);
  if ((min ?? max ?? step) !== undefined) {
    const reason = choices === undefined ? `the value is ${typeName(value)}` : "choices are given";
    throw new TypeError(`min, max and step are for a slider, but ${reason}`);
  }
  if (choices !== undefined) return select(choices);
  if (typeof value === "boolean") return checkbox();
  if (typeof value === "string") return textBox();
  return reject("Without choices, a control's value", "a number, a boolean or a string", value);
}
