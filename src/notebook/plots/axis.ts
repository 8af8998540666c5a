// One axis of an Observable Plot: between places in its SVG, and values in the data's units.

import { isFunction } from "../../graph/values.js";
import type { AxisName, Span } from "../page/brush.js";
import { withoutNoise } from "../text/cell-text.js";
import { DAY_MS } from "../text/days.js";

type Value = number | Date;

/** What `plot.scale(name)` gives. */
export interface Scale {
  readonly type: string;
  readonly domain: readonly Value[];
  readonly range?: readonly number[];
  /** These two change the data before the scale sees it. */
  readonly percent?: boolean;
  readonly transform?: unknown;
  apply(value: unknown): unknown;
  invert?(place: number): Value;
}

/** A key moves a selection by this share of the axis. */
const NUDGE = 1 / 40;
/** A hand does not place an end more exactly than this, in the SVG's units. */
const PRECISION = 2;
const TIME_UNITS = [DAY_MS, 3_600_000, 60_000, 1000];

export function spanOf(places: readonly number[]): Span {
  return [Math.min(...places), Math.max(...places)];
}

export class Axis {
  readonly span: Span;
  private readonly scale: Required<Scale>;

  constructor(name: AxisName, scale: Scale | undefined) {
    if (scale?.range === undefined || !isFunction(scale.invert)) {
      const found = scale === undefined ? "none" : `a ${scale.type} scale`;
      throw new TypeError(`brush needs a continuous ${name} scale, but the plot has ${found}`);
    }
    if (scale.transform) {
      throw new TypeError(
        `brush cannot undo the ${name} scale's transform. Transform the data instead`,
      );
    }
    this.scale = scale as Required<Scale>;
    this.span = spanOf(scale.range);
  }

  /** What decides the value of each place. */
  get meaning(): unknown {
    const { type, domain, range } = this.scale;
    return [type, domain, range];
  }

  /** Whether the page could have sent this. */
  holds(span: unknown): span is Span {
    if (!Array.isArray(span) || span.length !== 2 || !span.every(Number.isFinite)) return false;
    return this.span[0] <= span[0] && span[0] <= span[1] && span[1] <= this.span[1];
  }

  /** `[low, high]` in the data's units. A plot of no data has no values to select. */
  valuesOf(span: Span): Value[] | null {
    const values = span.map((place) => this.valueAt(place)).sort((a, b) => +a - +b);
    if (!values.every((value) => Number.isFinite(+value))) return null;
    return this.scale.percent ? values.map((value) => withoutNoise(+value / 100)) : values;
  }

  /** Where `selection` is drawn, if it is a pair that the scale can place. */
  placeOf(selection: unknown): Span | undefined {
    if (!Array.isArray(selection) || selection.length !== 2) return undefined;
    const { apply, percent } = this.scale;
    const places = selection.map((value) =>
      this.inside(Number(apply(percent ? value * 100 : value))),
    );
    return places.some(Number.isNaN) ? undefined : spanOf(places);
  }

  /** The place of a selection after an arrow key. The first key selects the middle of the axis. */
  nudged(span: Span | undefined, nudge: "move" | "stretch", by: number): Span {
    const [least, most] = this.span;
    const length = most - least;
    if (span === undefined) return [least + length * 0.4, least + length * 0.6];
    const [from, to] = span;
    const step = by * length * NUDGE;
    if (nudge === "stretch") return [from, Math.max(from, this.inside(to + step))];
    const shift = Math.max(least - from, Math.min(most - to, step));
    return [from + shift, to + shift];
  }

  private inside(place: number): number {
    return Math.max(this.span[0], Math.min(this.span[1], place));
  }

  /** With no more digits than a hand can mean. The ends are exact, so that points on them count. */
  private valueAt(place: number): Value {
    const { type, domain, range, invert } = this.scale;
    const end = [0, -1].find((at) => Math.abs(range.at(at)! - place) < PRECISION / 2);
    if (end !== undefined) return structuredClone(domain.at(end)!);
    const exact = invert(place);
    const grain = Math.abs(+invert(place + PRECISION) - +exact);
    if (exact instanceof Date) {
      const unit = TIME_UNITS.find((it) => it <= 2 * grain) ?? 1;
      const zone = type === "utc" ? 0 : exact.getTimezoneOffset() * 60_000;
      return new Date(Math.round((+exact - zone) / unit) * unit + zone);
    }
    if (!(grain > 0)) return exact;
    const exponent = Math.floor(Math.log10(grain));
    return Number(`${Math.round(exact / 10 ** exponent)}e${exponent}`);
  }
}
