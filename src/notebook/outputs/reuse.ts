// The kernel is not told when a cell is run again. So outputs and controls are found by what they
// show and how, and the second run takes up what the first one made.

import { isHandle, isPlainObject } from "../../graph/values.js";
import { isReactive } from "../../objects/index.js";
import { isResource } from "../reading/loading.js";

const numbers = new WeakMap<object, number>();
let lastNumber = 0;

/** A look as JSON can hold it. A handle or a function is like no other. */
function describe(look: unknown): unknown {
  if (isHandle(look) || typeof look === "function") {
    if (!numbers.has(look)) numbers.set(look, ++lastNumber);
    return { same: numbers.get(look) };
  }
  if (Array.isArray(look)) return look.map(describe);
  return isPlainObject(look) ? Object.entries(look).map(describe) : look;
}

export class Shelf<Item> {
  private readonly bySource = new WeakMap<object, Map<string, Item>>();

  /** The item for `source` with these `looks`, which are JSON, handles and functions. A new one comes from `make`. */
  find(source: unknown, looks: unknown[], make: (forget: () => void) => Item): Item {
    const key = JSON.stringify(describe(looks));
    // Plain data may have been changed by plain code, which the old item would not have seen.
    const isFollowed = isHandle(source) || isReactive(source) || isResource(source);
    const owner = isFollowed ? (source as object) : {};
    const items = this.bySource.get(owner) ?? new Map<string, Item>();
    this.bySource.set(owner, items);
    if (!items.has(key)) {
      const forget = (): void => void items.delete(key);
      items.set(key, make(forget));
    }
    return items.get(key)!;
  }
}
