// Trying values in an input with no trace left, which `sweep` and `solve` share.

import { assignForNow } from "../forwarding/writes.js";
import { read } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import { type Producer, ValueNode, sourcesOf } from "../graph/nodes.js";
import { batch } from "../graph/queue.js";
import { type Tap, addTap, graph, removeTap } from "../graph/state.js";
import { followsLater } from "../graph/supervisor.js";
import { isFunction, isHandle, reject } from "../graph/values.js";
import { runOnTrial } from "../objects/index.js";
import { plain } from "../operators/equality.js";
import { Access, infoOf, nodeOf, peekQuietly, rootAccess } from "../variable/node-info.js";
import { runGuarded } from "../variable/result.js";

/** Gives what `look` returns with `value` in the input. It must not return a handle or a view. */
export type Trial = <T>(value: unknown, look: () => T) => T;

/** Whether a write can reach `node` directly. */
function isInput(node: Producer, sources: Producer[]): boolean {
  const isWritable = rootAccess(node) === Access.Writable && infoOf(node)?.origin === undefined;
  return isWritable || sources.length === 0;
}

/**
 * All that a series of trials has read. A trial may take a branch that the present state does not,
 * so each is looked at. But a node's sources change only when it runs and when that is rolled back,
 * so the rest of the graph is walked once.
 */
class Upstream implements Tap {
  readonly inputs = new Set<Producer>();
  /** Whether something has had yet to catch up with a trial's value, as a resource has. */
  lags: boolean = false;
  private readonly known = new Set<Producer>();
  private readonly laggards = new Set<Producer>();
  private ran: Producer[] = [];
  private rolledBack: Producer[] = [];

  before(node: Producer): void {
    this.ran.push(node);
  }

  /** Adds what `roots` depend on at present, in a trial that began at `time`. */
  add(roots: Producer[], time: number): void {
    const changed = [...this.rolledBack, ...this.ran].filter((node) => this.known.has(node));
    const open = new Set([...changed, ...roots.filter((node) => !this.known.has(node))]);
    for (const node of open) {
      const sources = sourcesOf(node);
      this.known.add(node);
      if (isInput(node, sources)) this.inputs.add(node);
      if (followsLater.has(node)) this.laggards.add(followsLater.get(node)!);
      for (const source of sources) if (!this.known.has(source)) open.add(source);
    }
    for (const node of this.laggards) this.lags ||= (peekQuietly(node), node.version > time);
    this.rolledBack = this.ran;
    this.ran = [];
  }
}

function tryValue<T>(input: Producer, value: unknown, look: () => T, upstream: Upstream): T {
  const probe = new ValueNode(undefined, look, undefined);
  return runOnTrial(() => {
    const { clock } = graph;
    let writeBack: (() => void) | undefined;
    addTap(upstream);
    try {
      // The rollback cannot reach state behind a setter, so the old value is also written back.
      writeBack = assignForNow(input, value);
      return read(probe) as T;
    } finally {
      removeTap(upstream);
      // An input that cannot be written now may be mended by a change of its own sources.
      upstream.add(writeBack === undefined ? [input] : sourcesOf(probe), clock);
      writeBack?.();
    }
  }, false);
}

/** Runs `explore`, and has the running computed or effect depend on all that its trials read. */
export function withTrials<T>(caller: string, input: Producer, explore: (trial: Trial) => T): T {
  const upstream = new Upstream();
  return batch(() => {
    try {
      return untracked(() => explore((value, look) => tryValue(input, value, look, upstream)));
    } finally {
      if (graph.consumer) upstream.inputs.forEach((node) => runGuarded(() => read(node)));
      if (upstream.lags) {
        console.warn(
          `${caller} does not wait for a resource, a debounce or a throttle, so it uses what that has now`,
        );
      }
    }
  });
}

export function writableNode(what: string, input: unknown): Producer {
  const isWritable = isHandle(input) && rootAccess(nodeOf(input)) === Access.Writable;
  return isWritable ? nodeOf(input) : reject(what, "a writable handle", input);
}

export function readerOf(what: string, output: unknown): () => unknown {
  if (!isHandle(output) && !isFunction(output)) reject(what, "a handle or a function", output);
  return () => plain(isFunction(output) ? output() : output);
}
