import { nameOf } from "../graph/names.js";
import { read } from "../graph/evaluate.js";
import { isHandle, isList, isObject, reject } from "../graph/values.js";
import { plain } from "../operators/equality.js";
import type { HasValue, Readable } from "../types/core.js";
import { nodeOf, peekQuietly } from "../variable/node-info.js";
import { runGuarded } from "../variable/result.js";
import { RootSearch } from "./root-search.js";
import { readerOf, withTrials, writableNode } from "./trials.js";

/** The options of `solve`. */
export interface SolveOptions {
  /** The lowest and the highest input to try. Either may be infinite. */
  between?: HasValue<readonly HasValue<number>[]> | undefined;
}

/** A number, a bigint, or an object that converts to a number, as a Decimal does. */
type Quantity = number | bigint | { toNumber(): number };

function toNumber(what: string, value: unknown): number {
  if (typeof value === "number" || typeof value === "bigint") return Number(value);
  const converts = isObject(value) && typeof Reflect.get(value, "toNumber") === "function";
  return converts ? (value as { toNumber(): number }).toNumber() : reject(what, "a number", value);
}

function rangeFrom(options: unknown): [low: number, high: number] {
  if (!isObject(options) || isList(options) || isHandle(options)) {
    reject("solve's options", "an object such as { between: [0, 1] }", options);
  }
  const between = plain((options as SolveOptions).between) ?? [-Infinity, Infinity];
  const ends = isList(between) ? Array.from(between, plain) : [];
  if (ends.length !== 2 || ends.some((end) => typeof end !== "number" || Number.isNaN(end))) {
    throw new TypeError("solve's between option must be two numbers, as in [0, 1]");
  }
  return [Math.min(...(ends as number[])), Math.max(...(ends as number[]))];
}

function brief(number: number): number {
  return Number(number.toPrecision(10));
}

/** What the search met in place of a solution. */
function findingsOf({ jump, nearest }: RootSearch, target: number): string {
  if (jump !== undefined) return `The output jumps past it at ${brief(jump)}`;
  if (Number.isNaN(nearest.miss)) return "The output was never a finite number";
  return `The nearest output was ${brief(target + nearest.miss)}, at ${brief(nearest.x)}`;
}

/**
 * A goal seek: the number that, put in `input`, makes `output` equal `target`. It searches outward
 * from the present value, and passes over inputs for which the output throws or has no finite value.
 * Like `sweep` it changes nothing, and stays current inside a computed. If it finds no solution, or
 * only a jump, it throws a `RangeError`.
 *
 * @example
 * const units = signal(0);
 * const profit = units.mul(8).sub(2000);
 * solve(units, profit, 0); // 250
 */
export function solve(
  input: Readable<number | null | undefined> & { set(value: never): unknown },
  output: Readable<Quantity | null | undefined> | (() => HasValue<Quantity | null | undefined>),
  target: HasValue<Quantity>,
  options?: SolveOptions,
): number;
export function solve(
  input: unknown,
  output: unknown,
  target: unknown,
  options: unknown = {},
): number {
  const node = writableNode("solve's input", input);
  const readOutput = readerOf("solve's output", output);
  const goal = toNumber("solve's target", plain(target));
  if (!Number.isFinite(goal)) throw new RangeError(`solve's target must be finite, got ${goal}`);
  const [low, high] = rangeFrom(options);
  const present = read(node) ?? 0;
  if (typeof present !== "number") reject("The value of solve's input", "a number", present);
  const start = Math.min(Math.max(Number.isFinite(present) ? present : 0, low), high);
  // What a trial computes is rolled back, so the parts that no trial changes are computed first.
  if (isHandle(output)) peekQuietly(nodeOf(output));

  return withTrials("solve", node, (trial) => {
    let failure: { cause: unknown } | undefined;
    let hasAnswered = false;
    const outputAt = (x: number): number => {
      const outcome = runGuarded(() => trial(x, readOutput));
      if (outcome.ok) hasAnswered = true;
      else failure ??= { cause: outcome.error };
      return toNumber("solve's output", (outcome.ok ? outcome.value : undefined) ?? NaN);
    };
    const search = new RootSearch(outputAt, goal, low, high);
    const solution = search.from(start);
    if (solution !== undefined) return solution;
    // An output that throws for every input has a fault of its own.
    if (failure !== undefined && !hasAnswered) throw failure.cause;
    const name = nameOf(node);
    throw new RangeError(
      `solve found no ${name ? `value of "${name}"` : "input"} that gives ${goal}, in ${search.count} ` +
        `tries from ${start} out to ${low} and ${high}. ${findingsOf(search, goal)}`,
      failure,
    );
  });
}
