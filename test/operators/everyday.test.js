import Decimal from "decimal.js";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { computed, cond, explain, linkedSignal, reactive, signal } from "../../src/index.js";
import { record } from "../support/watching.js";

const SETTINGS = { seed: 2026, numRuns: 40 };
const UNARY = "sqrt cbrt exp log log2 log10 sin cos tan asin acos atan sign".split(" ");
const MATHS = {
  ...Object.fromEntries(UNARY.map((name) => [name, (a) => Math[name](a)])),
  ...Object.fromEntries(
    ["atan2", "hypot", "min", "max"].map((name) => [name, (a, b) => Math[name](a, b)]),
  ),
  clamp: (a, low, high) => Math.min(Math.max(a, low), high),
  lerp: (a, to, t) => a + (to - a) * t,
};

test.each(Object.entries(MATHS))("%s agrees with Math: cold, hot, and on arrays", (name, plain) => {
  const inputs = [signal(0), signal(0), signal(0)];
  const hot = inputs[0].mul(1)[name](...inputs.slice(1, plain.length));
  const check = (...given) => {
    const [first, ...rest] = given.slice(0, plain.length);
    given.forEach((value, at) => (inputs[at].value = value));
    expect([
      hot.value,
      signal(first)[name](...rest).value,
      ...signal([first])[name](...rest).value,
    ]).toEqual(Array(3).fill(plain(...given)));
  };
  fc.assert(fc.property(fc.double(), fc.double(), fc.double(), check), SETTINGS);
});

test("summaries agree with plain loops", () => {
  const check = (list) => {
    const numbers = list.filter((n) => n !== null);
    const sorted = numbers.toSorted((a, b) => a - b);
    const [total, count] = [numbers.reduce((sum, n) => sum + n, 0), numbers.length];
    const middle = (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2;
    const expected = count
      ? [total, total / count, middle, sorted[0], sorted.at(-1)]
      : [0, ...Array(4)];
    const names = ["sum", "mean", "median", "min", "max"];
    const rows = signal(list.map((n) => ({ n })));
    expect(names.map((name) => signal(list)[name]().value)).toEqual(expected);
    expect(names.map((name) => signal(list.map((n) => signal(n)))[name]().value)).toEqual(expected);
    expect(names.map((name) => rows[name]((row) => row.n).value)).toEqual(expected);
  };
  const number = fc.integer({ min: -999, max: 999 }).map((n) => n / 7);
  fc.assert(fc.property(fc.array(fc.option(number)), check), SETTINGS);
});

test("a summary follows edits, elements that are handles, and what its accessor reads", () => {
  const [rate, extra] = [signal(2), signal(1)];
  const rows = signal([{ n: 1 }, { n: extra }]);
  const seen = record(rows.sum((row) => rate.mul(row.n)));
  rows[0].n = 2;
  extra.value = 3;
  rate.value = 1;
  rows.push({ n: 5 });
  expect(seen).toEqual([4, 6, 10, 5, 10]);
});

test("Decimals use their own arithmetic, and Dates their order", () => {
  const prices = signal(["0.1", "0.2", "0.9", "0.4"].map((text) => new Decimal(text)));
  const results = [
    prices.sum(),
    prices.mean(),
    prices.median(),
    prices.max(),
    prices[2].mul(10).sqrt(),
    prices[0].lerp(1, 0.5),
    prices[2].clamp(0, "0.5"),
  ];
  expect(results.map(({ value }) => String(value))).toEqual([
    "1.6",
    "0.4",
    "0.3",
    "0.9",
    "3",
    "0.55",
    "0.5",
  ]);
  expect(signal([new Date(2), new Date(1)]).min().value).toEqual(new Date(1));
});

test.each([
  ["sum", [1, null, "2"], /index 2.*string/],
  ["mean", [{ n: 1 }], /index 0.*Object/],
  ["median", [null, 1, [2]], /index 2.*Array/],
  ["max", [1, "a"], /index 1.*max/],
  ["sum", 5, /Cannot apply sum to number/],
])("%s of %o says what is wrong", (name, value, message) => {
  expect(() => signal(value)[name]().value).toThrow(message);
});

describe("a new name takes nothing from the data", () => {
  test("it is a field on every handle", () => {
    const later = signal(5);
    const max = later.max;
    later.value = { max: 9 };
    later.min = 1;
    expect([max.value, later.value, computed(() => later.value).min.value]).toEqual([
      9,
      { max: 9, min: 1 },
      1,
    ]);
  });

  test("the value's own method runs, with any arguments, as a query or a command", () => {
    const raw = {
      lines: [],
      log(...parts) {
        this.lines.push(parts);
      },
      max: (...all) => all.length,
    };
    const s = signal(raw);
    s.log();
    s.log("a", "b");
    const derived = computed(() => raw);
    expect([raw.lines, s.max(1).value, derived.max(1).value, derived.max(1, 2, 3).value]).toEqual([
      [[], ["a", "b"]],
      1,
      1,
      3,
    ]);
    expect(
      computed(() => new Decimal(100))
        .log()
        .value.toNumber(),
    ).toBe(2);
  });

  test("a call through null gives undefined", () => {
    const user = signal(null);
    const total = user.scores.sum();
    expect([total.value, user.age.clamp(0, 1).value]).toEqual([undefined, undefined]);
    user.value = { scores: [1, 2] };
    expect(total.value).toBe(3);
  });
});

describe("cond", () => {
  test("reads only as far as the first case that holds", () => {
    const [n, late] = [signal(-1, { name: "n" }), vi.fn(() => n.value > 9)];
    const size = cond([n.lt(0), "low"], [computed(late), n.mul(2)], [false, "never"], "fine");
    const seen = record(size);
    expect(late).not.toHaveBeenCalled();
    n.value = 5;
    n.value = 10;
    expect(seen).toEqual(["low", "fine", 20]);
    expect(String(explain(size))).toContain('n < 0 ? "low" :');
  });

  test.each([
    [[], /when none holds/],
    [
      [
        [signal(true), 1],
        [signal(true), 2],
      ],
      /when none holds/,
    ],
    [[signal(true), 1, 2], /pair/],
    [[[() => true, 1], 2], /test of a case/],
  ])("refuses %o", (args, message) => {
    expect(() => cond(...args)).toThrow(message);
  });
});

test("a handle on a list gives its members, and a loop in an effect follows its length", () => {
  const rows = signal([{ n: 1 }, { n: 2 }]);
  const seen = record(() => Array.from(rows, (row) => row.n.value).join());
  for (const row of rows) row.n.value++;
  rows.push({ n: 0 });
  const [quotient, rest] = signal(7).divmod(3);
  expect([seen.at(-1), quotient.value, rest.value, [...rows][0] === rows[0]]).toEqual([
    "2,3,0",
    2,
    1,
    true,
  ]);
  expect(() => [...signal(1)]).toThrow(TypeError);
});

test("a handle that a predicate or a comparator gives is read, and tracked", () => {
  const [limit, sign] = [signal(1), signal(1)];
  const [list, view] = [signal([1, 2, 3]), reactive([1, 2, 3])];
  const above = (n) => limit.lt(n);
  const seen = [
    list.filter(above).join(),
    list.findIndex(above),
    list.every(above),
    list.toSorted((a, b) => sign.mul(a - b))[0],
    () => view.findLast((n) => limit.ge(n)),
  ].map(record);
  limit.value = 2;
  sign.value = -1;
  list.sort((a, b) => sign.mul(a - b));
  expect(seen.map((values) => values.slice(0, 2))).toEqual([
    ["2,3", "3"],
    [1, 2],
    [false],
    [1, 3],
    [1, 2],
  ]);
  expect(list.value).toEqual([3, 2, 1]);
});

test.each([
  ["the handle itself", (u) => (u.value = { ...u, name: "B" })],
  ["a computed", (u) => (u.value = { ...computed(() => u.value) })],
  ["a member, into a member", (u) => (u.rows[0].value = { ...u.rows[0] })],
  ["a member, as an argument", (u) => u.rows.push({ ...u.rows[0] })],
  ["a member, deep in a new value", (u) => u.set({ rows: [{ ...u.rows[0] }] })],
  ["a member, through a view", (u) => (reactive(u.value).rows[0] = { ...u.rows[0] })],
  ["a list, into itself", (u) => (u.rows.value = [...u.rows, {}])],
  ["a list, taken apart", (u) => (([row]) => (u.rows.value = [row]))(u.rows)],
  ["a handle, into a new signal", (u) => signal({ ...u })],
])("storing a spread of %s throws, and changes nothing", (_, store) => {
  const u = signal({ name: "A", rows: [{ id: 1 }] });
  expect(() => store(u)).toThrow(/spread.*\.value/);
  expect(u.value).toEqual({ name: "A", rows: [{ id: 1 }] });
});

test("peek with an argument warns, and gt on an array points to map", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  expect(signal(1).peek((n) => n + 1)).toBe(1);
  expect(warn.mock.calls).toEqual([[expect.stringContaining("pipe")]]);
  warn.mockRestore();
  expect(() => signal([1]).gt(0).value).toThrow(/map\(\)/);
});

test("update() runs a computed again, and leaves what was written to a linked signal", () => {
  let outside = 1;
  const handles = [
    computed(() => outside),
    signal(0).pipe(() => outside),
    linkedSignal(() => outside),
  ];
  const seen = handles.map(record);
  handles[2].value = 9;
  outside = 2;
  handles.forEach((handle) => handle.update());
  expect(seen).toEqual([
    [1, 2],
    [1, 2],
    [1, 9, 9],
  ]);
});

test("cond refuses a last case in place of a value, and takes a pair among pairs", () => {
  const high = signal(1).gt(9);
  expect(() => cond([high, "high"], [true, "low"])).toThrow(/a value for when none holds/);
  expect(cond([high, [false, "high"]], [true, "low"]).value).toEqual([true, "low"]);
});

test("the members that destructuring takes from a chain stay current", () => {
  const rows = signal([{ n: 3 }, { n: 1 }]);
  const [best, second] = rows.toSorted((a, b) => a.n - b.n);
  const seen = [best.n, second.n].map(record);
  rows.push({ n: 0 });
  best.n.value = -1;
  expect(seen).toEqual([
    [1, 0, -1],
    [3, 1],
  ]);
});
