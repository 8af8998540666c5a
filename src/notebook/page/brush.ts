// The half of a brush that runs in the browser. It knows places in the SVG, and nothing of the data.

import type { Address, toolkit } from "./toolkit.js";

export type AxisName = "x" | "y";
/** Two places along an axis, in the SVG's own units, the lower first. */
export type Span = readonly [number, number];

/** A drag, an arrow key that moves or stretches the selection along an axis, or null to clear it. */
export type BrushInput =
  | Partial<Record<AxisName, Span>>
  | { nudge: "move" | "stretch"; axis: AxisName; by: 1 | -1 }
  | null;

export interface BrushArea extends Record<AxisName, Span> {
  /** Along any other axis, a selection covers the whole area. */
  readonly axes: readonly AxisName[];
}

export function connectBrush(address: Address, area: BrushArea, tools: typeof toolkit): void {
  /** A shorter drag, in pixels, is a click. */
  const SLACK = 3;
  const { connectDrawing, keepKeys } = tools();
  const { axes } = area;
  connectDrawing(address, (root, send: (input: BrushInput) => Promise<void>) => {
    const box = root.querySelector<SVGRectElement>("[data-selection]")!;
    const svg = box.ownerSVGElement!;
    svg.tabIndex = 0;
    svg.role = "application";
    svg.ariaLabel =
      "Plot. Arrow keys move the selection, with Shift they stretch it, and Escape clears it";
    svg.style.cssText += ";cursor:crosshair;user-select:none;touch-action:none";
    keepKeys(svg as Element as HTMLElement, address.id);

    svg.onkeydown = (event) => {
      const arrow = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"].indexOf(event.key);
      const axis = arrow < 2 ? "x" : "y";
      const nudge = event.shiftKey ? "stretch" : "move";
      if (event.key === "Escape") void send(null);
      else if (arrow >= 0 && axes.includes(axis))
        void send({ nudge, axis, by: arrow % 2 ? 1 : -1 });
      else return;
      event.preventDefault();
    };

    svg.onpointerdown = (start) => {
      if (start.button !== 0) return;
      const toSvg = svg.getScreenCTM()!.inverse();
      const spanTo = (end: PointerEvent, axis: AxisName): Span => {
        if (!axes.includes(axis)) return area[axis];
        const [least, most] = area[axis];
        const places = [start, end].map(
          ({ x, y }) => new DOMPoint(x, y).matrixTransform(toSvg)[axis],
        );
        const inside = places.map((place) => Math.max(least, Math.min(most, place)));
        return [Math.min(...inside), Math.max(...inside)];
      };
      const drawn = ["x", "y", "width", "height"].map((name) => box.getAttribute(name));
      const draw = (numbers: unknown[]): void =>
        ["x", "y", "width", "height"].forEach((name, at) =>
          box.setAttribute(name, String(numbers[at])),
        );
      const drag = new AbortController();
      // On the window, since the pointer may leave the plot, and the plot may be drawn anew.
      const on = (
        type: "pointermove" | "pointerup" | "pointercancel",
        listener: (event: PointerEvent) => void,
      ): void => addEventListener(type, listener, { signal: drag.signal });
      on("pointermove", (now) => {
        const [x, y] = [spanTo(now, "x"), spanTo(now, "y")];
        draw([x[0], y[0], x[1] - x[0], y[1] - y[0]]);
      });
      on("pointercancel", () => (drag.abort(), draw(drawn)));
      on("pointerup", (end) => {
        drag.abort();
        const isClick = axes.every((axis) => Math.abs(end[axis] - start[axis]) < SLACK);
        const spans = Object.fromEntries(axes.map((axis) => [axis, spanTo(end, axis)]));
        void send(isClick ? null : spans).then(() => {
          // Otherwise a new drawing is on its way.
          if (isClick || root.querySelector("[role=alert]")!.textContent) draw(drawn);
        });
      });
    };
  });
}
