// @vitest-environment jsdom

// Puts the manual's examples through React Compiler, and runs what comes out.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { transformSync } from "@babel/core";
import { Suspense, act, createElement as h } from "react";
import ts from "typescript";
import { expect, test } from "vitest";
import * as core from "../../src/index.js";
import * as hooks from "../../src/react/index.js";
import { blocksOf } from "../docs/markdown.js";
import { emptyRoot, failOnWarnings, mount, step } from "./support.js";

failOnWarnings();

const blocks = blocksOf(readFileSync("docs/react.md", "utf8"));
const blockWith = (text) => blocks.find(({ code }) => code.includes(text)).code;

/** The compiled code, and what became of each component. */
function compile(source) {
  const outcomes = [];
  const logEvent = (_, { kind, fnName }) => outcomes.push(`${kind} ${fnName}`);
  const { code } = transformSync(source, {
    filename: "example.tsx",
    parserOpts: { plugins: ["jsx", "typescript"] },
    plugins: [["babel-plugin-react-compiler", { logger: { logEvent } }]],
  });
  return { code, outcomes };
}

async function exportsOf(source) {
  const compilerOptions = { module: "commonjs", target: "es2022", jsx: "react-jsx" };
  const { outputText } = ts.transpileModule(compile(source).code, { compilerOptions });
  const own = { "signified-ts": core, "signified-ts/react": hooks };
  const require = (name) => own[name] ?? createRequire(import.meta.url)(name);
  const exports = {};
  await new Function("require", "exports", `return (async () => {${outputText}})()`)(
    require,
    exports,
  );
  return exports;
}

test.each(blocks)("every component in the block at line $line is compiled", ({ code }) => {
  const components = [...code.matchAll(/function ([A-Z]\w*)/g)];
  expect(components).not.toEqual([]);
  expect(compile(code).outcomes).toEqual(components.map(([, name]) => `CompileSuccess ${name}`));
});

test("edits in place stay current in both of the ways that the manual shows", async () => {
  const naive = `export function Naive() { return <p>{useValue(todos).map((t) => t.title).join()}</p>; }`;
  const { todos, List, Summary, Naive } = await exportsOf(
    `${blockWith("function List")}\n${naive}`,
  );
  const [list, summary, stale] = [List, Summary, Naive].map((component) => mount(h(component)));
  const shown = () => [list.text(), summary.text()];
  step(() => todos.push({ title: "Rest" }));
  expect(shown()).toEqual(["WriteShipRest", "Write,Ship,Rest"]);
  step(() => list.container.querySelector("li").click());
  expect(shown()).toEqual(["DoneShipRest", "Done,Ship,Rest"]);
  step(() => todos.reverse());
  step(() => todos.pop());
  expect(shown()).toEqual(["RestShip", "Rest,Ship"]);
  // Otherwise the compiler has memoised nothing, and this test shows nothing.
  expect(stale.text()).toBe("Write,Ship");
});

test("the components that suspend follow later loads", async () => {
  const { id, Name, FreshName } = await exportsOf(blockWith("function Name"));
  const { root, text } = emptyRoot();
  await act(async () => root.render(h(Suspense, { fallback: "…" }, h(Name), h(FreshName))));
  expect(text()).toBe("User 1User 1");
  await act(async () => id.set(2));
  expect(text()).toBe("User 2User 2");
});

test('the built entry opens with "use client"', () => {
  expect(readFileSync("dist/react/index.js", "utf8")).toMatch(/^"use client";/);
});
