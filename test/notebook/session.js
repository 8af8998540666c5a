// What the kernel tests share: a kernel for each file, and ways to read its outputs.

import { parseHTML } from "linkedom";
import { afterAll, beforeAll, expect } from "vitest";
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
    /** Posts to a table or a brush, and waits for the drawing that this brings. */
    async act(output, body) {
      const before = output.data;
      expect(await postTo(output, body)).toEqual({ status: 200 });
      await kernel.until(() => output.data !== before);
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
  return parseHTML(`<html><body>${output.data["text/html"]}</body></html>`).document;
}

/** Posts to a table or a brush as its page would, by default for the edition that it now shows. */
export async function postTo(output, body, edition) {
  const html = output.data["text/html"];
  const [, url, shown] = /"url":"([^"]+)","edition":(\d+)/.exec(html);
  const request = { method: "POST", body: JSON.stringify(body) };
  const response = await fetch(`${url}?edition=${edition ?? shown}`, request);
  return { status: response.status, ...(await response.json()) };
}
