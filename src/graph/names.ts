// Names and ids live beside the nodes, so that the nodes without one pay nothing.

import type { Producer } from "./nodes.js";

const names = new WeakMap<Producer, string>();
const ids = new WeakMap<Producer, number>();
let lastId = 0;

export function nameOf(node: Producer): string | undefined {
  return names.get(node);
}

export function setName(node: Producer, name: string): void {
  names.set(node, name);
}

/** A number that is unique to `node`, given out when first asked for. */
export function idOf(node: Producer): number {
  if (!ids.has(node)) ids.set(node, ++lastId);
  return ids.get(node)!;
}
