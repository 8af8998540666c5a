// What the rules ask of the syntax tree and its scopes.

import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { Context } from "./typed-rule.js";

type Node = TSESTree.Node;
export type Callback =
  TSESTree.ArrowFunctionExpression | TSESTree.FunctionExpression | TSESTree.FunctionDeclaration;

/** These leave the value of the expression inside them as it is. */
const WRAPPER = /^(Chain|TSNonNull|TSAs|TSSatisfies)Expression$/;

export function unwrapped(node: Node): Node {
  return WRAPPER.test(node.type) ? unwrapped((node as { expression: Node }).expression) : node;
}

/** `node` with the wrappers around it. */
export function wrapped(node: Node): Node {
  return node.parent && WRAPPER.test(node.parent.type) ? wrapped(node.parent) : node;
}

export function isFunction(node: Node): node is Callback {
  return /^(ArrowFunctionExpression|Function(Expression|Declaration))$/.test(node.type);
}

export function functionAround(node: Node): Callback | undefined {
  return node.parent && (isFunction(node.parent) ? node.parent : functionAround(node.parent));
}

/** The start of a path of members: `this` for `this.rows[0].id`. */
export function rootOf(node: Node): Node {
  const inner = unwrapped(node);
  return inner.type === "MemberExpression" ? rootOf(inner.object) : inner;
}

/** The parts of `receiver.name(…)`. */
export function methodCall(node: Node): { receiver: Node; name: string; args: Node[] } | undefined {
  const call = unwrapped(node);
  if (call.type !== "CallExpression") return undefined;
  const callee = unwrapped(call.callee);
  if (callee.type !== "MemberExpression" || callee.computed) return undefined;
  return { receiver: callee.object, name: callee.property.name, args: call.arguments };
}

/** `Boolean` or `Object.keys`, for a call of that. Empty for any other node. */
export function calleeName(node: Node): string {
  const call = methodCall(node);
  if (call?.receiver.type === "Identifier") return `${call.receiver.name}.${call.name}`;
  const isCall = node.type === "CallExpression" || node.type === "NewExpression";
  return isCall && node.callee.type === "Identifier" ? node.callee.name : "";
}

export function variableOf(context: Context, node: Node): TSESLint.Scope.Variable | undefined {
  if (node.type !== "Identifier") return undefined;
  const { references } = context.sourceCode.getScope(node);
  return references.find((its) => its.identifier === node)?.resolved ?? undefined;
}

/** What a name was declared with: the `value` of `const name = value`, or a function declaration. */
export function initialValueOf(context: Context, name: Node): Node | undefined {
  const definition = variableOf(context, name)?.defs[0];
  if (definition?.type === "FunctionName") return definition.node;
  const declaration = definition?.node;
  const isSimple =
    declaration?.type === "VariableDeclarator" && declaration.id.type === "Identifier";
  return (isSimple && declaration.init) || undefined;
}

/** The function that an argument is, or names. */
export function callbackOf(context: Context, argument: Node | undefined): Callback | undefined {
  const node = argument && unwrapped(initialValueOf(context, argument) ?? argument);
  return node && isFunction(node) ? node : undefined;
}

/** Where the value of a variable is read. */
export function readsOf({ references }: TSESLint.Scope.Variable): Node[] {
  return references.filter((its) => its.isRead()).map((its) => its.identifier);
}
