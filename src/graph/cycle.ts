import { Flag } from "./flags.js";
import { nameOf } from "./names.js";
import { type Producer, sourcesOf } from "./nodes.js";

/**
 * Thrown on reading a value that depends on itself. The message lists the named nodes on the cycle.
 *
 * @example
 * const loop: Computed<number> = computed(() => loop.value + 1, { name: "loop" });
 * loop.value; // throws CycleError: loop -> loop
 */
export class CycleError extends Error {
  override name: string = "CycleError";
}

/** The error for a read of `start` while it runs. A read links first, so the links lead round. */
export function cycleThrough(start: Producer): CycleError {
  const path = new Set<Producer>();
  for (let node: Producer | undefined = start; node !== undefined && !path.has(node);) {
    path.add(node);
    node = sourcesOf(node).find((source) => source.flags & Flag.Running);
  }
  const names = [...path].flatMap((node) => nameOf(node) ?? []);
  const route = names.length > 0 ? `: ${[...names, names[0]].join(" -> ")}` : "";
  return new CycleError(`A value depends on itself${route}`);
}
