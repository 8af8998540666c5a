// The `.ts` files in this folder are never run. Each claim in them is checked by compiling it.
// They import `src`, for editors and `tsc -p test/types`. The build has checked that already, so
// here they get its declarations, as users do.

import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { errorsIn, pathFor, programOf } from "../support/program.js";

const names = readdirSync(pathFor("test/types")).filter((name) => name.endsWith(".ts"));
const paths = names.map((name) => pathFor(`test/types/${name}`));
const read = (path) => readFileSync(path, "utf8").replaceAll('"../../src/', '"../../dist/');
const program = programOf(new Map(paths.map((path) => [path, read(path)])), {
  verbatimModuleSyntax: false,
});

test.each(names)("in %s, what must infer infers, and what must not compile does not", (name) => {
  expect(errorsIn(program, pathFor(`test/types/${name}`))).toEqual([]);
});
