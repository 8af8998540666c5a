// The fewest removals and insertions that turn one list of distinct rows into another.

export interface Splice {
  readonly start: number;
  readonly count: number;
  readonly rows: readonly unknown[];
}

/** Each splice moves the rest of the list, so past this many, one for them all is cheaper. */
const MAX_SPLICES = 1000;

/** The values of a longest increasing subsequence. Negative values are in none. */
function longestRise(values: readonly number[]): Set<number> {
  /** For each length: where the rise that ends lowest ends. */
  const ends: number[] = [];
  const previous = new Int32Array(values.length);
  values.forEach((value, at) => {
    if (value < 0) return;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (values[ends[middle]] < value) low = middle + 1;
      else high = middle;
    }
    previous[at] = low > 0 ? ends[low - 1] : -1;
    ends[low] = at;
  });
  const rise = new Set<number>();
  for (let at = ends.at(-1) ?? -1; at >= 0; at = previous[at]) rise.add(values[at]);
  return rise;
}

/** The stretches of indexes, from `from` up to `to`, that pass `test`. */
function runs(from: number, to: number, test: (at: number) => boolean): [number, number][] {
  const found: [number, number][] = [];
  for (let at = from; at < to; at++) {
    if (!test(at)) continue;
    if (found.at(-1)?.[1] === at) found.at(-1)![1]++;
    else found.push([at, at + 1]);
  }
  return found;
}

/** To be made in order. All removals come first, so that no key is ever there twice. */
export function splicesBetween(before: readonly unknown[], after: readonly unknown[]): Splice[] {
  let [head, beforeEnd, afterEnd] = [0, before.length, after.length];
  while (head < Math.min(beforeEnd, afterEnd) && before[head] === after[head]) head++;
  while (head < Math.min(beforeEnd, afterEnd) && before[beforeEnd - 1] === after[afterEnd - 1]) {
    beforeEnd--;
    afterEnd--;
  }
  const indexes = new Map<unknown, number>();
  for (let at = head; at < beforeEnd; at++) indexes.set(before[at], at);
  const middle = after.slice(head, afterEnd);
  const origins = middle.map((row) => indexes.get(row) ?? -1);
  const stays = longestRise(origins);
  const removals = runs(head, beforeEnd, (at) => !stays.has(at)).reverse();
  const insertions = runs(head, afterEnd, (at) => !stays.has(origins[at - head]));
  if (removals.length + insertions.length > MAX_SPLICES)
    return [{ start: head, count: beforeEnd - head, rows: middle }];
  return [
    ...removals.map(([start, end]) => ({ start, count: end - start, rows: [] })),
    ...insertions.map(([start, end]) => ({ start, count: 0, rows: after.slice(start, end) })),
  ];
}
