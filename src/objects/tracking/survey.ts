// Code that gets a large object raw may change any part of it. A survey remembers which parts have
// readers, so that the next such call costs their number, and not the object's size.
//
// The survey takes in what arrives as an argument, by an edit that is seen, or within a glance from
// the root. It is made afresh when an object that it does not know gains a reader, and in any case
// once its uses have paid for another walk.

import { graph } from "../../graph/state.js";
import { isHandle, isList } from "../../graph/values.js";
import { isCollection, isData } from "../kinds.js";
import { entries, sliceOf } from "../slots.js";
import { Place, type Survey, strangers } from "./containment.js";
import { objectsIn, toRaw, walk } from "./raw.js";
import { existingTracker, placeOf, trackerOf } from "./tracker.js";

/** An object that weighs no more than this is cheap enough to walk each time. */
export const SMALL = 128;
/** Each use of a survey pays for walking this much weight. */
const WEIGHT_PER_USE = 16;
/** A glance looks into this many objects, and at this many elements at each end of an array. */
const [GLANCE, ENDS] = [32, 4];

/** The containers with too many slots for a glance, each with a way to get what it has gained. */
const wide = new WeakMap<object, () => unknown[]>();

/** A list that has grown anywhere but at an end has moved its elements, which costs no less. */
function followList(raw: unknown[]): () => unknown[] {
  let [length, first, last] = [raw.length, raw[0], raw.at(-1)];
  return () => {
    const growth = raw.length - length;
    const [start, end] =
      raw[length - 1] === last
        ? [length, raw.length]
        : [0, raw[growth] === first ? growth : raw.length];
    [length, first, last] = [raw.length, raw[0], raw.at(-1)];
    return growth > 0 ? sliceOf(raw, start, end) : [];
  };
}

/** A Map or a Set adds at its end, and an iterator that has not run out goes on to there. */
function followEnd(raw: object): () => unknown[] {
  if (!isCollection(raw)) return () => [];
  const keys = entries.keys(raw)[Symbol.iterator]();
  let size = 0;
  const gains = (): unknown[] => {
    const added: unknown[] = [];
    for (let count = raw.size - size; count > 0; count--) {
      const key: unknown = keys.next().value;
      added.push(key, entries.get(raw, key));
    }
    size = raw.size;
    return added;
  };
  gains();
  return gains;
}

function widthOf(raw: object): number {
  if (Array.isArray(raw)) return raw.length;
  return isCollection(raw) ? raw.size : isList(raw) ? 0 : Object.keys(raw).length;
}

/** What it costs to walk these objects: one for each, and one for every sixteen slots. */
export function weightOf(objects: object[]): number {
  return objects.reduce((weight, raw) => weight + 1 + (widthOf(raw) >> 4), 0);
}

/** `found` is all that its first object leads to. */
export function startSurvey(found: object[]): void {
  const [root] = found;
  strangers.areCounted = true;
  const survey: Survey = {
    root: placeOf(root),
    observed: new Set(),
    hubs: new WeakSet([root]),
    editedAt: 0,
    uses: Math.ceil(weightOf(found) / WEIGHT_PER_USE),
    strangers: strangers.count,
  };
  join(survey, found);
}

/** Whether `start` leads to the root of a survey, as a row does that points back at its table. */
function leadsToRoot({ hubs }: Survey, start: object): boolean {
  const cameFrom = new Map<object, object | undefined>([[start, undefined]]);
  for (const raw of cameFrom.keys()) {
    if (hubs.has(raw)) {
      for (let step = cameFrom.get(raw); step !== undefined; step = cameFrom.get(step))
        hubs.add(step);
      return true;
    }
    for (const child of objectsIn(raw)) {
      if (!isHandle(child) && !cameFrom.has(child)) cameFrom.set(child, raw);
    }
  }
  return false;
}

/** The survey of all that `root` leads to, if there is one that can stand in for a walk. */
export function currentSurvey(root: object): Survey | undefined {
  const survey = existingTracker(root)?.place?.survey;
  const isCurrent = survey?.strangers === strangers.count && survey.uses > 0;
  return isCurrent && (survey.root.raw === root || leadsToRoot(survey, root)) ? survey : undefined;
}

function join(survey: Survey, objects: object[]): void {
  const trackers = objects.map(trackerOf);
  for (const tracker of trackers) {
    const { raw } = tracker;
    tracker.getPlace().joinSurvey(survey);
    if (widthOf(raw) > GLANCE) wide.set(raw, Array.isArray(raw) ? followList(raw) : followEnd(raw));
  }
  for (const { hasCells, place } of trackers) {
    if (hasCells || place!.isSeenFromOutside()) survey.observed.add(place!);
  }
}

/** Adds to a survey all that `values` lead to. */
export function takeIn(survey: Survey, values: readonly unknown[]): void {
  const added = new Set<object>();
  const isNew = (raw: object): boolean =>
    existingTracker(raw)?.place?.survey !== survey && !added.has(raw);
  for (const value of values) {
    if (isData(value) && isNew(value) && !isHandle(value))
      walk(toRaw(value), (raw) => isNew(raw) && !!added.add(raw));
  }
  if (added.size > 0) join(survey, [...added]);
}

/** Takes in what has appeared near `root`, or has been added to the containers there. */
function glance(survey: Survey, root: object): void {
  const near = new Set([root]);
  let looks = GLANCE;
  for (const raw of near) {
    if (looks-- === 0) break;
    const gains = wide.get(raw);
    if (gains !== undefined) takeIn(survey, gains());
    const isLong = Array.isArray(raw) && raw.length > GLANCE;
    if (!isLong && gains !== undefined) continue;
    const ends = isLong && [
      ...sliceOf(raw, 0, ENDS),
      ...sliceOf(raw, raw.length - ENDS, raw.length),
    ];
    for (const child of objectsIn(ends || raw)) if (!isHandle(child)) near.add(toRaw(child));
  }
  takeIn(survey, [...near]);
}

/** Has the readers inside a surveyed object look again, after code has had it raw. */
export function recheckSurveyed(survey: Survey, root: object, args: readonly unknown[]): void {
  takeIn(survey, args);
  glance(survey, root);
  survey.editedAt = ++graph.clock;
  const places = [survey.root, ...survey.observed];
  for (const place of survey.observed) {
    const tracker = trackerOf(place.raw);
    tracker.syncAllSlots(true);
    tracker.touchWhole(true);
    if (!tracker.hasCells && !place.isSeenFromOutside()) survey.observed.delete(place);
  }
  if (survey.uses > 0) survey.uses--;
  // What the code has added knows no container, so whoever needs an index must make it again.
  Place.climb([...places], (place) => !(place.isIndexed = false));
  Place.edited(places);
}
