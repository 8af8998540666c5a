// What the rules share: the types of a file, or a report of what to configure.

import type { ParserServices, TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { Type } from "typescript";
import { Types } from "./types.js";

export type Context = TSESLint.RuleContext<string, []>;
export type Rule = TSESLint.RuleModule<string>;

/** A file that is being linted. */
export interface TypedFile {
  readonly context: Context;
  readonly types: Types;
  typeOf(node: TSESTree.Node): Type;
}

const SET_UP = {
  needsTypes:
    "signified-ts/eslint needs type information, and this file has none. In eslint.config.js, " +
    "give it `languageOptions: { parser: tseslint.parser, parserOptions: { projectService: true } }`, " +
    "with `tseslint` from the typescript-eslint package, or leave it out of this plugin's `files`.",
  needsStrict:
    'signified-ts/eslint needs `"strict": true` in tsconfig.json, or it cannot tell which ' +
    "handles are optional.",
};

/** The files that have been told what to configure, so that only the first rule says it. */
const told = new WeakSet<object>();

function tell(context: Context, messageId: keyof typeof SET_UP): TSESLint.RuleListener {
  const Program = (): void => {
    if (!told.has(context.sourceCode)) context.report({ messageId, loc: { line: 1, column: 0 } });
    told.add(context.sourceCode);
  };
  return { Program };
}

export function typedRule(
  meta: Omit<Rule["meta"], "type" | "schema">,
  listen: (file: TypedFile) => TSESLint.RuleListener,
): Rule {
  return {
    meta: { ...meta, type: "problem", schema: [], messages: { ...meta.messages, ...SET_UP } },
    create(context) {
      const services = context.sourceCode.parserServices as ParserServices | undefined;
      if (!services?.program) return tell(context, "needsTypes");
      const checker = services.program.getTypeChecker();
      if (checker.isTypeAssignableTo(checker.getNullType(), checker.getStringType())) {
        return tell(context, "needsStrict");
      }
      const typeOf = (node: TSESTree.Node): Type =>
        checker.getTypeAtLocation(services.esTreeNodeToTSNodeMap.get(node));
      return listen({ context, types: new Types(checker), typeOf });
    },
  };
}
