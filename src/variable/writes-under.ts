// Listening at the door for the writes that concern some signals and objects.

import { isHandle, isObject, reject } from "../graph/values.js";
import { type Change, listen } from "../objects/door.js";
import { isReactive, toRaw, walk, isEnterable } from "../objects/raw.js";
import { forEachChild } from "../objects/slots.js";
import { Tracker, existingTracker } from "../objects/tracker.js";
import { isSignalNode, peekQuietly, rootAccess } from "./access.js";
import { Access, infoOf, nodeOf } from "./node-info.js";
import { heldIn } from "./storage.js";

/** Throws unless `source` is something whose writes can be followed. */
export function requireRecordable(what: string, source: unknown): void {
  const node = isHandle(source) ? nodeOf(source) : undefined;
  const isRoot =
    node !== undefined && rootAccess(node) === Access.Writable && !infoOf(node)?.origin;
  if (!isRoot && !isReactive(source)) reject(what, "a signal or a reactive object", source);
}

export interface WriteWatch {
  /** Follows a signal or reactive object from now on. Costs its size, once. */
  add(source: unknown): void;
  stop(): void;
}

/**
 * Calls `listener` with the changes, of each batch, to the sources and to all that they contain,
 * through whichever handle or view. An object stays followed after it is removed, since undoing
 * the removal must bring it back as it was.
 */
export function watchWrites(listener: (changes: Change[]) => void): WriteWatch {
  /** Objects, and the nodes of signals. */
  const followed = new WeakSet<object>();

  const add = (source: unknown, lookAgain: boolean = false): void => {
    const open = [source];
    while (open.length > 0) {
      const value = toRaw(open.pop());
      if (isHandle(value)) {
        const node = nodeOf(value);
        if (followed.has(node) || rootAccess(node) !== Access.Writable) continue;
        followed.add(node);
        open.push(isSignalNode(node) ? heldIn(node) : peekQuietly(node));
      } else if (isObject(value)) {
        walk(value, (raw) => {
          if (followed.has(raw) && !lookAgain) return false;
          followed.add(raw);
          if (isEnterable(raw)) forEachChild(raw, (child) => isHandle(child) && open.push(child));
          return true;
        });
      }
    }
  };

  /** An object behind a getter of hidden state is not found by a walk, but knows its way up. */
  const isFollowed = (target: object): boolean => {
    let found = followed.has(target);
    const tracker = found ? undefined : existingTracker(target);
    if (tracker?.hidesChildren) {
      Tracker.climb(
        [tracker],
        ({ raw, hidesChildren }) => !(found ||= followed.has(raw)) && hidesChildren,
      );
    }
    return found;
  };

  const stop = listen((changes) => {
    const relevant = changes.filter((change) => {
      if (!isFollowed(change.target)) return false;
      // After a hidden change, new objects may sit anywhere below the target.
      change.values.forEach((value) => add(value, change.hidden));
      return true;
    });
    if (relevant.length > 0) listener(relevant);
  });
  return { add: (source) => add(source), stop };
}
