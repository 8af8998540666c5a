// What an editor shows for a handle, asked of TypeScript's language service.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { operators } from "../../src/operators/table.js";
import { ROOT } from "../support/run.js";

const FILE = join(ROOT, "test", "types", "unsaved.ts");
const NAMES = Object.keys(operators);
const TEXT = `import { signal } from "signified-ts";
const [list, user] = [signal([1]), signal({ name: "Ada", age: 36, city: "London", tags: ["a"] })];
${NAMES.map((name) => `list.${name}; list.rx.${name};`).join("\n")}
user.`;

const read = (file) => (file === FILE ? TEXT : readFileSync(file, "utf8"));
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getScriptFileNames: () => [FILE],
  getScriptVersion: () => "1",
  getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(read(file)),
  getCompilationSettings: () => ({
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ESNext,
    types: [],
  }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});

test("every operator has a line of hover text", () => {
  const hoverOn = (code) =>
    service.getQuickInfoAtPosition(FILE, TEXT.indexOf(code) + code.length - 2);
  const uses = NAMES.flatMap((name) => [`list.${name};`, `list.rx.${name};`]);
  expect(uses.filter((use) => !ts.displayPartsToString(hoverOn(use).documentation))).toEqual([]);
});

test("on an object, no operator that cannot apply is listed above its fields", () => {
  const { entries } = service.getCompletionsAtPosition(FILE, TEXT.length, {});
  const rank = entries.find(({ name }) => name === "tags").sortText;
  const beside = entries.filter(({ sortText }) => sortText <= rank).map(({ name }) => name);
  const applies = (name) => operators[name].universal || name === "eq" || name === "ne";
  expect(beside).toEqual(expect.arrayContaining(["name", "age", "city", "tags"]));
  expect(beside.filter((name) => NAMES.includes(name) && !applies(name))).toEqual([]);
});
