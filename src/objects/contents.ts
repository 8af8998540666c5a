// Depending on everything inside an object, without walking it.
//
// An edit reaches the readers of a container only once the container is indexed: each object in it
// has a tracker that knows its holders. Indexing costs the object's size, and most objects that
// pass through a node are gone before anything is edited. So their readers depend on a sentinel,
// which waits for an edit to any object, and only then indexes its own to see if it was inside.

import { deriveFrom, read } from "../graph/evaluate.js";
import { Flag } from "../graph/flags.js";
import { type Producer, type ValueNode } from "../graph/nodes.js";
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

/** The newest sentinel of each node, and of each object that was read with no node. */
const sentinels = new WeakMap<object, ValueNode>();

/**
 * A node whose value is the time of the latest edit inside an object, from now on. A reader checks
 * `node` before its sentinel, so when this runs, `node` still has the object that the reader got.
 */
function createSentinel(value: object, node: Producer | undefined): ValueNode {
  const since = anyEdit.version;
  const holder = node ?? { value };
  const sentinel = deriveFrom(anyEdit, editTimeIn(holder, since));
  // It starts as if it had run, and had read `anyEdit` alone.
  sentinel.value = sentinel.deps!.seen = since;
  sentinel.version = UNEDITED;
  sentinel.flags |= Flag.Sentinel;
  sentinels.set(node ?? value, sentinel);
  return sentinel;
}

function editTimeIn(holder: { value: unknown }, since: number): () => number {
  return () => {
    if (!isObject(holder.value)) return since;
    const tracker = trackerOf(holder.value);
    if (!tracker.isIndexed) index(tracker);
    tracker.track("contents");
    return Math.max(since, tracker.editedAt);
  };
}

/**
 * Has the running consumer depend on everything inside `value`, and gives `value`. Pass the `node`
 * that it has just read `value` from, if any: one sentinel then serves all of the node's values.
 */
export function trackContents<T>(value: T, node?: Producer): T {
  if (graph.consumer === undefined || !isObject(value)) return value;
  const tracker = existingTracker(value);
  if (tracker?.isIndexed) {
    tracker.track("contents");
  } else {
    // A sentinel from before the last edit would count that edit, which this reader has seen.
    const sentinel = sentinels.get(node ?? value);
    read(sentinel?.value === anyEdit.version ? sentinel : createSentinel(value, node));
  }
  return value;
}
