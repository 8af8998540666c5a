// The callback of a query gets the plain elements, so no reader hears of an edit made there.

import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { Type } from "typescript";
import {
  type Callback,
  callbackOf,
  calleeName,
  functionAround,
  initialValueOf,
  methodCall,
  readsOf,
  rootOf,
  unwrapped,
  wrapped,
} from "./syntax.js";
import { type Rule, type TypedFile, typedRule } from "./typed-rule.js";

type Node = TSESTree.Node;

const VISITS = /^(map|flatMap|filter|some|every|find(Last)?(Index)?|sum|mean|median|min|max)$/;
const KEEPS_ELEMENTS = /^(filter|slice|concat|toSorted|toReversed|toSpliced|with|values|orElse)$/;
const COLLECTION = /^(\w*Array|(Readonly)?(Map|Set))$/;
const EDITS_FIRST_ARGUMENT = /^(Object\.(assign|defineProperty)|Reflect\.(set|deleteProperty))$/;
const MUTATORS =
  /^(push|pop|(un)?shift|splice|sort|reverse|fill|copyWithin|add|delete|clear|set\w*)$/;

/** Which parameters of the callback of `name` are elements. */
function elementsOf(name: string, { params }: Callback): Node[] {
  if (name === "toSorted") return params.slice(0, 2);
  if (name === "reduce" || name === "reduceRight") return params.slice(1, 2);
  return VISITS.test(name) ? params.slice(0, 1) : [];
}

function isWithin(node: Node, { range }: Node): boolean {
  return range[0] <= node.range[0] && node.range[1] <= range[1];
}

/** Whether `node` is assigned, counted or deleted. */
function isTarget(node: Node): boolean {
  const parent = node.parent!;
  switch (parent.type) {
    case "AssignmentExpression":
    case "AssignmentPattern":
      return parent.left === node;
    case "UnaryExpression":
      return parent.operator === "delete";
    case "Property":
      return parent.value === node && parent.parent.type === "ObjectPattern";
    default:
      return parent.type === "UpdateExpression" || parent.type === "ArrayPattern";
  }
}

/** Whether `node` runs as a part of `callback`, and not in a function that is kept for later. */
function runsIn(node: Node, callback: Callback): boolean {
  const around = functionAround(node)!;
  if (around === callback) return true;
  return methodCall(around.parent)?.name === "forEach" && runsIn(around, callback);
}

function listen({ context, types, typeOf }: TypedFile): TSESLint.RuleListener {
  const casesOf = (node: Node) => types.casesOf(typeOf(node));
  const reported = new Set<Node>();

  /** Whether an earlier `map` has made the elements of `receiver`, so that they are no stored data. */
  function hasNewElements(receiver: Node, seen: Set<Node> = new Set()): boolean {
    if (seen.has(receiver)) return false;
    const initial = initialValueOf(context, receiver);
    if (initial !== undefined) return hasNewElements(initial, seen.add(receiver));
    const call = methodCall(receiver);
    if (call?.name !== "map" && call?.name !== "flatMap") {
      return !!call && KEEPS_ELEMENTS.test(call.name) && hasNewElements(call.receiver, seen);
    }
    const body = callbackOf(context, call.args[0])?.body;
    const onlyPicks = body !== undefined && rootOf(body).type === "Identifier";
    return !onlyPicks || hasNewElements(call.receiver, seen);
  }

  /** The edits made by way of `use`, an expression that gives the element or a part of it. */
  function editsThrough(use: Node): Node[] {
    // A write to a signal in the element is heard.
    if (casesOf(use).held.length > 0) return [];
    const node = wrapped(use);
    const parent = node.parent!;
    if (parent.type === "VariableDeclarator") return editsOf(parent, parent.id);
    if (parent.type === "ForOfStatement") return editsOf(parent.left, parent.left);
    if (parent.type === "CallExpression") {
      const edits = parent.arguments[0] === node && EDITS_FIRST_ARGUMENT.test(calleeName(parent));
      return edits ? [parent] : [];
    }
    if (parent.type !== "MemberExpression" || parent.object !== node) return [];
    const member = wrapped(parent);
    if (isTarget(member)) return [member];
    const call = methodCall(member.parent!);
    if (call?.receiver !== node) return editsThrough(parent);
    const isBuiltIn = casesOf(node).plain.some(
      (type) => isCollection(type) || type.symbol?.name === "Date",
    );
    return isBuiltIn && MUTATORS.test(call.name) ? [member.parent!] : [];
  }

  /** The edits through the names that `pattern`, a part of `declaration`, binds. */
  function editsOf(declaration: Node, pattern: Node): Node[] {
    return context.sourceCode.getDeclaredVariables(declaration).flatMap((variable) => {
      const [name] = variable.identifiers;
      // A rest is a copy, and a name that is assigned again may be one.
      const isReplaced = variable.references.some(
        (its) => its.isWrite() && its.identifier !== name,
      );
      if (!name || !isWithin(name, pattern) || name.parent.type === "RestElement" || isReplaced)
        return [];
      return readsOf(variable).flatMap(editsThrough);
    });
  }

  function isCollection(type: Type): boolean {
    return types.checker.isTupleType(type) || COLLECTION.test(type.symbol?.name ?? "");
  }

  return {
    CallExpression(whole) {
      const call = methodCall(whole);
      const callback = call && callbackOf(context, call.args[0]);
      const elements = callback ? elementsOf(call.name, callback) : [];
      if (!callback || elements.length === 0) return;
      if (
        !casesOf(call.receiver).held.some(isCollection) ||
        hasNewElements(unwrapped(call.receiver))
      )
        return;
      for (const node of elements.flatMap((element) => editsOf(callback, element))) {
        if (reported.has(node) || !runsIn(node, callback)) continue;
        reported.add(node);
        context.report({ node, messageId: "edits", data: { name: call.name } });
      }
    },
  };
}

export const noEditInQuery: Rule = typedRule(
  {
    docs: { description: "Disallow editing an element in the callback of a handle's query" },
    messages: {
      edits:
        "This edits an element inside `{{name}}`, where no reader hears of it. Work on a copy, or edit with `forEach`.",
    },
  },
  listen,
);
