// Who depends on whom: tracking reads, and subscribing the watched part of the graph.

import { Flag } from "./flags.js";
import {
  type Consumer,
  type Edge,
  type Kernel,
  Link,
  type OperatorNode,
  type Producer,
  type Program,
  activeRight,
  hasOperandEdges,
  isOperatorNode,
  programOf,
} from "./nodes.js";
import { graph } from "./state.js";

/** Nodes that have just gained their first subscriber, or lost their last. */
const cascade: Producer[] = [];

function isWatched(consumer: Consumer): boolean {
  return (consumer.flags & Flag.Polls) === 0;
}

/**
 * Records that the running `consumer` read `source`. A run usually reads what the last one did, in
 * the same order, so the next old link is reused. Gives undefined for a repeated read.
 */
export function track(source: Producer, consumer: Consumer): Link | undefined {
  if (source.trackedIn === graph.run) return undefined;
  source.trackedIn = graph.run;
  const previous = consumer.cursor;
  let link = previous === undefined ? consumer.deps : previous.nextDep;
  if (link !== undefined && link.source === source) link.seen = source.version;
  else link = insertDependency(source, consumer, previous, link);
  consumer.cursor = link;
  return link;
}

export function insertDependency(
  source: Producer,
  consumer: Consumer,
  previous: Link | undefined,
  next: Link | undefined,
): Link {
  const link = new Link(source, consumer, source.version, next);
  if (isWatched(consumer)) subscribe(link);
  else source.flags |= Flag.Polled;
  if (previous === undefined) consumer.deps = link;
  else previous.nextDep = link;
  return link;
}

/** Takes one link, which follows `previous`, out of the list of a running consumer. */
export function removeDependency(link: Link, previous: Link | undefined): void {
  const { source, target, nextDep } = link;
  if (previous === undefined) target.deps = nextDep;
  else previous.nextDep = nextDep;
  if (target.cursor === link) target.cursor = previous;
  source.trackedIn = 0;
  unsubscribe(link);
}

/** Drops the dependencies that come after `last`, or all of them. */
export function dropDependencies(consumer: Consumer, last: Link | undefined): void {
  let link = last === undefined ? consumer.deps : last.nextDep;
  if (link === undefined) return;
  if (last === undefined) consumer.deps = undefined;
  else last.nextDep = undefined;
  for (; link !== undefined; link = link.nextDep) unsubscribe(link);
}

/** Starts or stops depending on the right operand of an operator that short-circuits. */
export function setRightNeeded(node: OperatorNode, needed: boolean): void {
  node.flags = needed ? node.flags & ~Flag.RightIdle : node.flags | Flag.RightIdle;
  const right = activeRight(node);
  if (right !== undefined && isWatched(node) && node.rightLink === undefined) {
    node.rightLink = new Link(right, node, 0, undefined);
    subscribe(node.rightLink);
  } else if (right === undefined && node.rightLink !== undefined) {
    unsubscribe(node.rightLink);
    node.rightLink = undefined;
  }
}

function attachOperands(node: OperatorNode): void {
  attach(node);
  const right = activeRight(node);
  if (right !== undefined) attach((node.rightLink = new Link(right, node, 0, undefined)));
}

function detachOperands(node: OperatorNode): void {
  detach(node);
  if (node.rightLink !== undefined) detach(node.rightLink);
  node.rightLink = undefined;
}

function subscribe(edge: Edge): void {
  attach(edge);
  attachCascade();
}

function attachCascade(): void {
  for (let node = cascade.pop(); node !== undefined; node = cascade.pop()) {
    if (hasOperandEdges(node)) attachOperands(node);
    for (let link = node.deps; link !== undefined; link = link.nextDep) attach(link);
  }
}

function unsubscribe(edge: Edge): void {
  detach(edge);
  detachCascade();
}

function detachCascade(): void {
  for (let node = cascade.pop(); node !== undefined; node = cascade.pop()) {
    if (hasOperandEdges(node)) detachOperands(node);
    for (let link = node.deps; link !== undefined; link = link.nextDep) {
      link.source.flags |= Flag.Polled;
      detach(link);
    }
  }
}

/**
 * Has `node` depend on the leaves of `program` or, without one, on its operands again. The new
 * edges go in before the old ones go out, so that the leaves stay watched. They also take the old
 * ones' places among the subscribers, so that effects keep their order.
 */
export function setProgram(node: OperatorNode, program: Program | undefined): void {
  const { leaves, readers, kernel } = program ?? programOf(node);
  let last: Link | undefined;
  if (program !== undefined) {
    for (const leaf of leaves) {
      last = insertDependency(leaf, node, last, last === undefined ? node.deps : last.nextDep);
      if (leaf.version > node.ranAt) last.seen = -1;
    }
  } else if (isWatched(node)) {
    attachOperands(node);
    attachCascade();
  }
  for (let link = node.deps; link !== undefined; link = link.nextDep) {
    const reader = readers[leaves.indexOf(link.source)] as OperatorNode | undefined;
    const edge = reader?.source === link.source ? reader : reader?.rightLink;
    if (edge?.prevSub === undefined || link.prevSub === undefined) continue;
    if (program === undefined) moveBehind(edge, link);
    else moveBehind(link, edge);
    if (link === last) break;
  }
  node.kernel = (program as Kernel | undefined) ?? kernel;
  node.flags = program === undefined ? node.flags & ~Flag.Fused : node.flags | Flag.Fused;
  if (program === undefined) return dropDependencies(node, undefined);
  detachOperands(node);
  detachCascade();
}

/** Both edges are subscribed to the same source. */
function moveBehind(edge: Edge, anchor: Edge): void {
  detach(edge);
  edge.prevSub = anchor;
  edge.nextSub = anchor.nextSub;
  (anchor.nextSub ?? anchor.source.subs!).prevSub = edge;
  anchor.nextSub = edge;
}

function attach(edge: Edge): void {
  const { source } = edge;
  const first = source.subs;
  if (first !== undefined) {
    const last = first.prevSub!;
    last.nextSub = edge;
    edge.prevSub = last;
    first.prevSub = edge;
    return;
  }
  source.subs = edge;
  edge.prevSub = edge;
  if (source.flags & Flag.Polls) {
    // It stops polling, so what it may have missed until now is noted.
    const missed = source.checkedAt >= graph.stirredAt ? Flag.None : Flag.Check;
    source.flags = (source.flags & ~(Flag.Polls | Flag.Notified)) | missed;
    cascade.push(source);
  }
  if (!isOperatorNode(source)) source.options?.onWatchChange?.(source);
}

function detach(edge: Edge): void {
  const { source, prevSub, nextSub } = edge;
  if (prevSub === undefined) return;
  edge.prevSub = edge.nextSub = undefined;
  if (source.subs === edge) source.subs = nextSub;
  else prevSub.nextSub = nextSub;
  if (source.subs !== undefined) {
    (nextSub ?? source.subs).prevSub = prevSub;
    return;
  }
  if (isOperatorNode(source) || source.compute !== undefined) {
    // A watched node without these flags is current, whenever it was last checked.
    if ((source.flags & Flag.Unsettled) === 0) source.checkedAt = graph.clock;
    source.flags |= Flag.Polls;
    cascade.push(source);
  }
  if (!isOperatorNode(source)) source.options?.onWatchChange?.(source);
}

/**
 * Runs `fn` without tracking what it reads, and returns its result.
 *
 * @example
 * effect(() => console.log(count.value, untracked(() => label.value))); // follows count alone
 */
export function untracked<T>(fn: () => T): T {
  const { consumer } = graph;
  if (consumer === undefined) return fn();
  graph.consumer = undefined;
  try {
    return fn();
  } finally {
    graph.consumer = consumer;
  }
}

/** Has `node` depend on what `readAll` reads, which must all be up to date, and on nothing else. */
export function relink(node: Producer, readAll: () => void): void {
  const { consumer, run } = graph;
  node.cursor = undefined;
  graph.consumer = node;
  graph.run = ++graph.runs;
  try {
    readAll();
  } finally {
    graph.consumer = consumer;
    graph.run = run;
  }
  dropDependencies(node, node.cursor);
}
