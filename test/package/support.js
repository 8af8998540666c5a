import { execFile } from "node:child_process";
import { cp, mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { afterAll } from "vitest";
import { ROOT } from "../support/run.js";

export const bin = (name) => join(ROOT, "node_modules", ".bin", name);

/** The command that runs a script in each runtime. None of them may fetch what is missing. */
export const RUNTIMES = {
  Node: [process.execPath],
  Deno: [bin("deno"), "run", "--no-lock", "--cached-only"],
  Bun: [bin("bun"), "--no-install"],
};

const QUIET = {
  NO_COLOR: "1",
  DO_NOT_TRACK: "1",
  DENO_NO_UPDATE_CHECK: "1",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
  npm_config_prefer_offline: "true",
};

/** Gives what the command printed. If it fails, the error has all that it printed. */
export async function run(cwd, command, ...args) {
  const env = { ...process.env, ...QUIET };
  // Vitest's own setting, which a user's npm would not have.
  delete env.NODE_ENV;
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout.trim();
  } catch (error) {
    error.message += error.stdout ?? "";
    throw error;
  }
}

/** A folder that is removed after the tests of the calling file. */
export async function temporaryFolder() {
  const folder = await mkdtemp(join(tmpdir(), "signified-package-"));
  afterAll(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

/** Packing and installing run the build, which must not touch the `dist` that other tests use. */
export async function copyCheckout(target) {
  const filter = (path) => ![".git", "node_modules"].includes(basename(path));
  await cp(ROOT, target, { recursive: true, filter });
}

/** Makes the empty project `folder`, and installs `spec` there. */
export async function install(folder, spec) {
  await mkdir(folder);
  await writeFile(join(folder, "package.json"), '{ "type": "module" }');
  await run(folder, "npm", "install", spec);
}

/** Runs the smoke script in a project that has the package, and gives its findings. */
export async function runSmoke(project, runtime) {
  await cp(new URL("smoke.js", import.meta.url), join(project, "smoke.js"));
  return JSON.parse(await run(project, ...RUNTIMES[runtime], "smoke.js"));
}
