import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { formula } from "../../src/formula/index.js";
import {
  computed,
  createHistory,
  debounce,
  effect,
  explain,
  lift,
  reactive,
  resource,
  signal,
} from "../../src/index.js";
import { seeds } from "../support/seeds.js";

const named = (values) => Object.entries(values).map(([name, value]) => signal(value, { name }));
const linesOf = (...args) => explain(...args).split("\n");
const headOf = (handle) => linesOf(handle)[0];

test("operators show each step, the same from methods and from a formula", () => {
  const [a, b] = named({ a: 5, b: 12 });
  const expected = [
    "c = (a ** 2 + b ** 2) ** 0.5 = 13",
    "└─ a ** 2 + b ** 2 = 169",
    "   ├─ a ** 2 = 25",
    "   │  └─ a = 5",
    "   └─ b ** 2 = 144",
    "      └─ b = 12",
  ];
  expect(linesOf(a.pow(2).add(b.pow(2)).pow(0.5).addName("c"))).toEqual(expected);
  expect(linesOf(formula`(${a} ** 2 + ${b} ** 2) ** 0.5`.addName("c"))).toEqual(expected);
  expect(linesOf(formula`(-2) ** sqrt(${a} - 1)`)).toEqual([
    "(-2) ** sqrt(a - 1) = 4",
    "└─ sqrt(a - 1) = 2",
    "   └─ a - 1 = 4",
    "      └─ a = 5",
  ]);
});

test("JavaScript gives the same value for the expression that is shown", () => {
  const [a, b] = named({ a: 3, b: -2 });
  const names = "add sub rsub mul div rdiv rem pow rpow shl bitAnd bitOr bitXor and or orElse";
  const { tree } = fc.letrec((tie) => {
    const operand = fc.oneof(tie("tree"), fc.constantFrom(2, -1));
    const apply = (name, ...args) =>
      fc.tuple(tie("tree"), name, ...args).map(([left, it, ...rest]) => left[it](...rest));
    return {
      tree: fc.oneof(
        { maxDepth: 3, depthSize: "xlarge" },
        fc.boolean().map((pick) => (pick ? a : b)),
        { weight: 4, arbitrary: apply(fc.constantFrom(...names.split(" ")), operand) },
        apply(fc.constantFrom("neg", "bitNot")),
        apply(fc.constant("where"), operand, operand),
      ),
    };
  });
  fc.assert(
    fc.property(tree, (handle) => {
      const [expression] = headOf(handle).split(" = ");
      fc.pre(!expression.includes("…"));
      expect(new Function("a", "b", `return ${expression}`)(3, -2)).toBe(handle.value);
    }),
    { seed: 6, numRuns: seeds(1000) },
  );
});

test("members and calls read as they were written", () => {
  const [user, list, at] = named({ user: { name: " Ada ", "a-b": 1 }, list: [1, 2], at: 1 });
  expect(linesOf(user.name.trim())).toEqual([
    'user.name.trim() = "Ada"',
    '└─ user.name = " Ada "',
    '   └─ user = {name: " Ada ", a-b: 1}',
  ]);
  expect(linesOf(list.getitem(at))).toEqual(["list[at] = 2", "├─ list = [1, 2]", "└─ at = 1"]);
  expect(headOf(user["a-b"])).toBe('user["a-b"] = 1');
  expect(headOf(list[-1].add(1).toFixed(1))).toBe('(list[-1] + 1).toFixed(1) = "3.0"');
  expect(headOf(list.filter((n) => n > 1))).toBe("list.filter((n) => n > 1) = [2]");
  expect(headOf(at.abs().round(2).rmod(3))).toBe("at.abs().round(2).rmod(3) = 0");
  expect(headOf(lift(Math.max)(at.asReadonly(), 4))).toBe("max(at.asReadonly(), 4) = 4");
});

test("a closure shows what it read, and a shared step is opened once", () => {
  const [price] = named({ price: 4 });
  const order = reactive({ count: 3 });
  const net = computed(() => price.value * order.count, { name: "net" });
  expect(linesOf(net.add(net.div(12)))).toEqual([
    "net + net / 12 = 13",
    "├─ net = 12",
    "│  ├─ price = 4",
    "│  └─ .count = 3",
    "└─ net / 12 = 1",
    "   └─ net = 12 (see above)",
  ]);
  const unnamed = signal(price);
  expect(linesOf(unnamed)).toEqual([`${unnamed.rx.format("n")} = 4`, "└─ price = 4"]);
});

describe("explaining runs nothing that reading would not", () => {
  test("a branch that is not taken is neither evaluated nor shown with an old value", () => {
    const [isOn, n] = named({ isOn: true, n: 1 });
    const compute = vi.fn(() => n.value);
    const result = isOn.where(computed(compute, { name: "costly" }).add(1), 0);
    result.value;
    isOn.value = false;
    n.value = 2;
    const seen = [];
    effect(() => void seen.push(linesOf(result)));
    expect(seen).toEqual([
      ["isOn ? costly + 1 : 0 = 0", "├─ isOn = false", "└─ costly + 1 (not needed)"],
    ]);
    expect(compute).toHaveBeenCalledTimes(1);
  });

  test("a command is not run again", () => {
    class Account {
      #balance = 0;
      deposit(amount) {
        return (this.#balance += amount);
      }
    }
    const [list, account] = named({ list: [], account: new Account() });
    const [pushed, deposited] = [list.push("x"), account.deposit(5)];
    account.deposit(1);
    expect(explain(pushed)).toBe('list.push("x") = 1 (ran once)');
    expect(headOf(deposited)).toContain("out of date");
    expect([list.value, account.deposit(0).value]).toEqual([["x"], 6]);
  });
});

describe("an error", () => {
  const message = 'TypeError: Cannot apply mul to number ("price") and null ("count")';

  test("is shown where it began, also when it was caught", () => {
    const [price, count] = named({ price: 4, count: null });
    const total = computed(() => price.mul(count).value, { name: "total" });
    expect(linesOf(total.rx.catch(0))).toEqual([
      "total.catch(0) = 0",
      "└─ total fails",
      `   └─ price * count throws ${message} ← the error began here`,
      "      ├─ price = 4",
      "      └─ count = null",
    ]);
  });

  test("is shown however far away it began", () => {
    const [price, count] = named({ price: 4, count: null });
    let total = price.mul(count);
    for (let step = 0; step < 500; step++) total = total.add(1);
    expect(linesOf(total).slice(-5)).toEqual([
      "Further down:",
      `price * count throws ${message} ← the error began here`,
      "├─ price = 4",
      "└─ count = null",
      "Left out: 487 values. Raise the depth or limit option to see more.",
    ]);
  });

  test("on a cycle ends the tree", () => {
    const a = computed(() => b.value, { name: "a" });
    const b = computed(() => a.value, { name: "b" });
    expect(explain(a)).toMatch(/^a fails\n└─ b throws CycleError.*here\n {3}└─ a fails \(see/);
  });
});

describe("a huge graph gives a short text that says what it left out", () => {
  test.each([
    ["chain", (x) => x.add(1), 1_000_000],
    ["ladder", (x) => x.add(x.neg()), 20_000],
  ])("a %s", (_, extend, size) => {
    let top = signal(0);
    for (let step = 0; step < size; step++) top = extend(top);
    const text = explain(top);
    expect(text.length).toBeLessThan(4000);
    expect(text).toContain("Left out: more than 10000 values");
  });

  test("a fan", () => {
    const cells = Array.from({ length: 5000 }, (_, at) => signal(at));
    const sum = computed(() => cells.reduce((total, cell) => total + cell.value, 0));
    expect(linesOf(sum).slice(41)).toEqual([
      "└─ … 4960 more",
      "Left out: 4960 values. Raise the depth or limit option to see more.",
    ]);
    expect(linesOf(sum, { limit: Infinity })).toHaveLength(5001);
    expect(linesOf(sum, { depth: 0 })).toHaveLength(3);
  });
});

test("any name and value stay on one short line", () => {
  class Broken {
    toString() {
      throw new Error("no text");
    }
  }
  expect(explain(signal("<script>", { name: "a\nb" }))).toBe('a\\nb = "<script>"');
  expect(explain(signal("x".repeat(1e6), { name: "y".repeat(1e6) }))).toMatch(/^y{39}… = "x{58}…$/);
  expect(explain(signal(new Broken(), { name: "it" }))).toBe("it = (unprintable)");
});

test("in a computed, it follows every value that it shows", () => {
  const [n] = named({ n: 1 });
  const isPositive = n.gt(0);
  const text = computed(() => explain(isPositive));
  text.value;
  n.value = 2;
  expect(text.value).toBe("n > 0 = true\n└─ n = 2");
});

test("a bad argument is named", () => {
  expect(() => explain(5)).toThrow("explain's argument must be a handle, got number");
  expect(() => explain(signal(1), { depth: "2" })).toThrow("The depth option must be a number");
  expect(() => explain(signal(1), { limit: -1 })).toThrow("The limit option must be a whole");
});

test("the library's own nodes are looked through, or left out", () => {
  const [id] = named({ id: 1 });
  const settled = debounce(id, 10).addName("settled");
  const user = resource({ params: id, loader: () => "Ada" });
  const history = createHistory([id]);
  expect(linesOf(settled)).toEqual(["settled = 1"]);
  expect(linesOf(user.status.addName("status"))).toEqual(['status = "loading"', "└─ id = 1"]);
  expect(linesOf(history.canUndo.addName("canUndo"))).toEqual(["canUndo = false"]);
  [settled, user, history].forEach((it) => it.dispose());
});
