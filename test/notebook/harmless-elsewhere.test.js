import { execFileSync } from "node:child_process";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { computed, linkedSignal, signal } from "../../src/index.js";
import {
  brush,
  button,
  column,
  control,
  display,
  live,
  md,
  row,
  table,
} from "../../src/notebook/index.js";
import { DENO, ROOT } from "./kernel.js";

describe("outside a notebook", () => {
  const SCRIPT = `
    import { signal } from "signified-ts";
    import { button, control, display, live, table } from "signified-ts/notebook";
    live();
    const price = signal(4);
    await display(price.mul(3));
    control(signal("Ada"));
    for (let n = 1; n <= 10_000; n++) price.value = n;`;

  test.each([
    ["Node", process.execPath, ["--input-type=module", "--eval", SCRIPT]],
    ["Deno", DENO, ["eval", SCRIPT]],
  ])("a script in %s prints the first and last values, and exits", (_, command, args) => {
    const env = {
      ...process.env,
      NO_COLOR: "1",
      FORCE_COLOR: undefined,
      DENO_NO_UPDATE_CHECK: "1",
    };
    const printed = execFileSync(command, args, { cwd: ROOT, env, encoding: "utf8" });
    expect(printed).toBe("12\nAda\n30000\n");
  });
});

describe("in this process", () => {
  let log;
  beforeEach(() => {
    vi.useFakeTimers();
    log = vi.spyOn(console, "log").mockImplementation(() => {});
  });
  afterEach(() => {
    vi.runAllTimers();
    vi.useRealTimers();
    log.mockRestore();
  });

  test("display prints errors too, and the last value when disposed", async () => {
    const n = signal(1);
    const shown = await display(n.mul(2));
    n.value = null;
    vi.runAllTimers();
    n.value = 3;
    shown.dispose();
    n.value = 4;
    vi.runAllTimers();
    expect(log.mock.calls).toEqual([[2], [expect.stringMatching(/^TypeError/)], [6]]);
  });

  test("a stream of writes is drawn while it lasts, at a limited rate", async () => {
    const n = signal(0);
    await display(n);
    for (let ms = 1; ms <= 90; ms++) {
      n.value = ms;
      vi.advanceTimersByTime(1);
    }
    expect(log.mock.calls).toEqual([[0], [30], [60], [90]]);
  });

  test("a table is printed as text, and a button does nothing", () => {
    button("Go", () => console.log("clicked")).dispose();
    table([{ item: "tea", price: 4.5 }], { digits: 2 });
    expect(log.mock.calls).toEqual([["item  price\n tea   4.50"]]);
  });

  test("a layout prints each item once, and stops them all", () => {
    const n = signal(1);
    const layout = row(
      control(n),
      column(
        md`Twice is **${n.mul(2)}**`,
        button("Go", () => {}),
      ),
    );
    layout.dispose();
    n.value = 2;
    vi.runAllTimers();
    expect(log.mock.calls).toEqual([[1], ["Twice is **2**"]]);
  });

  test("an unknown option of a control is warned of", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    control(signal(1), { maximum: 3 });
    expect(warn.mock.calls).toEqual([[expect.stringContaining('"maximum"')]]);
    warn.mockRestore();
  });

  test("live() changes nothing", () => {
    const session = live();
    expect(Symbol.for("Jupyter.display") in signal(1)).toBe(false);
    session.dispose();
  });

  test("control takes every kind of writable handle", () => {
    control(signal(signal(1).add(1)));
    control(signal({ list: [3] }).list[0]);
    control(linkedSignal(() => 4));
    control(computed(() => 5, { set() {} }));
    expect(log.mock.calls).toEqual([[2], [3], [4], [5]]);
  });

  test.each([
    [() => control(5), "first argument must be a signal or a member of one, got number"],
    [() => control(signal(1).add(1).addName("sum")), '"sum" is a derived value'],
    [() => control(signal({ n: 1 }).asReadonly().n), "is read-only"],
    [() => control(computed(() => ({ n: 1 })).n), "a derived value"],
    [() => control(signal(new Map())), "a number, a boolean or a string, got Map"],
    [() => control(signal(NaN)), "value must be finite"],
    [() => control(signal(1), null), "options must be an object"],
    [() => control(signal(1), { min: "0" }), "min must be a number, got string"],
    [() => control(signal(1), { max: Infinity }), "max must be finite"],
    [() => control(signal(1), { min: 5, max: 5 }), "min must be below its max"],
    [() => control(signal(1), { step: 0 }), "step must be above 0"],
    [() => control(signal("a"), { max: 3 }), "for a slider, but the value is string"],
    [() => control(signal(1), { choices: [1], max: 3 }), "for a slider, but choices are given"],
    [() => control(signal(1), { choices: [] }), "must not be empty"],
    [() => control(signal(1), { choices: signal(1) }), "an array or a plain object, got number"],
    [() => control(signal([1]), { type: "range" }), "needs a [low, high] pair"],
    [() => control(signal([1]), { type: "multi" }), "needs an array and choices"],
    [() => control(signal([]), { type: "many" }), 'Unknown type "many"'],
    [() => control(signal(new Date()), { min: "2020-01-01" }), "min must be a Date, got string"],
    [() => control(signal(new Date()), { max: new Date(NaN) }), "max is an invalid Date"],
    [() => control(signal(1), { type: "number", min: 2, max: 1 }), "min must be below its max"],
    [() => button(1, () => {}), "label must be a string"],
    [() => button("Go"), "must be a function"],
    [() => table(5), "an array, a Set or an arquero table, got number"],
    [() => table([], { columns: "a" }), "columns option must be an array"],
    [() => table([], { digits: 1.5 }), "digits option must be a whole number"],
    [() => table([], { digits: 200 }), "digits option must be at most 20"],
    [() => table([], { limit: 0 }), "limit option must be a whole number from 1"],
    [() => control(signal(1), { label: 1 }), "label option must be a string"],
    [() => control(signal(1), { format: "%" }), "a function or the options of Intl.NumberFormat"],
    [() => control(signal(1), { format: { style: "money" } }), "money"],
    [() => table([], { format: String }), "an object with a format for each column"],
    [() => table([], { format: { a: 2 } }), 'The format of the column "a" must be a function'],
    [() => table([], { select: () => {} }), "select option must be a signal"],
    [() => table([], { select: signal(1).add(1) }), "Cannot select a row: this is a derived"],
    [() => brush(signal(), {}), "needs a handle to write to"],
    [() => brush(signal(), { z: signal() }), 'Unknown option "z"'],
    [() => brush(signal(), { x: [0, 1] }), "brush's x must be a signal"],
    [() => brush({}, { x: signal() }), "what Observable Plot's plot() gives, got Object"],
    [() => md("text"), "must be a template"],
    [() => display(1, "id"), "options must be an object"],
    [() => display(1, { id: 1 }), "id option must be a string"],
  ])("bad call %# is refused", (call, message) => {
    expect(call).toThrow(message);
    expect(log).not.toHaveBeenCalled();
  });
});
