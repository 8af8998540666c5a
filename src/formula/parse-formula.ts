// A typed formula is one computed that walks its tree. A node for each operator would keep every
// array on the way, and so let a short text fill the memory.

import { isFunction, isHandle, isObject, reject } from "../graph/values.js";
import { isCollection, isReactive, trackContents } from "../objects/index.js";
import { plain } from "../operators/equality.js";
import { operators } from "../operators/table.js";
import { type Computed, computed } from "../api/handles.js";
import { arityOf, functionBuilder, mathMember, operatorFor } from "./builders.js";
import { TYPED_SPELLINGS } from "./grammar.js";
import { wrongCount } from "./parser.js";
import { Source } from "./source.js";
import { type Named, type Parsed, type TypedTree, parseTyped } from "./typed-parser.js";
import { SUMMARIES, applyUntrusted } from "./untrusted.js";

/** Values, handles and functions by name. A function gives `undefined` for a name that it lacks. */
export type FormulaNames = object | ((name: string) => unknown);

type Evaluate = () => unknown;

/** It also bounds the depth of the tree, which is walked by recursion. */
const MAX_LENGTH = 2000;

/** What spreadsheets call them. */
const ALIASES: ReadonlyMap<string, string> = new Map([
  ["average", "mean"],
  ["ln", "log"],
  ["power", "pow"],
]);

const CASELESS: ReadonlyMap<string, unknown> = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["pi", Math.PI],
]);

/** The functions that `formula` lacks, each with its number of arguments if that is fixed. */
const EXTRAS: ReadonlyMap<string, number | undefined> = new Map([
  ["if", 3],
  ["and", undefined],
  ["or", undefined],
  ["not", 1],
  ["mod", 2],
]);

/** Gives a reader of what `name` stands for, or undefined if it is unknown. */
type LookUp = (name: string) => Evaluate | undefined;

function lookUpIn(names: unknown): LookUp {
  if (isFunction(names)) {
    const found = new Map<string, unknown>();
    return (name) => {
      // So that `(name) => row[name]` is safe too.
      if (name in Object.prototype) return undefined;
      if (!found.has(name)) found.set(name, names(name));
      return found.get(name) === undefined ? undefined : () => found.get(name);
    };
  }
  if (!isObject(names) || isHandle(names) || Array.isArray(names) || isCollection(names)) {
    reject("parseFormula's names", "a record, or a function from a name to its value", names);
  }
  return (name) => {
    if (!Object.hasOwn(names, name)) return undefined;
    const value: unknown = Reflect.get(names, name);
    return isReactive(names) ? () => Reflect.get(names, name) : () => value;
  };
}

class Compiler {
  constructor(
    private readonly source: Source,
    private readonly parsed: Parsed,
    private readonly lookUp: LookUp,
  ) {}

  compile(tree: TypedTree): Evaluate {
    const position = (): number => this.parsed.positionOf(tree);
    switch (tree.type) {
      case "Literal":
        return () => tree.value;
      case "Named":
        return tree.operands === undefined ? this.value(tree) : this.call(tree, tree.operands);
      case "Conditional":
        return this.choice(tree.operands);
      case "UnaryExpression":
        return this.operation(operatorFor(tree.operator, 1), [tree.argument], position);
      case "BinaryExpression": {
        const name = operatorFor(TYPED_SPELLINGS.get(tree.operator) ?? tree.operator, 2);
        const { needsRight } = operators[name];
        if (needsRight === undefined)
          return this.operation(name, [tree.left, tree.right], position);
        const [left, right] = [this.compile(tree.left), this.compile(tree.right)];
        return () => {
          const value = left();
          return needsRight(value) ? right() : value;
        };
      }
    }
  }

  private compileAll(trees: TypedTree[]): Evaluate[] {
    const compiled: Evaluate[] = [];
    for (const tree of trees) compiled.push(this.compile(tree));
    return compiled;
  }

  private choice(operands: TypedTree[]): Evaluate {
    const [test, ifTruthy, ifFalsy] = this.compileAll(operands);
    return () => (test() ? ifTruthy() : ifFalsy());
  }

  private operation(name: string, trees: TypedTree[], position: () => number): Evaluate {
    const operands = this.compileAll(trees);
    const labels = trees.map((tree) =>
      tree.type === "Named" && !tree.operands ? tree.name : undefined,
    );
    return () => {
      const values: unknown[] = [];
      for (const operand of operands) values.push(operand());
      try {
        return applyUntrusted(name, values, labels);
      } catch (error) {
        if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
        const type = error instanceof TypeError ? TypeError : RangeError;
        throw new type(this.source.locate(error.message, position()), { cause: error });
      }
    };
  }

  private refuse({ name, position }: Named, problem: string): never {
    throw this.source.error(
      problem.replace("…", () => `"${name.slice(0, 40)}"`),
      position,
    );
  }

  private value(named: Named): Evaluate {
    const { name, isBuiltIn } = named;
    const given = isBuiltIn ? undefined : this.lookUp(name);
    if (given !== undefined && !isFunction(given())) return () => trackContents(plain(given()));
    const constant = given ?? CASELESS.get(name.toLowerCase()) ?? mathMember(name);
    if (constant === undefined) this.refuse(named, "Unknown name …");
    if (isFunction(constant)) this.refuse(named, "The function … needs parentheses");
    return () => constant;
  }

  private call(named: Named, trees: TypedTree[]): Evaluate {
    const given = named.isBuiltIn ? undefined : this.lookUp(named.name);
    const fn = given?.();
    if (isFunction(fn)) {
      const operands = this.compileAll(trees);
      return () => trackContents(plain(fn(...operands.map((operand) => operand()))));
    }
    const lower = named.name.toLowerCase();
    const name = ALIASES.get(lower) ?? lower;
    const count = trees.length;
    if (name === "pi" && count === 0) return () => Math.PI;
    const arity = EXTRAS.has(name) ? EXTRAS.get(name) : arityOf(name);
    if (arity === undefined && !EXTRAS.has(name)) {
      this.refuse(named, given ? "… is not a function" : "Unknown function …");
    }
    const takesAny = arity === undefined || SUMMARIES.includes(name);
    const fits = takesAny || (EXTRAS.has(name) ? count === arity : functionBuilder(name, count));
    if (count === 0) this.refuse(named, "… needs an argument");
    if (!fits) this.refuse(named, wrongCount("…", arity, count));
    if (name === "if") return this.choice(trees);
    if (name !== "and" && name !== "or") return this.operation(name, trees, () => named.position);
    const tests = this.compileAll(trees);
    return () => tests[name === "and" ? "every" : "some"]((test) => test());
  }
}

/**
 * A live formula from text that a person typed, which may be a stranger's. It reaches nothing but
 * `names`, and has at most 2,000 characters. A leading `=` is allowed, `^` is a power, and built-in
 * functions have any letter case. A mistake in the text throws a `SyntaxError` with its column. The
 * result is typed as a number, unless `T` is given.
 *
 * @example
 * const price = signal(4);
 * parseFormula("=ROUND(price * qty^2, 1)", { price, qty: 3 }).value; // 36
 */
export function parseFormula<T = number>(text: string, names?: FormulaNames): Computed<T>;
export function parseFormula(text: unknown, names: unknown = {}): unknown {
  if (isHandle(text)) {
    throw new TypeError(
      "parseFormula's text must be a string; to follow a handle, write computed(() => parseFormula(text.value, names))",
    );
  }
  if (typeof text !== "string") reject("parseFormula's text", "a string", text);
  const lookUp = lookUpIn(names);
  if (text.length > MAX_LENGTH) {
    throw new SyntaxError(
      `A formula may have ${MAX_LENGTH} characters, and this has ${text.length}`,
    );
  }
  const source = new Source([text]);
  const parsed = parseTyped(source);
  const evaluate = new Compiler(source, parsed, lookUp).compile(parsed.tree);
  return computed(evaluate, { name: text.replace(/^\s*=/, "").trim() });
}
