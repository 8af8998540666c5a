import { read, rereadSources } from "../graph/evaluate.js";
import { Flag } from "../graph/flags.js";
import { type Compute, type Producer, ValueNode, upstreamOf } from "../graph/nodes.js";
import { batch } from "../graph/queue.js";
import { graph } from "../graph/state.js";
import { isFunction, isHandle, isObject, reject, requireFunction } from "../graph/values.js";
import { admitWrite } from "../objects/index.js";
import { plainNow } from "../operators/equality.js";
import { Access, type NodeInfo, peekQuietly } from "../variable/node-info.js";
import type { SignalOptions } from "../variable/options.js";
import { override } from "../variable/storage.js";
import { Computed, infoFrom } from "../variable/variable.js";
import type { HasValue, LinkedSignalOptions } from "../types/core.js";
import type { WritableComputed } from "../types/handles.js";

/** The source has a node of its own, so that a change which leaves it equal keeps the override. */
function fromSource({ source, computation }: LinkedSignalOptions<unknown, unknown>): Compute {
  if (!isHandle(source) && !isFunction(source))
    reject("The source option", "a handle or a function", source);
  requireFunction("The computation option", computation);
  const sourceNode = new ValueNode(
    undefined,
    () => (isHandle(source) ? source.value : (source as () => unknown)()),
    undefined,
  );
  let last: { source: unknown } | undefined;
  return (value) => {
    const previous = last && { source: last.source, value };
    const now = read(sourceNode);
    const result = computation(now, previous);
    last = { source: now };
    return result;
  };
}

/**
 * A derived value that can be written. A write holds until a dependency changes.
 *
 * @example
 * const options = signal(["a", "b"]);
 * const choice = linkedSignal(() => options.value[0]);
 * choice.value = "b";
 * options.value = ["x", "y"]; // choice.value is "x"
 */
export function linkedSignal<T>(
  fn: (previous: T | undefined) => HasValue<T>,
  options?: SignalOptions<NoInfer<T>>,
): WritableComputed<T>;
export function linkedSignal<S, T>(options: LinkedSignalOptions<S, T>): WritableComputed<T>;
export function linkedSignal(first: unknown, second: SignalOptions<unknown> = {}): unknown {
  if (isHandle(first) || !(isFunction(first) || isObject(first))) {
    reject("linkedSignal's argument", "a function, or {source, computation}", first);
  }
  const options: SignalOptions<unknown> = isFunction(first) ? second : first;
  const compute = isFunction(first)
    ? first
    : fromSource(first as LinkedSignalOptions<unknown, unknown>);
  /** While an edit is being made through it: the clock when that began. */
  let editedSince: number | undefined;
  const isWritten = ({ flags, version }: Producer): boolean =>
    (flags & (Flag.Signal | Flag.Touched)) === Flag.Signal &&
    (version > editedSince! || (flags & Flag.Written) !== 0);
  // The edited object may be part of the source too, so meanwhile only a write to a signal counts.
  const run: Compute = (previous) =>
    editedSince === undefined || [...upstreamOf([node])].some(isWritten)
      ? compute(previous)
      : (rereadSources(node), previous);
  const node: ValueNode = new ValueNode(undefined, run, undefined);
  const edit = <T>(change: () => T): T =>
    batch(() => {
      const outer = editedSince;
      peekQuietly(node);
      editedSince ??= graph.clock;
      try {
        return change();
      } finally {
        peekQuietly(node);
        editedSince = outer;
      }
    });
  const assign = (value: unknown): void => {
    admitWrite();
    // A change that is already due must not undo the write that comes after it.
    peekQuietly(node);
    override(node, plainNow(value), assign);
  };
  const info: NodeInfo = {
    ...infoFrom(options, node),
    access: Access.Writable,
    assign,
    edit,
  };
  node.options = info;
  return new Computed(node, { name: options.name }, true);
}
