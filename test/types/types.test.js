import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { ROOT, tscIn } from "../support/run.js";

// The `.ts` files in this folder are never run. Each claim in them is checked by compiling it.
test("what must infer infers, and what must not compile does not", () => {
  const [node, ...tsc] = tscIn(ROOT);
  const folder = fileURLToPath(new URL(".", import.meta.url));
  const { status, stdout } = spawnSync(node, [...tsc, "-p", folder], { encoding: "utf8" });
  expect(stdout).toBe("");
  expect(status).toBe(0);
});
