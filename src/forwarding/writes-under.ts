// Listening at the door for the writes that concern some signals and objects.

import { ValueNode } from "../graph/nodes.js";
import { isHandle, isObject, reject } from "../graph/values.js";
import {
  type Change,
  Place,
  existingTracker,
  forEachChild,
  isEnterable,
  isReactive,
  listen,
  logPosition,
  toRaw,
  walk,
} from "../objects/index.js";
import {
  Access,
  infoOf,
  isSignalNode,
  nodeOf,
  peekQuietly,
  rootAccess,
} from "../variable/node-info.js";
import { heldIn } from "../variable/storage.js";

/** Throws unless `source` is something whose writes can be followed. */
export function requireRecordable(what: string, source: unknown): void {
  const node = isHandle(source) ? nodeOf(source) : undefined;
  const isRoot =
    node !== undefined && rootAccess(node) === Access.Writable && !infoOf(node)?.origin;
  if (!isRoot && !isReactive(source)) reject(what, "a signal or a reactive object", source);
}

/** Calls `visit` with the objects and the writable nodes in `sources`, and enters where it gives true. */
export function walkSources(sources: readonly unknown[], visit: (part: object) => boolean): void {
  const open = [...sources];
  while (open.length > 0) {
    const value = toRaw(open.pop());
    if (isHandle(value)) {
      const node = nodeOf(value);
      if (rootAccess(node) === Access.Writable && visit(node))
        open.push(isSignalNode(node) ? heldIn(node) : peekQuietly(node));
    } else if (isObject(value)) {
      walk(value, (raw) => {
        if (!visit(raw)) return false;
        if (isEnterable(raw)) forEachChild(raw, (child) => isHandle(child) && open.push(child));
        return true;
      });
    }
  }
}

export interface WriteWatch {
  /** Follows a signal or reactive object from now on. Costs its size, once. */
  add(source: unknown): void;
  /** Whether it may hear of the changes to an object. */
  readonly covers: (target: object) => boolean;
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

  const add = (source: unknown, lookAgain: boolean = false): void =>
    walkSources([source], (part) => {
      if (followed.has(part) && (!lookAgain || part instanceof ValueNode)) return false;
      followed.add(part);
      // A survey is only for objects whose changes nobody records.
      const survey = existingTracker(part)?.place?.survey;
      if (survey !== undefined) survey.uses = 0;
      return true;
    });

  /** An object behind a getter of hidden state is not found by a walk, but knows its way up. */
  const isFollowed = (target: object): boolean => {
    let found = followed.has(target);
    const place = found ? undefined : existingTracker(target)?.place;
    if (place?.hidesChildren) {
      Place.climb(
        [place],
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
  }, isFollowed);
  return {
    add: (source) => add(source),
    // A change that it has yet to hear of may have brought any object in.
    covers: (raw) => isFollowed(raw) || logPosition() > 0,
    stop,
  };
}
