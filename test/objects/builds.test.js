// The same classes as several toolchains compile them, each beside its plain twin.

import { transformSync as babel } from "@babel/core";
import { transformSync as esbuild } from "esbuild";
import { minify_sync as terser } from "terser";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { defineMethods, effect, reactive, signal, unref } from "../../src/index.js";
import { catchWarnings } from "../support/warnings.js";

const SOURCE = String.raw`
class Basket {
  lines = [];
  put(price) { this.lines.push({ price }); } // returns this.#nothing
  get sum() { return this.lines.reduce((sum, { price }) => sum + price, 0); }
  receipt() { /* this.#sum */ return \`\${this.sum} of "this.#all"\`.replace(/["'#]/g, ""); }
}
class Clicker { n = 0; click = () => { this.n++; }; }
class Aliased { constructor() { const self = this; this.n = 0; this.click = () => { self.n++; }; } go() { this.click(); } }
class Routes { n = 0; byName = { up: () => { this.n++; } }; go(name) { this.byName[name](); } }
class Safe {
  #coins = [];
  drop(coin) { this.#coins.push(coin); return () => { this.#coins.pop(); }; }
  get count() { return this.#coins.length; }
}
class Suit {
  static hearts = new Suit(["red"]);
  static spades = new Suit(["black"]);
  constructor(colours) { this.colours = colours; }
}
class Card {
  suit = Suit.hearts;
  flip() { this.suit = this.suit === Suit.hearts ? Suit.spades : Suit.hearts; }
  colour() { return this.suit.colours[0]; }
}
class Cents {
  #n;
  constructor(n) { this.#n = n; }
  with(other) { return new Cents(this.#n + other.#n); }
  get n() { return this.#n; }
}
class Purse { cash = new Cents(1); earn(more) { this.cash = this.cash.with(more); } }
box.classes = { Basket, Clicker, Aliased, Routes, Safe, Card, Cents, Purse };
box.programs = {
  Basket: [(it) => it.receipt(), (it) => it.put(2), (it) => it.put(3)],
  Clicker: [(it) => it.n, (it) => it.click(), (it) => it.click()],
  Aliased: [(it) => it.n, (it) => it.click(), (it) => it.go()],
  Routes: [(it) => it.n, (it) => it.go("up"), (it) => it.go("up")],
  Safe: [(it) => it.count, (it) => it.drop(1), (it) => box.unref(it.drop(2))()],
  Card: [(it) => it.colour(), (it) => it.flip(), (it) => it.flip()],
  Purse: [(it) => it.cash.n, (it) => it.earn(new Cents(5))],
};`.replace(/\\([`$])/g, "$1");

const COMMANDS = ["put", "click", "go", "drop", "flip", "earn"];
const toES5 = (code) =>
  babel(code, { presets: [["@babel/preset-env", { targets: "ie 11" }]] }).code;

const BUILDS = {
  plain: SOURCE,
  minified: terser(SOURCE, { toplevel: true }).code,
  "ES2020, minified": esbuild(SOURCE, { target: "es2020", minify: true, format: "iife" }).code,
  "ES5, minified": terser(toES5(SOURCE), { toplevel: true }).code,
  "no function text": SOURCE,
};

/** As Hermes has it. */
function hideText() {
  const { toString } = Function.prototype;
  const spy = vi.spyOn(Function.prototype, "toString").mockImplementation(function () {
    const text = toString.call(this);
    return text.includes("[native code]") ? text : `function ${this.name}() { [bytecode] }`;
  });
  onTestFinished(() => spy.mockRestore());
}

/** What the program's query gives at first and after each step. */
function play(build, name, wrap, isDeclared) {
  const box = { unref };
  new Function("box", BUILDS[build])(box);
  const [query, ...steps] = box.programs[name];
  const raw = new box.classes[name]();
  for (const type of isDeclared ? Object.values(box.classes) : [])
    defineMethods(type, { queries: "*", commands: COMMANDS });
  if (wrap === undefined) return [() => {}, ...steps].map((step) => (step(raw), query(raw)));
  const it = wrap(raw);
  const handle = wrap === signal && query(it);
  let seen;
  effect(() => void (seen = unref(handle || query(it))));
  return [() => {}, ...steps].map((step) => (step(it), seen));
}

const NAMES = ["Basket", "Clicker", "Aliased", "Routes", "Safe", "Card", "Purse"];

describe.each(Object.keys(BUILDS))("%s", (build) => {
  // With no text, only a declaration can tell of private state, handlers and constants.
  const guessed = build === "no function text" ? ["Basket", "Clicker", "Aliased"] : NAMES;
  const cases = [...NAMES.map((name) => [name, true]), ...guessed.map((name) => [name, false])];

  test.each(cases)("%s (declared: %s) gives plain JavaScript's results", (name, isDeclared) => {
    const warnings = catchWarnings();
    if (build === "no function text") hideText();
    const expected = play(build, name);
    const got = [signal, reactive].map((wrap) => play(build, name, wrap, isDeclared));
    expect([got, warnings]).toEqual([[expected, expected], []]);
  });
});

test("helpers that only look like lowered private fields leave a query live", () => {
  const [SCALE, enrol, scaled] = [10, () => {}, (box, scale) => box.side * scale];
  class Box {
    side = 1;
    constructor() {
      enrol(this, SCALE);
    }
    width() {
      return scaled(this, SCALE);
    }
  }
  const box = signal(new Box());
  const width = box.width();
  expect([2, 3].map((side) => ((box.side = side), width.value))).toEqual([20, 30]);
});

test("a function that raw code hands back is itself, if it was given one", () => {
  class Stack {
    #items;
    constructor(...items) {
      this.#items = items;
    }
    put(item) {
      this.#items.push(item);
    }
    take() {
      return this.#items.pop();
    }
  }
  const first = () => 1;
  const [second] = [() => 2];
  const stack = reactive(new Stack(first));
  stack.put(second);
  expect([stack.take() === second, stack.take() === first]).toEqual([true, true]);
});
