import { isIterator } from "../../graph/values.js";

/** Far above what a collection gives, so that only an iterator with no end gets there. */
const MAX_ITEMS = 10_000_000;

/** A cached result is read many times, and an iterator only works once. */
export function reusable(result: unknown): unknown {
  if (!isIterator(result)) return result;
  const items: unknown[] = [];
  for (const item of result) {
    if (items.push(item) > MAX_ITEMS)
      throw new RangeError("The call's iterator does not end; use pipe()");
  }
  return items;
}

/** Has an iterator that a call has just made give its items through `map`. */
export function mapIterator(iterator: unknown, map: (item: unknown) => unknown): unknown {
  const source = iterator as Iterator<unknown>;
  const { next } = source;
  const value = (given: unknown): IteratorResult<unknown> => {
    const step = next.call(source, given);
    return step.done ? step : { value: map(step.value), done: false };
  };
  return Object.defineProperty(source, "next", { value, configurable: true, writable: true });
}
