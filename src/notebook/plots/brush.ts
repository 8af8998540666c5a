import type { Signal } from "../../api/handles.js";
import { type Stoppable, stoppable } from "../../graph/owner.js";
import { batch } from "../../graph/queue.js";
import { type Handle, isFunction, isHandle, isPlainObject, reject } from "../../graph/values.js";
import type { HasValue, Readable } from "../../types/core.js";
import { targetOf } from "../definitions/define.js";
import { type Bundle, DRAW, findKernel } from "../kernel/deno.js";
import { remarksOn } from "../options.js";
import { receipt } from "../outputs/delivery.js";
import { Refusal } from "../outputs/outcome.js";
import { type Drawer, type Remote, withInput } from "../outputs/remote.js";
import { showLive } from "../outputs/show.js";
import { type AxisName, type Span, connectBrush } from "../page/brush.js";
import { toolkit } from "../page/toolkit.js";
import { readShallow } from "../reading/shown.js";
import { Html, markup, script } from "../text/html.js";
import { type Element, isPicture, pictureOf, svgIn } from "../text/svg.js";
import { Axis, type Scale, spanOf } from "./axis.js";

type Selection = Readable<readonly number[] | readonly Date[] | null | undefined> &
  Pick<Signal<unknown>, "mutate">;

/** The handles that `brush` writes: `[low, high]` after a drag, and `null` after a click. */
export interface BrushOptions {
  x?: Selection | undefined;
  y?: Selection | undefined;
}

interface Plot extends Element {
  scale(name: string): Scale | undefined;
}

interface Bound {
  readonly name: AxisName;
  readonly axis: Axis;
  readonly target: Handle;
}

const AXES = ["x", "y"] as const;

function requirePlot(value: unknown): Plot {
  if (!isPicture(value) || !isFunction((value as Plot).scale)) {
    reject("brush's plot", "what Observable Plot's plot() gives", value);
  }
  const plot = value as Plot;
  if (plot.scale("fx") ?? plot.scale("fy"))
    throw new TypeError("brush cannot take a plot with facets");
  return plot;
}

/** The plot's extent along an axis, which may have no scale. */
function extentOf(plot: Plot, name: AxisName): Span {
  const size = svgIn(plot)!.getAttribute?.(name === "x" ? "width" : "height");
  return spanOf(plot.scale(name)?.range ?? [0, Number(size)]);
}

class Brush implements Drawer {
  constructor(
    private readonly remote: Remote,
    private readonly source: unknown,
    private readonly targets: ReadonlyMap<AxisName, Handle>,
  ) {}

  look(): object | undefined {
    const value = readShallow(this.source);
    if (value === undefined) return undefined;
    const plot = requirePlot(value);
    const bounds = this.boundsOn(plot);
    const area = { x: extentOf(plot, "x"), y: extentOf(plot, "y"), axes: [...this.targets.keys()] };
    const spans = new Map(
      bounds.map(({ name, axis, target }) => [name, axis.placeOf(target.value)]),
    );
    const hasSelection = [...spans.values()].some(Boolean);
    const [x, y] = AXES.map((name): Span =>
      hasSelection ? (spans.get(name) ?? area[name]) : [0, 0],
    );
    const box = markup`<rect data-selection="" x="${x[0]}" y="${y[0]}" width="${x[1] - x[0]}" height="${y[1] - y[0]}" fill="currentColor" fill-opacity="0.12" stroke="currentColor" stroke-opacity="0.5" pointer-events="none"/>`;
    const picture = pictureOf(plot, box);
    const address = this.remote.address(bounds.map(({ axis }) => axis.meaning));
    const html = withInput(
      address,
      new Html(picture["text/html"]),
      script(connectBrush, address, area, toolkit),
    );
    return { [DRAW]: (): Bundle => ({ ...picture, "text/html": html }) };
  }

  receive(posted: unknown, isCurrent: boolean): void {
    const bounds = this.boundsOn(requirePlot(readShallow(this.source)));
    const misfit = new Refusal(422, "That does not fit this brush");
    if (posted === null) return batch(() => bounds.forEach(({ target }) => (target.value = null)));
    if (!isPlainObject(posted)) throw misfit;
    const { nudge, axis: along, by } = posted;
    const { length } = Object.keys(posted);
    let spans: (Span | undefined)[];
    if (nudge === "move" || nudge === "stretch") {
      if (length !== 3 || !this.targets.has(along as AxisName) || (by !== 1 && by !== -1))
        throw misfit;
      spans = bounds.map(({ name, axis, target }) => {
        const span = axis.placeOf(target.value);
        return name === along || span === undefined ? axis.nudged(span, nudge, by) : undefined;
      });
    } else {
      if (!isCurrent) throw new Refusal(409, "The plot has just changed. Drag again");
      if (length !== bounds.length || !bounds.every(({ name, axis }) => axis.holds(posted[name])))
        throw misfit;
      spans = bounds.map(({ name }) => posted[name] as Span);
    }
    batch(() => {
      bounds.forEach(
        ({ axis, target }, at) => spans[at] && (target.value = axis.valuesOf(spans[at])),
      );
    });
  }

  private boundsOn(plot: Plot): Bound[] {
    return [...this.targets].map(([name, target]) => ({
      name,
      target,
      axis: new Axis(name, plot.scale(name)),
    }));
  }
}

/**
 * Shows an Observable Plot, or a handle on one, on which a drag selects a range. It writes
 * `[low, high]`, in the data's units, to the handles `x` and `y`, or to the one that is given. A click
 * writes `null`. The axes must be continuous. Outside a notebook it does nothing.
 *
 * @example
 * const hours = signal<[number, number] | null>(null);
 * brush(plot, { x: hours });
 */
export function brush(
  plot: HasValue<{ scale(name: AxisName): unknown } | undefined>,
  options: BrushOptions,
): Stoppable {
  const [remark] = remarksOn("brush", options, AXES);
  if (remark !== undefined) throw new TypeError(remark);
  const given = AXES.filter((name) => options[name] !== undefined);
  if (given.length === 0) throw new TypeError("brush needs a handle to write to, as x or y");
  const targets = new Map(
    given.map((name) => [name, targetOf(`brush's ${name}`, "make a brush", options[name])]),
  );
  // What a handle gives may be mended later, so its faults are shown in the plot's place.
  if (!isHandle(plot)) requirePlot(plot);
  const kernel = findKernel();
  if (kernel === undefined) return receipt(stoppable(() => {}));
  return showLive(
    kernel,
    plot,
    ["brush", ...targets],
    (remote) => new Brush(remote, plot, targets),
  );
}
