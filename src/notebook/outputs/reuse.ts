// The kernel is not told when a cell is run again. So outputs and controls are found by what they
// show and how, and the second run takes up what the first one made.

import { idOf } from "../../graph/names.js";
import { isHandle, isObjectOrFunction } from "../../graph/values.js";
import { nodeOf } from "../../variable/node-info.js";

export class Shelf<Item> {
  private readonly bySource = new WeakMap<object, Map<string, Item>>();

  /** The item for `source` with these `looks`, which are JSON and handles. A new one comes from `make`. */
  find(source: unknown, looks: unknown[], make: (forget: () => void) => Item): Item {
    const key = JSON.stringify(looks.map((it) => (isHandle(it) ? { id: idOf(nodeOf(it)) } : it)));
    const owner = isObjectOrFunction(source) ? source : {};
    const items = this.bySource.get(owner) ?? new Map<string, Item>();
    this.bySource.set(owner, items);
    if (!items.has(key)) {
      const forget = (): void => void items.delete(key);
      items.set(key, make(forget));
    }
    return items.get(key)!;
  }
}
