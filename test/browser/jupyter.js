// Jupyter with Deno's kernel, set up as the manual says, and Chromium to look at it.

import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DENO, ROOT } from "../notebook/kernel.js";
import { findOnPath, launchChromium } from "./chromium.js";
import { NotebookPage, PATIENCE_MS } from "./notebook-page.js";

/** An environment whose Jupyter has Deno's kernel, and none of the user's own settings. */
function installKernel(home) {
  // Deno installs under the home folder, whatever Jupyter's own variables say.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(JUPYTER|XDG)_/.test(name));
  const env = { ...Object.fromEntries(inherited), HOME: home, DENO_NO_UPDATE_CHECK: "1" };
  execFileSync(DENO, ["jupyter", "--install"], { env, stdio: "pipe" });
  return env;
}

/** As much of a clone as the examples need, so that saving one leaves the repository alone. */
function copyProject(folder) {
  for (const name of ["package.json", "dist", "examples"]) {
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  }
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
}

/** The address that `server` prints once it listens. It picks the first free port by itself. */
function addressOf(server) {
  return new Promise((resolve, reject) => {
    let log = "";
    server.stderr.on("data", (text) => {
      const [address] = /http:\/\/127\.0\.0\.1:\d+(?=\/)/.exec((log += text)) ?? [];
      if (address !== undefined) resolve(address);
    });
    server.on("exit", () => reject(new Error(`Jupyter stopped: ${log}`)));
  });
}

export async function startJupyter(frontEnd) {
  const program = findOnPath("jupyter-notebook");
  // First, so that a missing browser leaves no server behind.
  const browser = await launchChromium();
  const home = mkdtempSync(join(tmpdir(), "jupyter-"));
  const [project, assets] = ["project", "assets"].map((name) => join(home, name));
  copyProject(project);
  mkdirSync(assets);
  await frontEnd.prepare(assets);
  const token = randomUUID();
  const flags = [
    "--no-browser",
    "--ip=127.0.0.1",
    `--NotebookApp.extra_static_paths=${assets}`,
    ...(process.getuid?.() === 0 ? ["--allow-root"] : []),
  ];
  const server = spawn(program, flags, {
    cwd: project,
    env: { ...installKernel(home), JUPYTER_TOKEN: token },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const address = await addressOf(server);

  const jupyter = {
    read: (path) => JSON.parse(readFileSync(join(project, path), "utf8")),
    write: (path, notebook) => writeFileSync(join(project, path), JSON.stringify(notebook)),
    async open(path) {
      const page = await browser.newPage({ viewport: { width: 1000, height: 900 } });
      page.setDefaultTimeout(PATIENCE_MS);
      await page.goto(address + frontEnd.urlOf(path, token));
      await frontEnd.untilReady(page);
      return new NotebookPage(page, frontEnd);
    },
    /** Opens a new notebook, and runs a cell that imports the library and calls `live()`. */
    async create(path) {
      const example = jupyter.read("examples/flights.ipynb");
      jupyter.write(path, { ...example, cells: example.cells.slice(0, 1) });
      const notebook = await jupyter.open(path);
      await notebook.runCell(`
        import { computed, debounce, effect, resource, signal } from "signified-ts";
        import { button, control, define, live } from "signified-ts/notebook";
        live();`);
      return notebook;
    },
    async stop() {
      await browser.close();
      // On this signal Jupyter shuts its kernels down.
      server.kill("SIGTERM");
      await once(server, "exit");
      rmSync(home, { recursive: true });
    },
  };
  return jupyter;
}
