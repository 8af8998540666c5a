// A hot expression runs as one program. Each test does the same to a cold chain and a hot one.

import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Flag } from "../../src/graph/flags.js";
import { fusing } from "../../src/graph/fuse.js";
import {
  computed,
  defineOperators,
  effect,
  explain,
  plugins,
  runGuarded,
  signal,
  transaction,
} from "../../src/index.js";
import { nodeOf } from "../../src/variable/node-info.js";
import { seeds } from "../support/seeds.js";
import { record } from "../support/watching.js";

const isFused = (handle) => (nodeOf(handle).flags & Flag.Fused) !== 0;

const USUAL = fusing.afterRuns;

function fuseAfter(runs) {
  fusing.afterRuns = runs;
  onTestFinished(() => void (fusing.afterRuns = USUAL));
}

function heat(source, end) {
  const start = source.value;
  for (let round = 20; round >= 0; round--) {
    source.value = start + round;
    end.value;
  }
}

/** Runs `story` without fusing and with it. It returns what it saw, and checks `warm`'s result. */
function expectAlike(story) {
  const [cold, hot] = [Infinity, USUAL].map((runs) => {
    fuseAfter(runs);
    return story((source, end) => {
      heat(source, end);
      expect(isFused(end)).toBe(runs === USUAL);
    });
  });
  expect(hot).toEqual(cold);
  return hot;
}

test("an error names the operator and operand that it always did, and passes", () => {
  const seen = expectAlike((warm) => {
    const price = signal(1, { name: "price" });
    const total = price.mul(2).addName("double").sub(1).gt(5);
    const seen = record(total.rx.catch(String));
    warm(price, total);
    price.value = "a";
    price.value = 9;
    return seen.slice(-2);
  });
  expect(seen).toEqual(['TypeError: Cannot apply sub to string ("double") and number', true]);
});

test("effects keep their order", () => {
  expectAlike((warm) => {
    const [x, order] = [signal(0), []];
    const end = x.add(1).mul(2);
    effect(() => order.push(["before", x.value]));
    effect(() => order.push(["chain", runGuarded(() => end.value).ok]));
    effect(() => order.push(["after", x.value]));
    warm(x, end);
    x.value = null;
    x.value = 1;
    return order;
  });
});

describe("a branch that is not taken", () => {
  test("is neither run nor watched", () => {
    const [x, watched, run] = [signal(100), vi.fn(), vi.fn(() => 1)];
    const end = x
      .mul(2)
      .lt(0)
      .where(signal(1, { watched }).add(1), x.gt(0).where(x, computed(run)));
    record(end);
    heat(x, end);
    expect([watched, run].map((mock) => mock.mock.calls.length)).toEqual([0, 0]);
  });

  test("stays unread when its signal comes to follow a computed", () => {
    expectAlike((warm) => {
      const [x, other, run] = [signal(100), signal(1), vi.fn(() => 7)];
      const end = x.gt(0).where(x.mul(2), other.add(1));
      const seen = record(end);
      warm(x, end);
      other.value = computed(run);
      x.value++;
      const runs = run.mock.calls.length;
      x.value = -1;
      return [runs, seen.at(-1)];
    });
  });
});

test("explain shows each step's present value", () => {
  expectAlike((warm) => {
    const x = signal(1, { name: "x" });
    const end = x.mul(3).gt(10).where(x.add(1), x.neg()).clamp(0, 50);
    record(end);
    warm(x, end);
    x.value = 7;
    return String(explain(end));
  });
});

test("a plugin that comes late hears of each step that changes, and of no other", () => {
  const names = expectAlike((warm) => {
    const x = signal(0, { name: "x" });
    const end = x.mul(2).addName("double").gt(9).addName("big").where(x, 0).addName("end");
    record(end);
    warm(x, end);
    x.value = 100;
    const heard = [];
    const registration = plugins.register({ updated: (it) => heard.push(it.rx.format("n")) });
    x.value = 101;
    x.value = 1;
    registration.dispose();
    return heard;
  });
  expect(names).toEqual(["x", "double", "end", "x", "double", "big", "end"]);
});

test("a rollback over a change of type wakes nobody", () => {
  expectAlike((warm) => {
    const x = signal(1);
    const end = x.add(1).mul(2);
    const seen = record(end);
    warm(x, end);
    runGuarded(() => transaction(() => ((x.value = "a"), end.value)));
    x.value = 5;
    return seen;
  });
});

test("an inner node that comes to observe something keeps that current", () => {
  expectAlike((warm) => {
    const [x, run] = [signal(1), vi.fn()];
    const inner = x.add(1);
    const end = inner.mul(2);
    record(end);
    warm(x, end);
    inner.observe(computed(run));
    x.value = 5;
    return run.mock.calls.length;
  });
});

test("a chain 200,000 deep is fused, and taken apart, without recursion", () => {
  fuseAfter(2);
  const x = signal(0);
  let end = x;
  for (let step = 0; step < 200_000; step++) end = end.add(1);
  const seen = record(end.rx.catch("failed"));
  x.value = 13;
  expect(isFused(end)).toBe(true);
  x.value = null;
  x.value = 5;
  expect(seen.slice(-3)).toEqual([200_013, "failed", 200_005]);
});

describe("on arrays", () => {
  const STEPS = [
    [(x, k) => x.mul(k), (a, k) => a * k],
    [(x) => x.add(2), (a) => a + 2],
    [(x, k) => x.rdiv(k), (a, k) => k / a],
    [(x) => x.abs().sqrt(), (a) => Math.sqrt(Math.abs(a))],
    [(x, k, y) => x.sub(y.mul(k)), (a, k, b) => a - b * k],
    [(x, k, y) => x.rem(y).max(k.neg()), (a, k, b) => Math.max(a % b, -k)],
  ];
  const TYPES = [Array, Float64Array, Float32Array];

  test("a chain equals a loop to the last bit, through writes and changes of type", () => {
    const check = (steps, rounds) => {
      const make = (type, seed) =>
        TYPES[type].from({ length: 1500 }, (_, at) => Math.sin(at + seed));
      const [x, y, k] = [signal([]), signal([]), signal(0)];
      const end = steps.reduce((chain, step) => STEPS[step][0](chain, k, y), x);
      // The same steps, each read on its own and so never fused.
      const stepwise = () =>
        steps.reduce(
          (value, step) => STEPS[step][0](signal(value), signal(k.value), signal(y.value)).value,
          x.value,
        );
      for (const [type, factor, edited] of rounds) {
        [x.value, y.value, k.value] = [make(type, 1), make(type, 2), factor];
        end.value;
        x[edited] = 0.25;
        const byLoop = x.value.map((a, at) =>
          steps.reduce((value, step) => STEPS[step][1](value, factor, y.value[at]), a),
        );
        const expected = TYPES[type] === Float32Array ? stepwise() : byLoop;
        expect(end.value.constructor).toBe(TYPES[type]);
        expect(end.value.findIndex((value, at) => !Object.is(value, expected[at]))).toBe(-1);
      }
    };
    const steps = fc.array(fc.nat(STEPS.length - 1), { minLength: 2, maxLength: 9 });
    const round = fc.tuple(fc.nat(2), fc.double({ min: -9, max: 9 }), fc.nat(1499));
    fc.assert(fc.property(steps, fc.array(round, { minLength: 1, maxLength: 4 }), check), {
      seed: 2026,
      numRuns: seeds(60),
    });
  });

  test("a fused chain still reports shapes and strays, and obeys a later definition", () => {
    const [x, y] = [300, 300].map((length) => signal(new Array(length).fill(1)));
    const end = x.mul(2).add(y);
    expect([end.value[0], isFused(end)]).toEqual([3, true]);
    y.pop();
    expect(() => end.value).toThrow("shapes [300] and [299]");
    y.push("a");
    expect(() => end.value).toThrow("Cannot apply add to number and string in an array");
    y[299] = 1;
    end.value;
    const defined = defineOperators(Array, { mul: () => 0 });
    onTestFinished(() => defined.dispose());
    x[0] = 5;
    expect(end.value[0]).toBe(1);
  });
});

test("any run of sums and products equals plain arithmetic to the last bit", () => {
  fuseAfter(1);
  const PLAIN = {
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul: (a, b) => a * b,
    rem: (a, b) => a % b,
  };
  const number = fc.oneof(fc.constantFrom(0, -0, 1, 3), fc.integer(), fc.double());
  const step = fc.tuple(fc.constantFrom(...Object.keys(PLAIN)), number, fc.nat(2));
  const check = (steps, inputs) => {
    const x = signal(1);
    const operands = (n) => [() => n, () => signal(n), () => signal(-n).neg()];
    const end = steps.reduce((chain, [name, n, form]) => chain[name](operands(n)[form]()), x);
    for (const input of inputs) {
      x.value = input;
      expect(end.value).toBe(steps.reduce((value, [name, n]) => PLAIN[name](value, n), input));
    }
  };
  const steps = fc.array(step, { minLength: 2, maxLength: 80, size: "medium" });
  fc.assert(fc.property(steps, fc.array(number, { minLength: 3 }), check), {
    seed: 2026,
    numRuns: seeds(600),
  });
});
