// jsep, and the grammars that it parses formulas with.

import jsep from "jsep";
import { INFIX_LEVELS } from "../operators/precedence.js";

/**
 * The part of jsep's parser class that formulas build on. Its package does not declare the class,
 * and any release may change it, so the manifest names one exact version.
 */
export declare class JsepParser<Node> {
  constructor(text: string);
  index: number;
  get char(): string;
  throwError(message: string): never;
  runHook(name: string, node?: Node): Node | undefined;
  searchHook(name: string): Node | undefined;
  gobbleSpaces(): void;
  gobbleExpression(): Node | false;
  gobbleBinaryExpression(): Node | false;
  gobbleBinaryOp(): string | false;
  gobbleToken(): Node | false;
  gobbleTokenProperty(node: Node): Node;
  gobbleNumericLiteral(): Node;
  gobbleStringLiteral(): Node;
  gobbleIdentifier(): Node;
  gobbleArguments(closingCode: number): Node[];
  gobbleGroup(): Node;
  gobbleArray(): Node;
}

export const { Jsep } = jsep as unknown as { Jsep: typeof JsepParser };

function grammarOf(levels: typeof INFIX_LEVELS, prefixes: string[]): object {
  return {
    binary_ops: Object.fromEntries(
      levels.flatMap((level, rank) => level.map((symbol) => [symbol, rank + 1])),
    ),
    max_binop_len: 3,
    right_associative: new Set(levels.at(-1)),
    unary_ops: Object.fromEntries(prefixes.map((symbol) => [symbol, 1])),
    max_unop_len: 1,
    additional_identifier_chars: new Set(["$", "_"]),
    literals: {},
    this_str: "",
  };
}

export const TEMPLATE_GRAMMAR: object = grammarOf(INFIX_LEVELS, ["-", "+", "!", "~"]);

/** The signs of a spreadsheet, and what they are in JavaScript. */
export const TYPED_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["^", "**"],
  ["=", "=="],
  ["<>", "!="],
]);

/** A person means no bits by `&` or `^`, and a matrix product can be far larger than its operands. */
const NOT_TYPED = ["|", "^", "&", "<<", ">>", ">>>", "@"];

export const TYPED_GRAMMAR: object = grammarOf(
  INFIX_LEVELS.map((level) => [
    ...level.filter((symbol) => !NOT_TYPED.includes(symbol)),
    ...[...TYPED_SPELLINGS].flatMap(([sign, meaning]) => (level.includes(meaning) ? sign : [])),
  ]),
  ["-", "+", "!"],
);

/**
 * jsep keeps its grammar in static fields, which a user's own jsep shares. They hold ours only
 * while `parse` runs, and it runs none of the user's code.
 */
export function withGrammar<T>(grammar: object, parse: () => T): T {
  const theirs = Object.keys(grammar).map((field) => [field, Reflect.get(Jsep, field)]);
  Object.assign(Jsep, grammar);
  try {
    return parse();
  } finally {
    Object.assign(Jsep, Object.fromEntries(theirs));
  }
}
