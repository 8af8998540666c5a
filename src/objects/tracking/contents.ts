// Depending on everything inside an object, without walking it.
//
// An edit reaches the readers of a container only once the container is indexed. Indexing costs the
// object's size, and most objects that pass through a node are gone before anything is edited. So
// their readers depend on a sentinel, which waits for an edit to any object, and only then looks
// whether it was inside its own.

import { deriveFrom, read } from "../../graph/evaluate.js";
import { Flag } from "../../graph/flags.js";
import { type Producer, type ValueNode, isOperatorNode } from "../../graph/nodes.js";
import { graph } from "../../graph/state.js";
import { isData } from "../kinds.js";
import { type Place, UNEDITED, anyEdit, strangers } from "./containment.js";
import { index } from "./indexing.js";
import { Tracker, existingTracker, placeOf, registry } from "./tracker.js";

/** The newest sentinel of each operator, and of each object that was read with no node. */
const sentinels = new WeakMap<object, ValueNode>();

/** A selection of rows that lasts through this many edits elsewhere gets an index of its own. */
const SEARCHES = 16;

/**
 * The time of the latest edit inside an object. Giving a row a second container costs far more than
 * asking the row, so a selection from an indexed list, as `filter` gives, is searched at first.
 */
function findLatestEdit(place: Place): number {
  const { raw } = place;
  if (Array.isArray(raw) && raw.length > SEARCHES && place.searches++ < SEARCHES) {
    let latest = place.editedAt;
    const isSelection = Array.prototype.every.call(raw, (row: object) => {
      const entry = registry.get(row);
      if (!(entry instanceof Tracker)) return entry !== undefined;
      latest = Math.max(latest, entry.place?.editedAt ?? UNEDITED);
      return entry.place?.isIndexed;
    });
    if (isSelection) return latest;
  }
  index(place);
  return place.editedAt;
}

/**
 * A node that changes with each edit inside an object, from now on. A reader checks `node` before
 * its sentinel, so when this runs, `node` still has the object that the reader got.
 */
function createSentinel(holder: { value: unknown }): ValueNode {
  const sentinel = deriveFrom(anyEdit, (seen) => {
    if (!isData(holder.value)) return seen;
    const place = placeOf(holder.value);
    // An edit that the object knows of already needs no index.
    const isKnown = place.isIndexed || place.editedAt > (seen as number);
    const latest = isKnown ? place.editedAt : findLatestEdit(place);
    read(place.isIndexed ? place.contentsCell() : anyEdit);
    return Math.max(seen as number, latest);
  });
  // It starts as if it had run, and had read `anyEdit` alone.
  sentinel.value = sentinel.deps!.seen = anyEdit.version;
  sentinel.version = UNEDITED;
  sentinel.flags |= Flag.Sentinel;
  return sentinel;
}

/**
 * Has the running consumer depend on everything inside `value`, and gives `value`. Pass the `node`
 * that it has just read `value` from, if any: one sentinel then serves all of the node's values.
 */
export function trackContents<T>(value: T, node?: Producer): T {
  if (graph.consumer === undefined || !isData(value)) return value;
  const own = node === undefined || isOperatorNode(node) ? undefined : node;
  let sentinel = own === undefined ? sentinels.get(node ?? value) : own.sentinel;
  if (strangers.areCounted) {
    if (registry.has(value)) placeOf(value).noteReader();
    else strangers.count++;
  }
  // A sentinel from before the last edit would count that edit, which this reader has seen.
  if (sentinel?.value !== anyEdit.version) {
    const place = existingTracker(value)?.place;
    if (place?.isIndexed) return (read(place.contentsCell()), value);
    sentinel = createSentinel(node ?? { value });
    if (own === undefined) sentinels.set(node ?? value, sentinel);
    else own.sentinel = sentinel;
  }
  read(sentinel);
  return value;
}
