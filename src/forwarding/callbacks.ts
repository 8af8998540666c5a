// The callbacks that are given to a handle's methods: whether they get raw objects or views.

import type { Producer } from "../graph/nodes.js";
import { isFunction } from "../graph/values.js";
import {
  type Method,
  MethodKind,
  editsArgument,
  onlyCallsArgument,
  seeksArgument,
  sourceOf,
  toRaw,
  viewsInUse,
} from "../objects/index.js";
import { infoOf } from "../variable/node-info.js";

/** An open method would pass views to a callback, and a caller who has made none has raw objects. */
export function argumentsFor({ kind, fn }: Method, args: unknown[]): unknown[] {
  const test = args[0];
  if (kind !== MethodKind.Open || viewsInUse.byUsers || !isFunction(test)) return args;
  if (!seeksArgument(test) || !onlyCallsArgument(fn)) return args;
  return [(item: unknown) => test(toRaw(item)), ...args.slice(1)];
}

/** Whether a `map` on the way to `node` has made the elements, which are then no stored data. */
function isMapped(node: Producer | undefined): boolean {
  const origin = node && infoOf(node)?.origin;
  return origin?.kind === "call" && (/^map|Map$/.test(origin.name) || isMapped(origin.receiver));
}

/** The sources of the callbacks that have been warned of. */
const editors = new Set<string>();

/** The callback of a built-in query gets raw elements, so an edit there is not seen. */
export function warnIfCallbackEdits(receiver: Producer, name: string, callback: unknown): void {
  // The first argument of a reducer is its result.
  if (!isFunction(callback) || name.startsWith("reduce") || !editsArgument(callback)) return;
  if (editors.has(sourceOf(callback)) || isMapped(receiver)) return;
  editors.add(sourceOf(callback));
  console.warn(`The callback of ${name}() edits raw data, which no reader hears of; use forEach()`);
}
