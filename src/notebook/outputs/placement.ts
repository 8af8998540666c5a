// Where a piece is shown: under the cell that made it, unless a layout takes it.

import { type Stoppable, stoppable } from "../../graph/owner.js";
import type { Kernel } from "../kernel/deno.js";
import { frozenNote } from "../page/frozen.js";
import type { Html } from "../text/html.js";
import { holdCellsForOutputs, receipt } from "./delivery.js";
import { Output, type Removable } from "./output.js";

/**
 * A control, a drawing or a layout. Replacing an input would end a drag, so a piece is a frame that
 * stays, and live outputs after it that hand each new state to the frame.
 */
export interface Piece {
  readonly frame: Html;
  /** Whether the frame has a place for a drawing. A control has none, and has warnings of its own. */
  readonly hasSlots: boolean;
  /** Adds the live outputs to the running cell. */
  fill(): Removable[];
  /** Shows it with no frame, where it needs none outside a layout. */
  showBare?(): Removable;
}

/** For each receipt: takes its piece from where it stands. */
const takers = new WeakMap<object, () => Piece>();
const promises = new WeakMap<object, Stoppable>();

function show(kernel: Kernel, piece: Piece): Removable[] {
  const frame = {
    "text/html": piece.frame.source,
    "text/plain": "A control or a layout, in a browser",
  };
  const outputs = piece.showBare
    ? [piece.showBare()]
    : [new Output(kernel, frame), ...piece.fill()];
  return piece.hasSlots ? [...outputs, new Output(kernel, frozenNote())] : outputs;
}

/** Shows `piece` as soon as the running code pauses, by when a layout around the call has taken it. */
export function place(kernel: Kernel, piece: Piece, stop: () => void): Stoppable {
  holdCellsForOutputs(kernel);
  let outputs: Removable[] = [];
  let isTaken = false;
  queueMicrotask(() => void (isTaken || (outputs = show(kernel, piece))));
  const result = receipt(stoppable(stop));
  takers.set(result, () => {
    isTaken = true;
    for (const output of outputs.splice(0)) output.remove();
    return piece;
  });
  return result;
}

/** Has `promise` stand for the receipt that it will give. */
export function promised(promise: Promise<Stoppable>, shown: Stoppable): Promise<Stoppable> {
  promises.set(promise, shown);
  return receipt(promise);
}

/** A receipt itself, or the one that it promises. */
export function stopperOf(result: object): Stoppable {
  return promises.get(result) ?? (result as Stoppable);
}

/** The piece of a receipt, which is then no longer shown by itself. */
export function takePiece(shown: object): Piece {
  const take = takers.get(shown);
  if (take === undefined) throw new TypeError("A layout cannot hold this, which shows nothing");
  return take();
}
