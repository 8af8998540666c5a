// jsep, and the grammar that it parses formulas with.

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

const GRAMMAR = {
  binary_ops: Object.fromEntries(
    INFIX_LEVELS.flatMap((level, rank) => level.map((symbol) => [symbol, rank + 1])),
  ),
  max_binop_len: 3,
  right_associative: new Set(["**"]),
  unary_ops: { "-": 1, "+": 1, "!": 1, "~": 1 },
  max_unop_len: 1,
  additional_identifier_chars: new Set(["$", "_"]),
  literals: {},
  this_str: "",
};

/**
 * jsep keeps its grammar in static fields, which a user's own jsep shares. They hold ours only
 * while `parse` runs, and it runs none of the user's code.
 */
export function withGrammar<T>(parse: () => T): T {
  const theirs = Object.keys(GRAMMAR).map((field) => [field, Reflect.get(Jsep, field)]);
  Object.assign(Jsep, GRAMMAR);
  try {
    return parse();
  } finally {
    Object.assign(Jsep, Object.fromEntries(theirs));
  }
}
