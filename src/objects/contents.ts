// Depending on everything inside an object, without walking it.
//
// An edit reaches the readers of a container only once the container is indexed: each object in it
// has a tracker that knows its holders. Indexing costs the object's size, and most objects that
// pass through a node are gone before anything is edited. So their readers depend on a sentinel,
// which waits for an edit to any object, and only then indexes its own to see if it was inside.

import { read } from "../graph/evaluate.js";
import { Flag } from "../graph/flags.js";
import { type Producer, ValueNode } from "../graph/nodes.js";
import { graph } from "../graph/state.js";
import { isHandle, isObject } from "../graph/values.js";
import { isEnterable, toRaw } from "./raw.js";
import { forEachChild } from "./slots.js";
import { type Tracker, UNEDITED, anyEdit, existingTracker, trackerOf } from "./tracker.js";

/** Links each of `children` to `parent`, and indexes those that are not yet indexed. */
export function indexUnder(
  parent: Tracker,
  children: (visit: (child: unknown) => void) => void,
): void {
  const open: Tracker[] = [];
  const edited: Tracker[] = [];
  let holder = parent;
  const visit = (child: unknown): void => {
    if (!isObject(child) || isHandle(child)) return;
    const tracker = trackerOf(toRaw(child));
    tracker.enter(holder);
    if (tracker.editedAt > UNEDITED) edited.push(tracker);
    if (tracker.isIndexed) return;
    tracker.isIndexed = true;
    open.push(tracker);
  };
  children(visit);
  while (open.length > 0) {
    holder = open.pop()!;
    if (isEnterable(holder.raw)) forEachChild(holder.raw, visit);
  }
  edited.forEach((tracker) => tracker.passOnEditTime());
}

/** Mends the index along a path that is being walked: `child` may have been added unseen. */
export function indexOnPath(parent: Tracker, child: object): void {
  if (parent.isIndexed && !existingTracker(child)?.isIndexed)
    indexUnder(parent, (visit) => visit(child));
}

/** Indexes what the object holds now. From then on, edits keep the index whole. */
export function index(tracker: Tracker): void {
  tracker.isIndexed = true;
  if (isEnterable(tracker.raw)) indexUnder(tracker, (visit) => forEachChild(tracker.raw, visit));
}

/** By node, and by object for an object that was read with no node. */
const sentinels = new WeakMap<object, ValueNode>();

/** A node that counts the edits inside the value of `node`. */
function createSentinel(key: object, node: Producer): ValueNode {
  const compute = (count: unknown = 0): unknown => {
    // Its links are all that it remembers, so a rollback restores it whole.
    const versionSeen = sentinel.deps?.seen;
    const lastEditSeen = sentinel.deps?.nextDep?.seen;
    let value: unknown;
    try {
      value = read(node);
    } catch {
      // The reader has its own link to the node, and hears of the error there.
    }
    if (!isObject(value)) return count;
    if (versionSeen !== node.version || lastEditSeen === undefined) {
      read(anyEdit);
      return count;
    }
    const tracker = trackerOf(value);
    if (!tracker.isIndexed) index(tracker);
    tracker.track("contents");
    return tracker.editedAt > lastEditSeen ? (count as number) + 1 : count;
  };
  const sentinel: ValueNode = new ValueNode(undefined, compute, undefined);
  sentinel.flags |= Flag.Sentinel;
  sentinels.set(key, sentinel);
  return sentinel;
}

/**
 * Has the running consumer depend on everything inside `value`, and gives `value`. Pass the `node`
 * that it came from, if any: one sentinel then serves all of the node's values.
 */
export function trackContents<T>(value: T, node?: Producer): T {
  if (graph.consumer === undefined || !isObject(value)) return value;
  const tracker = existingTracker(value);
  if (tracker?.isIndexed) {
    tracker.track("contents");
  } else {
    const key = node ?? value;
    read(
      sentinels.get(key) ?? createSentinel(key, node ?? new ValueNode(value, undefined, undefined)),
    );
  }
  return value;
}
