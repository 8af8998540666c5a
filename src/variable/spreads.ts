// Catching a handle that was spread where its value was meant, as in `user.value = { ...user }`.

import type { Producer } from "../graph/nodes.js";
import { NODE, isHandle, isObject, mayStandIn } from "../graph/values.js";
import { spreadError, toRaw, walk } from "../objects/index.js";
import { infoOf } from "./node-info.js";

/** Set when a handle's keys or elements have been listed, so that the next write is searched. */
export const spreads = { isSuspected: false, ofElements: false };

/** The signal, or the other node, that a path of members starts from. */
function rootOf(node: Producer): Producer {
  let origin = infoOf(node)?.origin;
  for (; origin?.kind === "member"; origin = infoOf(node)?.origin) node = origin.parent;
  return node;
}

/** Throws if `value`, on its way into the data of `target`, was made by spreading a handle. */
export function refuseSpread(value: unknown, target?: Producer): void {
  if (!isObject(value)) return;
  if (spreads.isSuspected) searchForSpread(value, target);
  else if (mayStandIn(value) && Object.hasOwn(toRaw(value), NODE) && !isHandle(value))
    throw spreadError();
}

function searchForSpread(value: object, target: Producer | undefined): void {
  const { ofElements } = spreads;
  spreads.isSuspected = spreads.ofElements = false;
  const isOwnMember = (child: unknown): boolean =>
    isHandle(child) &&
    child[NODE] !== rootOf(child[NODE]) &&
    rootOf(child[NODE]) === rootOf(target!);
  if (isHandle(value)) return;
  walk(toRaw(value), (raw) => {
    const isSpread =
      Object.hasOwn(raw, NODE) ||
      (ofElements && target && Array.isArray(raw) && raw.some(isOwnMember));
    if (isSpread) throw spreadError();
    return true;
  });
}
