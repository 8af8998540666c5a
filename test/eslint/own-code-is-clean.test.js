import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { blocksOf, isTypeScript, paddedCode, pagesOf } from "../docs/markdown.js";
import { pathFor, programOf } from "../support/program.js";
import { ROOT } from "../support/run.js";
import { problemsIn } from "./support.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

const blocks = pagesOf(ROOT).flatMap((page) =>
  blocksOf(read(page))
    .filter(isTypeScript)
    .map((block) => [`${page}-${block.line}.${block.language}`, paddedCode(block)]),
);
const files = readdirSync(join(ROOT, "examples"), { recursive: true })
  .map((name) => join("examples", name))
  .filter((path) => !path.includes("node_modules"));
const scripts = files.filter((path) => /\.tsx?$/.test(path)).map((path) => [path, read(path)]);
const notebooks = files
  .filter((path) => path.endsWith(".ipynb"))
  .map((path) => {
    const cells = JSON.parse(read(path)).cells.filter((cell) => cell.cell_type === "code");
    return [`${path}.ts`, cells.map(({ source }) => [source].flat().join("")).join(";\n")];
  });

test("the plugin reports nothing in the manual and the examples", () => {
  const mistake = ["mistake.ts", 'import { signal } from "signified-ts"; await signal(1);'];
  const all = [...blocks, ...scripts, ...notebooks, mistake];
  const program = programOf(new Map(all.map(([path, code]) => [pathFor(path), code])));
  const found = all.flatMap(([path, code]) =>
    problemsIn(program, pathFor(path), code).map((it) => `${path}:${it.line} ${it.ruleId}`),
  );
  expect(found).toEqual(["mistake.ts:1 signified/no-handle-as-value"]);
  expect([blocks, scripts, notebooks].map(({ length }) => length)).not.toContain(0);
});
