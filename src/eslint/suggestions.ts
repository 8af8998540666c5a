// The edits that are offered: reading the value, or staying reactive with an operator.

import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { TypedFile } from "./typed-rule.js";

type Node = TSESTree.Node;
type Suggestion = TSESLint.SuggestionReportDescriptor<string>;

export const SUGGESTIONS = {
  readValue: "Read the value now, with `.value`.",
  useOperator: "Make a handle that stays current, with `{{operator}}`.",
};

/** These can have a `.name` put after them as they are. */
const TIGHT = /^(Identifier|(This|Member|Call|Chain|TaggedTemplate|TSNonNull)Expression)$/;

function receiverText({ context }: TypedFile, node: Node): string {
  const text = context.sourceCode.getText(node);
  return TIGHT.test(node.type) ? text : `(${text})`;
}

function argumentText({ context }: TypedFile, node: Node): string {
  const text = context.sourceCode.getText(node);
  return node.type === "SequenceExpression" ? `(${text})` : text;
}

/** What reads the value of `node`. Nothing does if it may be a plain value, or is an `rx`. */
function accessorOf({ types, typeOf }: TypedFile, node: Node): string | undefined {
  const type = typeOf(node);
  const { plain } = types.casesOf(type);
  if (!plain.every((its) => types.isNullish(its))) return undefined;
  if (!types.has(types.checker.getApparentType(type.getNonNullableType()), "value")) return;
  return plain.length > 0 ? "?.value" : ".value";
}

/** Puts `.value` after each of `handles`, if all of them have one. */
export function readValue(file: TypedFile, handles: Node[]): Suggestion[] {
  const accessors = handles.map((node) => accessorOf(file, node));
  if (accessors.includes(undefined)) return [];
  const fix: Suggestion["fix"] = (fixer) =>
    handles.map((node, at) => fixer.replaceText(node, receiverText(file, node) + accessors[at]));
  return [{ messageId: "readValue", fix }];
}

/** Replaces `whole` with `handle.operator(...operands)`, if `handle` is sure to be one. */
export function useOperator(
  file: TypedFile,
  whole: Node,
  handle: Node,
  operator: string,
  operands: Node[],
): Suggestion[] {
  const { types } = file;
  const type = file.typeOf(handle);
  const { held, plain } = types.casesOf(type);
  if (plain.length > 0) return [];
  const isTaken = !types.has(type, operator) || held.some((its) => types.has(its, operator));
  const path = isTaken && types.has(type, "rx") ? `rx.${operator}` : operator;
  const list = operands.map((node) => argumentText(file, node)).join(", ");
  const fix: Suggestion["fix"] = (fixer) =>
    fixer.replaceText(whole, `${receiverText(file, handle)}.${path}(${list})`);
  return [{ messageId: "useOperator", data: { operator }, fix }];
}
