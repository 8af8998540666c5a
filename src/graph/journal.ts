// Puts nodes back as they were, so that nothing downstream can tell that they ever changed.

import { Flag } from "./flags.js";
import { dropDependencies, insertDependency, setProgram } from "./links.js";
import { type Link, type OperatorNode, type Producer, isOperatorNode, programOf } from "./nodes.js";
import { type Tap, addTap, graph, removeTap } from "./state.js";
import { propagate } from "./write.js";

/** The flags that describe a node's value. The others describe its place in the graph now. */
const SAVED_FLAGS = Flag.Dirty | Flag.Written | Flag.Failed | Flag.Touched;

type Restore = () => void;

/** Saves each node before its first change. Journals nest, and each keeps its own copies. */
export class Journal implements Tap {
  private readonly saved = new Map<Producer, Restore | undefined>();

  constructor() {
    addTap(this);
  }

  before(node: Producer): void {
    if (!this.saved.has(node)) this.saved.set(node, save(node));
  }

  /** Leaves `node` alone: it was made from state that is newer than this journal. */
  skip(node: Producer): void {
    this.saved.set(node, undefined);
  }

  close(): void {
    removeTap(this);
  }

  /** The caller has closed the journal, and holds a batch. */
  restore(): void {
    graph.stirredAt = ++graph.clock;
    this.saved.forEach((restore) => restore?.());
    // Consumers made since then saw the discarded values. The others check, and find no change.
    this.saved.forEach((_, node) => propagate(node));
  }
}

function save(node: Producer): Restore {
  const flags = node.flags & SAVED_FLAGS;
  const { value, version } = node;
  const own = isOperatorNode(node)
    ? { ranAt: node.ranAt }
    : { compute: node.compute, committed: node.committed };
  const program = node.flags & Flag.Fused ? programOf(node as OperatorNode) : undefined;
  const deps: [Producer, number][] = [];
  for (let link = node.deps; link !== undefined; link = link.nextDep) {
    deps.push([link.source, link.seen]);
  }
  return () => {
    if (program && !(node.flags & Flag.Fused)) setProgram(node as OperatorNode, program);
    Object.assign(node, own, { value, version });
    node.flags = (node.flags & ~(SAVED_FLAGS | Flag.Polls | Flag.Check | Flag.Notified)) | flags;
    if (isOperatorNode(node) || node.compute !== undefined) {
      node.flags |= node.subs === undefined ? Flag.Check | Flag.Polls : Flag.Check;
    }
    // The old links go in before the new ones go out, so a source in both stays watched.
    let last: Link | undefined;
    for (const [source, seen] of deps) {
      last = insertDependency(source, node, last, last === undefined ? node.deps : last.nextDep);
      last.seen = seen;
    }
    dropDependencies(node, last);
  };
}
