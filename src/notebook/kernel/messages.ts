// Sending outputs, and waiting until they have left.
//
// Deno queues each message for another thread, which signs them one by one and files each under the
// cell that is running by then. Nothing tells when the queue is empty, and a cell can go idle ahead of
// it. So a cell that has sent something is kept running for as long as the queue is likely to need.

import type { Bundle, Kernel } from "./deno.js";

/** Each is many times what an idle machine takes. */
const WAKING_MS = 10;
const MESSAGE_MS = 5;
const CHARACTERS_PER_MS = 10_000;
/** Our estimate runs ahead of a long stream of updates, and must not hold up the next cell for it. */
const LONGEST_WAIT_MS = 500;

/** When the queue should be empty. */
let emptyAt = 0;

/** Counts a message that has joined the queue. */
export function noteMessage(size: number = 0): void {
  const now = performance.now();
  const start = Math.max(emptyAt, now + WAKING_MS);
  emptyAt = Math.min(start + MESSAGE_MS + size / CHARACTERS_PER_MS, now + LONGEST_WAIT_MS);
}

export async function publish(
  kernel: Kernel,
  type: "display_data" | "update_display_data",
  id: string,
  data: Bundle,
): Promise<void> {
  await kernel.jupyter.broadcast(type, { data, metadata: {}, transient: { display_id: id } });
  const texts = Object.values(data).filter((part) => typeof part === "string");
  noteMessage(texts.reduce((size, text) => size + text.length, 0));
}

/** Resolves when what has been published so far should have left the kernel. */
export async function passedOn(): Promise<void> {
  const wait = emptyAt - performance.now();
  if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
}
