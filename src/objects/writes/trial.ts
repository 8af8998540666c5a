import { Journal } from "../../graph/journal.js";
import { batch } from "../../graph/queue.js";
import { watchCaches } from "./caches.js";
import { beginTrial, door } from "./door.js";

/**
 * Runs `fn` as a batch. If it throws, or unless `keep`, its writes are undone and the cached values
 * put back, so that no effect and no listener can tell that it ran.
 */
export function runOnTrial<T>(fn: () => T, keep: boolean): T {
  return batch(() => {
    const stopWatching = watchCaches(() => true);
    const journal = new Journal();
    const endTrial = beginTrial();
    let kept = false;
    try {
      const result = fn();
      kept = keep;
      return result;
    } finally {
      let hidden;
      try {
        if (!kept) door.caches?.beforeWrite();
        hidden = endTrial(kept);
      } finally {
        stopWatching();
        journal.close();
      }
      if (!kept) journal.restore();
      // Hidden state stays as `fn` left it, so what is derived from it must look again.
      hidden.forEach((change) => change.undo());
    }
  });
}
