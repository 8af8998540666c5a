// Finding where a function of one number reaches a target. It may have gaps, jumps and poles.
//
// The search walks outward from its start in growing steps, to each side in turn, and looks closer
// at three things: a change of sign, the edge of a gap, and a dip, which may hide two crossings.

export interface Sample {
  readonly x: number;
  /** The function's value less the target. NaN in a gap, where it has no finite value. */
  readonly miss: number;
}

/** A miss this small beside the target is rounding. */
const ROUNDING = 1e-14;
/** The most that a solution may miss by, as a share of the misses around it. */
const CROSSING_SLACK = 1e-5;
const DIP_SLACK = 1e-10;
/** A finite range is walked in at least this many steps. */
const LEAST_STEPS = 32;
/** `(3 - √5) / 2` */
const GOLDEN_CUT = 0.381966011250105;

function isGap({ miss }: Sample): boolean {
  return Number.isNaN(miss);
}

function distance(sample: Sample): number {
  return isGap(sample) ? Infinity : Math.abs(sample.miss);
}

function nearer(a: Sample, b: Sample): Sample {
  return distance(b) < distance(a) ? b : a;
}

function crosses(a: Sample, b: Sample): boolean {
  return Math.sign(a.miss) * Math.sign(b.miss) < 0;
}

function isInside(x: number, a: Sample, b: Sample): boolean {
  return Math.min(a.x, b.x) < x && x < Math.max(a.x, b.x);
}

/** Halving takes a thousand rounds to close in on zero, so late rounds halve the exponent. */
function middle({ x: a }: Sample, { x: b }: Sample, round: number): number {
  const [small, large] = [Math.abs(a), Math.abs(b)].sort((p, q) => p - q);
  if (round < 64 || large < 4 * small) return a / 2 + b / 2;
  if (Math.sign(a) * Math.sign(b) < 0) return 0;
  return Math.sign(a + b) * Math.sqrt(small || Number.MIN_VALUE) * Math.sqrt(large);
}

export class RootSearch {
  /** The sample that came nearest to the target. */
  nearest: Sample = { x: NaN, miss: NaN };
  /** The first place where the function passed the target without reaching it. */
  jump: number | undefined = undefined;
  count: number = 0;

  constructor(
    private readonly fn: (x: number) => number,
    private readonly target: number,
    private readonly low: number,
    private readonly high: number,
  ) {}

  /** A solution, and as a rule the nearest to `start`, which is within the range. */
  from(start: number): number | undefined {
    const origin = this.sample(start);
    if (origin.miss === 0) return start;
    const sides = [1, -1].map((sign) => ({ steps: this.steps(start, sign), walked: [origin] }));
    for (let isOpen = true; isOpen;) {
      isOpen = false;
      const found: Sample[] = [];
      for (const [side, { steps, walked }] of sides.entries()) {
        const step = steps.next();
        if (step.done) continue;
        isOpen = true;
        const [last, next] = [walked.at(-1)!, this.sample(step.value)];
        const beforeLast = walked.at(-2) ?? sides[1 - side].walked.at(1);
        walked.push(next);
        if (this.fadesOut(last, next)) {
          steps.return();
          continue;
        }
        const root = this.between(last, next) ?? (beforeLast && this.inDip(beforeLast, last, next));
        if (root !== undefined) found.push(root);
      }
      found.sort((a, b) => Math.abs(a.x - start) - Math.abs(b.x - start));
      if (found.length > 0) return this.tidy(found[0]);
    }
    return undefined;
  }

  /** The places to try on one side. The last is beyond the range, so its end is a gap's edge. */
  private *steps(start: number, sign: number): Generator<number, void> {
    const end = sign > 0 ? this.high : this.low;
    const longest = this.high / LEAST_STEPS - this.low / LEAST_STEPS;
    const far = 1e18 * Math.max(Math.abs(start), 1);
    const first = Math.min(Math.max(Math.abs(start) || 1, 1e-9) / 64, longest);
    for (let away = first; away > 0 && sign * (end - (start + sign * away)) > 0;) {
      yield start + sign * away;
      away += Math.min(away < far ? away : away * 1e10, longest);
    }
    if (!Number.isFinite(end)) return;
    if (end !== start) yield end;
    yield end + sign * Math.max(first, Math.abs(end) * 1e-9);
  }

  private sample(x: number): Sample {
    if (!(x >= this.low && x <= this.high && Number.isFinite(x))) return { x, miss: NaN };
    this.count++;
    const miss = this.fn(x) - this.target;
    const sample = { x, miss: Number.isFinite(miss) ? miss : NaN };
    if (miss !== 0) this.nearest = nearer(this.nearest, sample);
    return sample;
  }

  /** Whether it only tends to the target, as `exp` does to 0, until rounding hides the rest. */
  private fadesOut(last: Sample, next: Sample): boolean {
    const wasClose = distance(last) <= 1e-7 * Math.abs(this.target) + 1e-150;
    return next.miss === 0 && wasClose && this.sample(2 * next.x - last.x).miss === 0;
  }

  private between(a: Sample, b: Sample): Sample | undefined {
    if (b.miss === 0) return b;
    if (crosses(a, b)) return this.atCrossing(a, b);
    if (isGap(a) === isGap(b)) return undefined;
    return isGap(a) ? this.towardGap(b, a) : this.towardGap(a, b);
  }

  /** False position with the Illinois rule, and halving whenever that is slow. */
  private atCrossing(first: Sample, second: Sample): Sample | undefined {
    let [kept, latest] = [first, second];
    let weight = kept.miss;
    let width = Infinity;
    for (let round = 0; ; round++) {
      const span = kept.x - latest.x;
      const isSlow = round >= 64 || (round % 3 === 0 && Math.abs(span) > width / 4);
      if (round % 3 === 0) width = Math.abs(span);
      let x = latest.x + span * (latest.miss / (latest.miss - weight));
      if (x === latest.x) x += Math.sign(span) * Math.abs(x) * Number.EPSILON;
      if (isSlow || !isInside(x, kept, latest)) x = middle(kept, latest, round);
      if (!isInside(x, kept, latest)) break;
      const next = this.sample(x);
      if (next.miss === 0) return next;
      if (isGap(next)) {
        const root = this.towardGap(kept, next) ?? this.towardGap(latest, next);
        if (root === undefined) this.jump ??= x;
        return root;
      }
      if (crosses(next, latest)) [kept, weight] = [latest, latest.miss];
      else weight /= 2;
      latest = next;
    }
    const best = nearer(kept, latest);
    if (this.isRoot(best, first, second, CROSSING_SLACK)) return best;
    this.jump ??= best.x;
    return undefined;
  }

  private towardGap(first: Sample, beyond: Sample): Sample | undefined {
    let [edge, gap] = [first, beyond];
    for (let round = 0; isInside(middle(edge, gap, round), edge, gap); round++) {
      const next = this.sample(middle(edge, gap, round));
      if (isGap(next)) gap = next;
      else if (next.miss === 0 || crosses(edge, next)) return this.between(edge, next);
      else edge = next;
    }
    return this.isRoot(edge, first, beyond, CROSSING_SLACK) ? edge : undefined;
  }

  /** A golden-section search for the bottom, if `lowest` is nearer the target than both sides. */
  private inDip(first: Sample, lowest: Sample, second: Sample): Sample | undefined {
    const sides = [distance(first), distance(second)];
    const depth = distance(lowest);
    if (!(depth <= Math.min(...sides) && depth < Math.max(...sides))) return undefined;
    // A change of sign at either side has been looked into, and was a jump.
    let [near, far] = [first, second].map((side) => (crosses(side, lowest) ? lowest : side));
    let best = lowest;
    for (let round = 0; round < 100; round++) {
      if (Math.abs(near.x - best.x) > Math.abs(far.x - best.x)) [near, far] = [far, near];
      const x = best.x + (far.x - best.x) * GOLDEN_CUT;
      if (!isInside(x, best, far)) break;
      const next = this.sample(x);
      if (next.miss === 0) return next;
      if (crosses(best, next)) {
        const root = this.between(best, next) ?? this.between(far, next);
        if (root !== undefined) return root;
        far = best;
      } else if (distance(next) < distance(best)) [near, best] = [best, next];
      else far = next;
    }
    return this.isRoot(best, first, second, DIP_SLACK) ? best : undefined;
  }

  /**
   * Whether `best`, found between `a` and `b`, misses by rounding alone. A little way off, a
   * solution misses by far more on both sides. A jump misses by as much, and a pole by less.
   */
  private isRoot(best: Sample, a: Sample, b: Sample, slack: number): boolean {
    const size = Math.abs(this.target);
    if (distance(best) <= ROUNDING * size) return true;
    const around = [a, b].filter((end) => !isGap(end)).map(distance);
    if (distance(best) > slack * Math.max(size, ...around)) return false;
    const offset = 1e-7 * Math.max(Math.abs(best.x), Math.min(1, Math.abs(b.x - a.x)));
    const beside = Math.min(...[offset, -offset].map((by) => distance(this.sample(best.x + by))));
    return beside < Infinity && distance(best) <= beside / 100;
  }

  /** Prefers 250 to 249.99999999999997, where it is as good. */
  private tidy(root: Sample): number {
    for (const x of [6, 12].map((digits) => Number(root.x.toPrecision(digits)))) {
      if (x === root.x || distance(this.sample(x)) <= distance(root)) return x + 0;
    }
    return root.x;
  }
}
