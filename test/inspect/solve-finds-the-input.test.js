import Decimal from "decimal.js";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { computed, createHistory, effect, linkedSignal, signal, solve } from "../../src/index.js";

function expectNear(actual, expected, tolerance = 1e-11) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * Math.abs(expected));
}

/** Solves `fn(x) = target` from `start`. */
function seek(fn, target, start, between) {
  const x = signal(start);
  return solve(x, () => fn(x.value), target, { between });
}

const annuity = (amount, rate, months) => (amount * rate) / (1 - (1 + rate) ** -months);

describe("against closed forms", () => {
  test("the payment that clears a loan", () => {
    const payment = signal(0);
    let owed = signal(250_000);
    for (let month = 0; month < 120; month++) owed = owed.mul(1.004).sub(payment);
    expectNear(solve(payment, owed, 0), annuity(250_000, 0.004, 120));
  });

  test("the rate and the term behind a payment, from any start", () => {
    const loans = fc.tuple(
      fc.integer({ min: 1, max: 300 }),
      fc.integer({ min: 2, max: 360 }),
      fc.constantFrom(0, 0.001, 0.05, 1, 100),
    );
    const holds = ([points, months, start]) => {
      const rate = points / 10_000;
      const payment = annuity(1e5, rate, months);
      const foundRate = seek((x) => annuity(1e5, x, months), payment, start);
      const foundTerm = seek((x) => annuity(1e5, rate, x), payment, start);
      expectNear(foundRate, rate, 1e-7);
      expectNear(foundTerm, months, 1e-7);
    };
    fc.assert(fc.property(loans, holds), { seed: 1, numRuns: Number(process.env.SEEDS ?? 40) });
  });

  test("a break-even point", () => {
    const shop = signal({ units: 10, price: 19.9, cost: 11.9, rent: 2000 });
    const profit = shop.price.sub(shop.cost).mul(shop.units).sub(shop.rent);
    expectNear(solve(shop.units, profit, 0), 250);
    expect(solve(shop.price, profit, 0)).toBe(211.9);
  });

  test("an internal rate of return, and each of two", () => {
    const [rate, flows] = [signal(0), signal([-100, 60, 60])];
    const worth = flows.sum((flow, year) => flow / (1 + rate.value) ** year);
    expectNear(solve(rate, worth, 0), (60 + Math.sqrt(3600 + 24_000)) / 200 - 1);
    flows.value = [-100, 230, -132];
    expectNear(solve(rate, worth, 0), 0.1);
    expectNear(solve(rate, worth, 0, { between: [0.15, 5] }), 0.2);
    flows.value = [-100, 1];
    expectNear(solve(rate, worth, 0), -0.99);
  });
});

const refuseNegative = (x) => {
  if (x < 0) throw new Error("negative");
  return x;
};

test.each([
  ["the nearer of two", (x) => x * x, 4, -1, -2],
  ["the present value", (x) => x * 0, 0, 7, 7],
  ["a far one", Math.log10, 100, 1, 1e100],
  ["a tiny one", Math.log, -100, 1, Math.exp(-100)],
  ["zero", (x) => x ** 3, 0, 0.3, 0],
  ["one that is touched", (x) => (x - Math.PI) ** 2, 0, 0, Math.PI],
  ["a kink", (x) => Math.abs(x - Math.E), 0, 50, Math.E],
  ["two within one step", (x) => (x - 1000) * (x - 1001), 0, 1, 1000],
  ["a steep one", (x) => Math.cbrt(x - 0.1), 0, 5, 0.1],
  ["one beside a pole", (x) => 1 / (x - 1.1), 1000, 0, 1.101],
  ["one beyond a pole", (x) => 1 / x, -5, 1, -0.2],
  ["two in the step of a pole", (x) => ((x - 0.146) * (x - 0.141)) / (x + 0.278), 0, 1, 0.141],
  ["one beyond a jump", (x) => (x < 3 ? 0 : 20 - x), 5, 2, 15],
  ["one at the edge of NaN", (x) => Math.sqrt(x * x - 2), 0, 3, Math.SQRT2],
  ["one from a start that gives NaN", Math.sqrt, 3, -50, 9],
  ["one beside inputs that throw", refuseNegative, 1e-4, 7, 1e-4],
  ["one beside inputs with no output", (x) => (x > 5 ? x : undefined), 5.5, 0, 5.5],
  ["one beside a hole", (x) => (Math.abs(x - 3) < 0.5 ? NaN : x), 3.6, 0, 3.6],
  ["one in a Decimal", (x) => new Decimal(x).mul(3), new Decimal(12), 1, 4],
  ["one from an empty input", (x) => x * 2, 5, null, 2.5],
])("finds %s", (_, fn, target, start, expected) => {
  expectNear(seek(fn, target, start), expected);
});

test("a level stretch at the target is a solution", () => {
  expect(seek((x) => Math.min(x, 10), 10, 1)).toBeGreaterThanOrEqual(10);
  expect(Math.floor(seek(Math.floor, 41, 1))).toBe(41);
});

test.each([
  ["a minimum above it", (x) => x * x, -1, "nearest output was 0, at"],
  ["a near miss", (x) => x * x + 1e-9, 0, "nearest output was 1e-9"],
  ["a wave below it", Math.sin, 1.001, "nearest output was 1,"],
  ["a step", (x) => (x > 3 ? 10 : 0), 5, "jumps past it at 3"],
  ["a small step on a slope", (x) => x + (x > 3 ? 1e-6 : 0), 3 + 5e-7, "jumps past it at 3"],
  ["a staircase", Math.floor, 2.5, "jumps past it at 3"],
  ["a pole", (x) => 1 / (x - 0.3), 0, "jumps past it at 0.3"],
  ["a limit", Math.exp, 0, "nearest output"],
  ["a limit that rounding reaches", (x) => 1 + 1 / (x * x), 1, "nearest output"],
  ["a gap", (x) => (Math.abs(x - 3) < 0.1 ? NaN : x), 3, "found no input"],
  ["NaN everywhere", () => NaN, 0, "never a finite number"],
])("%s is no solution", (_, fn, target, message) => {
  expect(() => seek(fn, target, 1)).toThrow(RangeError);
  expect(() => seek(fn, target, 1)).toThrow(message);
});

describe("between", () => {
  test("no input outside it is tried, and its ends count", () => {
    const tried = [];
    const square = (x) => (tried.push(x), x * x);
    expect(seek(square, 4, -3, [0, 10])).toBe(2);
    expect(seek(square, 100, 5, [10, 0])).toBe(10);
    expect(seek(square, 9, -3, [0, Infinity])).toBe(3);
    expect(seek(square, 4, 0, [2, 2])).toBe(2);
    expect(Math.min(...tried)).toBe(0);
    expect(() => seek(square, 400, 1, [0, 10])).toThrow(/from 1 out to 0 and 10.*was 100, at 10/);
  });

  test("its ends need not differ in sign", () => {
    const found = seek((x) => (x - 9.99) ** 2, 0, 0, [0, 10]);
    expectNear(found, 9.99);
    expectNear(seek(Math.tan, 1, 1, [1, 4]), 1.25 * Math.PI);
  });
});

test("no effect or history notices, and what the input does not reach is computed once", () => {
  const [x, heavy] = [signal(1), vi.fn(() => 3)];
  const seen = vi.fn(() => void x.value);
  effect(seen);
  const history = createHistory([x]);
  expect(solve(x, x.mul(computed(heavy)), 12)).toBe(4);
  expect([x.value, history.canUndo.value]).toEqual([1, false]);
  expect([seen.mock.calls.length, heavy.mock.calls.length]).toEqual([1, 1]);
  history.dispose();
});

test("inside a computed it follows its arguments and every branch, and recovers", () => {
  const list = signal([{ start: 1 }]);
  const x = linkedSignal(() => list.value[0].start);
  const [steep, goal, high] = [signal(2), signal(40), signal(100)];
  const output = x.gt(10).where(x.mul(steep), x);
  const needed = computed(() => solve(x, output, goal, { between: [0, high] })).rx.result();
  const seen = [];
  effect(() => void seen.push(needed.value.value ?? needed.value.error.name));
  steep.value = 1;
  goal.value = 200;
  high.value = 500;
  list.value = [];
  list.value = [{ start: 2 }];
  expect(seen).toEqual([20, 40, "RangeError", 200, "TypeError", 200]);
});

test("a mistake is named", () => {
  const x = signal(1, { name: "x" });
  expect(() => solve(x.add(1), x, 1)).toThrow("solve's input must be a writable handle");
  expect(() => solve(signal("1"), x, 1)).toThrow("solve's input must be a number, got string");
  expect(() => solve(x, 2, 1)).toThrow("solve's output must be a handle or a function");
  expect(() => solve(x, x.gt(2), 1)).toThrow("solve's output must be a number, got boolean");
  expect(() => solve(x, x, "2")).toThrow("solve's target must be a number, got string");
  expect(() => solve(x, x, NaN)).toThrow("solve's target must be finite");
  expect(() => solve(x, x, 2, [0, 5])).toThrow("{ between: [0, 1] }");
  expect(() => solve(x, x, 2, { between: [0] })).toThrow("must be two numbers");
  expect(() => solve(x, x.add(null), 2)).toThrow("Cannot apply add");
  expect(() => solve(x, x.abs(), -2)).toThrow('no value of "x" that gives -2');
});
