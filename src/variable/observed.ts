// Explicit dependencies: `observe`, `unobserve`, and the `dependencies` option.

import { read } from "../graph/evaluate.js";
import { Flag } from "../graph/flags.js";
import { unfuse } from "../graph/fuse.js";
import { untracked } from "../graph/links.js";
import { Op, type Producer, ValueNode, isOperatorNode } from "../graph/nodes.js";
import { batch } from "../graph/queue.js";
import { outdateShortcuts } from "../graph/state.js";
import { isHandle, isObject } from "../graph/values.js";
import { invalidate, isEqualBy } from "../graph/write.js";
import { isReactive, toRaw } from "../objects/index.js";
import { plain } from "../operators/equality.js";
import { isContainer, pairsOf } from "./containers.js";
import { isSignalNode } from "./node-info.js";
import { follow, heldIn, observedBySignal } from "./storage.js";

/** Counts the changes of one observed handle or view, its errors included. */
interface Counter {
  readonly node: ValueNode;
  seen: unknown;
}

const observed = new WeakMap<Producer, Map<object, Counter>>();

/** The handles and views in `items`, at any depth. */
export function reactivesIn(items: unknown): object[] {
  const found: object[] = [];
  const open = new Set([items]);
  for (const item of open) {
    if (isHandle(item) || isReactive(item)) found.push(item as object);
    else if (isContainer(item))
      pairsOf(item).forEach((pair) => pair.forEach((child) => open.add(child)));
    else if (isObject(item) && Symbol.iterator in item && !ArrayBuffer.isView(item)) {
      for (const child of item as Iterable<unknown>) open.add(child);
    }
  }
  return found;
}

/** Depends on a handle or a view without taking on its error. */
export function dependOn(item: unknown): void {
  try {
    plain(item);
  } catch {
    // The link is made before the error is thrown, and the link is all that is wanted.
  }
}

/** Has every run of `node` read the counters too. */
function startObserving(node: Producer): Map<object, Counter> {
  const counters = new Map<object, Counter>();
  let anyChanged = false;
  const readAll = (): void =>
    counters.forEach((counter) => {
      const count = read(counter.node);
      anyChanged ||= count !== (counter.seen ?? count);
      counter.seen = count;
    });
  if (isOperatorNode(node)) {
    // What it observes is no part of any program, its own or one that it is a step of.
    outdateShortcuts();
    if (node.flags & Flag.Fused) unfuse(node);
    const { kernel } = node;
    const apply: typeof kernel.apply = (...args) => (readAll(), kernel.apply(...args));
    node.kernel = { ...kernel, op: Op.None, numbers: undefined, primitives: undefined, apply };
  } else if (isSignalNode(node)) {
    // A signal has nothing to compute, so it passes the change on as its own.
    const { options } = node;
    const equals = (before: unknown, after: unknown): boolean => {
      const forced = anyChanged;
      anyChanged = false;
      return !forced && isEqualBy(options?.equals, before, after);
    };
    node.options = { ...options, equals };
    observedBySignal.set(node, readAll);
    follow(node, heldIn(node));
  } else {
    const { compute } = node as ValueNode;
    (node as ValueNode).compute = (previous) => (readAll(), compute!(previous));
  }
  observed.set(node, counters);
  return counters;
}

export function observe(node: Producer, items: unknown): void {
  batch(() => {
    const counters = observed.get(node) ?? startObserving(node);
    for (const item of reactivesIn(items)) {
      if (item === node.handle || counters.has(toRaw(item))) continue;
      let count = 0;
      const counter = new ValueNode(undefined, () => (dependOn(item), ++count), undefined);
      const seen = isSignalNode(node) ? untracked(() => read(counter)) : undefined;
      counters.set(toRaw(item), { node: counter, seen });
    }
    invalidate(node);
  });
}

export function unobserve(node: Producer, items: unknown): void {
  const counters = observed.get(node);
  const dropped = reactivesIn(items).filter((item) => counters?.delete(toRaw(item)));
  if (dropped.length > 0) invalidate(node);
}
