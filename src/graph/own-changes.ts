// Keeping a consumer from being woken by changes that it made itself. Callers hold a batch.

import { hasChanged } from "./evaluate.js";
import { Flag } from "./flags.js";
import { removeDependency } from "./links.js";
import type { Consumer, Link } from "./nodes.js";

/** The links of `consumer` after `start`. While it runs, those past its cursor are leftovers. */
function linksOf(consumer: Consumer, start?: Link): Link[] {
  const links: Link[] = [];
  const isRunning = (consumer.flags & Flag.Running) !== 0;
  let link = start === undefined ? consumer.deps : start.nextDep;
  for (let last = start; link !== undefined; link = link.nextDep) {
    if (isRunning && last === consumer.cursor) break;
    links.push((last = link));
  }
  return links;
}

/**
 * Runs `change`, and counts its consequences as already seen by `consumers`. Changes that they had
 * missed before it still count.
 */
export function unnoticedBy(consumers: Consumer[], change: () => void): void {
  const current = consumers
    .flatMap((consumer) => linksOf(consumer))
    .filter((link) => !hasChanged(link));
  change();
  for (const link of current) if (hasChanged(link)) link.seen = link.source.version;
}

/** Drops what the running `consumer` has read since its cursor was at `start`, and has changed. */
export function forgetChangedReads(consumer: Consumer, start: Link | undefined): void {
  let previous = start;
  for (const link of linksOf(consumer, start)) {
    if (hasChanged(link)) removeDependency(link, previous);
    else previous = link;
  }
}
