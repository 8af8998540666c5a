// Jupyter with Deno's kernel, set up as the manual says, and Chromium to look at it.

import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { DENO, ROOT } from "../notebook/kernel.js";
import { findOnPath, launchChromium } from "./chromium.js";

/** A limit against hangs, far above what any step needs. */
const PATIENCE_MS = 60_000;

/** An environment whose Jupyter has Deno's kernel, and none of the user's own settings. */
function installKernel() {
  const home = mkdtempSync(join(tmpdir(), "jupyter-"));
  // Deno installs under the home folder, whatever Jupyter's own variables say.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(JUPYTER|XDG)_/.test(name));
  const env = { ...Object.fromEntries(inherited), HOME: home, DENO_NO_UPDATE_CHECK: "1" };
  execFileSync(DENO, ["jupyter", "--install"], { env, stdio: "pipe" });
  return { env, remove: () => rmSync(home, { recursive: true }) };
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

export async function startJupyter() {
  const program = findOnPath("jupyter-notebook");
  // First, so that a missing browser leaves no server behind.
  const browser = await launchChromium();
  const { env, remove } = installKernel();
  const token = randomUUID();
  const flags = [
    "--no-browser",
    "--ip=127.0.0.1",
    ...(process.getuid?.() === 0 ? ["--allow-root"] : []),
  ];
  const server = spawn(program, flags, {
    cwd: ROOT,
    env: { ...env, JUPYTER_TOKEN: token },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const address = await addressOf(server);

  return {
    /** Opens a notebook of the repository. Nothing is saved to it. */
    async open(path) {
      const page = await browser.newPage({ viewport: { width: 1000, height: 900 } });
      page.setDefaultTimeout(PATIENCE_MS);
      await page.goto(`${address}/notebooks/${path}?token=${token}`);
      await page.waitForFunction(() => window.Jupyter?.notebook?.kernel?.info_reply?.status);
      await page.evaluate(() => window.Jupyter.notebook.set_autosave_interval(0));
      return page;
    },
    async stop() {
      await browser.close();
      // On this signal Jupyter shuts its kernels down.
      server.kill("SIGTERM");
      await once(server, "exit");
      remove();
    },
  };
}

function untilIdle(page) {
  return page.waitForFunction(() => {
    const { notebook } = window.Jupyter;
    return (
      !notebook.kernel_busy && notebook.get_cells().every((c) => c.input_prompt_number !== "*")
    );
  });
}

export async function runAll(page) {
  await page.evaluate(() => window.Jupyter.notebook.execute_all_cells());
  await untilIdle(page);
}

/** Runs `code` in a new cell at the bottom. Gives its outputs' area, and a way to run it again. */
export async function runCell(page, code) {
  const index = await page.evaluate((text) => {
    const { notebook } = window.Jupyter;
    notebook.insert_cell_at_bottom("code").set_text(text);
    return notebook.ncells() - 1;
  }, code);
  const rerun = async () => {
    await page.evaluate((at) => window.Jupyter.notebook.get_cell(at).execute(), index);
    await untilIdle(page);
  };
  await rerun();
  return { output: page.locator(".cell").nth(index).locator(".output"), rerun };
}

/** `expect` for what the page shows once the kernel has answered. */
export function eventually(read) {
  return expect.poll(read, { timeout: PATIENCE_MS });
}
