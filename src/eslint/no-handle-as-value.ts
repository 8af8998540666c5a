import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { Type } from "typescript";
import { canBeEqual } from "./overlap.js";
import { type Question, testsPresence } from "./presence.js";
import { SUGGESTIONS, readValue, useOperator } from "./suggestions.js";
import { calleeName } from "./syntax.js";
import { type Rule, type TypedFile, typedRule } from "./typed-rule.js";

type Node = TSESTree.Node;

const MESSAGES = {
  truthy: "A handle is always truthy, whatever it holds. {{advice}}.",
  nullish: "A handle is never null or undefined, whatever it holds. {{advice}}.",
  compared: "This compares the handle itself, not what it holds. {{advice}}.",
  spread: "This spreads a handle, which does not give its plain data. {{advice}}.",
  reflected: "This looks at the handle itself, not at what it holds. {{advice}}.",
  awaited:
    "A handle is no promise, so this waits for nothing. Await its `.value`, or a resource's `ready()`.",
  assigned:
    "`Object.assign` is for plain objects. Write `handle.mutate((value) => Object.assign(value, …))`.",
};

/** The operator of a handle that does what a sign of JavaScript does. */
const OPERATORS: Readonly<Record<string, string | undefined>> = {
  "&&": "and",
  "||": "or",
  "??": "orElse",
  "===": "eq",
  "==": "eq",
  "!==": "ne",
  "!=": "ne",
};

const PREDICATE_TAKERS = /^(filter|some|every|find(Last)?(Index)?)$/;

/** The functions that ask their first argument for its keys or its kind. */
const REFLECTORS =
  /^(Object\.(keys|values|entries|fromEntries|hasOwn|getOwnProperty\w+)|Reflect\.(ownKeys|has)|structuredClone)$/;
const WAITERS = /^Promise\.(all|allSettled|race|any)$/;

/** How `whole` would be written with an operator of the handle. */
interface Fluent {
  readonly whole: Node;
  readonly operator: string;
  readonly operands: Node[];
}

/** The parts of an expression that may become its result, without a test of their truth. */
function outcomesOf(node: Node): Node[] {
  switch (node.type) {
    case "LogicalExpression":
      return (node.operator === "??" ? [node.left, node.right] : [node.right]).flatMap(outcomesOf);
    case "ConditionalExpression":
      return [node.consequent, node.alternate].flatMap(outcomesOf);
    case "SequenceExpression":
      return outcomesOf(node.expressions.at(-1)!);
    default:
      return [node];
  }
}

function listen(file: TypedFile): TSESLint.RuleListener {
  const { context, types } = file;
  const casesOf = (node: Node) => types.casesOf(file.typeOf(node));
  const mayBeHandle = (node: Node): boolean => casesOf(node).held.length > 0;
  /** The results that are tested in their turn. An operator would only move the mistake there. */
  const tested = new Set<Node>();
  const reported = new Set<Node>();

  function report(messageId: keyof typeof MESSAGES, handles: Node[], fluent?: Fluent): void {
    const [node] = handles;
    if (reported.has(node)) return;
    reported.add(node);
    // An edit of a raw `.value` would be unseen.
    const reading = messageId === "assigned" ? [] : readValue(file, handles);
    const staying =
      fluent && !tested.has(fluent.whole)
        ? useOperator(file, fluent.whole, node, fluent.operator, fluent.operands)
        : [];
    const mayBePlain = handles.some((its) => !casesOf(its).plain.every((t) => types.isNullish(t)));
    let advice = mayBePlain ? "Read it with `unref(…)`" : "Read its `.value`";
    if (staying.length > 0) advice += `, or use \`${fluent!.operator}\``;
    context.report({ node, messageId, data: { advice }, suggest: [...reading, ...staying] });
  }

  function checkTest(test: Node | null, question: Question = "truthy", fluent?: Fluent): void {
    if (test === null) return;
    tested.add(test);
    for (const node of outcomesOf(test)) {
      for (let part = node; part !== test; part = part.parent!) tested.add(part);
      if (!mayBeHandle(node) || testsPresence(file, node, question)) continue;
      report(question, [node], node === test ? fluent : undefined);
    }
  }

  /** Whether `node` is a handle whose value was meant, where it is compared with `other`. */
  function isMiscompared(node: Node, other: Node): boolean {
    const { held, plain } = casesOf(node);
    if (held.length === 0) return false;
    const others = casesOf(other);
    if (others.held.length > 0) return true;
    if (others.plain.every((type) => types.isNullish(type))) {
      return !testsPresence(file, node, "nullish");
    }
    // `size === "auto"` picks out the plain case of a `Signal<number> | "auto"`.
    return !canBeEqual(types, plain, others.plain) || canBeEqual(types, held, others.plain);
  }

  /** A handle's own `filter` reads a handle that its predicate gives. A plain array's does not. */
  function isPlainPredicate(fn: Node): boolean {
    const call = fn.parent;
    if (call?.type !== "CallExpression" || call.arguments[0] !== fn) return false;
    const { callee } = call;
    if (callee.type !== "MemberExpression" || callee.property.type !== "Identifier") return false;
    const isArray = casesOf(callee.object).plain.some((type) =>
      types.checker.isArrayLikeType(type),
    );
    return isArray && PREDICATE_TAKERS.test(callee.property.name);
  }

  function checkSpread(node: Node | null): void {
    if (node !== null && mayBeHandle(node)) report("spread", [node]);
  }

  function checkAwaited(node: Node | null): void {
    if (node === null || node.type === "SpreadElement") return;
    const { held, plain } = casesOf(node);
    const isPromise = (type: Type): boolean => types.has(type, "then");
    // A `Signal<T> | Promise<Signal<T>>` is awaited for the handle.
    if (held.some(isPromise) || (held.length > 0 && !plain.some(isPromise))) {
      report("awaited", [node]);
    }
  }

  function checkReflected(node: Node | undefined): void {
    if (node && node.type !== "SpreadElement" && mayBeHandle(node)) report("reflected", [node]);
  }

  /** Whether `key in node` picks out the handle or the plain case of a union. */
  function narrows(key: Node, node: Node): boolean {
    const { held, plain } = casesOf(node);
    const name = key.type === "Literal" ? String(key.value) : undefined;
    return plain.length > 0 && name !== undefined && !held.some((type) => types.has(type, name));
  }

  function checkCall(whole: TSESTree.CallExpression): void {
    const name = calleeName(whole);
    const [first, ...rest] = whole.arguments;
    if (first === undefined) return;
    if (name === "Boolean") {
      checkTest(first, "truthy", { whole, operator: "bool", operands: [] });
    } else if (name === "Object.assign") {
      // A subclass of `Signal` may fill in its own fields.
      if (first.type !== "ThisExpression" && mayBeHandle(first)) report("assigned", [first]);
      rest.forEach(checkReflected);
    } else if (REFLECTORS.test(name)) {
      checkReflected(first);
    } else if (name === "Array.isArray" && casesOf(first).plain.length === 0) {
      checkReflected(first);
    } else if (WAITERS.test(name) && first.type === "ArrayExpression") {
      first.elements.forEach(checkAwaited);
    }
  }

  const checkCondition = ({ test }: { test: Node | null }): void => checkTest(test);
  const questionOf = (sign: string): Question => (sign.startsWith("??") ? "nullish" : "truthy");

  return {
    IfStatement: checkCondition,
    WhileStatement: checkCondition,
    DoWhileStatement: checkCondition,
    ForStatement: checkCondition,
    ConditionalExpression(whole) {
      const operands = [whole.consequent, whole.alternate];
      checkTest(whole.test, "truthy", { whole, operator: "where", operands });
    },
    UnaryExpression(whole) {
      if (whole.operator !== "!") return;
      checkTest(whole.argument, "truthy", { whole, operator: "not", operands: [] });
    },
    ArrowFunctionExpression(fn) {
      if (fn.expression && isPlainPredicate(fn)) checkTest(fn.body);
    },
    ReturnStatement(statement) {
      let fn: Node = statement;
      while (fn.parent && !fn.type.includes("Function")) fn = fn.parent;
      if (isPlainPredicate(fn)) checkTest(statement.argument);
    },
    CallExpression: checkCall,
    AwaitExpression(whole) {
      if (!reported.has(whole)) checkAwaited(whole.argument);
    },
    ForInStatement: ({ right }) => checkReflected(right),
    LogicalExpression(whole) {
      const fluent = { whole, operator: OPERATORS[whole.operator]!, operands: [whole.right] };
      checkTest(whole.left, questionOf(whole.operator), fluent);
    },
    AssignmentExpression({ left, operator }) {
      if (["&&=", "||=", "??="].includes(operator)) checkTest(left, questionOf(operator));
    },
    BinaryExpression(whole) {
      const { left, right } = whole;
      const asksForKey = whole.operator === "in" && left.type !== "PrivateIdentifier";
      if (asksForKey && !narrows(left, right)) checkReflected(right);
      const operator = OPERATORS[whole.operator];
      if (operator === undefined) return;
      const otherThan = (side: Node): Node => (side === left ? right : left);
      const handles = [left, right].filter((side) => isMiscompared(side, otherThan(side)));
      if (handles.length === 0) return;
      report("compared", handles, { whole, operator, operands: [otherThan(handles[0])] });
    },
    SwitchStatement({ discriminant, cases }) {
      const tests = cases.flatMap(({ test }) => test ?? []);
      if (tests.some((test) => isMiscompared(discriminant, test))) {
        report("compared", [discriminant]);
      }
      for (const test of tests) if (isMiscompared(test, discriminant)) report("compared", [test]);
    },
    SpreadElement: ({ argument }) => checkSpread(argument),
    JSXSpreadAttribute: ({ argument }) => checkSpread(argument),
    VariableDeclarator({ id, init }) {
      const hasRest = id.type === "ObjectPattern" && id.properties.at(-1)?.type === "RestElement";
      if (hasRest) checkSpread(init);
    },
  };
}

export const noHandleAsValue: Rule = typedRule(
  {
    docs: { description: "Disallow a handle where its value was meant" },
    hasSuggestions: true,
    messages: { ...MESSAGES, ...SUGGESTIONS },
  },
  listen,
);
