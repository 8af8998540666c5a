import { existsSync } from "node:fs";
import { rename, rm, writeFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { ROOT } from "../support/run.js";
import { ENTRIES, manifest } from "./entries.js";
import { SMOKE_FINDINGS } from "./smoke-findings.js";
import { copyCheckout, install, run, runSmoke, temporaryFolder } from "./support.js";

const folder = await temporaryFolder();
const project = join(folder, "project");

// npm installs every dev dependency into a clone, and then builds there through `prepare`.
const INSTALL_LIMIT = 900_000;

/**
 * That takes minutes, so it is left to `npm run test:thorough`. Otherwise the clone needs no tools:
 * its `build` script, which `prepare` must still run, copies the build that `npm test` has just made.
 */
async function shortenBuild(repository) {
  await rename(join(repository, "dist"), join(repository, "built"));
  const build = `node -e "fs.cpSync('built', 'dist', { recursive: true })"`;
  const short = { ...manifest, scripts: { ...manifest.scripts, build }, devDependencies: {} };
  await writeFile(join(repository, "package.json"), JSON.stringify(short));
}

beforeAll(async () => {
  // A repository of its own has the uncommitted changes too.
  const repository = join(folder, "repository");
  await copyCheckout(repository);
  if (!process.env.THOROUGH) await shortenBuild(repository);
  await rm(join(repository, "dist"), { recursive: true, force: true });
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"];
  const git = (...args) =>
    run(repository, "git", ...settings.flatMap((its) => ["-c", its]), ...args);
  await git("init");
  await git("add", "--all");
  await git("commit", "--message", "The checkout as it is");
  await install(project, `git+${pathToFileURL(repository)}`);
}, INSTALL_LIMIT);

test.each(["Node", "Deno"])("installed from a git URL, the package runs in %s", async (runtime) => {
  expect(await runSmoke(project, runtime)).toEqual(SMOKE_FINDINGS);
});

test("installed from a git URL, every entry has its declarations", () => {
  const installed = join(project, "node_modules", "signified-ts");
  const missing = ENTRIES.filter(
    ({ types }) => !existsSync(join(installed, relative(ROOT, types))),
  );
  expect(missing).toEqual([]);
});
