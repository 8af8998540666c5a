import Decimal from "decimal.js";
import { beforeEach, describe, expect, test } from "vitest";
import {
  asyncComputed,
  computed,
  createHistory,
  effect,
  isSignal,
  linkedSignal,
  signal,
  sweep,
} from "../../src/index.js";
import { control, define } from "../../src/notebook/index.js";
import { textOf, useKernel } from "./session.js";

let name;
beforeEach(({ task }) => void (name = task.id));

class Cart {
  items = [];
  add(item) {
    this.items.push(item);
  }
}

describe("given a plain value", () => {
  test("it is a named signal, which keeps its value until another is given", () => {
    const rate = define(name, 1);
    const double = rate.mul(2);
    expect([isSignal(rate), rate.rx.format("n")]).toEqual([true, name]);
    rate.value = 5;
    expect(define(name, 1)).toBe(rate);
    expect(double.value).toBe(10);
    define(name, 2);
    expect(double.value).toBe(4);
  });

  const ring = () => ((it) => Object.assign(it, { it }))({ n: 1 });
  test.each([
    ["an object", () => ({ a: { n: 1 } }), (it) => (it.a.n = 2)],
    ["an array", () => [1, NaN], (it) => it.push(3)],
    ["a Map", () => new Map([["a", [1]]]), (it) => it.clear()],
    ["a Date", () => new Date(0), (it) => it.setTime(5)],
    ["a typed array", () => new Float64Array(2), (it) => it.fill(1)],
    ["an instance", () => new Cart(), (it) => it.add("tea")],
    ["a Decimal", () => new Decimal(1), (it) => (it.value = new Decimal(2))],
    ["a RegExp", () => /a/, (it) => (it.value = /b/)],
    ["a ring", ring, (it) => delete it.n],
  ])("%s that is built anew is no other value, though the last was edited", (_, build, edit) => {
    const handle = define(name, build());
    edit(handle);
    const edited = handle.value;
    expect(edited).not.toEqual(build());
    expect(define(name, build()).value).toBe(edited);
  });

  test.each([
    [{ a: [1] }, { a: [2] }],
    [{ a: 1 }, { b: 1 }],
    [[[1], 2], [[1, 2]]],
    [[], {}],
    [new Date(0), new Date(1)],
    [/a/, /a/g],
    [new URL("file:///a"), new URL("file:///b")],
    [() => 1, () => 1],
    [{ n: signal(1) }, { n: signal(1) }],
    [undefined, null],
  ])("pair %# differs", (first, second) => {
    define(name, first);
    expect(define(name, second).value).toBe(second);
  });

  test("the same array, changed by plain code, is news", () => {
    const list = [1];
    const sum = define(name, list).pipe((all) => all.reduce((a, b) => a + b));
    expect(sum.value).toBe(1);
    list.push(2);
    define(name, list);
    expect(sum.value).toBe(3);
  });
});

describe("given a handle", () => {
  test("it follows the newest, and lets go of the old", () => {
    let isWatched = true;
    const n = signal(1);
    const total = define(
      name,
      computed(() => n.value * 2, { unwatched: () => (isWatched = false) }),
    );
    const seen = [];
    effect(() => void seen.push(total.value));
    define(name, n.mul(3));
    n.value = 2;
    expect([seen, isWatched]).toEqual([[2, 3, 6], false]);
  });

  test("it can go from a value to a handle and back", () => {
    const handle = define(name, 1);
    handle.value = 9;
    expect(define(name, signal(2).add(0)).value).toBe(2);
    expect(define(name, 1).value).toBe(1);
    handle.value = 3;
    expect(define(name, handle).value).toBe(3);
  });

  test("a derived one cannot be written, and so is never cut off", () => {
    const n = signal(1);
    const list = define(
      name,
      n.pipe((it) => [it]),
    );
    const message = `"${name}" is a derived value`;
    expect(() => (list.value = [])).toThrow(message);
    expect(() => list.set([])).toThrow(message);
    expect(() => control(list)).toThrow(message);
    expect(() => (list[0] = 5)).toThrow("derived");
    n.value = 2;
    expect(list.value).toEqual([2]);
  });

  test("writes go on to a writable one", () => {
    const names = signal(["a", "b"]);
    const linked = linkedSignal(() => names.value[0]);
    const choice = define(name, linked);
    choice.set("b");
    expect(linked.value).toBe("b");
    names.value = ["x"];
    expect(choice.value).toBe("x");
  });

  test("and a sweep and an undo take them back", () => {
    const n = signal(1);
    const alias = define(name, n);
    expect(sweep(alias, [5], n.add(alias))).toEqual([{ input: 5, output: 10 }]);
    const history = createHistory([n]);
    alias.value = 2;
    history.undo();
    expect([alias.value, n.value]).toEqual([1, 1]);
  });

  test("and so does `at`", () => {
    const n = signal(1);
    const alias = define(name, n);
    expect(alias.at(7, () => alias.rx.at(8, () => n.value) + n.value)).toBe(15);
    expect([alias.value, n.value]).toEqual([1, 1]);
    n.value = 3;
    expect(alias.value).toBe(3);
  });

  test("one that is made from itself is a cycle, until it is mended", () => {
    const n = define(name, 1);
    expect(() => define(name, n.add(1)).value).toThrow("depends on itself");
    expect(define(name, 2).value).toBe(2);
  });
});

describe("given a linked signal", () => {
  const link = (compute) => define(name, linkedSignal(compute));

  test("it keeps its override while it computes what it did, and no effect sees it go", () => {
    const names = signal(["a", "b"]);
    const cell = () => link(() => names.value[0]);
    const choice = cell();
    names.value = ["x", "y"];
    choice.value = "y";
    const seen = [];
    effect(() => void seen.push(choice.value));
    cell();
    cell();
    expect(seen).toEqual(["y"]);
    names.value = ["x", "z"];
    expect(choice.value).toBe("x");
  });

  test("an edited cell that computes another value ends it", () => {
    let first = 1;
    link(() => first).value = 5;
    first = 2;
    expect(link(() => first).value).toBe(2);
    link((previous) => previous ?? 2).value = 5;
    expect(link((previous) => previous ?? 3).value).toBe(3);
  });

  test("so does a change that nobody has read yet", () => {
    const n = signal(1);
    link(() => n.value * 0).value = 5;
    n.value = 2;
    expect(link(() => n.value * 0).value).toBe(0);
  });

  test("objects count by their contents, and an edit is an override", () => {
    const cell = () => link(() => ({ size: "S", day: new Date(0) }));
    cell().size.value = "L";
    expect(cell().value).toEqual({ size: "L", day: new Date(0) });
  });

  test("it outlasts choices that are built anew, but not choices that differ", () => {
    const cell = (...names) => {
      const choices = define(
        `${name} choices`,
        computed(() => [...names]),
      );
      return link(() => choices.value[0]);
    };
    const choice = cell("a", "b");
    choice.value = "b";
    effect(() => void choice.value);
    expect(cell("a", "b").value).toBe("b");
    expect(cell("a", "c").value).toBe("a");
  });

  test("it keeps a choice that its computation has carried over", () => {
    const source = signal(["a", "b"]);
    const computation = (all, last) => (all.includes(last?.value) ? last.value : all[0]);
    const cell = () => define(name, linkedSignal({ source, computation }));
    const choice = cell();
    choice.value = "b";
    source.value = ["c", "b"];
    expect([choice.value, cell().value, cell().value]).toEqual(["b", "b", "b"]);
  });

  test("a computation that throws is an error, and then starts afresh", () => {
    link(() => 1).value = 5;
    expect(() => link(() => JSON.parse("{")).value).toThrow(SyntaxError);
    expect(link(() => 1).value).toBe(1);
  });
});

describe("given a resource", () => {
  const loadAda = () => asyncComputed(async () => "Ada");

  test("`ready` can be awaited, and is a member again for a plain value", async () => {
    const user = define(name, loadAda());
    expect(await user.ready()).toBe("Ada");
    expect(define(name, { ready: true }).ready.value).toBe(true);
  });

  test("`set` goes to the resource, and does not replace it", () => {
    const user = define(name, loadAda());
    user.set("Grace");
    expect(user.data.value).toBe("Grace");
  });
});

test("a call without a name or a value is refused", () => {
  expect(() => define(signal(1), 1)).toThrow("must be a name, got Signal");
  expect(() => define(name)).toThrow("needs a value or a handle");
});

describe("in a kernel", () => {
  const { run, evaluate, messages, until } = useKernel("live()");

  test("an input's cell can be run again under the cells that depend on it", async () => {
    await run(`const kind = define("kind", "rain")`);
    const outputs = await run("text`days of ${kind}`");
    await run(`const kind = define("kind", "sun")`);
    expect(outputs.map(textOf)).toEqual(["days of sun"]);
  });

  test("a plot's cell that ran six times draws once for a write, and sends to its last output first", async () => {
    await run("var n = define('n', 0), drawn = 0");
    const outputs = [];
    for (let times = 1; times <= 6; times++) {
      outputs.push(...(await run(`define("plot", n.pipe((it) => (drawn++, it * ${times})))`)));
    }
    const before = messages().length;
    await run("drawn = 0; void setTimeout(() => n.value++, 100)");
    await until(() => outputs.every((output) => textOf(output) === "6"));
    const first = messages()
      .slice(before)
      .find(({ type }) => type === "update_display_data");
    expect(first.transient).toEqual(outputs.at(-1).transient);
    expect(await evaluate("drawn")).toBe("1");
  });
});
