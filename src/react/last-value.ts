// React compares dependencies by identity, and an expression builds a new array on each render. An
// effect that depends on one and sets state would run for ever.

import { ValueNode } from "../graph/nodes.js";
import { isPlainObject } from "../graph/values.js";
import { fields, trackContents } from "../objects/index.js";
import { peekValue } from "../variable/node-info.js";

function isContainer(value: unknown): value is object {
  return Array.isArray(value) || isPlainObject(value);
}

function membersOf(container: object): unknown[] {
  // `values` also lists an array's named properties, such as the `index` of a match.
  if (Array.isArray(container)) return [container.length, ...Object.values(container)];
  return Reflect.ownKeys(container).flatMap((key) => [key, fields.get(container, key)]);
}

function haveSameMembers(one: object, other: object): boolean {
  if (Object.getPrototypeOf(one) !== Object.getPrototypeOf(other)) return false;
  const [these, those] = [membersOf(one), membersOf(other)];
  return these.length === those.length && these.every((it, at) => Object.is(it, those[at]));
}

/** Gives a test for whether nothing inside `value` has been edited since now. */
function watchEdits(value: object): () => boolean {
  const marks = new ValueNode(undefined, () => [trackContents(value)], undefined);
  const mark = peekValue(marks);
  return () => peekValue(marks) === mark;
}

/** The array or plain object that a hook gave last. */
export class LastValue {
  private last: { given: object; standsFor: object; isUnedited(): boolean } | undefined;

  /**
   * The last value if `value` has the same members and nothing inside was edited. Else `value`. A
   * stored object has an identity, so no look-alike takes its place.
   */
  inPlaceOf(value: unknown, isStored: (value: object) => boolean): unknown {
    const { last } = this;
    if (!isContainer(value)) {
      this.last = undefined;
      return value;
    }
    const isAlike = (given: object): boolean => haveSameMembers(value, given) && !isStored(value);
    if (last && (value === last.standsFor || isAlike(last.given)) && last.isUnedited()) {
      last.standsFor = value;
      return last.given;
    }
    this.last = { given: value, standsFor: value, isUnedited: watchEdits(value) };
    return value;
  }
}
