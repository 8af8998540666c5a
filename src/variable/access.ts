// Which handles can be written, and the writes themselves: to a value, a member, or an object.

import { Flag } from "../graph/flags.js";
import { untracked } from "../graph/links.js";
import { nameOf } from "../graph/names.js";
import type { Producer, ValueNode } from "../graph/nodes.js";
import { batch } from "../graph/queue.js";
import { isHandle, isList, isObject, requireFunction, typeName } from "../graph/values.js";
import { invalidate, touch } from "../graph/write.js";
import { admitWrite } from "../objects/door.js";
import { prepare } from "../objects/edits.js";
import { readEntry, readProperty, writeEntry, writeProperty } from "../objects/properties.js";
import { ABSENT, entries, fields } from "../objects/slots.js";
import { trackerOf } from "../objects/tracker.js";
import { expectChanges, rescan } from "../objects/unseen.js";
import { viewOf } from "../objects/view.js";
import { plain } from "../operators/equality.js";
import { Access, type MemberOrigin, hooks, infoOf, nodeOf, peekValue } from "./node-info.js";
import { heldIn, writeSignal } from "./storage.js";

export function isSignalNode(node: Producer): node is ValueNode {
  return (node.flags & Flag.Signal) !== 0;
}

/** The access that the root of a path gives. It evaluates nothing. */
export function rootAccess(node: Producer): Access {
  return isSignalNode(node) ? Access.Writable : (infoOf(node)?.access ?? Access.Derived);
}

/**
 * The access to the value of `node`. A read-only handle stored along the path takes it away. The
 * path is followed from its root, so nothing derived is evaluated.
 */
export function accessOf(node: Producer, met?: Set<Producer>): Access {
  let access = rootAccess(node);
  if (access === Access.Derived) return access;
  const path = [node];
  for (const step of path) {
    const origin = infoOf(step)?.origin;
    if (origin?.kind === "member") path.push(origin.parent);
    else if (origin?.kind === "readonly") path.push(origin.source);
  }
  for (const step of path.reverse()) {
    const stored = storedIn(step);
    // Signals can hold each other in a ring.
    if (!isHandle(stored) || met?.has(step)) continue;
    const inner = accessOf(nodeOf(stored), (met ?? new Set<Producer>()).add(step));
    if (inner === Access.Derived) return inner;
    if (inner === Access.ReadOnly) access = inner;
  }
  return access;
}

/** The value of `node`, or undefined if reading it throws. */
export function peekQuietly(node: Producer): unknown {
  try {
    return peekValue(node);
  } catch {
    return undefined;
  }
}

/** What a signal or a member's slot holds, with a nested handle left as it is. Runs no getter. */
function storedIn(node: Producer): unknown {
  if (isSignalNode(node)) return heldIn(node);
  const origin = infoOf(node)?.origin;
  if (origin?.kind !== "member") return undefined;
  const owner = peekQuietly(origin.parent);
  if (!isObject(owner)) return undefined;
  const key = untracked(() => plain(origin.key));
  return usesEntries(owner, origin.isItem)
    ? entries.get(owner, key)
    : fields.get(owner, propertyKey(owner, key));
}

function usesEntries(owner: unknown, isItem: boolean): boolean {
  return isItem && owner instanceof Map;
}

/** The key as the language has it. In a sequence, a negative index counts from the end. */
function propertyKey(owner: unknown, key: unknown): PropertyKey {
  if (typeof key === "symbol") return key;
  if (typeof key !== "string" && typeof key !== "number") {
    throw new TypeError(
      `A key of ${typeName(owner)} must be a string or a number, got ${typeName(key)}`,
    );
  }
  const name = String(key);
  if (name[0] !== "-" || !(isList(owner) || typeof owner === "string")) return name;
  if (isObject(owner)) trackerOf(owner).trackSlot(fields, "length");
  const index = Number(name) + owner.length;
  return Number.isInteger(index) && index >= 0 ? String(index) : name;
}

/** `owner[key]`, tracked for that key alone. Through null or undefined it is undefined. */
export function readMember(owner: unknown, key: unknown, isItem: boolean): unknown {
  if (owner === null || owner === undefined) return undefined;
  if (usesEntries(owner, isItem)) {
    const value = readEntry(trackerOf(owner), key);
    return value === ABSENT ? undefined : value;
  }
  const name = propertyKey(owner, key);
  if (isObject(owner)) return readProperty(trackerOf(owner), name, viewOf);
  return name === "__proto__" ? undefined : (owner as Record<PropertyKey, unknown>)[name];
}

export function readOnlyError(action: string, node: Producer, hint: string = ""): TypeError {
  const name = nameOf(node);
  const kind = accessOf(node) === Access.ReadOnly ? "read-only" : "a derived value";
  return new TypeError(`Cannot ${action}: ${name ? `"${name}"` : "this"} is ${kind}${hint}`);
}

/** Assigns a member of the value of `parent`, or deletes it for `ABSENT`. */
export function writeMember(
  { parent, key: givenKey, isItem }: Omit<MemberOrigin, "kind">,
  given: unknown,
): void {
  untracked(() => {
    const key = plain(givenKey);
    const action = `${given === ABSENT ? "delete" : "set"} "${String(key)}"`;
    if (accessOf(parent) !== Access.Writable) throw readOnlyError(action, parent);
    const owner = peekValue(parent);
    if (!isObject(owner)) throw new TypeError(`Cannot ${action} of ${typeName(owner)}`);
    const value = isHandle(given) ? given.value : given;
    if (usesEntries(owner, isItem)) {
      writeEntry(trackerOf(owner), key, value);
    } else {
      const name = propertyKey(owner, key);
      if (isList(owner) && Number(String(name)) < 0) {
        throw new RangeError(`Cannot ${action}: the length is ${owner.length}`);
      }
      writeProperty(trackerOf(owner), name, value, viewOf);
    }
  });
  hooks.active?.edited(parent.handle!);
}

/** What `handle.value = value` does. */
export function assign(node: Producer, value: unknown): void {
  if (isSignalNode(node)) return writeSignal(node, value);
  const write = infoOf(node)?.assign;
  if (write === undefined) throw readOnlyError("set the value", node);
  write(value);
}

/** Sets a value, and returns the function that puts back what was there: a handle, or nothing. */
export function assignForNow(node: Producer, value: unknown): () => void {
  const handle = node.handle as { value: unknown };
  const origin = infoOf(node)?.origin;
  const stored = storedIn(node);
  // A write to a slot that holds a signal goes to the signal.
  if (origin?.kind === "member" && isHandle(stored)) return assignForNow(nodeOf(stored), value);
  const before = isSignalNode(node) ? stored : peekValue(node);
  const wasAbsent = stored === ABSENT && before === undefined;
  handle.value = value;
  return () => {
    if (origin?.kind === "member" && wasAbsent) writeMember(origin, ABSENT);
    else handle.value = before;
  };
}

export function mutate(node: Producer, fn: (value: unknown) => unknown): unknown {
  requireFunction("mutate's argument", fn);
  if (accessOf(node) !== Access.Writable) throw readOnlyError("mutate", node);
  admitWrite();
  return batch(() =>
    untracked(() => {
      const value = peekValue(node);
      const report = isObject(value) ? expectChanges(value) : (): void => touch(node);
      try {
        return prepare(fn(value));
      } finally {
        report();
        hooks.active?.edited(node.handle!);
      }
    }),
  );
}

/** Has all that depends on `node` run again, and looks for changes made on its raw value. */
export function notify(node: Producer): void {
  batch(() => {
    const info = infoOf(node);
    if (info?.external) invalidate(node);
    const owner = info?.origin?.kind === "member" ? peekQuietly(info.origin.parent) : undefined;
    if (isObject(owner)) rescan(owner, false);
    // An unread node has no dependents, and stays lazy.
    if (node.version === 0) return;
    const value = peekQuietly(node);
    if (isObject(value)) rescan(value);
    touch(node);
  });
}
