// The `fill` option: a saved value gets the members that it lacks from the initial one.

import { isHandle, isList, isObject, isPlainObject } from "../../graph/values.js";
import { fields } from "../../objects/index.js";
import { decode } from "../decode.js";
import type { Dialect } from "../dialect.js";
import { Digits } from "../digits.js";
import type { Entry } from "../format/document.js";
import { encode } from "../encode.js";
import { chainFrom } from "../values/signals.js";

/** Gives a saved entry with its gaps filled, or the same entry if it has none. */
export type Fill = (saved: Entry) => Entry;

/**
 * `initial` is kept as text, so later edits do not change it and each load gets objects of its own.
 * An object that `staysInPlace` is loaded field by field, so it is filled whatever its class.
 */
export function fillFrom(
  key: string,
  initial: unknown,
  staysInPlace: boolean,
  dialect: Dialect,
): Fill {
  // The digits that the store remembers for this key are those of the saved value.
  const apart = { ...dialect, digits: new Digits() };
  const defaults = encode(key, held(initial), apart, { staysInPlace });
  return (saved) => {
    const value = decode(key, saved, dialect);
    const isFilled = addMissing(value, decode(key, defaults, apart), staysInPlace);
    return isFilled ? encode(key, value, dialect) : saved;
  };
}

function held(value: unknown): unknown {
  return isHandle(value) ? chainFrom(value).held : value;
}

/** True if it added anything. */
function addMissing(saved: unknown, defaults: unknown, staysInPlace: boolean): boolean {
  const takesMembers = (value: unknown): value is object =>
    isPlainObject(value) ||
    (staysInPlace && (value === saved || value === defaults) && isObject(value) && !isList(value));
  const seen = new Set<object>();
  const pairs = [[saved, defaults]];
  let hasAdded = false;
  for (const pair of pairs) {
    const [target, source] = pair.map(held);
    if (!takesMembers(target) || !takesMembers(source) || seen.has(target)) continue;
    seen.add(target);
    for (const [name, value] of Object.entries(source)) {
      if (Object.hasOwn(target, name)) {
        pairs.push([fields.get(target, name), value]);
      } else {
        fields.put(target, name, value);
        hasAdded = true;
      }
    }
  }
  return hasAdded;
}
