// ESLint's rule passes over imports of types. This counts them too.

import { readFileSync, readdirSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../support/run.js";

/** The circles in `sources`, a Map from path to text: one for each import that closes one. */
function circlesIn(sources) {
  const circles = [];
  const done = new Set();
  function visit(path, trail) {
    if (trail.includes(path)) circles.push([...trail.slice(trail.indexOf(path)), path].join(" > "));
    if (trail.includes(path) || done.has(path)) return;
    const names = ts.preProcessFile(sources.get(path)).importedFiles.map((it) => it.fileName);
    for (const name of new Set(names.filter((it) => it.startsWith(".")))) {
      visit(posix.join(path, "..", name).replace(/\.js$/, ".ts"), [...trail, path]);
    }
    done.add(path);
  }
  for (const path of sources.keys()) visit(path, []);
  return circles;
}

test("src has no import circle", () => {
  const folder = join(ROOT, "src");
  const paths = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(".ts"));
  const read = (path) => [path.replaceAll("\\", "/"), readFileSync(join(folder, path), "utf8")];
  expect(paths).toContain("index.ts");
  expect(circlesIn(new Map(paths.map(read)))).toEqual([]);
});

test("a circle is found through types, exports and inline imports", () => {
  const sources = {
    "a.ts": 'import type { B } from "./sub/b.js"; import "./c.js";',
    "sub/b.ts": 'export type { B } from "../c.js";',
    "c.ts": 'export type B = import("./a.js").A;',
  };
  expect(circlesIn(new Map(Object.entries(sources)))).toEqual(["a.ts > sub/b.ts > c.ts > a.ts"]);
});
