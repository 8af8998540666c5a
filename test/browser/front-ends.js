// The front ends under test. Each gives its page a `window.driver` with the same methods.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const LAB_PAGE = `<!doctype html>
  <meta charset="utf-8" />
  <link rel="icon" href="data:," />
  <link rel="stylesheet" href="lab-page.css" />
  <body class="jp-ThemedContainer"><script type="module" src="lab-page.js"></script></body>`;

/** Runs in Notebook 6's page. */
function installClassicDriver() {
  const { notebook } = window.Jupyter;
  notebook.set_autosave_interval(0);
  const isIdle = () =>
    !notebook.kernel_busy && notebook.get_cells().every((c) => c.input_prompt_number !== "*");
  const untilIdle = async () => {
    while (!isIdle()) await new Promise(requestAnimationFrame);
  };
  window.driver = {
    sources: () => notebook.get_cells().map((cell) => cell.get_text()),
    append: () => void notebook.insert_cell_at_bottom("code"),
    edit: (at, source) => notebook.get_cell(at).set_text(source),
    run: (at) => (notebook.get_cell(at).execute(), untilIdle()),
    runAll: () => (notebook.execute_all_cells(), untilIdle()),
    save: () => notebook.save_notebook(),
    restart: () =>
      new Promise((resolve) => {
        notebook.events.one("kernel_ready.Kernel", () => resolve());
        notebook.kernel.restart();
      }),
  };
}

export const FRONT_ENDS = [
  {
    name: "JupyterLab",
    selectors: { cell: ".jp-Cell", output: ".jp-OutputArea" },
    /** Writes what the server is to offer under `/static/`. */
    async prepare(folder) {
      writeFileSync(join(folder, "lab-page.html"), LAB_PAGE);
      const assets = [".eot", ".png", ".ttf", ".woff", ".woff2"].map((type) => [type, "dataurl"]);
      await build({
        entryPoints: [fileURLToPath(new URL("lab-page.js", import.meta.url))],
        outdir: folder,
        bundle: true,
        format: "esm",
        loader: { ...Object.fromEntries(assets), ".svg": "text", ".raw.css": "text" },
        logLevel: "error",
      });
    },
    urlOf: (path, token) => `/static/lab-page.html?path=${path}&token=${token}`,
    untilReady: (page) => page.waitForFunction(() => window.driver),
  },
  {
    name: "Notebook 6",
    selectors: { cell: ".cell", output: ".output" },
    prepare() {},
    urlOf: (path, token) => `/notebooks/${path}?token=${token}`,
    async untilReady(page) {
      await page.waitForFunction(() => window.Jupyter?.notebook?.kernel?.info_reply?.status);
      await page.evaluate(installClassicDriver);
    },
  },
];
