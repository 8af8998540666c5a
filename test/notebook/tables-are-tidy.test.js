import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { ROOT } from "./kernel.js";
import { ATTACK, cellsOf, documentOf, textOf, useKernel } from "./session.js";

const { run, evaluate, updatesFrom } = useKernel(`import * as aq from "arquero"; live();`);

const captionOf = (output) => documentOf(output).querySelector("caption").textContent;

describe("table", () => {
  test("has the columns, digits and limit asked for, and follows its rows and options", async () => {
    const outputs = await run(`
      var limit = signal(2);
      var rows = signal([{ x: 2, year: 2015, no: 1 }, { x: -0.001, year: 2016 }, { x: 1 / 3 }]);
      table(rows, { columns: ["year", "x"], digits: 2, limit })`);
    expect(outputs.map(cellsOf)).toEqual([
      [
        ["year", "x"],
        ["2015", "2.00"],
        ["2016", "0.00"],
      ],
    ]);
    expect(captionOf(outputs[0])).toBe("2 of 3 rows");
    await run("limit.value = Infinity; rows[0].x = 5");
    expect(cellsOf(outputs[0]).map(([, x]) => x)).toEqual(["x", "5.00", "0.00", "0.33"]);
  });

  test.each([
    "[{ a: 1 }, { a: 2 }]",
    "signal(new Set([{ a: 1 }, { a: 2 }]))",
    "reactive([{ a: 1 }, { a: 2 }])",
    "[signal({ a: 1 }), { a: signal(2) }]",
    "signal(aq.table({ a: [1, 2] }).groupby('a'))",
    "[1, 2].map((n) => new (class { get a() { return n } })())",
  ])("takes %s", async (rows) => {
    const [output] = await run(`table(${rows}, { columns: ["a"] })`);
    expect(cellsOf(output)).toEqual([["a"], ["1"], ["2"]]);
  });

  test("says what is wrong, in its place", async () => {
    const [output] = await run("var rows = signal([{ a: 1 }]); table(rows, { columns: ['b'] })");
    expect(textOf(output)).toBe('RangeError: The rows have no column "b". They have: a');
    await run("rows.value = [{ b: 1 }, null]");
    expect(textOf(output)).toContain("Row 1 of a table must be an object, got null");
    await run("rows.value = []");
    expect([cellsOf(output), captionOf(output)]).toEqual([[["b"]], "No rows"]);
  });

  test("points out an unknown option, as text", async () => {
    const [output] = await run(`table([{ a: 1 }], { [${JSON.stringify(ATTACK)}]: 1 })`);
    expect(captionOf(output)).toContain(`Unknown option "${ATTACK}"`);
  });

  test("stops when disposed", async () => {
    await run("var rows = signal([{ a: 1 }]); table(rows).dispose()");
    expect(await updatesFrom("rows[0].a = 2")).toEqual([]);
  });
});

describe("every table", () => {
  test.each([
    ["0.1 + 0.2", "0.3"],
    ["100.1 - 100", "0.1"],
    ["1.1e-20 * 3", "3.3e-20"],
    ["123456789012.34", "123456789012.34"],
    ["2 ** 53 - 1", "9007199254740991"],
    ["[0.1 + 0.2, { n: 1.1 * 3 }]", "[0.3, {n: 3.3}]"],
    ["NaN", "NaN"],
    ["new Date('2015-06-30')", "2015-06-30"],
    ["new Date('2015-06-30T00:00:00.001Z')", "2015-06-30T00:00:00.001Z"],
    ["new Date(NaN)", "Invalid Date"],
  ])("prints %s as %s", async (value, text) => {
    expect(cellsOf((await run(`signal([{ a: ${value} }])`))[0])).toEqual([["a"], [text]]);
  });

  test.each(["America/Los_Angeles", "Asia/Tokyo"])(
    "prints either midnight as its day in %s",
    (TZ) => {
      const script = `
      import { table } from "signified-ts/notebook";
      table([{ day: new Date(2015, 0, 1) }, { day: new Date("2015-01-01") }]);`;
      const options = { cwd: ROOT, env: { ...process.env, TZ }, encoding: "utf8" };
      const printed = execFileSync(
        process.execPath,
        ["--input-type=module", "-e", script],
        options,
      );
      expect(printed.trim().split("\n")).toEqual(["day", "2015-01-01", "2015-01-01"]);
    },
  );

  test.each(["rows", "table(rows)"])("%s looks at no row that it does not show", async (code) => {
    const [output] = await run(`
      var looks = 0;
      var spy = new Proxy({}, new Proxy({}, { get: (_, trap) => (looks++, Reflect[trap]) }));
      var rows = signal(Array.from({ length: 1000 }, (_, n) => (n < 50 ? { n } : spy)));
      ${code}`);
    await run("rows[49].n = -1");
    expect([cellsOf(output).at(-1), captionOf(output)]).toEqual([["-1"], "50 of 1,000 rows"]);
    expect(await evaluate("looks")).toBe("0");
    await run("void rows.push({ n: 0 })");
    expect(captionOf(output)).toBe("50 of 1,001 rows");
  });

  test("an arquero table in a handle is one", async () => {
    const [output] = await run("signal(aq.table({ a: Array(60).fill(1) }))");
    expect(captionOf(output)).toBe("50 of 60 rows");
  });
});
