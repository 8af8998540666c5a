import { ValueNode, sourcesOf } from "../graph/nodes.js";
import { batch } from "../graph/queue.js";
import { isHandle, isObject, requireFunction } from "../graph/values.js";
import { touch } from "../graph/write.js";
import { rescan } from "../objects/index.js";
import { peekValue } from "../variable/node-info.js";
import { notify } from "../forwarding/writes.js";

/**
 * Runs `fn`, then notifies the dependents of everything that it read. For changes made on raw
 * values, which nothing else hears of.
 *
 * @example
 * const list = signal([1]);
 * trigger(() => list.value.push(2)); // list.length.value is 2
 */
export function trigger(fn: () => unknown): void {
  if (!isHandle(fn)) requireFunction("trigger's argument", fn);
  const reader = new ValueNode(undefined, () => void (isHandle(fn) ? fn.value : fn()), undefined);
  batch(() => {
    try {
      peekValue(reader);
    } finally {
      for (const source of sourcesOf(reader)) {
        if (source.handle !== undefined) {
          notify(source);
        } else {
          touch(source);
          // The cell of a view's slot holds what is in the slot.
          if (isObject(source.value)) rescan(source.value);
        }
      }
    }
  });
}
