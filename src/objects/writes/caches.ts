// A declared query may cache on its raw object. If an undo left that cache behind, the query would
// go on giving the undone state. So such an object is copied at its first query after a write, and
// compared before the next write or undo.

import { batch } from "../../graph/queue.js";
import { isList } from "../../graph/values.js";
import { isDate } from "../kinds.js";
import { entries, fields } from "../slots.js";
import { trackerOf } from "../tracking/tracker.js";
import { type CacheWatch, door, record } from "./door.js";
import { replaceSlots } from "./edits.js";
import { Snapshot, Snapshots } from "./snapshots.js";

type Covers = (raw: object) => boolean;

let watchers: Covers[] = [];
let before: Snapshots | undefined;

function restore({ raw, own, entries: members }: Snapshot): void {
  if (isList(raw) || isDate(raw)) {
    const present = new Snapshot(raw);
    if (Array.isArray(raw)) raw.length = own.length;
    if (isDate(raw)) raw.setTime(own[0] as number);
    else Object.assign(raw, own);
    return present.report();
  }
  replaceSlots(trackerOf(raw), fields, own);
  if (members !== undefined) replaceSlots(trackerOf(raw), entries, members);
}

const watch: CacheWatch = {
  beforeQuery(raw) {
    if (before?.has(raw) || !watchers.some((covers) => covers(raw))) return;
    (before ??= new Snapshots()).takeAllIn(raw);
  },
  beforeWrite(raw) {
    if (before === undefined || (raw !== undefined && !before.has(raw))) return;
    const outdated = before.outdated();
    before = undefined;
    batch(() => {
      for (const was of outdated) {
        const now = new Snapshot(was.raw);
        const [undo, redo] = [() => restore(was), () => restore(now)];
        record({ target: was.raw, values: [now.own, now.entries], isCaching: true, undo, redo });
      }
    });
  },
  forget: () => void (before = undefined),
};

/** Has the caching in the objects that `covers` accepts recorded. Returns the function that stops it. */
export function watchCaches(covers: Covers): () => void {
  door.caches?.beforeWrite();
  watchers.push(covers);
  door.caches = watch;
  return () => {
    watchers = watchers.filter((other) => other !== covers);
    if (watchers.length === 0) door.caches = before = undefined;
  };
}
