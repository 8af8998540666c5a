import { assignForNow } from "../forwarding/writes.js";
import { read } from "../graph/evaluate.js";
import { untracked } from "../graph/links.js";
import { type Producer, ValueNode, sourcesOf, upstreamOf } from "../graph/nodes.js";
import { batch } from "../graph/queue.js";
import { graph } from "../graph/state.js";
import { followsLater } from "../graph/supervisor.js";
import { isFunction, isHandle, isObject, isPlainObject, reject } from "../graph/values.js";
import { runOnTrial } from "../objects/index.js";
import { plain } from "../operators/equality.js";
import type { HasValue, Readable, Unwrapped } from "../types/core.js";
import { Access, infoOf, nodeOf, peekQuietly, rootAccess } from "../variable/node-info.js";
import { runGuarded } from "../variable/result.js";
import { keep } from "./keep.js";

/** Whether a write can reach `node` directly. */
function isInput(node: Producer): boolean {
  const isWritable = rootAccess(node) === Access.Writable && infoOf(node)?.origin === undefined;
  return isWritable || sourcesOf(node).length === 0;
}

/** Whether `node` has yet to catch up with a change made after `time`, as a resource has. */
function lagsSince(node: Producer, time: number): boolean {
  const source = followsLater.get(node);
  return source !== undefined && (peekQuietly(source), source.version > time);
}

/** What the rows of one sweep have found out. */
interface Findings {
  /** What they depend on, if anybody wants to know. */
  readonly inputs: Set<Producer> | undefined;
  lags: boolean;
}

/** What `output` would be with `value` in `input`. */
function tryValue(
  input: Producer,
  value: unknown,
  output: () => unknown,
  findings: Findings,
): unknown {
  const origin = infoOf(input)?.origin;
  const owner = (): unknown => origin?.kind === "member" && peekQuietly(origin.parent);
  const probe = new ValueNode(undefined, () => keep(output(), owner()), undefined);
  const recall = runOnTrial(() => {
    const { clock } = graph;
    // The rollback cannot reach state behind a setter, so the old value is also written back.
    const writeBack = assignForNow(input, value);
    try {
      return read(probe) as () => unknown;
    } finally {
      for (const node of upstreamOf(sourcesOf(probe))) {
        if (findings.inputs !== undefined && isInput(node)) findings.inputs.add(node);
        findings.lags ||= lagsSince(node, clock);
      }
      writeBack();
    }
  }, false);
  return recall();
}

type Source = Readable<unknown> | (() => unknown);
type ValueOf<S> = S extends Readable<infer T> ? T : S extends () => infer R ? Unwrapped<R> : never;
type Row<Input, Outputs> = {
  [Name in "input" | keyof Outputs]: Name extends keyof Outputs ? ValueOf<Outputs[Name]> : Input;
};

function readerOf(what: string, output: unknown): () => unknown {
  if (!isHandle(output) && !isFunction(output)) reject(what, "a handle or a function", output);
  return () => plain(isFunction(output) ? output() : output);
}

/** Reads the columns of a row, besides its `input`. */
function columnsOf(output: unknown): () => object {
  const isRecord = isPlainObject(output) && !isHandle(output);
  if (isRecord && Object.hasOwn(output, "input")) {
    throw new TypeError('sweep cannot have an output named "input", which each row has already');
  }
  const readers = Object.entries(isRecord ? output : { output }).map(
    ([name, its]) =>
      [name, readerOf(`sweep's output${isRecord ? ` "${name}"` : ""}`, its)] as const,
  );
  return () => Object.fromEntries(readers.map(([name, reader]) => [name, reader()]));
}

/**
 * A what-if table: what `output`, a handle or a function, would be for each of `values` in `input`.
 * A record of outputs gives a column for each. Each row starts from the present state and is rolled
 * back, so no effect, history or store notices. Inside a computed or an effect, the table depends
 * on all that its rows read.
 *
 * @example
 * const rate = signal(0.1);
 * sweep(rate, [0.25, 0.5], rate.mul(200));
 * // [{ input: 0.25, output: 50 }, { input: 0.5, output: 100 }]
 */
export function sweep<Input, Output>(
  input: Readable<Input> & { set(value: never): unknown },
  values: HasValue<Iterable<NoInfer<Input>>>,
  output: Readable<Output>,
): { input: Input; output: Output }[];
export function sweep<Input, Output>(
  input: Readable<Input> & { set(value: never): unknown },
  values: HasValue<Iterable<NoInfer<Input>>>,
  output: () => HasValue<Output>,
): { input: Input; output: Output }[];
export function sweep<Input, Outputs extends Record<string, Source> & { input?: never }>(
  input: Readable<Input> & { set(value: never): unknown },
  values: HasValue<Iterable<NoInfer<Input>>>,
  outputs: Outputs,
): Row<Input, Outputs>[];
export function sweep(input: unknown, values: unknown, output: unknown): unknown {
  if (!isHandle(input) || rootAccess(nodeOf(input)) !== Access.Writable) {
    reject("sweep's input", "a writable handle", input);
  }
  const readColumns = columnsOf(output);
  const iterable = plain(values);
  if (!isObject(iterable) || !(Symbol.iterator in iterable)) {
    reject("sweep's values", "an array or another iterable", iterable);
  }
  const candidates = Array.from(iterable as Iterable<unknown>, plain);
  // A row may take a branch that the present state does not, so `output` alone would not do.
  const inputs = graph.consumer === undefined ? undefined : new Set<Producer>();
  const findings: Findings = { inputs, lags: false };
  return batch(() => {
    try {
      return untracked(() =>
        candidates.map((value) => ({
          input: value,
          ...(tryValue(nodeOf(input), value, readColumns, findings) as object),
        })),
      );
    } finally {
      inputs?.forEach((node) => runGuarded(() => read(node)));
      if (findings.lags) {
        console.warn(
          "sweep does not wait for a resource, a debounce or a throttle, so its rows show what that has now",
        );
      }
    }
  });
}
