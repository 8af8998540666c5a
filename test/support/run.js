import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The command for the compiler that is installed in `folder`. The flags suit a short run. */
export function tscIn(folder) {
  const tsc = createRequire(`${folder}/`).resolve("typescript/bin/tsc");
  return [process.execPath, "--min-semi-space-size=64", "--no-turbo-inlining", tsc];
}

/** Runs a program in the repository's root, and gives the lines that it printed. */
export function linesOf(program, args, options = {}) {
  const env = { ...process.env, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1" };
  return execFileSync(program, args, { cwd: ROOT, encoding: "utf8", env, ...options })
    .trim()
    .split("\n");
}
