// Code that runs on views may compare them with outside objects, as in `this.state === State.OFF`,
// and a view is never equal to its object.

import { typeName } from "../../graph/values.js";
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

/** Lets an open call have an object itself, which is compared afterwards. */
export function lend(call: OpenCall, raw: object): void {
  (call.lent ??= new Map()).set(raw, new Snapshot(trackContents(raw)));
}

/** The same for the member of an enum. False if it must be a view all the same. */
export function lendEnumMember(call: OpenCall, raw: object): boolean {
  if (call.lent?.has(raw)) return true;
  if (!isFlat(raw)) return false;
  lend(call, raw);
  objectsIn(raw).forEach((other) => lendEnumMember(call, other));
  return true;
}

/** Reports what the call has written to them after all. The caller holds a batch. */
export function takeBack({ lent }: OpenCall): void {
  const changed = [...lent!].filter(([, before]) => !before.holds());
  for (const [raw, before] of changed) {
    stripViews(raw);
    before.report();
  }
  for (const [raw] of changed) admitWrite(raw);
}

const warned = new WeakSet<object>();

function warnOnce(owner: object, problem: string): void {
  const type = (Object.getPrototypeOf(owner) as object | null) ?? owner;
  if (warned.has(type)) return;
  warned.add(type);
  console.warn(`${typeName(owner)} ${problem}, or add ${wholeDeclarationFor(owner)}`);
}

/** For a value that the code of `owner` is about to compare with a constant. */
export function warnIfCompared(owner: object, value: unknown, isField: boolean): void {
  const raw = toRaw(value) as object;
  if (
    !isReactive(value) ||
    (!isEnumMember(raw) && !(isField && !Array.isArray(raw) && isFlat(raw)))
  )
    return;
  warnOnce(
    owner,
    `compares a view of ${typeName(raw)} with a constant. If that is an object, they are never equal: freeze it`,
  );
}

export function warnOfOwnObject(owner: object): void {
  warnOnce(
    owner,
    "stores an object, and compares it with its views, which are never equal to it: use indexOf()",
  );
}
