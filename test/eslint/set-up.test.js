import { readFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { ESLint, Linter } from "eslint";
import signified from "signified-ts/eslint";
import tseslint from "typescript-eslint";
import { beforeAll, describe, expect, test } from "vitest";
import { blocksOf } from "../docs/markdown.js";
import { pack } from "../package/pack.js";
import { install, run, temporaryFolder } from "../package/support.js";
import { ROOT } from "../support/run.js";
import { lint } from "./support.js";

const MISTAKES = `import { signal } from "signified-ts";
const count = signal(1);
if (count.gt(5)) console.log(count.eq("1").value);
`;
const RULES = ["signified/no-handle-as-value", "signified/no-impossible-eq"];

describe("one problem says what to configure", () => {
  test.each([
    ["with ESLint's own parser", {}],
    ["with typescript-eslint but no project", { parser: tseslint.parser }],
  ])("%s", (_, languageOptions) => {
    const problems = new Linter().verify(MISTAKES, [
      { languageOptions },
      signified.configs.recommended,
    ]);
    const message = expect.stringMatching(/needs type information.*projectService: true/);
    expect(problems).toMatchObject([{ line: 1, severity: 2, message }]);
  });

  test("without strict types", () => {
    const message = expect.stringContaining('needs `"strict": true`');
    expect(lint(MISTAKES, { strict: false }).problems).toMatchObject([{ message }]);
  });
});

test("the plugin can be named beside its recommended rules", () => {
  const own = { plugins: { signified }, rules: { [RULES[0]]: "warn" } };
  const [{ severity }] = new Linter().verify("", [signified.configs.recommended, own]);
  expect(severity).toBe(1);
});

test("the project's examples are linted with it", async () => {
  const filePath = join(ROOT, "examples", "flights.ts");
  // On a CI machine the parser would otherwise read the file from the disk.
  const parserOptions = { disallowAutomaticSingleRunInference: true };
  const eslint = new ESLint({ cwd: ROOT, overrideConfig: { languageOptions: { parserOptions } } });
  const [{ messages }] = await eslint.lintText(MISTAKES, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(RULES);
});

describe("from the packed package, in an empty folder", async () => {
  const folder = await temporaryFolder();
  const project = join(folder, "project");

  beforeAll(async () => {
    const tested = (name) =>
      `${name}@${createRequire(import.meta.url)(`${name}/package.json`).version}`;
    await install(project, await pack(folder));
    await run(
      project,
      "npm",
      "install",
      ...["eslint", "typescript", "typescript-eslint"].map(tested),
    );
  }, 600_000);

  test("the manual's set-up finds the mistakes, and passes the mended file", async () => {
    const manual = await readFile(join(ROOT, "docs", "mistakes.md"), "utf8");
    const setUp = blocksOf(manual).find(({ code }) => code.includes("signified-ts/eslint"));
    const files = {
      "eslint.config.js": setUp.code,
      "tsconfig.json": JSON.stringify({ compilerOptions: { strict: true, module: "NodeNext" } }),
      "mended.ts": MISTAKES.replace("gt(5)", "gt(5).value").replace('"1"', "1"),
      "wrong.ts": MISTAKES,
    };
    for (const [name, text] of Object.entries(files)) await writeFile(join(project, name), text);

    const eslint = join(project, "node_modules", ".bin", "eslint");
    const failure = await run(project, eslint, "--format", "json").catch((error) => error);
    expect(failure.code).toBe(1);
    const found = JSON.parse(failure.stdout).flatMap(({ filePath, messages }) =>
      messages.map(({ ruleId, line }) => [filePath.split(/[\\/]/).at(-1), line, ruleId]),
    );
    expect(found).toEqual(RULES.map((rule) => ["wrong.ts", 3, rule]));
  });
});
