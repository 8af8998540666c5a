// The end of a cell: its outputs must have left the kernel by then, or they land under the next one.

import { type Bundle, DRAW, type Kernel, type KernelInternals } from "../kernel/deno.js";
import { noteMessage, passedOn } from "../kernel/messages.js";
import { setWitness } from "../kernel/uncaught.js";
import { redrawNow } from "./pace.js";

/** What has been put off, and must be sent before a cell ends. Each job takes itself out. */
export const putOff: Set<() => void> = new Set();
/** The messages that wait for a drawing, or for each other. */
export const sending: Set<Promise<void>> = new Set();

const receipts = new WeakSet<object>();
let drawings = 0;

/** Runs a value's display hook, which cannot wait for the outputs, since its own is among them. */
export function whileDrawing<T>(draw: () => T): T {
  drawings++;
  try {
    return draw();
  } finally {
    drawings--;
  }
}

/** Sends all that is due, and resolves when the kernel has passed it on. */
export async function delivered(): Promise<void> {
  if (drawings > 0) return;
  // The pieces that were just made are shown in this pause.
  await undefined;
  redrawNow();
  for (const job of putOff) job();
  await Promise.all(sending);
  await passedOn();
}

/** A display hook that has `show` add outputs for its owner, and leaves Deno nothing to draw. */
export function drawHook(show: (owner: unknown) => unknown): (this: unknown) => Promise<Bundle> {
  return async function draw() {
    await Promise.all([show(this), delivered()]);
    return {};
  };
}

/** Marks what a call of this entry returns, so that a cell ending in the call prints nothing more. */
export function receipt<T extends object>(result: T): T {
  receipts.add(result);
  return Object.defineProperty(result, DRAW, { value: drawHook(() => result) });
}

export function isReceipt(value: unknown): boolean {
  return receipts.has(value as object);
}

/** Gives what Deno is to show in place of a cell's result, or undefined for nothing. */
export type ResultFilter = (result: unknown) => unknown;

let filter: ResultFilter | undefined;
let isHooked = false;

export function setResultFilter(next: ResultFilter | undefined): void {
  filter = next;
}

/**
 * From now on, each cell that does not throw waits for its outputs. This takes an undocumented part
 * of Deno. Where that is gone, only a cell that ends in a receipt or a handle waits.
 */
export function holdCellsForOutputs(kernel: Kernel): void {
  const internals = kernel.internal && kernel[kernel.internal]?.jupyter;
  const original = internals?.broadcastResult;
  if (isHooked || internals === undefined || typeof original !== "function") return;
  const broadcastResult: KernelInternals["broadcastResult"] = async (executionCount, result) => {
    setWitness(undefined);
    const left = isReceipt(result) ? undefined : filter ? filter(result) : result;
    await delivered();
    if (left === undefined) return;
    await original.call(internals, executionCount, left);
    noteMessage();
    await passedOn();
  };
  isHooked = Reflect.set(internals, "broadcastResult", broadcastResult);
}
