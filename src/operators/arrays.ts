// Arithmetic on arrays: element by element, and the matrix product.

import { type TypedArray, isList, isTypedArray } from "../graph/values.js";

type Combine = (left: unknown, right: unknown) => unknown;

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
export function elementwise(left: unknown, right: unknown, combine: Combine): unknown {
  const paired = isList(left) && isList(right);
  const step = (a: unknown, b: unknown): unknown => {
    if (!isList(a) && !isList(b)) return combine(a, b);
    if (paired && !(isList(a) && isList(b) && a.length === b.length)) {
      // Equal outer shapes hide a ragged row, so then the rows themselves are named.
      throw shapeOf(left) === shapeOf(right) ? new ShapeError(a, b) : new ShapeError(left, right);
    }
    const results = Array.from({ length: ((isList(a) ? a : b) as unknown[]).length }, (_, index) =>
      step(isList(a) ? a[index] : a, isList(b) ? b[index] : b),
    );
    return packLike([a, b].find(isTypedArray), results);
  };
  return step(left, right);
}

/** An integer array keeps its type only if every result fits it, so nothing wraps or is cut off. */
function packLike(model: TypedArray | undefined, results: unknown[]): unknown {
  const expected = model?.constructor.name.startsWith("Big") ? "bigint" : "number";
  if (model === undefined || results.some((result) => typeof result !== expected)) return results;
  const type = model.constructor as unknown as { from(items: unknown[]): TypedArray; name: string };
  const packed = type.from(results);
  if (type.name.startsWith("Float") || results.every((result, at) => packed[at] === result)) {
    return packed;
  }
  if (expected === "bigint") throw new RangeError(`A result does not fit a ${type.name}`);
  return Float64Array.from(results as number[]);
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
  const isFlat = (row: unknown, length: number): boolean =>
    isList(row) && row.length === length && !Array.from(row).some(isList);
  if (
    !rows.every((row) => isFlat(row, lines.length)) ||
    !lines.every((line) => isFlat(line, width))
  ) {
    throw new ShapeError(left, right);
  }
  const product = rows.map((row) => {
    const cells = Array.from({ length: width }, (_, column) => {
      const terms = lines.map((line, at) => multiply(row[at], line[column]));
      return terms.length === 0 ? 0 : terms.reduce((sum, term) => add(sum, term));
    });
    return rightIsMatrix ? cells : cells[0];
  });
  return leftIsMatrix ? product : product[0];
}
