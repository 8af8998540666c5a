// How a node was built, read back from the graph and written as code. Nothing is evaluated.

import { Flag } from "../graph/flags.js";
import { nameOf } from "../graph/names.js";
import { type OperatorNode, type Producer, isOperatorNode, kernelOf } from "../graph/nodes.js";
import { isHandle } from "../graph/values.js";
import { INFIX_LEVELS } from "../operators/precedence.js";
import { type OperatorName, operators } from "../operators/table.js";
import { type Origin, infoOf, nodeOf } from "../variable/node-info.js";
import type { OperatorKernel } from "../forwarding/operator-nodes.js";
import { clip, titleOf, valueText } from "./text.js";

const WIDTH = 60;
const MAX_ARGUMENTS = 6;

/** Higher binds tighter. */
function rankOf(symbol: string): number {
  return [["?:"], ...INFIX_LEVELS, ["prefix"], ["atom"]].findIndex((level) =>
    level.includes(symbol),
  );
}

/** Writes an operand, in parentheses if it binds less tightly than `rank`. */
type Write = (operand: unknown, rank: number) => string;

/** The outermost part of an expression. */
interface Form {
  /** Handles and plain values, in the order they are written. */
  readonly operands: readonly unknown[];
  readonly rank: number;
  text(write: Write): string;
}

/** An operand that is a node without a handle is a constant of a formula. */
function leftOf({ source }: OperatorNode): unknown {
  return source.handle ?? source.value;
}

function rightOf({ flags, right }: OperatorNode): unknown {
  return flags & Flag.RightIsNode ? (right as Producer).handle : right;
}

function callForm(receiver: unknown[], name: string, args: readonly unknown[]): Form {
  const rank = rankOf("atom");
  const text = (write: Write): string => {
    const list = args.slice(0, MAX_ARGUMENTS).map((arg) => write(arg, 0));
    if (args.length > MAX_ARGUMENTS) list.push("…");
    const callee = [...receiver.map((operand) => write(operand, rank)), clip(name)];
    return `${callee.join(".")}(${list.join(", ")})`;
  };
  return { operands: [...receiver, ...args], rank, text };
}

function infixForm(symbol: string, left: unknown, right: unknown): Form {
  const rank = rankOf(symbol);
  let [leftRank, rightRank] = [rank, rank + 1];
  // JavaScript wants parentheses in `(-2) ** 2`, and where `??` meets `&&` or `||`.
  if (symbol === "**") [leftRank, rightRank] = [rankOf("atom"), rank];
  if (symbol === "??") leftRank = rightRank = rankOf("|");
  const text = (write: Write): string =>
    `${write(left, leftRank)} ${symbol} ${write(right, rightRank)}`;
  return { operands: [left, right], rank, text };
}

function operatorForm(node: OperatorNode): Form {
  const { name, operator } = kernelOf(node) as OperatorKernel;
  if (operator.isOnlyCalled) {
    const pair = node.right as OperatorNode;
    const rest = operator.arity === 2 ? [leftOf(pair), rightOf(pair)] : [rightOf(node)];
    return callForm([], name, [leftOf(node), ...rest.slice(0, operator.arity)]);
  }
  if (operator.arity === 2) {
    const choice = node.source as OperatorNode;
    const operands = [leftOf(choice), rightOf(choice), rightOf(node)];
    const text = (write: Write): string =>
      `${write(operands[0], 1)} ? ${write(operands[1], 1)} : ${write(operands[2], 0)}`;
    return { operands, rank: rankOf("?:"), text };
  }
  const [left, right] = [leftOf(node), rightOf(node)];
  const { arity, reflects } = operator;
  const { symbol } = reflects === undefined ? operator : operators[reflects as OperatorName];
  if (symbol === undefined) return callForm([left], name, arity === 0 ? [] : [right]);
  if (arity === 1)
    return reflects ? infixForm(symbol, right, left) : infixForm(symbol, left, right);
  const text = (write: Write): string => symbol + write(left, rankOf("atom"));
  return { operands: [left], rank: rankOf("prefix"), text };
}

function originForm(origin: Origin): Form {
  if (origin.kind === "readonly") return callForm([origin.source.handle], "asReadonly", []);
  if (origin.kind === "call") {
    return callForm(origin.receiver ? [origin.receiver.handle] : [], origin.name, origin.args);
  }
  const { parent, key, isItem } = origin;
  const rank = rankOf("atom");
  const access = (write: Write): string => {
    const name = typeof key === "string" && !isItem ? key : "";
    if (/^[\p{L}_$][\p{L}\d_$]*$/u.test(name)) return `.${clip(name)}`;
    return `[${/^-?\d+$/.test(name) ? clip(name) : write(key, 0)}]`;
  };
  const text = (write: Write): string => write(parent.handle, rank) + access(write);
  return { operands: [parent.handle, key], rank, text };
}

/** Signals and closures have no form. */
function formOf(node: Producer): Form | undefined {
  if (isOperatorNode(node)) return operatorForm(node);
  const origin = infoOf(node)?.origin;
  return origin && originForm(origin);
}

/** The handles that `node` was built from, whether or not it needs them at present. */
export function operandsOf(node: Producer): Producer[] {
  return formOf(node)?.operands.filter(isHandle).map(nodeOf) ?? [];
}

/** Unnamed operands are written out, to `depth` levels. */
function writerTo(depth: number): Write {
  return (operand, rank) => {
    if (!isHandle(operand)) {
      const text = valueText(operand);
      return text.startsWith("-") && rank > rankOf("prefix") ? `(${text})` : text;
    }
    const node = nodeOf(operand);
    const form = nameOf(node) ? undefined : formOf(node);
    if (form === undefined) return titleOf(node);
    if (depth === 0) return "(…)";
    const text = form.text(writerTo(depth - 1));
    return form.rank < rank ? `(${text})` : text;
  };
}

/** The expression behind `node`, to as many levels as fit on a line. */
function expressionOf(node: Producer): string | undefined {
  const form = formOf(node);
  if (form === undefined) return undefined;
  let text = form.text(writerTo(0));
  for (let depth = 1; ; depth++) {
    const deeper = form.text(writerTo(depth));
    if (deeper === text || deeper.length > WIDTH) return clip(text, 2 * WIDTH);
    text = deeper;
  }
}

/** The name, the expression, or `name = expression`. */
export function headingOf(node: Producer): string {
  const expression = expressionOf(node);
  if (expression === undefined) return titleOf(node);
  return nameOf(node) ? `${titleOf(node)} = ${expression}` : expression;
}
