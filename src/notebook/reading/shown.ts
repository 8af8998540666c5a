// What an output reads of its source.

import { read } from "../../graph/evaluate.js";
import { isHandle, isObject } from "../../graph/values.js";
import { forEachChild, isCollection, isEnterable, isReactive, toRaw } from "../../objects/index.js";
import { isContainer, withoutHandles } from "../../variable/containers.js";
import { nodeOf } from "../../variable/node-info.js";
import { runGuarded } from "../../variable/result.js";
import { dataOf } from "./loading.js";

/** How many levels of an object Deno prints, and how many items of a list. */
const PRINTED_DEPTH = 5;
const PRINTED_ITEMS = 100;

/** The value of a handle or a view, without depending on all that is inside it. */
export function readShallow(source: unknown): unknown {
  return isHandle(source) ? read(nodeOf(source)) : toRaw(source);
}

/** The plain value of `source`, tracked with every handle that printing it would show. */
export function readShown(source: unknown): unknown {
  const value = withoutHandles(dataOf(source));
  // The handles in the fields of class instances are still in place.
  let level = new Set([value]);
  for (let depth = 0; depth < PRINTED_DEPTH; depth++) {
    const children = new Set<unknown>();
    const add = (child: unknown): void => {
      if (!isHandle(child)) children.add(child);
      // A handle that throws prints its own error.
      else runGuarded(() => children.add(child.value));
    };
    for (const parent of level) {
      // The innards of a drawing can be proxies that throw when looked into.
      if (isObject(parent)) runGuarded(() => isEnterable(parent) && forEachChild(parent, add));
    }
    level = children;
  }
  return value;
}

/** The items of a container that Deno would print. It runs no getter. */
function printedItems(container: object): unknown[] {
  if (!Array.isArray(container) && !isCollection(container)) {
    return Object.values(Object.getOwnPropertyDescriptors(container)).map(({ value }) => value);
  }
  const items: unknown[] = [];
  for (const item of container) if (items.push(item) === PRINTED_ITEMS) break;
  return items;
}

/** Whether `result` is a handle or a view, or a container that would print one. */
export function canChange(result: unknown): boolean {
  let level = new Set([result]);
  for (let depth = 0; depth <= PRINTED_DEPTH; depth++) {
    const items = [...level];
    if (items.some((item) => isHandle(item) || isReactive(item))) return true;
    level = new Set(items.filter(isContainer).flatMap(printedItems));
  }
  return false;
}
