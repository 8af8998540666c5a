// Catching a handle that was spread where its value was meant, as in `user.value = { ...user }`.

import type { Producer } from "../graph/nodes.js";
import { NODE, isHandle, isObject } from "../graph/values.js";
import { spreadError, toRaw, walk } from "../objects/tracking/raw.js";
import { infoOf } from "./node-info.js";

/** Set when a handle's keys or elements have been listed, so that the next write is searched. */
export const spreads = { isSuspected: false };

/** The signal, or the other node, that a path of members starts from. */
function rootOf(node: Producer): Producer {
  let origin = infoOf(node)?.origin;
  for (; origin?.kind === "member"; origin = infoOf(node)?.origin) node = origin.parent;
  return node;
}

/** Throws if `value`, on its way into the data of `target`, was made by spreading a handle. */
export function refuseSpread(value: unknown, target?: Producer): void {
  if (!isObject(value)) return;
  const isDeep = spreads.isSuspected;
  spreads.isSuspected = false;
  const isOwnMember = (child: object): boolean =>
    target !== undefined &&
    isHandle(child) &&
    infoOf(child[NODE])?.origin?.kind === "member" &&
    rootOf(child[NODE]) === rootOf(target);
  const check = (raw: object): boolean => {
    if (isHandle(raw)) return false;
    if (Object.hasOwn(raw, NODE) || (isDeep && Array.isArray(raw) && raw.some(isOwnMember))) {
      throw spreadError();
    }
    return true;
  };
  if (isDeep) walk(toRaw(value), check);
  else check(toRaw(value));
}
