// What the kernel tests share: a kernel for each file, and ways to read its outputs.

import { JSDOM } from "jsdom";
import { afterAll, beforeAll } from "vitest";
import { Kernel } from "./kernel.js";

const IMPORTS = `
  import * as root from "signified-ts";
  import * as notebook from "signified-ts/notebook";
  void Object.assign(globalThis, root, notebook);`;

export const ATTACK = `<script>alert("'&")</script>`;

/** Starts a kernel before the tests and runs `setUp` in it. */
export function useKernel(setUp = "") {
  let kernel;
  const session = {
    until: (isDone) => kernel.until(isDone),
    messages: () => kernel.messages,
    /** Runs a cell that must not throw, and gives its outputs. */
    async run(code) {
      const outputs = await kernel.run(code);
      const error = outputs.find(({ type }) => type === "error");
      if (error !== undefined) throw new Error(`${error.ename}: ${error.evalue}`);
      return outputs;
    },
    /** What an expression gives, as Deno prints it. */
    async evaluate(expression) {
      return textOf((await session.run(expression)).at(-1));
    },
    /** Runs a cell, and gives the updates that were sent until it ended. */
    async updatesFrom(code) {
      const before = kernel.messages.length;
      await session.run(code);
      return kernel.messages.slice(before).filter(({ type }) => type === "update_display_data");
    },
  };
  beforeAll(async () => {
    kernel = await Kernel.start();
    await session.run(`${IMPORTS}\n${setUp}`);
  });
  afterAll(() => kernel?.stop());
  return session;
}

export function textOf(output) {
  return output.data["text/plain"];
}

/** The texts of a table, headings first. */
export function cellsOf(output) {
  const rows = [...documentOf(output).querySelectorAll("tr")];
  return rows.map((row) => [...row.children].map((cell) => cell.textContent));
}

export function documentOf(output) {
  return new JSDOM(output.data["text/html"]).window.document;
}
