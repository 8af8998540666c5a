// Finding handles inside arrays, plain objects, Maps and Sets.

import { isHandle, isObject, isPlainObject, isTypedArray } from "../graph/values.js";
import { entries, fields, isCollection, isDate, isMap } from "../objects/index.js";
import { plain } from "../operators/equality.js";

export function isContainer(value: unknown): value is object {
  return Array.isArray(value) || isPlainObject(value) || isCollection(value);
}

/** The keys and values of a container. */
export function pairsOf(container: object): [unknown, unknown][] {
  return isCollection(container) ? [...container.entries()] : Object.entries(container);
}

function emptyLike(container: object): object {
  let blank: object = {};
  if (Array.isArray(container)) blank = new Array<unknown>(container.length);
  else if (isCollection(container)) blank = isMap(container) ? new Map() : new Set();
  return Object.setPrototypeOf(blank, Object.getPrototypeOf(container) as object | null) as object;
}

/** `root` with each handle replaced by its value. Only containers that lead to one are copied. */
export function withoutHandles(root: unknown): unknown {
  return rebuild(root, false);
}

/** `root` with every container in it copied, typed arrays and Dates too. */
export function copyContainers(root: unknown): unknown {
  return rebuild(root, true);
}

function rebuild(root: unknown, copiesAll: boolean): unknown {
  const top = plain(root);
  const copyLeaf = (value: unknown): unknown => {
    if (copiesAll && isTypedArray(value)) return Uint8Array.prototype.slice.call(value);
    return copiesAll && isDate(value) ? new Date(value) : value;
  };
  if (!isContainer(top)) return copyLeaf(top);
  // First find every container, who holds it, and which ones hold a handle.
  const holders = new Map<object, object[]>([[top, []]]);
  const contents = new Map<object, unknown[][]>();
  const copies = new Map<unknown, object>();
  for (const container of holders.keys()) {
    if (copiesAll) copies.set(container, emptyLike(container));
    const visit = (child: unknown): unknown => {
      if (!isObject(child) && !isHandle(child)) return child;
      const value = plain(child);
      if (value !== child && !copies.has(container)) copies.set(container, emptyLike(container));
      if (isContainer(value)) {
        if (!holders.has(value)) holders.set(value, []);
        holders.get(value)!.push(container);
      }
      return copyLeaf(value);
    };
    contents.set(
      container,
      pairsOf(container).map((pair) => pair.map(visit)),
    );
  }
  // Whatever holds a copied container is copied too. Filling them last keeps cycles intact.
  for (const container of copies.keys()) {
    for (const holder of holders.get(container as object)!) {
      if (!copies.has(holder)) copies.set(holder, emptyLike(holder));
    }
  }
  copies.forEach((copy, container) => {
    for (const pair of contents.get(container as object)!) {
      const [key, value] = pair.map((child) => copies.get(child) ?? child);
      (isCollection(copy) ? entries : fields).put(copy, key, value);
    }
  });
  return copies.get(top) ?? top;
}
