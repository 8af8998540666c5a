import { isHandle, isObject, isPlainObject, reject } from "../graph/values.js";
import { plain } from "../operators/equality.js";
import type { HasValue, Readable, Unwrapped } from "../types/core.js";
import { infoOf, peekQuietly } from "../variable/node-info.js";
import { keep } from "./keep.js";
import { readerOf, withTrials, writableNode } from "./trials.js";

type Source = Readable<unknown> | (() => unknown);
type ValueOf<S> = S extends Readable<infer T> ? T : S extends () => infer R ? Unwrapped<R> : never;
type Row<Input, Outputs> = {
  [Name in "input" | keyof Outputs]: Name extends keyof Outputs ? ValueOf<Outputs[Name]> : Input;
};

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
 * back, so no effect, history or store notices, and `linkedSignal` overrides are as before. Inside
 * a computed or an effect, the table depends on all that its rows read.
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
  const node = writableNode("sweep's input", input);
  const readColumns = columnsOf(output);
  const iterable = plain(values);
  if (!isObject(iterable) || !(Symbol.iterator in iterable)) {
    reject("sweep's values", "an array or another iterable", iterable);
  }
  const candidates = Array.from(iterable as Iterable<unknown>, plain);
  const origin = infoOf(node)?.origin;
  const owner = (): unknown => origin?.kind === "member" && peekQuietly(origin.parent);
  return withTrials("sweep", node, (trial) =>
    candidates.map((value) => {
      const recall = trial(value, () => keep(readColumns(), owner()));
      return { input: value, ...(recall() as object) };
    }),
  );
}
