// The table of `defineMethods` lines says what test/objects/libraries.test.js runs.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LIBRARIES } from "../objects/libraries.js";
import { ROOT } from "../support/run.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

const ROW = /^\| (.+?) +\| `(defineMethods\(.*)` +\|$/gm;
const ENTRY = /^ {2}"?([^":\n]+)"?: (?:value|object)\(\s*([\w.]+),/gm;

/** Each target as the tests spell it, since a minified class has lost its name. */
const targets = {
  ...Object.fromEntries(
    Array.from(read("test/objects/libraries.js").matchAll(ENTRY), (match) => match.slice(1)),
  ),
  // Not a class: each scale is declared by itself.
  "d3-scale": "scale",
};

function lineFor(name) {
  const names = LIBRARIES[name].commands?.map((command) => `"${command}"`).join(", ");
  return `defineMethods(${targets[name]}, { queries: "*"${names ? `, commands: [${names}]` : ""} })`;
}

test("docs/libraries.md has the tested line of each library, and no other", () => {
  const rows = Array.from(read("docs/libraries.md").matchAll(ROW), (match) => match.slice(1));
  const tested = Object.keys(LIBRARIES).map((name) => [name, lineFor(name)]);
  expect(rows.toSorted()).toEqual(tested.toSorted());
});
