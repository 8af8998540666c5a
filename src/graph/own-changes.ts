// Keeping a consumer from being woken by changes that it made itself. Callers hold a batch.

import { EffectNode } from "./effect.js";
import { hasChanged } from "./evaluate.js";
import { Flag } from "./flags.js";
import { removeDependency } from "./links.js";
import type { Consumer, Link, Producer } from "./nodes.js";
import { ownership } from "./owner.js";
import { graph } from "./state.js";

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
export function unnoticedBy<T>(consumers: Consumer[], change: () => T): T {
  const current = consumers
    .flatMap((consumer) => linksOf(consumer))
    .filter((link) => !hasChanged(link));
  const result = change();
  for (const link of current) if (hasChanged(link)) link.seen = link.source.version;
  return result;
}

/**
 * Goes through what the running `consumer` has read since its cursor was at `start`, and may then
 * have changed. The sources that it `keeps` count as seen, and it stops depending on the others.
 * Gives those that it keeps though they have changed.
 */
export function settleChangedReads(
  consumer: Consumer,
  start: Link | undefined,
  keeps: (source: Producer, hasChanged: boolean) => boolean,
): Producer[] {
  const changed: Producer[] = [];
  let previous = start;
  for (const link of linksOf(consumer, start)) {
    const isChanged = hasChanged(link);
    if (!keeps(link.source, isChanged)) {
      removeDependency(link, previous);
      continue;
    }
    if (isChanged) changed.push(link.source);
    link.seen = link.source.version;
    previous = link;
  }
  return changed;
}

/** The running effect, and the consumer that is running inside it, each with its run. */
export type Callers = Map<Consumer, number>;

export function activeCallers(): Callers {
  const callers: Callers = new Map();
  if (ownership.owner instanceof EffectNode) callers.set(ownership.owner, ownership.run);
  if (graph.consumer !== undefined && !callers.has(graph.consumer))
    callers.set(graph.consumer, graph.run);
  return callers;
}

/** Notes that `active` have made a call that may have changed `subject`. */
export function noteCallers(subject: object, active: Callers = activeCallers()): void {
  active.forEach((run, consumer) => {
    const all = (graph.callers ??= new Map());
    const callers = all.get(subject) ?? new Map<Consumer, Set<number>>();
    all.set(subject, callers.set(consumer, (callers.get(consumer) ?? new Set()).add(run)));
    // The notes last until a flush ends the turn.
    graph.pending = true;
  });
}

/**
 * All who have called on `subject` in this turn, if the outermost active one has done so in `runs`
 * runs: then they are waking each other, and must stop.
 */
export function loopingCallers(
  subject: object,
  runs: number,
  active?: Callers,
): Consumer[] | undefined {
  const callers = graph.callers?.get(subject);
  if (callers === undefined) return undefined;
  const [outermost] = (active ?? activeCallers()).keys();
  return (callers.get(outermost)?.size ?? 0) >= runs ? [...callers.keys()] : undefined;
}
