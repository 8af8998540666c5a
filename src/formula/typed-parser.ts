// The syntax of a formula that a person typed. Its names are looked up after the parse, which must
// run none of the user's code.

import { TYPED_GRAMMAR, TYPED_SPELLINGS, withGrammar } from "./grammar.js";
import { type Node, Parser, type Tree } from "./parser.js";
import type { Source } from "./source.js";

export interface Named {
  type: "Named";
  name: string;
  /** It was written after `Math.`, so it is none of the user's names. */
  isBuiltIn: boolean;
  position: number;
  /** Undefined unless it is called. */
  operands: TypedTree[] | undefined;
}

export type TypedTree = Tree<Named>;

export interface Parsed {
  readonly tree: TypedTree;
  /** Where the sign of a prefix or an infix operator stands. */
  positionOf(operation: TypedTree): number;
}

const LEADING_EQUALS = /\s*=/y;
const BIGINT = /(?:0[xX][\da-fA-F_]*|0[bBoO][\d_]*|[\d_]+)n\b/y;
/** After a number, unless an operand follows that would make it a remainder. */
const PERCENT = /%(?!\s*[\p{L}\d$_.("'])/uy;

class TypedParser extends Parser<Named> {
  /** For each operand after an infix operator, and for each prefix operator: the sign's position. */
  private readonly infixBefore = new Map<Node<Named>, number>();
  private readonly prefixes = new Map<Node<Named>, number>();
  private lastInfix: number | undefined = undefined;

  parseTyped(): Parsed {
    this.take(LEADING_EQUALS);
    return { tree: this.parseAll(), positionOf: (operation) => this.positionOf(operation) };
  }

  /** jsep notes no positions, but an infix sign comes just before the leftmost operand at its right. */
  private positionOf(operation: TypedTree): number {
    if (operation.type !== "BinaryExpression") return this.prefixes.get(operation)!;
    let next = operation.right;
    while (!this.infixBefore.has(next) && next.type === "BinaryExpression") next = next.left;
    return this.infixBefore.get(next)!;
  }

  protected override isPower(symbol: string): boolean {
    return super.isPower(TYPED_SPELLINGS.get(symbol) ?? symbol);
  }

  override gobbleBinaryOp(): string | false {
    const symbol = super.gobbleBinaryOp();
    if (symbol) this.lastInfix = this.index - symbol.length;
    return symbol;
  }

  override gobbleToken(): Node<Named> {
    const { lastInfix } = this;
    this.lastInfix = undefined;
    this.gobbleSpaces();
    const start = this.index;
    const node = super.gobbleToken();
    if (lastInfix !== undefined) this.infixBefore.set(node, lastInfix);
    if (!this.prefixes.has(node)) this.prefixes.set(node, start);
    return node;
  }

  override gobbleArray(): Node<Named> {
    this.expected("an operand");
  }

  override gobbleNumericLiteral(): Node<Named> {
    const start = this.index;
    if (this.take(BIGINT)) this.throwError("Malformed number", start);
    const literal = super.gobbleNumericLiteral() as { type: "Literal"; value: number };
    if (!this.take(PERCENT)) return literal;
    // Moving the point keeps 1.1% the same number as 0.011, where dividing would not.
    const [digits, exponent = "0"] = String(literal.value).split("e");
    return { type: "Literal", value: Number(`${digits}e${Number(exponent) - 2}`) };
  }

  protected override gobbleNamed(first: string): TypedTree {
    const isBuiltIn = first === "Math" && this.char === ".";
    const name = isBuiltIn ? this.gobbleMathMember() : first;
    const position = this.index - name.length;
    this.gobbleSpaces();
    const operands = this.char === "(" ? this.gobbleCall() : undefined;
    return { type: "Named", name, isBuiltIn, position, operands };
  }
}

export function parseTyped(source: Source): Parsed {
  return withGrammar(TYPED_GRAMMAR, () => new TypedParser(source).parseTyped());
}
