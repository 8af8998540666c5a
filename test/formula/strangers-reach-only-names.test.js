// For a long run: RUNS=1000000 SEED=7 npx vitest run test/formula/strangers --testTimeout 0

import fc from "fast-check";
import { expect, test } from "vitest";
import { parseFormula } from "../../src/formula/index.js";
import { runGuarded, signal } from "../../src/index.js";

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 1500) };

/** Names with bait in and behind them. Whatever is reached is noted in `reached`. */
function baited() {
  const reached = [];
  const bait = (what) => () => void reached.push(what);
  class Account {
    #funds = 0;
    constructor(...args) {
      if (args.length > 0) reached.push("constructor");
    }
    add(amount) {
      reached.push("add");
      return (this.#funds += amount);
    }
  }
  const methods = "add sub mul pow neg lt eq ne sqrt sinh sum max round".split(" ");
  const api = Object.fromEntries(methods.map((name) => [name, bait(name)]));
  const own = {
    x: signal(3),
    xs: signal([1, 2, 3]),
    s: "ab",
    big: 9n,
    bigs: BigInt64Array.of(9n),
    set: new Set([1]),
    account: new Account(),
    accounts: [new Account()],
    api,
    hook: signal(bait("hook")),
    f(value) {
      if (this !== undefined) reached.push("this");
      return value;
    },
  };
  return { reached, names: Object.assign(Object.create({ inherited: bait("inherited") }), own) };
}

const words = (text) => fc.constantFrom(...text.split(" "));
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((texts) => texts.join(" "));

const operand = words('x xs s big bigs set account accounts api hook 0 2 1e9 1e308 5% "z" null');
const infix = words("+ - * / % ^ ** < >= = <> && || ??");
const callee = words("f SUM mean median Max min round sqrt sinh clamp lerp pow hypot IF and mod");
const outsider = words(
  "constructor __proto__ prototype toString valueOf hasOwnProperty inherited globalThis this " +
    "process eval Function import require random Math value repeat",
);
const { wellFormed } = fc.letrec((tie) => ({
  wellFormed: fc.oneof(
    { maxDepth: 4 },
    operand,
    joined("(", tie("wellFormed"), infix, tie("wellFormed"), ")"),
    joined("(", words("- + !"), tie("wellFormed"), ")"),
    joined(
      callee,
      "(",
      fc.array(tie("wellFormed"), { minLength: 1, maxLength: 3 }).map(String),
      ")",
    ),
  ),
}));
const sign = words(". ( ) ( ) [ ] , ? : ` ' \" ${ } => ; \\ @ & | ~ << 9n \n \0 ² \ud800");
const soup = fc
  .array(fc.oneof(operand, infix, callee, outsider, sign, fc.string({ unit: "binary" })))
  .chain((tokens) => fc.constantFrom(tokens.join(""), tokens.join(" ")));

test("any text gives a small value or a located error, and touches no bait", () => {
  const outcomes = { value: 0, refused: 0, failed: 0 };
  const holds = (text) => {
    const { names, reached } = baited();
    const parsed = runGuarded(() => parseFormula(text, names));
    const result = parsed.ok ? runGuarded(() => parsed.value.value) : parsed;
    outcomes[result.ok ? "value" : parsed.ok ? "failed" : "refused"]++;
    expect([reached, names.set.size]).toEqual([[], 1]);
    if (!result.ok) {
      expect(result.error.name).toMatch(parsed.ok ? /^(Type|Range)Error$/ : /^SyntaxError$/);
      expect(result.error.message).toMatch(/column \d+ of the formula/);
    } else if (![...Object.values(names), names.hook.value].includes(result.value)) {
      expect(["function", "bigint"]).not.toContain(typeof result.value);
      expect(String(result.value).length).toBeLessThan(100 + text.length);
    }
  };
  fc.assert(fc.property(fc.oneof(wellFormed, soup), holds), SETTINGS);
  expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(SETTINGS.numRuns / 20);
});

test("a name that was not given is unknown, in every place and to a careless look-up", () => {
  const row = { x: 1 };
  const places = fc.constantFrom("#", "#(x)", "1 + #", "Math.#", "Math.#()", "0 && #", "abs(#)");
  const holds = (name, place, names) => {
    expect(() => parseFormula(place.replace("#", name), names)).toThrow(SyntaxError);
  };
  const names = fc.constantFrom(baited().names, (name) => row[name]);
  fc.assert(fc.property(outsider, places, names, holds), { ...SETTINGS, numRuns: 400 });
});

test.each([
  ["a long sum", `x${"+x".repeat(999)}`, 1000],
  ["a tower of powers", `x${"^x".repeat(999)}`, 1],
  ["many arguments", `sum(x${",x".repeat(996)})`, 997],
  ["deep calls", `${"abs(".repeat(199)}x${")".repeat(199)}`, 1],
])("%s within the limit is evaluated", (_, text, expected) => {
  expect(parseFormula(text, { x: signal(1) }).value).toBe(expected);
});

test.each(
  [
    ["1".repeat(2001), "may have 2000 characters, and this has 2001"],
    ["(".repeat(5e7), "may have 2000 characters"],
    ["(".repeat(2000), "Nested more than 200 deep"],
    ["!".repeat(2000), "Nested more than 200 deep"],
    ["1?1:".repeat(500), "Nested more than 200 deep"],
  ].map(([text, message]) => [text.slice(0, 4), message, () => text]),
)("%s… is refused: %s", (_, message, text) => {
  expect(() => parseFormula(text(), {})).toThrow(message);
});
