// Code that runs on views may compare them with outside objects, as in `this.state === State.OFF`,
// and a view is never equal to its object.

import { isObject, typeName } from "../../graph/values.js";
import { isEnumMember } from "../kinds.js";
import { trackContents } from "../tracking/contents.js";
import { isReactive, objectsIn, stripViews, toRaw } from "../tracking/raw.js";
import { type OpenCall, admitWrite } from "../writes/door.js";
import { Snapshot } from "../writes/snapshots.js";
import { wholeDeclarationFor } from "./classify.js";

/** Whether it holds no other data, whose raw form could then meet its view. */
function isFlat(raw: object): boolean {
  return objectsIn(raw).every(isEnumMember);
}

/** Lets an open call have the member of an enum as it is. False if it must be a view all the same. */
export function lendEnumMember(call: OpenCall, raw: object): boolean {
  if (call.enumMembers?.has(raw)) return true;
  if (!isFlat(raw)) return false;
  (call.enumMembers ??= new Map()).set(raw, new Snapshot(trackContents(raw)));
  objectsIn(raw).forEach((other) => lendEnumMember(call, other));
  return true;
}

/** Reports what the call has written to them after all. The caller holds a batch. */
export function takeBackEnumMembers({ enumMembers }: OpenCall): void {
  const changed = [...enumMembers!].filter(([, before]) => !before.holds());
  for (const [raw, before] of changed) {
    stripViews(raw);
    before.report();
  }
  for (const [raw] of changed) admitWrite(raw);
}

const warned = new WeakSet<object>();

/** For a value that the code of `owner` is about to compare with a constant. */
export function warnIfCompared(owner: object, value: unknown, isField: boolean): void {
  const type = (Object.getPrototypeOf(owner) as object | null) ?? owner;
  if (!isObject(value) || !isReactive(value) || warned.has(type)) return;
  const raw = toRaw(value);
  if (!isEnumMember(raw) && !(isField && !Array.isArray(raw) && isFlat(raw))) return;
  warned.add(type);
  console.warn(
    `${typeName(owner)} compares a view of ${typeName(raw)} with a constant. If that is an object, ` +
      `they are never equal: freeze it, or add ${wholeDeclarationFor(owner)}`,
  );
}
