// Arithmetic on arrays: element by element, and the matrix product.

import { type TypedArray, isList, isTypedArray } from "../graph/values.js";
import { type Arithmetic, applyInBlocks } from "./blocks.js";

export type Combine = (left: unknown, right: unknown) => unknown;

function shapeOf(value: unknown): string {
  const lengths: number[] = [];
  const met = new Set<unknown>();
  for (let level = value; isList(level) && !met.has(level); level = level[0]) {
    met.add(level);
    lengths.push(level.length);
  }
  return `[${lengths.join(", ")}]`;
}

/** The operands have the right types, and the wrong shapes. */
export class ShapeError extends RangeError {
  constructor(left: unknown, right: unknown) {
    const [a, b] = [shapeOf(left), shapeOf(right)];
    super(`shapes ${a} and ${b} do not fit`);
  }
}

/** Applies `combine` to matching elements. A side that is no array goes with every element. */
export function elementwise(
  left: unknown,
  right: unknown,
  combine: Combine,
  arithmetic?: Arithmetic,
): unknown {
  const paired = isList(left) && isList(right);
  const step = (a: unknown, b: unknown): unknown => {
    if (!isList(a) && !isList(b)) return combine(a, b);
    if (paired && !(isList(a) && isList(b) && a.length === b.length)) {
      // Equal outer shapes hide a ragged row, so then the rows themselves are named.
      throw shapeOf(left) === shapeOf(right) ? new ShapeError(a, b) : new ShapeError(left, right);
    }
    const results =
      (arithmetic && applyInBlocks(arithmetic, a, b)) ??
      Array.from({ length: ((isList(a) ? a : b) as unknown[]).length }, (_, index) =>
        step(isList(a) ? a[index] : a, isList(b) ? b[index] : b),
      );
    return packLike([a, b].find(isTypedArray), results);
  };
  return step(left, right);
}

/** An integer array keeps its type only if every result fits it, so nothing wraps or is cut off. */
function packLike(model: TypedArray | undefined, given: ArrayLike<unknown>): unknown {
  if (model === undefined || model.constructor === given.constructor) return given;
  const results = given as unknown[];
  const type = model.constructor as unknown as { from(items: unknown[]): TypedArray; name: string };
  const expected = type.name.startsWith("Big") ? "bigint" : "number";
  if (Array.isArray(given) && results.some((result) => typeof result !== expected)) return results;
  const packed = type.from(results);
  if (type.name.startsWith("Float") || results.every((result, at) => packed[at] === result)) {
    return packed;
  }
  if (expected === "bigint") throw new RangeError(`A result does not fit a ${type.name}`);
  return Float64Array.from(results as number[]);
}

/** The rows of a matrix as one run of numbers, or undefined if it holds anything else. */
function flatten(rows: ArrayLike<unknown>[], width: number): Float64Array | undefined {
  const flat = new Float64Array(rows.length * width);
  let at = 0;
  for (const row of rows) {
    for (let column = 0; column < width; column++) {
      const element = row[column];
      if (typeof element !== "number") return undefined;
      flat[at++] = element;
    }
  }
  return flat;
}

/** One row of a product. Four cells are summed at once, each in the order of its terms. */
function productRow(a: Float64Array, start: number, b: Float64Array, width: number): number[] {
  const cells = new Array<number>(width);
  const end = start + b.length / width;
  let column = 0;
  // Adding to -0 changes nothing, not even the sign of a zero.
  for (; column + 4 <= width; column += 4) {
    let first = -0;
    let second = -0;
    let third = -0;
    let fourth = -0;
    for (let at = start, to = column; at < end; at++, to += width) {
      const factor = a[at];
      first += factor * b[to];
      second += factor * b[to + 1];
      third += factor * b[to + 2];
      fourth += factor * b[to + 3];
    }
    cells[column] = first;
    cells[column + 1] = second;
    cells[column + 2] = third;
    cells[column + 3] = fourth;
  }
  for (; column < width; column++) {
    let total = -0;
    for (let at = start, to = column; at < end; at++, to += width) total += a[at] * b[to];
    cells[column] = total;
  }
  return cells;
}

/** The product of matrices and vectors, with a vector as a row on the left, a column on the right. */
export function matmul(
  left: ArrayLike<unknown>,
  right: ArrayLike<unknown>,
  multiply: Combine,
  add: Combine,
): unknown {
  const [leftIsMatrix, rightIsMatrix] = [isList(left[0]), isList(right[0])];
  const rows = (leftIsMatrix ? Array.from(left) : [left]) as ArrayLike<unknown>[];
  const lines = Array.from(right, (line) =>
    rightIsMatrix ? line : [line],
  ) as ArrayLike<unknown>[];
  const width = lines[0]?.length ?? 1;
  const fits = (matrix: ArrayLike<unknown>[], length: number): boolean =>
    matrix.every((row) => isList(row) && row.length === length);
  if (!fits(rows, lines.length) || !fits(lines, width)) throw new ShapeError(left, right);
  const [a, b] = [flatten(rows, lines.length), flatten(lines, width)];
  if (!(a && b) && [...rows, ...lines].some((row) => Array.from(row).some(isList))) {
    throw new ShapeError(left, right);
  }
  const product = rows.map((row, index) => {
    const cells =
      a && b?.length
        ? productRow(a, index * lines.length, b, width)
        : Array.from({ length: width }, (_, column) => {
            const terms = lines.map((line, at) => multiply(row[at], line[column]));
            return terms.length === 0 ? 0 : terms.reduce((sum, term) => add(sum, term));
          });
    return rightIsMatrix ? cells : cells[0];
  });
  return leftIsMatrix ? product : product[0];
}
