// `sum`, `mean`, `median`, `min` and `max`. Each finds the few values that decide its result, and
// leaves the rest to the summary of arrays, so that the meaning is the same.

import { isObject } from "../graph/values.js";
import { plain } from "../operators/equality.js";
import { isNotANumber } from "../operators/numeric.js";
import { runGuarded } from "../variable/result.js";
import { type Accessor, Column, type Sink } from "./column.js";
import { ExactSum } from "./exact-sum.js";
import { FoldTree } from "./fold-tree.js";
import { type Compare, operate, orderOf } from "./ordering.js";
import { LEFT_OUT, Sorted } from "./sorted.js";
import { type Entry, type RowSet, Stage } from "./stage.js";

const sum = (terms: unknown[]): unknown => operate("sum", terms);

/** The terms of each kind, added up. */
class Subtotals {
  readonly numbers: ExactSum = new ExactSum();
  bigints: bigint = 0n;
  readonly objects: FoldTree = new FoldTree();
  readonly counts = { number: 0, bigint: 0, object: 0 };

  add(entry: Entry, term: unknown, sign: 1 | -1): void {
    if (typeof term === "number") {
      this.counts.number += sign;
      this.numbers.add(term, sign);
    } else if (typeof term === "bigint") {
      this.counts.bigint += sign;
      this.bigints += sign > 0 ? term : -term;
    } else if (isObject(term)) {
      this.counts.object += sign;
      if (sign > 0) this.objects.add(entry);
      else this.objects.delete(entry);
    }
  }
}

class Total extends Stage implements Sink {
  private readonly column: Column;
  private readonly terms: Map<Entry, unknown> = new Map();
  private subtotals: Subtotals = new Subtotals();

  constructor(
    private readonly source: RowSet,
    accessor: Accessor,
  ) {
    super();
    this.column = new Column(source, accessor);
  }

  get size(): number {
    return this.terms.size;
  }

  /** Up to date and tracked. */
  sum(from: unknown): unknown {
    const { size, subtotals } = this.sync();
    const { counts, numbers, bigints, objects } = subtotals;
    const start = from === undefined ? [] : [from];
    const termsOf = (entries: Entry[]): unknown[] =>
      entries.sort((a, b) => this.source.compare(a, b)).map((entry) => this.terms.get(entry));
    if (size === 0) return sum(start);
    if (size === counts.number && from === undefined) return numbers.value;
    if (size === counts.number && !isObject(from)) return sum([from, numbers.value]);
    if (size === counts.bigint) return sum([...start, bigints]);
    const folded = size === counts.object && runGuarded(() => objects.total(termsOf, sum));
    if (folded && folded.ok) return from === undefined ? folded.value : sum([from, folded.value]);
    // Mixed kinds, or an error, whose message counts the rows.
    return sum([...start, ...termsOf([...this.source.members()])]);
  }

  mean(): unknown {
    const total = this.sum(undefined);
    return this.size === 0 ? undefined : operate("div", total, this.size);
  }

  clear(): void {
    this.terms.clear();
    this.subtotals = new Subtotals();
    this.log.reset();
  }

  put(entry: Entry, term: unknown): void {
    const before = this.terms.get(entry);
    if (term === undefined || term === null) return this.drop(entry);
    if (before === term && !isObject(term)) return;
    if (before !== undefined) this.subtotals.add(entry, before, -1);
    this.subtotals.add(entry, term, 1);
    this.terms.set(entry, term);
    this.note(entry);
  }

  drop(entry: Entry): void {
    const before = this.terms.get(entry);
    if (before === undefined) return;
    this.subtotals.add(entry, before, -1);
    this.terms.delete(entry);
    this.note(entry);
  }

  protected update(): void {
    this.column.pull(this);
    this.column.requireSound();
  }
}

function rankSummary(
  name: "median" | "min" | "max",
  source: RowSet,
  accessor: Accessor,
): () => unknown {
  const plainOrder = orderOf(name === "max");
  // For `Math.min` and `Math.max`, -0 is below 0.
  const order: Compare = (a, b) =>
    a === 0 && b === 0 ? plainOrder(1 / a, 1 / b) : plainOrder(a, b);
  const sorted = new Sorted(
    source,
    (row) => accessor(row) ?? LEFT_OUT,
    () => order,
  );
  return () => {
    const { size, ranking } = sorted.sync();
    // A NaN is last, and spreads.
    const last = ranking.valuesIn(size - 1, size);
    if (name !== "median") return operate(name, [...ranking.valuesIn(0, 1), ...last]);
    const middle = ranking.valuesIn((size - 1) >> 1, (size >> 1) + 1);
    return operate(name, isNotANumber(last[0]) ? last : middle);
  };
}

export type SummaryName = "sum" | "mean" | "median" | "min" | "max";

/** A function that gives the summary, up to date and tracked. `from` may be a handle. */
export function createSummary(
  name: SummaryName,
  source: RowSet,
  accessor: Accessor,
  from: unknown,
): () => unknown {
  if (name !== "sum" && name !== "mean") return rankSummary(name, source, accessor);
  const total = new Total(source, accessor);
  return name === "sum" ? () => total.sum(plain(from)) : () => total.mean();
}
