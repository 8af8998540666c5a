// A notebook that is open in a browser, in any of the front ends.

import { expect } from "vitest";

/** A limit against hangs, far above what any step needs. */
export const PATIENCE_MS = 60_000;

/** `expect` for what the page shows once the kernel has answered. */
export function eventually(read) {
  return expect.poll(read, { timeout: PATIENCE_MS });
}

export class NotebookPage {
  #frontEnd;

  constructor(page, frontEnd) {
    this.page = page;
    this.#frontEnd = frontEnd;
    /** The outputs of all cells. */
    this.outputs = page.locator(frontEnd.selectors.output);
  }

  #drive(method, ...args) {
    const call = async ([name, values]) => {
      const result = await window.driver[name](...values);
      return name === "sources" ? result : undefined;
    };
    return this.page.evaluate(call, [method, args]);
  }

  /** The outputs of the cell at an index. */
  outputOf(at) {
    const { cell, output } = this.#frontEnd.selectors;
    return this.page.locator(cell).nth(at).locator(output);
  }

  sources() {
    return this.#drive("sources");
  }

  runAll() {
    return this.#drive("runAll");
  }

  save() {
    return this.#drive("save");
  }

  /** JupyterLab only. */
  moveToEnd(at) {
    return this.#drive("moveToEnd", at);
  }

  restart() {
    return this.#drive("restart");
  }

  /** The indexes of the cells that say that an output is no longer live. */
  frozenCells() {
    const indexes = (cells) =>
      cells.flatMap((cell, at) => (cell.innerText.includes("no longer live") ? [at] : []));
    return this.page.locator(this.#frontEnd.selectors.cell).evaluateAll(indexes);
  }

  async reload() {
    // Notebook 6 asks before it leaves a notebook that has changed.
    this.page.once("dialog", (dialog) => dialog.accept());
    await this.page.reload();
    await this.#frontEnd.untilReady(this.page);
  }

  /** Runs the cell at an index, with a new source if one is given. */
  async run(at, source) {
    if (source !== undefined) await this.#drive("edit", at, source);
    await this.#drive("run", at);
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
    await this.#drive("append");
    await this.run(at, code);
    return { output: this.outputOf(at), rerun: (source) => this.run(at, source) };
  }

  /** The source of the one plot. JupyterLab shows it as an image, and Notebook 6 as elements. */
  plot() {
    return this.outputs
      .locator('svg[class^="plot"], img[src^="data:image/svg"]')
      .evaluate((it) => (it.src === undefined ? it.outerHTML : decodeURIComponent(it.src)));
  }

  /** The texts of the body of the table that has `heading`. */
  table(heading) {
    const rows = this.outputs.locator("table", { hasText: heading }).locator("tbody tr");
    return rows.evaluateAll((all) => all.map((row) => [...row.cells].map((it) => it.textContent)));
  }
}
