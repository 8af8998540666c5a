// A sum of doubles with no rounding until it is read, so that a term can be taken out again and the
// order of the terms does not matter. The method is Shewchuk's: a short list of doubles whose bits
// do not overlap, from the smallest up.

/** Terms this large are kept apart and scaled down, so that no step can overflow. */
const HUGE = 2 ** 900;
const SCALE = 2 ** 128;

function grow(parts: number[], term: number): void {
  let [carry, kept] = [term, 0];
  for (let at = 0; at < parts.length; at++) {
    const sum = carry + parts[at];
    const taken = sum - carry;
    const lost = carry - (sum - taken) + (parts[at] - taken);
    if (lost !== 0) parts[kept++] = lost;
    carry = sum;
  }
  if (carry !== 0) parts[kept++] = carry;
  while (parts.length > kept) parts.pop();
}

/** The double that is nearest to the sum of the parts. */
function round(parts: readonly number[]): number {
  let total = 0;
  for (let at = parts.length - 1; at >= 0; at--) {
    const sum = total + parts[at];
    const lost = parts[at] - (sum - total);
    total = sum;
    if (lost === 0) continue;
    // A tie was rounded to even, though the parts below it tip it the other way.
    const tipped = total + 2 * lost;
    const leansOn = at > 0 && lost < 0 === parts[at - 1] < 0;
    return leansOn && tipped - total === 2 * lost ? tipped : total;
  }
  return total;
}

export class ExactSum {
  private readonly ordinary: number[] = [];
  private readonly huge: number[] = [];
  /** How many times it holds NaN and each infinity. */
  private readonly others: Map<number, number> = new Map();

  /** A `sign` of -1 takes a term out. */
  add(term: number, sign: 1 | -1): void {
    if (Math.abs(term) < HUGE) grow(this.ordinary, sign * term);
    else if (Number.isFinite(term)) grow(this.huge, (sign * term) / SCALE);
    else this.others.set(term, (this.others.get(term) ?? 0) + sign);
  }

  get value(): number {
    let beyond = 0;
    for (const [term, count] of this.others) if (count > 0) beyond += term;
    return beyond === 0 ? round(this.huge) * SCALE + round(this.ordinary) : beyond;
  }
}
