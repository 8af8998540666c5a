import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { ROOT } from "./kernel.js";
import { ATTACK, cellsOf, documentOf, postTo, textOf, useKernel } from "./session.js";

const { run, evaluate, updatesFrom, act } = useKernel(`import * as aq from "arquero"; live();`);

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

  test("writes each column by its format, which never meets a missing value", async () => {
    const [output] = await run(`
      table([{ a: 1234.5, b: "x", c: 2n ** 64n, d: 0.25 }, { a: "n/a", b: null, c: NaN }], {
        digits: 1,
        format: { a: { style: "currency", currency: "USD" }, b: (it) => it.toUpperCase(), c: {} },
      })`);
    expect(cellsOf(output).slice(1)).toEqual([
      ["$1,234.50", "X", "18,446,744,073,709,551,616", "0.3"],
      ["n/a", "", "NaN", ""],
    ]);
    expect(await evaluate("table([{ a: 1 }], { format: { b: {} } })")).toContain('no column "b"');
  });

  test("shows a plain array as it is now, though it was shown before", async () => {
    await run("var plain = [{ a: 1 }]; table(plain)");
    expect(await evaluate("plain.push({ a: 2 }); table(plain)")).toBe("a\n1\n2");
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
    ["null", ""],
    ["undefined", ""],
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

describe("a table in the page", () => {
  const firstColumn = (output) =>
    cellsOf(output)
      .slice(1)
      .map(([text]) => text)
      .join("");
  const ROWS = "[3, 1, null, 2, 1].map((n, at) => ({ id: 'abcde'[at], n }))";

  test.each([
    `table(${ROWS}, { limit: 2 })`,
    `table(signal(new Set(${ROWS})), { limit: 2 })`,
    `table(${ROWS}.map((row) => signal({ ...row, n: signal(row.n) })), { limit: 2 })`,
    `table(aq.from([{ id: "z" }, ...${ROWS}], ["id", "n"]).filter((d) => d.id !== "z"), { limit: 2 })`,
  ])("sorts and pages through all rows: %s", async (code) => {
    const [output] = await run(code);
    for (const [input, shown, caption] of [
      [{ turn: "next" }, "cd", "3–4 of 5 rows"],
      [{ sort: "n" }, "be", "2 of 5 rows"],
      [{ turn: "last" }, "c", "5 of 5 rows"],
      [{ turn: "next" }, "c", "5 of 5 rows"],
      [{ sort: "n" }, "ad", "2 of 5 rows"],
      [{ turn: "next" }, "be", "3–4 of 5 rows"],
      [{ sort: "n" }, "ab", "2 of 5 rows"],
      [{ turn: "previous" }, "ab", "2 of 5 rows"],
    ]) {
      await act(output, input);
      expect([firstColumn(output), captionOf(output)]).toEqual([shown, caption]);
    }
  });

  test("stays sorted through edits and reruns, and leaves the list alone", async () => {
    const [first] = await run(`var rows = signal(${ROWS}); rows`);
    await act(first, { sort: "n" });
    await run("rows[0].n = 0; void rows.push({ id: 'f', n: 1.5 })");
    expect(firstColumn(first)).toBe("abefdc");
    expect(firstColumn((await run("rows"))[0])).toBe("abefdc");
    expect(await evaluate("rows.value.map((row) => row.id).join('')")).toBe('"abcdef"');
  });

  test("turns a page without sorting again, and goes to the last if the list shrinks", async () => {
    const [output] = await run(`
      var looks = 0, rows = signal([...Array(100).keys()].map((id) => ({ get n() { return looks++, -id } })));
      table(rows, { limit: 1 })`);
    await act(output, { sort: "n" });
    await run("looks = 0");
    await act(output, { turn: "last" });
    expect(Number(await evaluate("looks"))).toBeLessThan(50);
    await run("void rows.splice(2)");
    expect(captionOf(output)).toBe("2 of 2 rows");
    await run("void rows.push({ n: 9 })");
    expect(captionOf(output)).toBe("2 of 3 rows");
  });

  test("does not turn to a page that it cannot draw", async () => {
    const [output] = await run("table([{ a: 1 }, 5], { limit: 1 })");
    expect((await postTo(output, { turn: "next" })).refusal).toContain("Row 1 of a table");
    await act(output, { turn: "first" });
    expect(firstColumn(output)).toBe("1");
  });

  test("hands `select` the very row, and marks the one that it holds or an equal one", async () => {
    const [output] = await run(`
      var rows = signal(${ROWS}), picked = signal(null);
      table(rows, { select: picked, columns: ["id", "n"] })`);
    const marked = () => documentOf(output).querySelector("[aria-selected] td")?.textContent;
    await act(output, { sort: "n" });
    await act(output, { select: 1 });
    expect([await evaluate("picked.value === rows.value[4]"), marked()]).toEqual(["true", "e"]);
    await run("picked.n = 7");
    expect([firstColumn(output), marked()]).toEqual(["bdaec", "e"]);
    await run("picked.value = { id: 'a', n: 3 }");
    expect(marked()).toBe("a");
    await run("picked.value = null");
    expect(marked()).toBeUndefined();
  });

  test("takes only what it could send, and no place among rows that have since changed", async () => {
    const [output, plain] = await run(`
      var rows = signal(${ROWS}), picked = signal(null);
      table(rows, { select: picked, columns: ["id"], limit: 2 });
      table(rows)`);
    const misfits = [
      ...[null, 0, "id", [], {}, { sort: "id", turn: "next" }, { edit: 0 }],
      ...["n", "__proto__", 0, ["id"]].map((sort) => ({ sort })),
      ...["toString", 1, ["next"]].map((turn) => ({ turn })),
      ...[2, -1, 0.5, "0", "length", null].map((select) => ({ select })),
    ];
    for (const misfit of misfits) expect((await postTo(output, misfit)).status).toBe(422);
    expect((await postTo(plain, { select: 0 })).status).toBe(422);
    const old = { data: output.data };
    await run("void rows.reverse()");
    expect((await postTo(old, { select: 0 })).status).toBe(409);
    expect(await evaluate("picked")).toBe("null");
  });
});
