// Telling the objects inside a container where they are. Wrapping walks nothing, so this is done
// only when somebody needs it, and from then on edits keep it whole.

import type { Producer } from "../../graph/nodes.js";
import { isHandle } from "../../graph/values.js";
import { isData } from "../kinds.js";
import { type Place, UNEDITED } from "./containment.js";
import { objectsIn, toRaw } from "./raw.js";
import { Tracker, placeOf, registry } from "./tracker.js";

/** Links each of `children` to `parent`, and indexes those that are not yet indexed. */
export function indexUnder(parent: Place, children: readonly unknown[]): void {
  const open: [Place, readonly unknown[]][] = [[parent, children]];
  const edited: Place[] = [];
  for (let next = open.pop(); next !== undefined; next = open.pop()) {
    const [holder, list] = next;
    for (const child of list) {
      const entry = registry.get(child as object);
      if (entry === undefined && (!isData(child) || isHandle(child))) continue;
      const raw = entry === undefined ? toRaw(child as object) : (child as object);
      let inside = entry === undefined && raw === child ? objectsIn(raw) : undefined;
      if (inside?.length === 0) {
        registry.set(raw, holder);
        continue;
      }
      const place = placeOf(raw);
      place.enter(holder);
      if (place.editedAt > UNEDITED) edited.push(place);
      if (place.isIndexed) continue;
      place.isIndexed = true;
      inside ??= objectsIn(raw);
      open.push([place, inside]);
    }
  }
  edited.forEach((place) => place.passOnEditTime());
}

/** Indexes what the object holds now. */
export function index(place: Place): void {
  place.trail = undefined;
  place.isIndexed = true;
  indexUnder(place, objectsIn(place.raw));
}

function indexedPlaceOf(raw: object): Place {
  const place = placeOf(raw);
  if (!place.isIndexed) index(place);
  return place;
}

/** The cell that each edit inside `raw` touches. The first call for an object costs its size. */
export function contentsCellOf(raw: object): Producer {
  return indexedPlaceOf(raw).contentsCell();
}

/** Whether anything in `raw` may have been edited after `time`. Hidden state may always have. */
export function wasEditedAfter(raw: object, time: number): boolean {
  const place = indexedPlaceOf(raw);
  return place.hidesChildren || place.editedAt > time;
}

/** Notes that one slot of `parent` no longer holds `child`. */
export function unindex(parent: Place, child: unknown): void {
  const entry = registry.get(child as object);
  if (entry === parent) registry.delete(child as object);
  else if (entry instanceof Tracker) entry.place?.leave(parent);
}

/** Notes that `child` is inside an object by a way that no index takes. Gives `child`. */
export function foundBehind<T>(tracker: Tracker, child: T): T {
  if (isData(child) && !isHandle(child)) {
    const inner = placeOf(toRaw(child));
    inner.enter(tracker.getPlace());
    inner.hidesChildren = true;
  }
  return child;
}

/** Gives `child`, which was read from the object, and mends the index: it may have come unseen. */
export function foundIn<T>(tracker: Tracker, child: T): T {
  const { place } = tracker;
  if (place === undefined || !isData(child)) return child;
  if (place.hidesChildren) return foundBehind(tracker, child);
  if (place.isIndexed && !isIndexed(toRaw(child))) indexUnder(place, [child]);
  return child;
}

export function isIndexed(value: unknown): boolean {
  const entry = registry.get(value as object);
  return entry instanceof Tracker ? entry.place?.isIndexed === true : entry !== undefined;
}
