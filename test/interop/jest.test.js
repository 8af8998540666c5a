// Follows the manual's two recipes for Jest, in a project that has the built package.

import { cp, readFile, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { bin, run, temporaryFolder } from "../package/support.js";
import { ROOT } from "../support/run.js";

const folder = await temporaryFolder();
await symlink(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");

const page = await readFile(join(ROOT, "docs/interop.md"), "utf8");
const RECIPES = {
  compiled: {
    files: { "package.json": "{}", "jest.config.json": /```json\n([^`]*)```/.exec(page)[1] },
    flags: [],
  },
  native: {
    files: { "package.json": '{ "type": "module" }' },
    flags: [/NODE_OPTIONS=(\S+) npx jest/.exec(page)[1]],
  },
};

async function makeProject(name, files, suites) {
  const project = join(folder, name);
  // A copy, since Jest would follow a link out of node_modules, and compile it without being asked.
  for (const part of ["package.json", "dist"]) {
    await cp(join(ROOT, part), join(project, "node_modules/signified-ts", part), {
      recursive: true,
    });
  }
  for (const [file, text] of Object.entries(files)) await writeFile(join(project, file), text);
  for (const suite of suites) {
    await cp(new URL(`jest/${suite}.js`, import.meta.url), join(project, `${suite}.test.js`));
  }
  return project;
}

const ENVIRONMENTS = ["node", "jsdom"];

describe.each(Object.entries(RECIPES))("the %s recipe", (recipe, { files, flags }) => {
  let project;
  beforeAll(async () => {
    project = await makeProject(recipe, files, ["anywhere", "store", ...ENVIRONMENTS]);
  });

  test.each(ENVIRONMENTS)("works in the %s environment", async (environment) => {
    const suites = ["anywhere", environment, "store"].map((name) => `${name}.test.js`);
    const cache = `--cacheDirectory=${join(folder, "cache")}`;
    const options = [`--env=${environment}`, "--json", "--runInBand", "--no-watchman", cache];
    const report = JSON.parse(
      await run(project, process.execPath, ...flags, bin("jest"), ...options, ...suites),
    );
    expect(report).toMatchObject({ success: true, numPassedTestSuites: suites.length });
  });
});
