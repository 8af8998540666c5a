import { Temporal } from "@js-temporal/polyfill";
import Decimal from "decimal.js";
import { describe, expect, test } from "vitest";
import { computed, signal } from "../../src/index.js";
import { record } from "../support/watching.js";

describe("sum's from", () => {
  test("is the total of nothing, so the chain goes on in its type", () => {
    const cart = signal([{ price: new Decimal(10), cents: 5n }]);
    const gross = cart.sum((line) => line.price, { from: new Decimal(0) }).mul("1.2");
    const doubled = cart.sum((line) => line.cents, { from: 0n }).mul(2n);
    expect([String(gross), doubled.value]).toEqual(["12", 10n]);
    cart.pop();
    expect([String(gross), doubled.value]).toEqual(["0", 0n]);
  });

  test("needs no accessor, on any collection and through rx", () => {
    const from = { from: new Decimal(0) };
    const totals = [
      signal([0.1, null, 0.2]).sum(from),
      signal(new Set([0.1, 0.2])).sum(undefined, from),
      signal(Float64Array.of(0.1, 0.2)).rx.sum(from),
      computed(() => [1, 2]).rx.sum((n) => n / 10, from),
    ];
    expect(totals.map(String)).toEqual(Array(4).fill("0.3"));
  });

  test("may be a handle, and does not shift the indexes", () => {
    const opening = signal(100);
    const seen = record(signal([5, 5]).sum((_, index) => index, { from: opening }));
    opening.value = 0;
    expect(seen).toEqual([101, 1]);
    expect(() => signal([1, null, "2"]).sum({ from: 0 }).value).toThrow("index 2");
  });

  test("names a mistake", () => {
    const list = signal([1]);
    expect(() => list.sum({ from: "0" }).value).toThrow("Cannot use the from option");
    expect(() => list.sum({ from: 0n }).value).toThrow("index 0");
    expect(() => list.sum({ form: 0 }).value).toThrow("Cannot apply sum to Array and Object");
    expect(() => list.sum((n) => n, 0).value).toThrow("Cannot apply sum");
    expect(() => list.mean({ from: 0 }).value).toThrow("Cannot apply mean");
    expect(() => list.sum(1, 2, 3)).toThrow("sum takes at most 2 arguments, got 3");
  });

  test("a value's own sum gets its arguments as they are", () => {
    const ledger = { sum: (...args) => args };
    for (const handle of [signal(ledger), computed(() => ledger)]) {
      expect(handle.sum({ from: 1 }).value).toEqual([{ from: 1 }]);
      expect(handle.sum("a", { from: 1 }).value).toEqual(["a", { from: 1 }]);
    }
  });
});

test.each([["abs"], ["ceil"], ["floor"], ["trunc"], ["round"], ["round", 1], ["sqrt"]])(
  "%s passes a missing value on, also once it is hot",
  (name, ...args) => {
    const [n, list] = [signal(4), signal([])];
    const results = [n.orElse(undefined), n, n.rx].map((it) => it[name](...args));
    results.forEach(record);
    for (let round = 0; round < 30; round++) n.value = round;
    n.value = null;
    results.push(list.mean()[name](...args));
    expect(results.map((result) => result.value)).toEqual(Array(4).fill(undefined));
    n.value = 1;
    list.push(1);
    expect(results.map((result) => result.value)).toEqual([1, 1, 1, 1]);
  },
);

describe("a class's static compare", () => {
  const [early, middle, late] = [1, 2, 3].map((day) => new Temporal.PlainDate(2027, 1, day));

  test("decides the comparisons", () => {
    const day = signal(early);
    const tests = ["lt", "le", "gt", "ge"].map((name) => day[name](middle));
    const results = [early, middle, late].map((value) => {
      day.value = value;
      return tests.map((it) => Number(it.value)).join("");
    });
    expect(results).toEqual(["1100", "0101", "0011"]);
  });

  test("decides the extremes, and the middle of an odd count", () => {
    const days = signal([middle, late, null, early]);
    expect(days.min().value).toBe(early);
    expect(days.max().value).toBe(late);
    expect(days.median().value).toBe(middle);
    expect(signal(early).max(late).value).toBe(late);
    expect(signal(late).clamp(early, middle).value).toBe(middle);
    days.pop();
    expect(() => days.median().value).toThrow(TypeError);
  });

  test("serves subclasses, yields to an own method, and takes no other class", () => {
    class Rank {
      constructor(level) {
        this.level = level;
      }
      static compare(a, b) {
        return this.sign * (a.level - b.level);
      }
      static sign = 1;
      ge() {
        return "own";
      }
    }
    class Officer extends Rank {}
    const rank = signal(new Officer(1));
    expect([rank.lt(new Rank(2)).value, rank.ge(new Rank(2)).value]).toEqual([true, "own"]);
    expect(() => rank.lt(early).value).toThrow("Cannot apply lt to Officer and PlainDate");
    expect(() => signal(early).lt("2027-01-02").value).toThrow("Cannot apply lt");
  });
});

test("the median of Decimals is NaN wherever a NaN stands", () => {
  const lists = [
    [NaN, 1, 2],
    [1, 2, NaN],
    [1, 2, 3, NaN],
  ];
  const medians = lists.map((list) => signal(list.map((n) => new Decimal(n))).median());
  expect(medians.map(String)).toEqual(["NaN", "NaN", "NaN"]);
});
