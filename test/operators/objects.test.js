import Big from "big.js";
import Decimal from "decimal.js";
import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { computed, defineOperators, signal } from "../../src/index.js";
import { holdsProxy } from "../support/data.js";
import { record } from "../support/watching.js";

describe.each([
  ["a signal", (value) => signal(value)],
  ["a computed", (value) => computed(() => value)],
])("decimal.js in %s", (_, make) => {
  const of = (digits) => make(new Decimal(digits));
  test.each([
    ["its own arithmetic", () => of("0.1").add("0.2").mul(3), "0.9"],
    ["its own meaning of mod", () => of(-7).mod(3), "-1"],
    ["le and ge as lte and gte", () => of(1).le(1).and(of(1).ge(2).not()), "true"],
    ["eq and ne", () => of("0.10").eq(0.1).and(of(1).ne(1).not()).and(of(1).ne(null)), "true"],
    [
      "a number on the left",
      () =>
        make(1)
          .sub(of("0.9"))
          .add(make(2).mul(of("0.1"))),
      "0.3",
    ],
    ["reflected operators", () => of(8).rdiv(1).rsub("0.2"), "0.075"],
    ["a comparison from the left", () => make(1).lt(of(2)), "true"],
    [
      "arrays of them",
      () =>
        make([new Decimal("0.1")])
          .add(0.2)
          .matmul([10]),
      "3",
    ],
    ["contains", () => make([new Decimal(1)]).contains(new Decimal("1.0")), "true"],
    ["forwarded methods", () => of("2.5").round().toFixed(2), "3.00"],
  ])("%s", (_, build, expected) => {
    const { value } = build();
    expect(String(value)).toBe(expected);
    expect(holdsProxy(value)).toBe(false);
  });

  test("round with digits throws, since Decimal's own round would ignore them", () => {
    expect(() => of("1.005").round(2).value).toThrow(/takes no digits/);
  });
});

test("a chain of Decimals stays current, also when a number takes their place", () => {
  const [price, count] = [signal(new Decimal("0.1")), signal(3)];
  const seen = record(price.mul(count).pipe(String));
  count.value = 6;
  price.value = new Decimal("1.1");
  price.value = 2;
  expect(seen).toEqual(["0.3", "0.6", "6.6", "12"]);
});

test("a value class with #private fields has live arithmetic", () => {
  class Money {
    #cents;
    constructor(cents) {
      this.#cents = cents;
    }
    get cents() {
      return this.#cents;
    }
    add(other) {
      return new Money(this.#cents + other.#cents);
    }
    gt(other) {
      return this.#cents > other.#cents;
    }
  }
  const [a, b] = [signal(new Money(1)), signal(new Money(2))];
  const [sums, orders] = [record(a.add(b).add(b).cents), record(a.gt(b))];
  a.value = new Money(10);
  b.value = new Money(20);
  expect([sums, orders]).toEqual([
    [5, 14, 50],
    [false, true, false],
  ]);
});

describe("ml-matrix", () => {
  const definitions = {
    add: (a, b) => Matrix.add(a, b),
    mul: (a, b) => Matrix.mul(a, b),
    matmul: (a, b) => a.mmul(b),
  };

  test("works through defineOperators, and its operands stay as they are", () => {
    const defined = defineOperators(Matrix, definitions);
    const a = signal(
      new Matrix([
        [1, 2],
        [3, 4],
      ]),
    );
    const scale = signal(2);
    const seen = record(scale.mul(a.add(1).matmul(Matrix.eye(2))).to2DArray());
    scale.value = 10;
    a.set(0, 0, 0);
    expect(seen).toEqual([
      [
        [4, 6],
        [8, 10],
      ],
      [
        [20, 30],
        [40, 50],
      ],
      [
        [10, 30],
        [40, 50],
      ],
    ]);
    expect(a.value.to2DArray()).toEqual([
      [0, 2],
      [3, 4],
    ]);
    defined.dispose();
    expect(() => a.matmul(a).value).toThrow(/Cannot apply matmul to Matrix and Matrix/);
  });

  test("without definitions, its mutating add is refused on a derived value", () => {
    const matrix = new Matrix([[1]]);
    expect(() => computed(() => matrix).add(1).value).toThrow(/mutate\(\).*pipe\(\)/);
    expect(matrix.get(0, 0)).toBe(1);
  });
});

test("the newest definition wins, reaches subclasses, and can be taken back", () => {
  class Base {
    add() {
      return "own";
    }
  }
  class Sub extends Base {}
  const result = () => signal(new Sub()).add(1).value;
  const first = defineOperators(Base, { add: () => "first" });
  const second = defineOperators(Base, { add: () => "second" });
  const results = [result(), (second.dispose(), result()), (first[Symbol.dispose](), result())];
  expect(results).toEqual(["second", "first", "own"]);
});

test("defineOperators refuses what it cannot use", () => {
  expect(() => defineOperators(Matrix, { plus: () => 1 })).toThrow(/"plus"/);
  expect(() => defineOperators(Matrix, { add: 1 })).toThrow(/definition of add/);
  expect(() => defineOperators({}, {})).toThrow(/must be a class/);
});

test("min, max and clamp give a Decimal, also when a plain number wins", () => {
  const two = signal(new Decimal(2));
  const results = [two.min(1), two.max(3), signal(1).min(two), signal(5).clamp(0, new Decimal(9))];
  expect(results.map(({ value }) => value)).toEqual([1, 3, 1, 5].map((n) => new Decimal(n)));
});

test("numbers of a class compare by their own eq, wherever they stand", () => {
  const prices = signal([new Big("1.50"), 2]);
  const results = [
    prices.contains(new Big(1.5)),
    prices.eq([new Big(1.5), 2]),
    signal(new Big(3)).isIn(prices),
  ];
  expect(results.map(({ value }) => value)).toEqual([true, true, false]);
  expect(() => signal(new Big(1)).shl(1).value).toThrow(/shl to Big and number/);
});

test.each([0, 1, 2])("the NaN of a class wins min and max from place %d", (place) => {
  for (const [make, bad] of [
    [(n) => new Decimal(n), new Decimal(NaN)],
    [(n) => new Date(n), new Date(NaN)],
  ]) {
    const values = signal([1, 3].map(make).toSpliced(place, 0, bad));
    expect(values.min().value).toBe(bad);
    expect(values.max().value).toBe(bad);
  }
});
