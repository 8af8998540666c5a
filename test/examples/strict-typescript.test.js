import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { run } from "../package/support.js";
import { ROOT, tscIn } from "../support/run.js";
import { EXAMPLES } from "./support.js";

const files = readdirSync(EXAMPLES);

/** The places where `code` overrules the compiler. `as const` only asks it to be more exact. */
function castsIn(code) {
  const casts = code.match(/@ts-[a-z-]+/g) ?? [];
  const visit = (node) => {
    const isCast = ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type);
    if (isCast || ts.isNonNullExpression(node) || node.kind === ts.SyntaxKind.AnyKeyword) {
      casts.push(node.getText());
    }
    node.forEachChild(visit);
  };
  visit(ts.createSourceFile("example.ts", code, ts.ScriptTarget.Latest, true));
  return casts;
}

test("the examples compile as strict TypeScript against the built package", async () => {
  expect(files.filter((name) => /\.[cm]?jsx?$/.test(name))).toEqual([]);
  expect(await run(EXAMPLES, ...tscIn(ROOT), "--project", ".")).toBe("");
});

test.each(files.filter((name) => name.endsWith(".ts")))("%s has no cast", (name) => {
  expect(castsIn(readFileSync(join(EXAMPLES, name), "utf8"))).toEqual([]);
});

test("every kind of cast is found", () => {
  const code = "// @ts-ignore\nlet a: any = [b as C, <D>e, f!, [1] as const];";
  expect(castsIn(code)).toEqual(["@ts-ignore", "any", "b as C", "<D>e", "f!"]);
});
