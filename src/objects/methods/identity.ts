// Code that runs on views may compare them with outside objects, as in `this.state === State.OFF`,
// and a view is never equal to its object. So such code is lent the members of that enum as they are.

import { constructorOf, isFunction, isObject, typeName } from "../../graph/values.js";
import { isConstant, isViewable, kindOf } from "../kinds.js";
import { fields, findProperty } from "../slots.js";
import { sentinelFieldsOf } from "../source.js";
import { trackContents } from "../tracking/contents.js";
import { objectsIn, stripViews } from "../tracking/raw.js";
import { type OpenCall, admitWrite } from "../writes/door.js";
import { Snapshots } from "../writes/snapshots.js";
import { isDeclaredWhole, wholeDeclarationFor } from "./classify.js";

/** What the class of `raw` keeps under `name`. Runs no getter. */
function staticOf(raw: object, name: string): unknown {
  const type: unknown = constructorOf(raw);
  return typeof type === "function" ? findProperty(type, name)?.value : undefined;
}

function isEnumMember(raw: object): boolean {
  for (const name in constructorOf(raw)) {
    if (staticOf(raw, name) === raw) return true;
  }
  return false;
}

/** Whether the open call gets `raw` itself. What it does to that is found by `takeBack`. */
export function lendIfCompared(call: OpenCall, raw: object): boolean {
  if (call.lent?.has(raw)) return true;
  if (!call.compared?.some((name) => isObject(staticOf(raw, name))) || !isEnumMember(raw))
    return false;
  // The raw form of other data in it could meet its view.
  if (!objectsIn(raw).every(isEnumMember)) {
    warnOfComparison(call.raw, `a constant of ${typeName(raw)}`);
    return false;
  }
  (call.lent ??= new Snapshots()).take(trackContents(raw));
  return true;
}

/** Reports what the call has written to what it was lent. The caller holds a batch. */
export function takeBack({ lent }: OpenCall): void {
  const changed = lent!.outdated();
  for (const before of changed) {
    stripViews(before.raw);
    before.report();
  }
  for (const { raw } of changed) admitWrite(raw);
}

const sentinelFields = new WeakMap<object, string[]>();

/** For an instance that is getting its view, and so most likely still holds what it was made with. */
export function warnOfSentinels(raw: object): void {
  const type: unknown = constructorOf(raw);
  if (type === Object || !isFunction(type)) return;
  if (!sentinelFields.has(type)) sentinelFields.set(type, sentinelFieldsOf(type));
  for (const field of sentinelFields.get(type)!) {
    const value = fields.get(raw, field);
    const getsView = isObject(value) && isViewable(kindOf(value)) && !isConstant(value);
    if (getsView && !isDeclaredWhole(raw))
      warnOfComparison(raw, `the object that "${field}" starts with`);
  }
}

const warned = new WeakSet<object>();

/** Warns once for each class. */
export function warnOfComparison(owner: object, what: string): void {
  const type = (Object.getPrototypeOf(owner) as object | null) ?? owner;
  if (warned.has(type)) return;
  warned.add(type);
  console.warn(
    `${typeName(owner)} compares views with ${what}, and they are never equal; add ${wholeDeclarationFor(owner)}`,
  );
}
