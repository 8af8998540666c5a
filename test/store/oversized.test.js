import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { signal } from "../../src/index.ts";
import { Classes } from "../../src/store/classes.ts";
import { Digits } from "../../src/store/digits.ts";
import { encode } from "../../src/store/encode.ts";
import { checkSize } from "../../src/store/limits.ts";
import { SizeGuard } from "../../src/store/size-guard.ts";
import { seeds } from "../support/seeds.js";
import { nodeArguments, temporaryFolder } from "./support.js";

vi.mock("../../src/store/limits.ts", { spy: true });

const times = (count, make) => `Array.from({ length: ${count} }, (_, at) => ${make})`;

test.each([
  ["bytes", "a.value = new Uint8Array(20e6)"],
  ["doubles", "a.value = new Float64Array(6e6).fill(Math.PI)"],
  ["a plain array", "a.value = new Array(15e6).fill(1000)"],
  ["rows", `a.value = ${times(1e6, "({ id: at, text: line })")}`],
  ["rows with dates", `a.value = ${times(7e5, "({ when: new Date(at), text: line })")}`],
  ["a Map", `a.value = new Map(); for (let at = 0; at < 1e6; at++) a.value.set(at, line)`],
  ["a string", 'a.value = "x".repeat(200e6)'],
  ["escapes", 'a.value = "\\0".repeat(30e6)'],
  ["characters of several bytes", 'a.value = "€".repeat(50e6)'],
  ["keys that are too large together", "a.value = b.value = new Uint8Array(12e6)"],
])("too much of %s is refused under a heap of 256 MB", (_, edit) => {
  const folder = temporaryFolder();
  const body = `
    const store = createStore(fileStorage("state.json"), { autosave: false });
    const [a, b, line] = [store.signal("a", 0), store.signal("b", 0), "x".repeat(150)];
    ${edit};
    try { store.save(); } catch (error) { console.log(error.code); }`;
  const flags = ["--max-old-space-size=256", ...nodeArguments(body)];
  const { stdout } = spawnSync(process.execPath, flags, { cwd: folder, encoding: "utf8" });
  expect([stdout, readdirSync(folder)]).toEqual(["too-large\n", []]);
});

test("measuring never counts more than is written, so nothing that fits is refused", () => {
  const dialect = { classes: new Classes(), digits: new Digits(), countsBytes: true };
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withSparseArray: true,
    withTypedArray: true,
    stringUnit: "binary",
  });
  fc.assert(
    fc.property(anything, (inner) => {
      for (const value of [inner, [inner, signal(inner)]]) {
        const { text } = encode("", value, dialect);
        checkSize.mockClear();
        new SizeGuard([value], dialect).expect(Infinity);
        const [measured] = checkSize.mock.lastCall ?? [0];
        expect(measured).toBeLessThanOrEqual(Buffer.byteLength(text));
      }
    }),
    { seed: 3, numRuns: seeds(500) },
  );
});
