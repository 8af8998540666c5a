// A notebook that is open in a browser, in either front end.

import { expect } from "vitest";

/** A limit against hangs, far above what any step needs. */
export const PATIENCE_MS = 60_000;

/** `expect` for what the page shows once the kernel has answered. */
export function eventually(read) {
  return expect.poll(read, { timeout: PATIENCE_MS, interval: 25 });
}

const OUTPUT = ".jp-NotebookPanel .jp-OutputArea";
const CELL = ".jp-NotebookPanel .jp-Cell";

export class NotebookPage {
  constructor(page, path) {
    this.page = page;
    this.path = path;
    /** What the outputs' scripts have thrown. Jupyter's own files throw now and then, as its debugger does. */
    this.mishaps = [];
    page.on("pageerror", ({ message, stack = "" }) => {
      const [place = ""] = /^\s+at .*/m.exec(stack) ?? [];
      if (!/\/(static|extensions)\//.test(place)) this.mishaps.push(stack || message);
    });
    /** The outputs of all cells. */
    this.outputs = page.locator(OUTPUT);
  }

  /** Calls `fn` in the page, with the notebook's panel. */
  async #withPanel(fn, argument) {
    const panel = await this.page.evaluateHandle(() => window.jupyterapp.shell.currentWidget);
    return panel.evaluate(fn, argument);
  }

  #command(name, args) {
    const execute = async (both) => void (await window.jupyterapp.commands.execute(...both));
    return this.page.evaluate(execute, [name, args]);
  }

  async untilReady() {
    await this.page.waitForFunction(() => {
      const panel = window.jupyterapp?.shell.currentWidget;
      return panel?.isRevealed && panel.sessionContext?.session?.kernel?.status === "idle";
    });
    await this.page.evaluate(async () => void (await window.jupyterapp.restored));
    await this.page.locator("#jupyterlab-splash").waitFor({ state: "detached" });
  }

  /** `"Light"` or `"Dark"`. */
  async setTheme(name) {
    const theme = `JupyterLab ${name}`;
    const body = this.page.locator("body");
    if ((await body.getAttribute("data-jp-theme-name")) === theme) return;
    await this.#command("apputils:change-theme", { theme });
    await this.page.locator(`body[data-jp-theme-name="${theme}"]`).waitFor({ state: "attached" });
    await this.page.locator("#jupyterlab-splash").waitFor({ state: "detached" });
  }

  /** The outputs of the cell at an index. */
  outputOf(at) {
    return this.page.locator(CELL).nth(at).locator(".jp-OutputArea");
  }

  sources() {
    return this.#withPanel(({ model }) => model.sharedModel.cells.map((cell) => cell.getSource()));
  }

  /** All that a shortcut could change. */
  state() {
    return this.#withPanel(({ model, content, sessionContext }) => ({
      cells: model.sharedModel.cells.map((it) => [
        it.id,
        it.cell_type,
        it.source,
        it.execution_count,
      ]),
      active: content.activeCellIndex,
      selected: content.selectedCells.length,
      mode: content.mode,
      kernel: sessionContext.session.kernel.id,
      dialogs: document.querySelectorAll(".jp-Dialog").length,
    }));
  }

  runAll() {
    return this.#command("notebook:run-all-cells");
  }

  save() {
    return this.#withPanel(({ context }) => context.save());
  }

  moveToEnd(at) {
    return this.#withPanel(
      ({ content }, from) => content.moveCell(from, content.widgets.length - 1),
      at,
    );
  }

  async restart() {
    await this.#withPanel(({ sessionContext }) => sessionContext.restartKernel());
    await this.untilReady();
  }

  /** The indexes of the cells that say that an output is no longer live. */
  frozenCells() {
    const indexes = (cells) =>
      cells.flatMap((cell, at) =>
        [...cell.querySelectorAll(".signified-frozen")].some((it) => it.textContent) ? [at] : [],
      );
    return this.page.locator(CELL).evaluateAll(indexes);
  }

  async reload() {
    // It asks before it leaves a notebook that has changed.
    this.page.once("dialog", (dialog) => dialog.accept());
    await this.page.reload();
    await this.untilReady();
  }

  async reopen() {
    await this.#withPanel((panel) => panel.dispose());
    await this.#command("docmanager:open", { path: this.path });
    await this.untilReady();
  }

  /** Deletes all but the first two cells, since a long notebook is slow. */
  clear() {
    return this.#withPanel(({ model: { sharedModel } }) =>
      sharedModel.deleteCellRange(2, sharedModel.cells.length),
    );
  }

  async close() {
    await this.#withPanel(({ sessionContext }) => sessionContext.shutdown());
    await this.page.close();
  }

  /** Runs the cell at an index, with a new source if one is given. */
  async run(at, source) {
    const choose = ({ content }, [index, text]) => {
      content.activeCellIndex = index;
      content.deselectAll();
      if (text !== undefined) content.activeCell.model.sharedModel.setSource(text);
    };
    await this.#withPanel(choose, [at, source]);
    await this.#command("notebook:run-cell");
  }

  /** Replaces `before` in the one cell that has it, and runs that cell. */
  async edit(before, after) {
    const sources = await this.sources();
    const having = sources.filter((source) => source.includes(before));
    expect(having).toHaveLength(1);
    await this.run(sources.indexOf(having[0]), having[0].replace(before, after));
  }

  /** Runs `code` in a new cell at the bottom. Gives its outputs, and a way to run it again. */
  async runCell(code) {
    const { length: at } = await this.sources();
    await this.#withPanel(({ model }) => void model.sharedModel.addCell({ cell_type: "code" }));
    await this.run(at, code);
    return { output: this.outputOf(at), rerun: (source) => this.run(at, source) };
  }

  /** Runs a cell that shows `handle` as JSON. Gives a reader of that. */
  async echo(handle) {
    const echo = (await this.runCell(`${handle}.pipe((it) => JSON.stringify(it))`)).output.locator(
      "pre",
    );
    await echo.waitFor();
    return async () => JSON.parse(await echo.textContent());
  }

  /** The SVG of the one plot. */
  get plot() {
    return this.outputs.locator('svg[class^="plot"]');
  }

  /** Where `locator` is, once it is in view and has come to rest. It may be drawn anew meanwhile. */
  async boxOf(locator) {
    let box;
    await eventually(async () => {
      const before = box;
      box = await locator.evaluate(async (element) => {
        element.scrollIntoView({ block: "center" });
        await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
        return element.getBoundingClientRect().toJSON();
      });
      return box.width > 0 && JSON.stringify(box) === JSON.stringify(before);
    }).toBe(true);
    return box;
  }

  /** Drags across `locator` between two points, each given as shares of its width and height. */
  async drag(locator, from, to) {
    const { x, y, width, height } = await this.boxOf(locator);
    const { mouse } = this.page;
    await mouse.move(x + width * from[0], y + height * from[1]);
    await mouse.down();
    await mouse.move(x + width * to[0], y + height * to[1], { steps: 3 });
    await mouse.up();
  }

  /** The texts of the body of the table that has `heading`. */
  table(heading) {
    const rows = this.outputs.locator("table", { hasText: heading }).locator("tbody tr");
    return rows.evaluateAll((all) => all.map((row) => [...row.cells].map((it) => it.textContent)));
  }
}
