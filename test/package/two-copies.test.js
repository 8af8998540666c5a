import { cp } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/run.js";
import { run, temporaryFolder } from "./support.js";

const folder = await temporaryFolder();
for (const copy of ["one", "two"]) {
  for (const part of ["dist", "package.json"]) {
    await cp(join(ROOT, part), join(folder, copy, part), { recursive: true });
  }
}

test.each([
  ["reads its signal", "one.computed(() => two.signal(1).value).value", 1],
  ["reads its view", "one.effect(() => two.reactive({ n: 1 }).n)", 1],
  [
    "takes its handle as an operand",
    "one.signal(1).add(two.signal(1)); one.unref(two.signal(1))",
    1,
  ],
  [
    "keeps to itself",
    "[one, two].forEach((it) => it.computed(() => it.signal({}).a.value).value)",
    0,
  ],
])("a copy of the package that %s", async (_, code, count) => {
  const script = `
    import * as one from "./one/dist/index.js";
    import * as two from "./two/dist/index.js";
    const warnings = [];
    console.warn = (text) => warnings.push(text);
    ${code};
    console.log(warnings.filter((text) => text.includes("Two copies of signified-ts")).length);`;
  expect(await run(folder, process.execPath, "--input-type=module", "-e", script)).toBe(
    String(count),
  );
});
