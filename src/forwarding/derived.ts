// The derived handles that are functions of whole values: `pipe`, `lift` and their kin.

import { deriveFrom, read } from "../graph/evaluate.js";
import { type Compute, type Producer, ValueNode } from "../graph/nodes.js";
import {
  type AnyFunction,
  isFunction,
  isHandle,
  isList,
  isObject,
  isPlainObject,
  requireFunction,
  typeName,
} from "../graph/values.js";
import { isCollection, readMember, trackerOf } from "../objects/index.js";
import { plain } from "../operators/equality.js";
import {
  Access,
  type NodeInfo,
  infoOf,
  nodeOf,
  readValue,
  rootAccess,
} from "../variable/node-info.js";
import { runGuarded } from "../variable/result.js";
import { Computed, mayHaveKeys } from "../variable/variable.js";

/**
 * A handle on `compute`, which `explain` shows as `receiver.name(args)` or `name(args)`. `compute`
 * reads the receiver or, without one, the first handle among `args`.
 */
export function deriveCall(
  receiver: Producer | undefined,
  name: string,
  args: unknown[],
  compute: Compute,
): Computed {
  const info: NodeInfo = { origin: { kind: "call", receiver, name, args } };
  const firstHandle = args.find(isHandle);
  const first = receiver ?? (firstHandle && nodeOf(firstHandle));
  return new Computed(
    first ? deriveFrom(first, compute, info) : new ValueNode(undefined, compute, info),
  );
}

function callable(what: string, value: unknown): AnyFunction {
  requireFunction(what, value);
  return value as AnyFunction;
}

export function pipe(node: Producer, fn: unknown, args: unknown[]): Computed {
  if (!isHandle(fn)) requireFunction("pipe's first argument", fn);
  return deriveCall(node, "pipe", [fn, ...args], () => {
    const value = readValue(node);
    return callable("pipe's first argument", plain(fn))(value, ...args.map(plain));
  });
}

export function callValue(node: Producer, args: unknown[]): Computed {
  return deriveCall(node, "call", args, () => {
    const fn = read(node);
    if (fn === null || fn === undefined) return undefined;
    return callable("The value that rx.call calls", fn)(...args.map(plain));
  });
}

export function lengthOf(node: Producer): Computed {
  return deriveCall(node, "len", [], () => {
    const value = read(node);
    if (isPlainObject(value)) {
      trackerOf(value).track("shape");
      return Object.keys(value).length;
    }
    const key =
      isCollection(value) || (isObject(value) && !isList(value) && "size" in value)
        ? "size"
        : "length";
    const length = typeof value === "function" ? undefined : readMember(value, key, false);
    if (typeof length !== "number") throw new TypeError(`Cannot apply len to ${typeName(value)}`);
    return length;
  });
}

export function catching(node: Producer, fallback: unknown): Computed {
  return deriveCall(node, "catch", [fallback], () => {
    const outcome = runGuarded(() => read(node));
    if (outcome.ok) return outcome.value;
    return isFunction(fallback) ? fallback(outcome.error) : fallback;
  });
}

export function resultOf(node: Producer): Computed {
  return deriveCall(node, "result", [], () => runGuarded(() => readValue(node)));
}

export function readOnlyView(source: Producer): Computed {
  const isDerived = rootAccess(source) === Access.Derived && infoOf(source)?.home === undefined;
  const access = isDerived ? Access.Derived : Access.ReadOnly;
  const info: NodeInfo = { origin: { kind: "readonly", source }, access, equals: false };
  const node = deriveFrom(source, () => read(source), info);
  return new Computed(node, undefined, access === Access.ReadOnly && mayHaveKeys(source.value));
}
