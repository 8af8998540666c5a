// Tells a test of whether a handle is there, which is fine, from a test that meant its value.

import type { TSESTree } from "@typescript-eslint/utils";
import type { Type } from "typescript";
import { initialValueOf } from "./syntax.js";
import type { TypedFile } from "./typed-rule.js";

/** What a test asks: whether something is truthy, or whether it is `null` or `undefined`. */
export type Question = "truthy" | "nullish";

/** Whether `node` comes from a plain array or record, whose type hides that it may be missing. */
function isLookUp(file: TypedFile, node: TSESTree.Node): boolean {
  const origin = node.type === "Identifier" ? initialValueOf(file.context, node) : node;
  if (origin?.type !== "MemberExpression") return false;
  const { types, typeOf } = file;
  const { held, plain } = types.casesOf(typeOf(origin.object));
  if (held.length > 0) return false;
  const key = origin.computed ? typeOf(origin.property) : undefined;
  const name = origin.computed ? key?.isLiteral() && String(key.value) : origin.property.name;
  return plain.some(
    (container) =>
      types.checker.getIndexInfosOfType(container).length > 0 &&
      !(name && types.has(container, name)),
  );
}

/** Whether `node` is like `count?.gt(5)`. Nobody derives a handle just to see if `count` is there. */
function isDerivedIfPresent({ types, typeOf }: TypedFile, node: TSESTree.Node): boolean {
  if (node.type !== "ChainExpression") return false;
  const last = node.expression.type === "CallExpression" ? node.expression.callee : node.expression;
  return last.type === "MemberExpression" && types.casesOf(typeOf(last.object)).held.length > 0;
}

/** Whether asking `question` of `node`, which may be a handle, can tell anything that was meant. */
export function testsPresence(file: TypedFile, node: TSESTree.Node, question: Question): boolean {
  const { types } = file;
  const { held, plain } = types.casesOf(file.typeOf(node));
  if (plain.length === 0) {
    const isFlag = question === "truthy" && held.some((type) => types.isTrue(type));
    return !isFlag && isLookUp(file, node);
  }
  if (question === "truthy" && isDerivedIfPresent(file, node)) return false;
  // `Signal<T> | undefined`, and the `false | Signal<T>` that `isOn && handle` gives.
  const isAbsence = (type: Type): boolean =>
    question === "truthy" ? types.isAlwaysFalsy(type) : types.isNullish(type);
  if (plain.every(isAbsence)) return true;
  // What is left is a `HasValue<T>`. An optional one may be tested, unless the same test would
  // also be a sensible one for the value.
  const isAskedOfValue = held.some(
    (type) => types.isNullish(type) || (question === "truthy" && types.isTrue(type)),
  );
  return !isAskedOfValue && (question === "nullish" || plain.some((type) => types.isNullish(type)));
}
