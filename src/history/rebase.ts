// Undo and redo around writes that the history has not recorded. A move applies only where it finds
// what it left, and in a list it goes wherever its elements have gone.

import { Flag } from "../graph/flags.js";
import { ValueNode } from "../graph/nodes.js";
import { isObject } from "../graph/values.js";
import { isSame } from "../graph/write.js";
import {
  ABSENT,
  type Change,
  Place,
  type PlacedSplice,
  type SlotsEdit,
  elementKeys,
  existingTracker,
  putSlot,
  replaceRange,
  trackerOf,
  walk,
} from "../objects/index.js";
import { runGuarded } from "../variable/result.js";
import { heldIn } from "../variable/storage.js";
import { walkSources } from "../forwarding/writes-under.js";
import { type Move, makeAll, makeExactly, reversed } from "./steps.js";

export class Rebaser {
  /** Counts the changes that it has heard of, recorded or not. */
  private clock: number = 0;
  private readonly heardAt = new WeakMap<Change, number>();
  /** For each list: when an unrecorded write last changed which elements it has. */
  private readonly splicedAt = new WeakMap<object, number>();
  /** For each object: when an unrecorded write last changed it at all. */
  private readonly editedAt = new WeakMap<object, number>();
  /** When an unrecorded write last put an object in or took one out. */
  private reshapedAt: number = 0;
  private hasHeardUnrecorded: boolean = false;

  constructor(private readonly sources: readonly object[]) {}

  hear(change: Change): void {
    const { isUnrecorded, target, edit, values } = change;
    if (!isUnrecorded) return void this.heardAt.set(change, ++this.clock);
    this.hasHeardUnrecorded = true;
    if (!change.isCaching) this.editedAt.set(target, ++this.clock);
    if (edit !== undefined && "start" in edit) this.splicedAt.set(target, ++this.clock);
    if (values.some(isObject)) this.reshapedAt = ++this.clock;
  }

  /** Makes the moves of one step. False if it no longer applies, and then nothing has changed. */
  makeStep(moves: readonly Move[]): boolean {
    if (!this.hasHeardUnrecorded) return makeAll(moves, makeExactly);
    const make = (move: Move): boolean => this.make(move);
    const lists = keyedListsAround(moves);
    const repeats = countRepeats(lists);
    if (!this.concernsSources(moves) || !makeAll(moves, make)) return false;
    // A row may have got back a key that another has taken since.
    if (countRepeats(lists) <= repeats) return true;
    reversed(moves).forEach(make);
    return false;
  }

  /** False for the edit of a row that has since been taken out, which nobody would see undone. */
  private concernsSources(moves: readonly Move[]): boolean {
    if (moves.every(({ change }) => this.heardAt.get(change)! > this.reshapedAt)) return true;
    const [targets, seen] = [new Set(moves.map(({ change }) => change.target)), new Set<object>()];
    let isFound = false;
    walkSources(this.sources, (part) => {
      isFound ||= targets.has(part);
      return !isFound && !seen.has(part) && !!seen.add(part);
    });
    return isFound;
  }

  private make(move: Move): boolean {
    const { change, isUndo } = move;
    const { target, edit, values } = change;
    if (change.isCaching) return makeExactly(move);
    if (target instanceof ValueNode) {
      const present = target.flags & Flag.Signal ? heldIn(target) : target.value;
      const [from, to] = isUndo ? [values[1], values[0]] : values;
      return this.maySwap(change, present, from, to) && makeExactly(move);
    }
    if (edit === undefined) return makeExactly(move);
    if (!("start" in edit)) return this.put(move, edit);
    const [out, into] = isUndo ? [edit.inserted, edit.removed] : [edit.removed, edit.inserted];
    return (
      !this.outdatesRow(change, target, out, into) && splice(target as unknown[], out, into, edit)
    );
  }

  /** To swap a list that has gained or lost elements would take those writes back too. */
  private maySwap(change: Change, present: unknown, left: unknown, next: unknown): boolean {
    if (!isSame(present, left)) return false;
    if (!Array.isArray(left)) return true;
    if ((this.splicedAt.get(left) ?? 0) > this.heardAt.get(change)!) return false;
    return !Array.isArray(next) || !this.outdatesRow(change, left, left, next);
  }

  /** Whether a row would give way to another with its key, and so lose unrecorded writes. */
  private outdatesRow(
    change: Change,
    list: object,
    out: readonly unknown[],
    into: readonly unknown[],
  ): boolean {
    const keyOf = elementKeys.get(list) as ((row: object) => unknown) | undefined;
    if (keyOf === undefined) return false;
    const since = this.heardAt.get(change)!;
    const successors = new Map(into.filter(isObject).map((row) => [keyOf(row), row]));
    return out.filter(isObject).some((row) => {
      const successor = successors.get(keyOf(row));
      if (successor === undefined || successor === row) return false;
      const kept = partsOf(successor);
      return [...partsOf(row)].some((it) => !kept.has(it) && (this.editedAt.get(it) ?? 0) > since);
    });
  }

  private put({ change, isUndo }: Move, { slots, before, after }: SlotsEdit): boolean {
    const [from, to] = (isUndo ? [after, before] : [before, after]).map(toMap);
    const at = (side: Map<unknown, unknown>, key: unknown): unknown =>
      side.has(key) ? side.get(key) : ABSENT;
    const keys = [...new Set([...from.keys(), ...to.keys()])].filter(
      (key) => !isSame(at(from, key), at(to, key)),
    );
    const { target } = change;
    const maySwap = (key: unknown): boolean =>
      this.maySwap(change, slots.get(target, key), at(from, key), at(to, key));
    if (!keys.every(maySwap)) return false;
    if (this.outdatesRow(change, target, [...from.values()], [...to.values()])) return false;
    // The change itself knows where its one key stood among the others.
    if (before.length === 2 && after.length === 2 && keys.length === 1 && !Array.isArray(target))
      return makeExactly({ change, isUndo });
    for (const key of keys) putSlot(trackerOf(target), slots, key, at(to, key));
    return true;
  }
}

function partsOf(row: object): Set<object> {
  const parts = new Set<object>();
  walk(row, (raw) => !!parts.add(raw));
  return parts;
}

/** The lists with keys that hold, at any depth, an object that `moves` edit. */
function keyedListsAround(moves: readonly Move[]): unknown[][] {
  const lists: unknown[][] = [];
  const places = moves.flatMap(({ change }) => existingTracker(change.target)?.place ?? []);
  Place.climb(places, ({ raw }) => {
    if (elementKeys.has(raw)) lists.push(raw as unknown[]);
    return true;
  });
  return lists;
}

function countRepeats(lists: readonly unknown[][]): number {
  return lists.reduce((count, list) => {
    const keyOf = elementKeys.get(list) as (row: unknown) => unknown;
    const keys = runGuarded(() => new Set(list.map((row) => keyOf(row))));
    return keys.ok ? count + list.length - keys.value.size : count;
  }, 0);
}

function toMap(list: readonly unknown[]): Map<unknown, unknown> {
  const map = new Map<unknown, unknown>();
  for (let at = 0; at < list.length; at += 2) map.set(list[at], list[at + 1]);
  return map;
}

function splice(
  list: unknown[],
  out: readonly unknown[],
  into: readonly unknown[],
  edit: PlacedSplice,
): boolean {
  if (wouldRepeat(list, out, into)) return false;
  const start = findRun(list, out, edit);
  if (start !== undefined) return (replaceRange(trackerOf(list), start, out, into), true);
  // Rows that others have come between are found one by one, if each has a place to go.
  const wanted = new Set(out);
  if (!out.every(isObject) || (into.length > 0 && into.length !== out.length)) return false;
  const places = list.flatMap((element, at) => (wanted.has(element as object) ? at : []));
  if (places.length !== out.length) return false;
  if (into.length > 0 && places.some((place, at) => list[place] !== out[at])) return false;
  for (let at = places.length - 1; at >= 0; at--)
    replaceRange(trackerOf(list), places[at], [list[places[at]]], into.slice(at, at + 1));
  return true;
}

/** Whether a row that is to go in is there already, itself or by its key. */
function wouldRepeat(list: unknown[], out: readonly unknown[], into: readonly unknown[]): boolean {
  const keyOf = (elementKeys.get(list) ?? ((row) => row)) as (row: object) => unknown;
  const keys = new Set(into.filter(isObject).map((row) => keyOf(row)));
  const leaving = new Set(out);
  return (
    keys.size > 0 && list.some((it) => isObject(it) && !leaving.has(it) && keys.has(keyOf(it)))
  );
}

/** Where `run` stands: of several places, that between the most of its old neighbours, or nearest. */
function findRun(
  list: unknown[],
  run: readonly unknown[],
  { start, neighbours: [left, right] }: PlacedSplice,
): number | undefined {
  let [best, bestScore]: [number | undefined, number] = [undefined, -Infinity];
  for (let at = 0; at + run.length <= list.length; at++) {
    if (!run.every((element, offset) => isSame(list[at + offset], element))) continue;
    // An element says more than an end of the list, which others may have written beyond.
    const weigh = (found: unknown, expected: unknown): number =>
      isSame(found, expected) ? (expected === undefined ? 1 : 2) : 0;
    const matches = weigh(list[at - 1], left) + weigh(list[at + run.length], right);
    const score = matches - Math.abs(at - start) / (list.length + start + 1);
    if (score > bestScore) [best, bestScore] = [at, score];
  }
  return best;
}
