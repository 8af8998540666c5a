import { canBeEqual } from "./overlap.js";
import { type Rule, typedRule } from "./typed-rule.js";

/** What each comparison gives for values that differ. */
const RESULTS = new Map([
  ["eq", false],
  ["ne", true],
  ["is", false],
  ["isNot", true],
]);

const IMPOSSIBLE =
  "`{{name}}` is always {{result}} here: `{{left}}` and `{{right}}` cannot be equal.";

export const noImpossibleEq: Rule = typedRule(
  {
    docs: { description: "Disallow `eq` and its kin between types that cannot be equal" },
    messages: {
      impossible: IMPOSSIBLE,
      wholeArray: `${IMPOSSIBLE} An array is compared as one value: use \`map\` or \`contains\` for its elements.`,
    },
  },
  ({ context, types, typeOf }) => ({
    CallExpression({ callee, arguments: [operand] }) {
      if (callee.type !== "MemberExpression" || callee.computed) return;
      const { name } = callee.property;
      const result = RESULTS.get(name);
      if (result === undefined || operand === undefined || operand.type === "SpreadElement") return;

      const { checker } = types;
      const left = types.casesOf(typeOf(callee.object)).held;
      const right = types.valuesOf(typeOf(operand));
      if (left.length === 0 || left.some((type) => types.has(type, name))) return;
      // A missing element or key gives `undefined`, whatever its type says.
      if (right.every((type) => types.primitiveOf(type) === "Undefined")) return;
      if (canBeEqual(types, left, right)) return;

      const meantElements = left.some(
        (type) =>
          checker.isArrayLikeType(type) &&
          canBeEqual(types, types.valuesOf(type.getNumberIndexType() ?? type), right),
      );
      context.report({
        node: callee.property,
        messageId: meantElements ? "wholeArray" : "impossible",
        data: { name, result: String(result), left: types.show(left), right: types.show(right) },
      });
    },
  }),
);
