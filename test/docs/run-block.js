// Runs one block of the manual against the built package, in a process and a folder of its own.

import { execFile } from "node:child_process";
import { mkdir, mkdtemp, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { transform } from "esbuild";
import { ROOT } from "../support/run.js";
import { instrument } from "./claims.js";

const preload = new URL("preload.js", import.meta.url).href;

/** Lays out `folder` so that a module in `project` can import the package and its dev dependencies. */
async function layOut(folder) {
  const project = join(folder, "project");
  const cwd = join(project, "empty");
  await mkdir(cwd, { recursive: true });
  await mkdir(join(project, "node_modules"));
  await symlink(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  await symlink(ROOT, join(project, "node_modules", "signified-ts"), "junction");
  return { cwd, file: join(project, "block.mjs") };
}

/**
 * Gives the number of claims that were checked, and what the block printed. Rejects if a claim is
 * false, malformed or not reached, or if the block throws or is still running after `timeout` ms.
 */
export async function runBlock(block, { page = "block", timeout = 120_000 } = {}) {
  const { code, lines } = instrument(block);
  // Node 20 has neither decorators nor `using`, so JavaScript is compiled too.
  const compiled = await transform(code, {
    loader: block.language,
    target: "node20",
    jsx: "automatic",
    sourcefile: page,
    sourcemap: "inline",
    // An import that is wrong must fail even if nothing uses it.
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
  });
  const folder = await mkdtemp(join(tmpdir(), "signified-docs-"));
  try {
    const { cwd, file } = await layOut(folder);
    await writeFile(file, compiled.code);
    const env = { ...process.env, CLAIMED_LINES: JSON.stringify(lines) };
    const args = ["--enable-source-maps", "--import", preload, file];
    const options = { cwd, env, timeout, killSignal: "SIGKILL" };
    const { stdout } = await promisify(execFile)(process.execPath, args, options);
    return { claims: lines.length, stdout };
  } catch (error) {
    const reason = error.killed ? "The block did not exit by itself" : error.stderr;
    // eslint-disable-next-line preserve-caught-error -- the cause would print all of it twice more
    throw new Error(`${page}: ${reason || error.message}`);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
