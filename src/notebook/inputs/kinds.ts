// Which kind of input suits a value and its options.

import { reject, typeName } from "../../graph/values.js";
import { preview } from "../../variable/format.js";
import type { InputKind } from "../page/control.js";
import { multi, select } from "./choices.js";
import { type Input, type Settings, checkbox, textBox } from "./input.js";
import { dateBox, isPair, numberBox, range, slider } from "./scales.js";

type Kind = Exclude<InputKind, "button">;

/** `first` is the value that the control started with. `canChange` tells that an option is a handle. */
type Build = (settings: Settings, first: unknown, canChange: boolean) => Input;

export const INPUTS: Record<Kind, Build> = {
  slider,
  number: numberBox,
  date: dateBox,
  range,
  checkbox,
  text: textBox,
  select,
  multi,
};

const isAbsent = (value: unknown): boolean => value === null || value === undefined;

/** What the `type` option can ask for. */
const TYPES = new Map<unknown, { needs: string; suits(value: unknown): boolean }>([
  [
    "number",
    { needs: "a number and no choices", suits: (it) => typeof it === "number" || isAbsent(it) },
  ],
  ["date", { needs: "a Date and no choices", suits: (it) => it instanceof Date || isAbsent(it) }],
  ["range", { needs: "a [low, high] pair and no choices", suits: isPair }],
  ["multi", { needs: "an array and choices", suits: Array.isArray }],
]);

function usualKind(value: unknown, hasChoices: boolean): Kind | undefined {
  if (hasChoices) return "select";
  if (value instanceof Date) return "date";
  const byType: Record<string, Kind> = { number: "slider", boolean: "checkbox", string: "text" };
  return byType[typeof value];
}

function objectionTo(type: unknown, value: unknown, hasChoices: boolean): string | undefined {
  const wanted = TYPES.get(type);
  if (wanted === undefined) {
    return `Unknown type ${preview(type)}: it can be ${[...TYPES.keys()].join(", ")}`;
  }
  if (wanted.suits(value) && hasChoices === (type === "multi")) return undefined;
  const got = `${typeName(value)} and ${hasChoices ? "choices" : "no choices"}`;
  return `The type "${type as string}" needs ${wanted.needs}, got ${got}`;
}

/** A `type` that cannot be had is remarked on if the value has a usual input, and thrown if not. */
export function kindFor(
  value: unknown,
  type: unknown,
  { choices, min, max, step }: Settings,
): { kind: Kind; remark: string | undefined } {
  const hasChoices = choices !== undefined;
  const remark = type === undefined ? undefined : objectionTo(type, value, hasChoices);
  const kind = type && remark === undefined ? (type as Kind) : usualKind(value, hasChoices);
  if (kind === undefined) {
    if (remark !== undefined) throw new TypeError(remark);
    const what = "Without choices or a type, a control's value";
    reject(what, "a Date, a number, a boolean or a string", value);
  }
  if (
    (min ?? max ?? step) !== undefined &&
    (hasChoices || kind === "checkbox" || kind === "text")
  ) {
    const reason = hasChoices ? "choices are given" : `the value is ${typeName(value)}`;
    throw new TypeError(`min, max and step are for a slider, but ${reason}`);
  }
  return { kind, remark };
}
