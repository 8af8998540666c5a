// From text to a tree. jsep takes much that JavaScript refuses, such as `1 2`, `1--2` and
// `-2 ** 2`, so each of its steps is narrowed here.

import { CONSTANTS } from "./builders.js";
import { Jsep } from "./grammar.js";
import { adviceOnSign } from "./pasted-signs.js";
import type { Source } from "./source.js";

/** Parsing recurses, so this keeps it far from the end of the stack. */
const MAX_NESTING = 200;

/** `Leaf` is what a kind of formula makes of names, calls and interpolated values. */
export type Tree<Leaf> =
  | Leaf
  | { type: "Literal"; value: unknown }
  | { type: "UnaryExpression"; operator: string; argument: Tree<Leaf> }
  | { type: "BinaryExpression"; operator: string; left: Tree<Leaf>; right: Tree<Leaf> }
  | { type: "Conditional"; operands: Tree<Leaf>[] };

/** An identifier lasts only until `gobbleTokenProperty` has looked it up. */
type Identifier = { type: "Identifier"; name: string };
export type Node<Leaf> = Tree<Leaf> | Identifier;

/** JavaScript's whitespace and line ends. jsep knows four of them. */
const SPACES = /\s*/y;
/** jsep takes all that is not ASCII for a letter, so its names would swallow spaces and signs. */
const NAME = /[\p{L}$_][\p{L}\p{M}\d$_]*/uy;
/** All that could be part of a number. Whether it is one is decided afterwards. */
const NUMBER_LIKE = /0[xX][\w.]*|(?:[eE][+-]|[\w.])+/y;
/** A leading zero, a stray separator, and a separator that is not between hexadecimal digits. */
const MALFORMED = /^0[\d_]|^(?!0[xX]).*(?:\D_|_\D)|[xX_]_|_n?$/;

function numberFrom(text: string): number | bigint | undefined {
  if (MALFORMED.test(text)) return undefined;
  const digits = text.replaceAll("_", "");
  const isBigInt = digits.endsWith("n");
  const number = Number(isBigInt ? digits.slice(0, -1) : digits);
  if (Number.isNaN(number)) return undefined;
  if (!isBigInt) return number;
  return /^(0[xX].*|[^.eE]*)$/.test(digits) ? BigInt(digits.slice(0, -1)) : undefined;
}

export abstract class Parser<Leaf extends { type: string }> extends Jsep<Node<Leaf>> {
  protected readonly source: Source;
  private nesting: number = -1;
  /** Whether the last operand began with a prefix operator. */
  private isAfterPrefixed: boolean = false;
  /** The last of `&&`, `||` and `??` within the present parentheses. */
  private logic: string | undefined = undefined;

  constructor(source: Source) {
    super(source.text);
    this.source = source;
  }

  parseAll(): Tree<Leaf> {
    const tree = this.gobbleExpression();
    if (this.char !== "") this.expected("an operator");
    return tree;
  }

  override throwError(problem: string, position: number = this.index): never {
    throw this.source.error(problem, position);
  }

  // The plugins of a user's own jsep have no say here.
  override runHook(_name: string, node?: Node<Leaf>): Node<Leaf> | undefined {
    return node;
  }

  override searchHook(): Node<Leaf> | undefined {
    return undefined;
  }

  /** Moves past what the sticky `pattern` matches here, and gives it. */
  protected take(pattern: RegExp): string {
    pattern.lastIndex = this.index;
    const text = pattern.exec(this.source.text)?.[0] ?? "";
    this.index += text.length;
    return text;
  }

  private refusePastedSign(position: number = this.index): void {
    const advice = adviceOnSign(this.source.text.slice(position));
    if (advice !== undefined) this.throwError(advice, position);
  }

  protected expected(what: string): never {
    this.refusePastedSign();
    const code = this.source.text.codePointAt(this.index);
    let found = code === undefined ? "the end" : JSON.stringify(String.fromCodePoint(code));
    if (this.source.slots.has(this.index)) found = "a value";
    this.throwError(`Expected ${what} but found ${found}`);
  }

  private skip(char: string): void {
    this.gobbleSpaces();
    if (this.char !== char) this.expected(`"${char}"`);
    this.index++;
  }

  private nested<T>(parse: () => T): T {
    if (++this.nesting > MAX_NESTING) this.throwError(`Nested more than ${MAX_NESTING} deep`);
    const result = parse();
    this.nesting--;
    return result;
  }

  private refuseIncrement(): void {
    this.gobbleSpaces();
    const pair = this.source.text.slice(this.index, this.index + 2);
    if (pair === "++" || pair === "--")
      this.throwError(`"${pair}" needs a space between its signs`);
  }

  override gobbleSpaces(): void {
    this.take(SPACES);
  }

  override gobbleIdentifier(): Identifier {
    this.refusePastedSign();
    return { type: "Identifier", name: this.take(NAME) || this.expected("an operand") };
  }

  override gobbleExpression(): Tree<Leaf> {
    return this.nested(() => {
      const outerLogic = this.logic;
      this.logic = undefined;
      let tree = this.gobbleBinaryExpression() as Tree<Leaf>;
      if (this.char === "?") {
        this.index++;
        const ifTruthy = this.gobbleExpression();
        this.skip(":");
        tree = { type: "Conditional", operands: [tree, ifTruthy, this.gobbleExpression()] };
      }
      if (!["", ")", ",", ":"].includes(this.char)) this.expected("an operator");
      this.logic = outerLogic;
      return tree;
    });
  }

  protected isPower(symbol: string): boolean {
    return symbol === "**";
  }

  override gobbleBinaryOp(): string | false {
    this.refuseIncrement();
    const start = this.index;
    const symbol = super.gobbleBinaryOp();
    if (symbol && this.isAfterPrefixed && this.isPower(symbol)) {
      const forms = `(-2) ${symbol} 2 or -(2 ${symbol} 2)`;
      this.throwError(
        `A prefix operator before ${symbol} needs parentheses, as in ${forms},`,
        start,
      );
    }
    if (symbol === "&&" || symbol === "||" || symbol === "??") {
      if (((this.logic ?? symbol) === "??") !== (symbol === "??")) {
        this.throwError("Mixing ?? with && or || needs parentheses", start);
      }
      this.logic = symbol;
    }
    return symbol;
  }

  override gobbleToken(): Node<Leaf> {
    this.refuseIncrement();
    const isPrefixed = /[-+!~]/.test(this.char);
    const node = isPrefixed ? this.nested(() => super.gobbleToken()) : super.gobbleToken();
    this.isAfterPrefixed = isPrefixed;
    return node || this.expected("an operand");
  }

  override gobbleGroup(): Node<Leaf> {
    this.skip("(");
    const tree = this.gobbleExpression();
    this.skip(")");
    return tree;
  }

  override gobbleNumericLiteral(): Node<Leaf> {
    const start = this.index;
    const text = this.take(NUMBER_LIKE);
    // The sign of an exponent, as in 1e−3, would otherwise leave a malformed number behind.
    if (/e$/i.test(text) && /\S/.test(this.char)) this.refusePastedSign();
    const value = numberFrom(text) ?? this.throwError("Malformed number", start);
    return { type: "Literal", value };
  }

  /** A string is the text between its quotes, with no escapes. */
  override gobbleStringLiteral(): Node<Leaf> {
    const { text } = this.source;
    const start = this.index;
    const end = text.indexOf(this.char, start + 1);
    if (end < 0) {
      const curly = text.slice(start).search(/[\p{Pi}\p{Pf}]/u);
      if (curly >= 0) this.refusePastedSign(start + curly);
      this.throwError("Unclosed string");
    }
    this.index = end + 1;
    return { type: "Literal", value: text.slice(start + 1, end) };
  }

  /** What the name that has just been read stands for, with its arguments if it is called. */
  protected abstract gobbleNamed(name: string): Tree<Leaf>;

  /** Names alone can have a member or be called: `PI`, `sqrt(…)`, `Math.sqrt(…)`. */
  override gobbleTokenProperty(node: Node<Leaf>): Node<Leaf> {
    if (node.type !== "Identifier") return node;
    const { name } = node as Identifier;
    return CONSTANTS.has(name)
      ? { type: "Literal", value: CONSTANTS.get(name) }
      : this.gobbleNamed(name);
  }

  /** The name after `Math`. */
  protected gobbleMathMember(): string {
    this.skip(".");
    this.gobbleSpaces();
    if (!/[a-z]/i.test(this.char)) this.expected("a name");
    return this.gobbleIdentifier().name;
  }

  protected gobbleCall(): Tree<Leaf>[] {
    this.skip("(");
    return this.gobbleArguments(")".charCodeAt(0)) as Tree<Leaf>[];
  }
}

export function wrongCount(name: string, arity: number, count: number): string {
  return `${name} takes ${arity} argument${arity === 1 ? "" : "s"} but has ${count}`;
}
