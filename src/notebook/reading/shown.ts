// What an output reads of its source.

import { isHandle, isObject } from "../../graph/values.js";
import { forEachChild, isCollection, isEnterable, isReactive } from "../../objects/index.js";
import { isContainer, withoutHandles } from "../../variable/containers.js";
import { runGuarded } from "../../variable/result.js";
import { DEFAULT_LIMIT, Grid, headOf, isFrame, isRow, readShallow } from "../tables/grid.js";
import { dataOf } from "./loading.js";

/** How many levels of an object Deno prints, and how many items of a list. */
const PRINTED_DEPTH = 5;
const PRINTED_ITEMS = 100;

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

/** As `readShown`, but rows give a `Grid`. */
export function readForOutput(source: unknown): unknown {
  // A resource may itself be held by a handle.
  const value = readShallow(dataOf(readShallow(source)));
  if (isFrame(value)) return new Grid(headOf(value, DEFAULT_LIMIT));
  if (Array.isArray(value) && value.length > 0) {
    const head = headOf(value, DEFAULT_LIMIT);
    if (head.rows.every(isRow)) return new Grid(head);
  }
  return readShown(value === readShallow(source) ? source : readShallow(source));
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
