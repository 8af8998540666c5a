// The inputs that take `min`, `max` and `step`.

import { reject } from "../../graph/values.js";
import { cellText } from "../text/cell-text.js";
import { DAY_MS, dayOf, isUtcMidnight, startOf } from "../text/days.js";
import { markup } from "../text/html.js";
import { type Input, type Settings, WIDTH, besideBox, inputElement } from "./input.js";

/** How far from a whole number of steps a value may be, since decimal steps are not exact. */
const STEP_TOLERANCE = 1e-6;

/** A date box would take a year of six digits, which is a slip of the finger. */
const LAST_DAY = "9999-12-31";

interface Scale {
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  readonly step?: number | undefined;
}

function requireFinite(what: string, number: unknown): number | undefined {
  if (number === undefined || Number.isFinite(number)) return number as number | undefined;
  if (typeof number !== "number") reject(what, "a number", number);
  throw new RangeError(`${what} must be finite, got ${number}`);
}

function numbersOf(owner: string, { min, max, step }: Omit<Settings, "choices">): Scale {
  const scale = {
    min: requireFinite(`${owner}'s min`, min),
    max: requireFinite(`${owner}'s max`, max),
    step: requireFinite(`${owner}'s step`, step),
  };
  if (scale.step! <= 0) throw new RangeError(`${owner}'s step must be above 0, got ${step}`);
  return scale;
}

/** Ends that come from data may meet, as when a filter leaves one row. Written so, they are a slip. */
function requireOrder<End>(owner: string, min: End, max: End, canChange: boolean): void {
  if (min > max || (min === max && min !== undefined && !canChange)) {
    throw new RangeError(`${owner}'s min must be below its max, got ${min} and ${max}`);
  }
}

function isOn({ min, max = Infinity, step }: Scale, number: unknown): number is number {
  if (typeof number !== "number" || !Number.isFinite(number)) return false;
  const steps = step === undefined ? 0 : (number - (min ?? 0)) / step;
  const isOnStep = Math.abs(steps - Math.round(steps)) < STEP_TOLERANCE;
  return number >= (min ?? -Infinity) && number <= max && isOnStep;
}

/** Ten to the `exponent`. `10 ** -5` is not exactly `1e-5` everywhere. */
function powerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}

/** A slider has both ends and a step. Those that are not given suit the `values` that it starts at. */
function sliderScale(
  values: number[],
  settings: Settings,
  canChange: boolean,
): Record<keyof Scale, number> {
  const given = numbersOf("A slider", settings);
  for (const value of values) requireFinite("A slider's value", value);
  const known = [...values, given.min ?? 0, given.max ?? 0];
  const isWhole = known.every(Number.isInteger);
  const size = Math.max(...known.map(Math.abs), isWhole ? 10 : 0);
  const reach = powerOfTen(Math.floor(Math.log10(size)) + 1);
  const { min = values[0] < 0 || (given.max ?? 1) <= 0 ? -reach : 0, max = reach } = given;
  requireOrder("A slider", min, max, canChange);
  const fine = powerOfTen(Math.floor(Math.log10(max - min || 1)) - 2);
  const { step = isWhole && max - min > 1 ? 1 : fine } = given;
  return { min, max, step };
}

export function slider(settings: Settings, first: unknown, canChange: boolean): Input {
  const bounds = sliderScale([first as number], settings, canChange);
  return {
    bounds,
    element: (value) => inputElement({ type: "range", ...bounds, value, style: WIDTH }),
    describe(value) {
      if (!Number.isFinite(value)) return { readout: cellText(value) };
      const text = (settings.format ?? cellText)(value);
      return { position: value as number, readout: text, text };
    },
    parse: (value) => (isOn(bounds, value) ? { value } : undefined),
  };
}

export function isPair(value: unknown): value is [number, number] {
  return Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
}

export function range(settings: Settings, first: unknown, canChange: boolean): Input {
  const bounds = sliderScale(first as number[], settings, canChange);
  return {
    bounds,
    element(pair) {
      const ends = ["from", "to"].map((name, at) => {
        const value = isPair(pair) ? pair[at] : undefined;
        return inputElement({ type: "range", ...bounds, value, "aria-label": name, style: WIDTH });
      });
      return markup`<span style="display:flex;flex-direction:column">${ends}</span>`;
    },
    describe(value) {
      if (!isPair(value)) return { readout: cellText(value) };
      const text = value.map((end) => (settings.format ?? cellText)(end)).join(" to ");
      return { position: [...value], readout: text, text };
    },
    parse: (value) =>
      isPair(value) && value.every((end) => isOn(bounds, end)) && value[0] <= value[1]
        ? { value }
        : undefined,
  };
}

export function numberBox(settings: Settings, _first: unknown, canChange: boolean): Input {
  const scale = numbersOf("A number box", settings);
  requireOrder("A number box", scale.min, scale.max, canChange);
  const bounds = { min: scale.min ?? "", max: scale.max ?? "", step: scale.step ?? "any" };
  return {
    bounds,
    element: (value) =>
      inputElement({ type: "number", ...bounds, value, required: true, style: "width:9em" }),
    describe: (value) =>
      Number.isFinite(value)
        ? { position: value as number, ...besideBox(settings.format, value) }
        : { readout: cellText(value) },
    parse: (value) => (isOn(scale, value) ? { value } : undefined),
  };
}

function isValidDate(value: unknown): value is Date {
  return value instanceof Date && !Number.isNaN(value.getTime());
}

function requireDay(what: string, date: unknown): string | undefined {
  if (date === undefined) return undefined;
  if (!(date instanceof Date)) reject(what, "a Date", date);
  if (!isValidDate(date)) throw new RangeError(`${what} is an invalid Date`);
  return dayOf(date);
}

/** Its positions are days as text, and its step counts days. It writes the kind of midnight it found. */
export function dateBox(settings: Settings, first: unknown): Input {
  const min = requireDay("A date's min", settings.min);
  const max = requireDay("A date's max", settings.max) ?? LAST_DAY;
  const { step = 1 } = numbersOf("A date", { step: settings.step, min: undefined, max: undefined });
  requireOrder("A date", min, max, true);
  const zone = isValidDate(first) && !isUtcMidnight(first) ? "local" : "utc";
  const numberOf = (day: string): number => startOf(day, "utc").getTime() / DAY_MS;
  const scale = { min: min === undefined ? undefined : numberOf(min), max: numberOf(max), step };
  const bounds = { min: min ?? "", max, step };
  return {
    bounds,
    element: (value) => inputElement({ type: "date", ...bounds, value, required: true }),
    describe: (value) =>
      isValidDate(value)
        ? { position: dayOf(value), ...besideBox(settings.format, value) }
        : { position: "", readout: cellText(value) },
    parse(day) {
      if (typeof day !== "string" || !/^(?!0000)\d{4}-\d\d-\d\d$/.test(day)) return undefined;
      // Engines take February 30 for a day in March.
      const fits = isOn(scale, numberOf(day)) && dayOf(startOf(day, "utc")) === day;
      return fits ? { value: startOf(day, zone) } : undefined;
    },
  };
}
