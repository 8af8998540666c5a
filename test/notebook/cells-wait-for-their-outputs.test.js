// Deno's kernel passes outputs on from a queue, and files each under the cell that runs by then. When
// that is depends on the machine, so this kernel is a stand-in with a clock of its own.

import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { signal } from "../../src/index.js";
import { display, md, row, table } from "../../src/notebook/index.js";

/** What the stand-in takes for each message: several times what Deno does on an idle machine. */
const MESSAGE_MS = 4;

const internal = Symbol("internal");
const internals = {
  broadcastResult: async (_, result) => void (result === undefined || broadcast()),
};
let queueEnd = 0;
let sent = 0;

function broadcast() {
  sent++;
  queueEnd = Math.max(queueEnd, performance.now()) + MESSAGE_MS;
}

beforeAll(() => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  vi.stubGlobal("addEventListener", () => {});
  vi.stubGlobal("Deno", {
    internal,
    [internal]: { jupyter: internals },
    jupyter: { broadcast, format: (value) => value[Symbol.for("Jupyter.display")]() },
    inspect: String,
    serve: () => ({ addr: { port: 1 } }),
  });
});
afterAll(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** Ends a cell that gave `result`. Tells what was sent by when it went idle, and how long that took. */
async function endCell(result) {
  const start = performance.now();
  const idle = internals.broadcastResult(1, result).then(() => ({
    sent,
    isQueueEmpty: queueEnd <= performance.now(),
    waited: performance.now() - start,
  }));
  await vi.runAllTimersAsync();
  sent = 0;
  return idle;
}

const n = signal(1);
const slowDrawing = {
  [Symbol.for("Jupyter.display")]: () => new Promise((resolve) => setTimeout(resolve, 900, {})),
};

test.each([
  ["makes a table on the way, with no live()", () => void table([{ n }]), 2],
  ["only writes", () => void n.value++, 1],
  ["has a result of Deno's own", () => (n.value++, "result"), 2],
  [
    "shows twenty things",
    () =>
      row(
        ...Array(20).fill(md`
text
        `),
      ),
    22,
  ],
  ["shows a slow drawing", () => void display(slowDrawing), 2],
])("a cell that %s goes idle after its outputs have left", async (_, cell, count) => {
  expect(await endCell(cell())).toMatchObject({ sent: count, isQueueEmpty: true });
});

test("a cell that sends nothing does not wait", async () => {
  expect(await endCell(undefined)).toMatchObject({ sent: 0, waited: 0 });
});
