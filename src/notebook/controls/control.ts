import type { Signal } from "../../api/handles.js";
import { untracked } from "../../graph/links.js";
import { nameOf } from "../../graph/names.js";
import type { Producer } from "../../graph/nodes.js";
import type { Stoppable } from "../../graph/owner.js";
import { type Handle, isHandle, reject } from "../../graph/values.js";
import { plain } from "../../operators/equality.js";
import type { HasValue, Readable } from "../../types/core.js";
import { preview } from "../../variable/format.js";
import { infoOf, nodeOf, peekValue } from "../../variable/node-info.js";
import { runGuarded } from "../../variable/result.js";
import { cellText } from "../text/cell-text.js";
import { targetOf } from "../definitions/define.js";
import { findKernel } from "../kernel/deno.js";
import { printOnChange } from "../outputs/show.js";
import type { Input, Settings } from "../inputs/input.js";
import { INPUTS, kindFor } from "../inputs/kinds.js";
import { remarksOn } from "../options.js";
import { place } from "../outputs/placement.js";
import { Shelf } from "../outputs/reuse.js";
import { readShown } from "../reading/shown.js";
import { type Format, formatterOf } from "../text/format.js";
import { type Model, Widget } from "./widget.js";

type Choices<T> = readonly T[] | Readonly<Record<string, T>>;

/** The options of `control`. */
export interface ControlOptions<T = unknown> {
  /** Default: the handle's name, or a member's key. */
  label?: string | undefined;
  /** Makes a select of these values. An object gives each a label: `{Small: 1, Large: 10}`. */
  choices?: Choices<T> | undefined;
  /** A slider's left end. Default: 0, or below a negative value. */
  min?: number | undefined;
  /** A slider's right end. Default: 100 for a small whole number, else the next power of ten. */
  max?: number | undefined;
  /** A slider's step. Default: 1 for whole numbers, else a hundredth of the range or finer. */
  step?: number | undefined;
  /** With `"release"`, the value is written when a drag or an edit ends. Default: `"input"`. */
  on?: "input" | "release" | undefined;
}

type Live<T> = HasValue<T | undefined>;
type Bounds<End> = { min?: Live<End>; max?: Live<End>; step?: Live<number> };
type When<T, Value, Options> = [NonNullable<T>] extends [Value] ? Options : never;

/** How the value, or each choice or end, is written beside the input. */
type Formats<Shown> = { format?: Format<Shown> | undefined };

/** All that `control` takes for a value of type `T`. `choices`, `min`, `max` and `step` may be handles. */
export type LiveControlOptions<T> = Pick<ControlOptions, "label" | "on"> &
  (
    | (Formats<T> &
        (
          | ({ type?: undefined; choices?: Live<Choices<T>> } & Bounds<number>)
          | When<T, number, { type: "number" } & Bounds<number>>
          | When<T, Date, { type?: "date" | undefined } & Bounds<Date>>
        ))
    | When<T, readonly number[], { type: "range" } & Bounds<number> & Formats<number>>
    | ([T] extends [readonly (infer Item)[]]
        ? { type: "multi"; choices: Live<Choices<Item>> } & Formats<Item>
        : never)
  );

const OPTIONS = ["label", "type", "choices", "min", "max", "step", "on", "format"];

const widgets = new Shelf<Widget>();

function defaultLabel(node: Producer): string {
  const origin = infoOf(node)?.origin;
  const key = origin?.kind === "member" ? origin.key : "";
  return nameOf(node) ?? (isHandle(key) ? "" : cellText(key));
}

/** A handle may fail for now, as for want of data. Its error is then shown beside the input. */
function valueIfAny(option: unknown): unknown {
  const outcome = runGuarded(() => plain(option));
  return outcome.ok ? outcome.value : undefined;
}

/** Binds `target` to the input that `build` gives, which is tracked. */
function binding(
  target: Handle,
  build: () => Input,
  canChange: boolean,
): Pick<Model, "look" | "actionFor"> {
  return {
    look() {
      const { value } = target;
      const { describe, bounds, choices } = build();
      return { text: cellText(value), ...describe(value), ...(canChange && { bounds, choices }) };
    },
    actionFor(position) {
      const parsed = build().parse(position);
      return parsed && (() => void (target.value = parsed.value));
    },
  };
}

/**
 * Shows an input that is bound to `target` both ways: a slider for a number, a checkbox for a
 * boolean, a text box for a string, a date box for a Date, a select of `choices`, or what `type`
 * asks for. The browser must be able to reach the kernel at 127.0.0.1. Outside a notebook it prints
 * the value, as `display` does.
 *
 * @example
 * const rate = define("rate", 0.05);
 * control(rate, { min: 0, max: 0.2, step: 0.01 });
 */
export function control<T>(
  target: Readable<T> & Pick<Signal<unknown>, "mutate">,
  options?: ControlOptions<NoInfer<T>> | LiveControlOptions<NoInfer<T>>,
): Stoppable;
export function control(given: unknown, options: object = {}): Stoppable {
  const target = targetOf("control's first argument", "make a control", given);
  const remarks = remarksOn("control", options, OPTIONS);
  const node = nodeOf(target);
  const {
    label = defaultLabel(node),
    on = "input",
    type,
    choices,
    min,
    max,
    step,
    format,
  } = options as Record<string, unknown>;
  if (typeof label !== "string") reject("The label option", "a string", label);
  if (on !== "input" && on !== "release") {
    remarks.push(`Unknown value ${preview(on)} for the option "on": it can be input, release`);
  }
  const formatter = format === undefined ? undefined : formatterOf("The format option", format);
  const first = peekValue(node);
  const settings: Settings = { choices, min, max, step };
  const { kind, remark } = kindFor(first, type, settings);
  if (remark !== undefined) remarks.push(remark);

  const handles = Object.values(settings).map((option) => (isHandle(option) ? option : null));
  const canChange = handles.some(Boolean);
  // Defaults suit the value as it is now, and a range's pair may be changed in place.
  const start = Array.isArray(first) ? first.slice(0, 2) : first;
  const inputWith = (valueOf: (option: unknown) => unknown): Input => {
    const entries = Object.entries(settings).map(([name, option]) => [name, valueOf(option)]);
    const present = { ...(Object.fromEntries(entries) as Settings), format: formatter };
    return INPUTS[kind](present, start, canChange);
  };
  const input = untracked(() => inputWith(valueIfAny));

  const kernel = findKernel();
  if (kernel === undefined) {
    remarks.forEach((text) => console.warn(text));
    return printOnChange(() => readShown(target));
  }
  const trigger = on === "release" ? "change" : "input";
  const build = canChange ? () => inputWith(plain) : () => input;
  const isFormatted = format !== undefined;
  const model: Model = { kind, label, trigger, isFormatted, ...binding(target, build, canChange) };
  const looks = [label, trigger, format, input.element().source, ...handles];
  const widget = widgets.find(target, looks, (forget) => new Widget(kernel, model, forget));
  const element = input.element(input.describe(first).position);
  return place(kernel, widget.piece(model, element, remarks), () => widget.dispose());
}
