// The inputs that take `choices`. Their positions are indexes, so a choice can be any value and
// never leaves the kernel.

import { isList, isPlainObject, reject } from "../../graph/values.js";
import { deepEqual } from "../../operators/equality.js";
import { cellText } from "../text/cell-text.js";
import { type Html, markup } from "../text/html.js";
import { type Input, type Settings, inputElement } from "./input.js";

class Choices {
  readonly values: unknown[];
  readonly labels: string[];

  /** Choices that come from data may be none for a time, or still be loading. */
  constructor({ choices: given, format = cellText }: Settings, canChange: boolean) {
    const choices = given === undefined && canChange ? [] : given;
    if (!isList(choices) && !isPlainObject(choices)) {
      reject("The choices option", "an array or a plain object", choices);
    }
    this.values = Object.values(choices);
    if (this.values.length === 0 && !canChange) {
      throw new RangeError("The choices option must not be empty");
    }
    this.labels = isList(choices) ? this.values.map((it) => format(it)) : Object.keys(choices);
  }

  indexOf(value: unknown): number {
    const same = this.values.indexOf(value);
    return same >= 0 ? same : this.values.findIndex((choice) => deepEqual(choice, value));
  }

  isIndex(index: unknown): index is number {
    return typeof index === "number" && index in this.values;
  }
}

export function select(settings: Settings, _first: unknown, canChange: boolean): Input {
  const choices = new Choices(settings, canChange);
  const options = (position?: unknown): Html =>
    markup`${choices.labels.map((label, at) => markup`<option${at === position ? " selected" : ""}>${label}</option>`)}`;
  return {
    choices: options().source,
    element: (position) => markup`<select data-choices disabled>${options(position)}</select>`,
    describe(value) {
      const position = choices.indexOf(value);
      return position >= 0
        ? { position, text: choices.labels[position] }
        : { position, readout: cellText(value) };
    },
    parse: (index) => (choices.isIndex(index) ? { value: choices.values[index] } : undefined),
  };
}

export function multi(settings: Settings, _first: unknown, canChange: boolean): Input {
  const choices = new Choices(settings, canChange);
  const boxes = (ticked?: unknown): Html =>
    markup`${choices.labels.map((label, at) => {
      const checked = Array.isArray(ticked) && ticked.includes(at);
      const box = inputElement({ type: "checkbox", checked, style: "margin:0" });
      return markup`<label style="display:flex;align-items:center;gap:0.3em;margin:0;font-weight:normal">${box}${label}</label>`;
    })}`;
  return {
    choices: boxes().source,
    element: (ticked) =>
      markup`<span data-choices style="display:flex;flex-wrap:wrap;gap:0 1em">${boxes(ticked)}</span>`,
    describe(value) {
      if (!Array.isArray(value)) return { position: [], readout: cellText(value) };
      const indexes = value.map((item) => choices.indexOf(item));
      const labels = indexes.map((index, at) => choices.labels[index] ?? cellText(value[at]));
      const strays = labels.filter((_, at) => indexes[at] < 0);
      return {
        position: indexes.filter((index) => index >= 0),
        readout: strays.length > 0 ? `and ${strays.join(", ")}` : undefined,
        text: labels.join(", ") || "none",
      };
    },
    parse(ticked) {
      if (!Array.isArray(ticked)) return undefined;
      const fits = ticked.every((it, at) => choices.isIndex(it) && it > (ticked[at - 1] ?? -1));
      return fits ? { value: ticked.map((index: number) => choices.values[index]) } : undefined;
    },
  };
}
