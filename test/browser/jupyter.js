// One Jupyter server with Deno's kernel, set up as the manual says, and Chromium to look at it.

import { execFile, execFileSync, spawn } from "node:child_process";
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
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { vi } from "vitest";
import { DENO, ROOT } from "../notebook/kernel.js";
import { findOnPath, launchChromium } from "./chromium.js";
import { NotebookPage, PATIENCE_MS } from "./notebook-page.js";

/** The server offers both. Each front end has its own theme here, so that every test meets both. */
export const FRONT_ENDS = [
  { name: "JupyterLab", route: "lab/tree", theme: "Dark" },
  { name: "Notebook 7", route: "notebooks", theme: "Light" },
];

function writeSettings(home, theme) {
  const all = {
    "@jupyterlab/apputils-extension/themes": { theme: `JupyterLab ${theme}` },
    // News and autosave would get in a test's way.
    "@jupyterlab/apputils-extension/notification": { fetchNews: "false", checkForUpdates: false },
    "@jupyterlab/docmanager-extension/plugin": { autosave: false },
  };
  for (const [name, settings] of Object.entries(all)) {
    const file = join(home, ".jupyter/lab/user-settings", `${name}.jupyterlab-settings`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, JSON.stringify(settings));
  }
}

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

/** Left to choose, two servers that start at once take the same port, and one of them then stops. */
async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** The address that `server` prints. */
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

export async function startJupyter() {
  const program = findOnPath("jupyter-lab");
  // First, so that a missing browser leaves no server behind.
  const browser = await launchChromium();
  const home = mkdtempSync(join(tmpdir(), "jupyter-"));
  const project = join(home, "project");
  copyProject(project);
  const token = randomUUID();
  const flags = [
    "--no-browser",
    "--ip=127.0.0.1",
    `--port=${await freePort()}`,
    "--LabApp.expose_app_in_browser=True",
    "--JupyterNotebookApp.expose_app_in_browser=True",
    // These would ask a registry for extensions, and look for language servers.
    "--LabApp.extension_manager=readonly",
    "--LanguageServerManager.autodetect=False",
    ...(process.getuid?.() === 0 ? ["--allow-root"] : []),
  ];
  const env = { ...installKernel(home), JUPYTER_TOKEN: token };
  const server = spawn(program, flags, { cwd: project, env, stdio: ["ignore", "ignore", "pipe"] });
  const exit = once(server, "exit");
  const address = await addressOf(server);
  // It prints its address a moment before it listens.
  const answers = () =>
    fetch(`${address}/api`).then(
      ({ ok }) => ok,
      () => false,
    );
  await vi.waitUntil(answers, { timeout: PATIENCE_MS });
  // The pages share a cache, which makes all but the first quick to load.
  const context = await browser.newContext({ viewport: { width: 1200, height: 1000 } });
  context.setDefaultTimeout(PATIENCE_MS);

  const jupyter = {
    browser,
    read: (path) => JSON.parse(readFileSync(join(project, path), "utf8")),
    write: (path, notebook) => writeFileSync(join(project, path), JSON.stringify(notebook)),
    async open({ route, theme }, path) {
      writeSettings(home, theme);
      const page = await context.newPage();
      // In a workspace of its own, JupyterLab does not open the last test's notebooks too.
      const place = route.replace("lab/", `lab/workspaces/${randomUUID()}/`);
      await page.goto(`${address}/${place}/${path}?token=${token}`);
      const notebook = new NotebookPage(page, path);
      await notebook.untilReady();
      return notebook;
    },
    /** Opens a copy of an example, which the other front end's tests have not edited. */
    openExample(frontEnd, name) {
      const path = `examples/${randomUUID()}.ipynb`;
      jupyter.write(path, jupyter.read(`examples/${name}.ipynb`));
      return jupyter.open(frontEnd, path);
    },
    /** Opens a new notebook, and runs a cell that imports the library and calls `live()`. */
    async create(frontEnd) {
      const path = `${randomUUID()}.ipynb`;
      const example = jupyter.read("examples/flights.ipynb");
      jupyter.write(path, { ...example, cells: example.cells.slice(0, 1) });
      const notebook = await jupyter.open(frontEnd, path);
      await notebook.runCell(`
        import { computed, debounce, effect, linkedSignal, resource, signal } from "signified-ts";
        import { brush, button, column, control, define, live, md, row, table } from "signified-ts/notebook";
        live();`);
      return notebook;
    },
    /** The page that nbconvert makes of a notebook. */
    async export(path, ...options) {
      const args = ["--to=html", "--stdout", ...options, path];
      const run = promisify(execFile)(findOnPath("jupyter-nbconvert"), args, {
        cwd: project,
        env,
        maxBuffer: Infinity,
      });
      return (await run).stdout;
    },
    async stop() {
      await browser.close();
      // On this signal Jupyter shuts its kernels down.
      server.kill("SIGTERM");
      await exit;
      rmSync(home, { recursive: true });
    },
  };
  return jupyter;
}
