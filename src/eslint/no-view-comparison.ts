// Inside an undeclared method of a wrapped object, its data is views, and no view is `===` to a
// plain object. This finds the comparisons where one side is sure to be each.

import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { Type } from "typescript";
import {
  callbackOf,
  calleeName,
  functionAround,
  initialValueOf,
  methodCall,
  readsOf,
  rootOf,
  unwrapped,
  variableOf,
  wrapped,
} from "./syntax.js";
import { type Rule, type TypedFile, typedRule } from "./typed-rule.js";
import { WrappedClasses, classKey, hasPrivateState } from "./wrapped-classes.js";

type Node = TSESTree.Node;

const DECLARE = 'declare the class with `defineMethods({{type}}, { queries: "*", commands: […] })`';
const MESSAGES = {
  sentinel: `\`{{view}}\` is a view here, so it is never \`===\` to \`{{plain}}\`. Freeze \`{{plain}}\`, compare \`toRaw({{view}})\`, or ${DECLARE}.`,
  stored: `\`{{view}}\` is a view here, so it is never \`===\` to the \`{{plain}}\` that was stored. Compare \`toRaw({{view}})\`, or ${DECLARE}.`,
  callback: `A method of \`{{type}}\` may pass a view, which is never \`===\` to \`{{plain}}\`. Compare \`toRaw({{view}})\`, or ${DECLARE}.`,
};

/** An object that goes through one of these is never given a view. */
const KEEPS_IDENTITY = /(^|\.)(\w*[fF]reeze\w*|markRaw)$/;
const STORES = /^(push|unshift|splice|add|set)$/;

interface Comparison {
  readonly whole: Node;
  readonly view: Node;
  readonly plain: Node;
}

/** The instance method or accessor whose `this` is the one at `node`. */
function methodAround(node: Node): TSESTree.MethodDefinition | undefined {
  const fn = functionAround(node);
  if (fn?.type === "ArrowFunctionExpression") return methodAround(fn);
  const method = fn?.parent;
  const isMethod = method?.type === "MethodDefinition" && !method.static;
  return isMethod && method.kind !== "constructor" ? method : undefined;
}

function listen(file: TypedFile): TSESLint.RuleListener {
  const { context, types, typeOf } = file;
  const classes = new WrappedClasses(file);
  const comparisons: Comparison[] = [];
  /** For each function that is given to a method: the receiver. */
  const receivers = new Map<Node, { receiver: Node; name: string }>();

  /** The call that passes the parameter `name` to its function, if it is one. */
  function callPassing(name: Node): { receiver: Node; name: string } | undefined {
    const definition = variableOf(context, name)?.defs[0];
    return definition?.type === "Parameter" ? receivers.get(definition.node) : undefined;
  }

  /** Whether `node` is read from `this`, directly, by a local name, or as an element. */
  function isOwnData(node: Node, depth: number = 0): boolean {
    const root = rootOf(node);
    if (root.type === "ThisExpression" || depth > 4) return depth <= 4;
    const declaration = variableOf(context, root)?.defs[0]?.node.parent;
    const loop = declaration?.parent;
    const isLoop = loop?.type === "ForOfStatement" && loop.left === declaration;
    const origin = isLoop
      ? loop.right
      : (initialValueOf(context, root) ?? callPassing(root)?.receiver);
    return origin !== undefined && isOwnData(origin, depth + 1);
  }

  function keepsIdentity(name: Node): boolean {
    const uses = readsOf(variableOf(context, name)!).map((use) => wrapped(use).parent!);
    const initial = initialValueOf(context, name);
    return [...uses, ...(initial ? [unwrapped(initial)] : [])].some((node) =>
      KEEPS_IDENTITY.test(calleeName(node)),
    );
  }

  /** Whether values of `type` are objects that get views. A package's class may be anything. */
  function getsView(type: Type): boolean {
    if (types.primitiveOf(type) !== undefined || hasPrivateState(type)) return false;
    if (types.checker.isArrayLikeType(type)) return true;
    const declaration = type.symbol?.declarations?.[0];
    if (!declaration || declaration.getSourceFile().isDeclarationFile) return false;
    return type.getCallSignatures().length === 0 && !/freeze\(this\)/.test(declaration.getText());
  }

  function isPlainObject(name: Node): boolean {
    const { held, plain } = types.casesOf(typeOf(name));
    return held.length === 0 && plain.some(getsView) && !keepsIdentity(name);
  }

  function isStored(name: Node): boolean {
    return readsOf(variableOf(context, name)!).some((use) => {
      const parent = wrapped(use).parent!;
      const call = methodCall(parent);
      if (call !== undefined) return STORES.test(call.name) && isOwnData(call.receiver);
      const assignment = parent.type === "ArrayExpression" ? parent.parent : parent;
      return assignment.type === "AssignmentExpression" && isOwnData(assignment.left);
    });
  }

  function report(
    messageId: keyof typeof MESSAGES,
    { whole, view, plain }: Comparison,
    type: Type,
  ): void {
    const text = (node: Node): string => context.sourceCode.getText(node);
    const data = { view: text(view), plain: text(plain), type: type.symbol.name };
    context.report({ node: whole, messageId, data });
  }

  function checkInMethod(comparison: Comparison): void {
    const { view, plain } = comparison;
    const method = methodAround(view);
    const initial = initialValueOf(context, plain);
    if (!method || !initial || !/^(Object|Array|New)Expression$/.test(unwrapped(initial).type))
      return;
    const type = types.checker.getDeclaredTypeOfSymbol(typeOf(method.parent.parent).symbol);
    if (!classes.has(type) || !isOwnData(view) || !isPlainObject(plain)) return;
    if (methodAround(initial) !== method) report("sentinel", comparison, type);
    else if (isStored(plain)) report("stored", comparison, type);
  }

  /** Whether `name` comes from a `reactive` object, and so is a view itself. */
  function isView(name: Node, depth: number = 0): boolean {
    const initial = depth > 4 ? undefined : initialValueOf(context, rootOf(name));
    if (initial === undefined) return false;
    const origin = rootOf(methodCall(initial)?.receiver ?? initial);
    if (origin.type !== "CallExpression") return isView(origin, depth + 1);
    return classes.importedName(origin) === "reactive";
  }

  function checkInCallback(comparison: Comparison): void {
    const { view, plain } = comparison;
    const call = callPassing(view);
    if (call === undefined || callPassing(plain) === call || isView(plain)) return;
    const type = types
      .casesOf(typeOf(call.receiver))
      .held.find((its) => types.has(its, call.name) && classes.has(its));
    // Its own file may declare it.
    const source = type && classKey(type)!.getSourceFile().text;
    const mayBeDeclared = source !== context.sourceCode.text && source?.includes("defineMethods");
    if (type && !mayBeDeclared && isPlainObject(plain)) report("callback", comparison, type);
  }

  function noteComparison(whole: Node, one: Node, other: Node): void {
    for (const [view, plain] of [
      [one, other],
      [other, one],
    ].map((sides) => sides.map(unwrapped))) {
      if (variableOf(context, plain) !== undefined) comparisons.push({ whole, view, plain });
    }
  }

  return {
    NewExpression: (call) => classes.note(call),
    CallExpression(whole) {
      classes.note(whole);
      const call = methodCall(whole);
      for (const argument of call?.args ?? []) {
        const callback = callbackOf(context, argument);
        if (callback) receivers.set(callback, call!);
      }
    },
    BinaryExpression(whole) {
      if (/^[=!]==?$/.test(whole.operator)) noteComparison(whole, whole.left, whole.right);
    },
    SwitchCase({ test, parent }) {
      if (test) noteComparison(test, parent.discriminant, test);
    },
    "Program:exit"() {
      comparisons.forEach(checkInMethod);
      comparisons.forEach(checkInCallback);
    },
  };
}

export const noViewComparison: Rule = typedRule(
  {
    docs: { description: "Disallow `===` between a view and a plain object" },
    messages: MESSAGES,
  },
  listen,
);
