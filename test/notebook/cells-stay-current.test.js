import { describe, expect, test } from "vitest";
import { textOf, useKernel } from "./session.js";

const MODEL = `
  var price = signal(4), total = price.mul(3);
  var person = signal({ name: "Alice", age: 30 });`;

describe("with no set-up", () => {
  const { run } = useKernel(MODEL);

  test.each([
    ["price", "<4>"],
    ["total", "<12>"],
    ["person", '<{ name: "Alice", age: 30 }>'],
    ["person.name", '<"Alice">'],
    ["person.name.toUpperCase()", '<"ALICE">'],
  ])("%s shows its value", async (code, shown) => {
    expect((await run(code)).map(({ data }) => data)).toEqual([{ "text/plain": shown }]);
  });

  test("md is live", async () => {
    const [output] = await run("md`**${price}** or ${2n}`");
    await run("price.value = 5");
    expect(textOf(output)).toBe("**5** or 2");
  });
});

describe("after live()", () => {
  const { run, evaluate, updatesFrom, until } = useKernel("live()");

  test("live() itself shows nothing, however often it is called", async () => {
    expect(await run("live()")).toEqual([]);
    await run(MODEL);
    expect((await run("total")).map(textOf)).toEqual(["12"]);
  });

  test.each([
    ["total", "price.value = 5", "12", "15"],
    ["person.name", 'person.name = "Bob"', "Alice", "Bob"],
    ["person", "person.age = 31", '{ name: "Alice", age: 30 }', '{ name: "Alice", age: 31 }'],
    ["reactive(person.value)", "delete person.name", '{ name: "Alice", age: 30 }', "{ age: 30 }"],
  ])("a cell ending in %s gives one output, which %s updates", async (code, write, ...texts) => {
    await run(MODEL);
    const outputs = await run(code);
    expect(outputs).toMatchObject([{ type: "display_data", data: { "text/plain": texts[0] } }]);
    await run(write);
    expect(outputs.map(textOf)).toEqual([texts[1]]);
  });

  test.each([
    ["total", "price.value++"],
    ["person.name", 'person.name = "Bob"'],
  ])("each cell that shows %s has an id of its own, and is updated once", async (code, write) => {
    await run(MODEL);
    const runs = [await run(code), await run(code), await run(code)];
    const updates = await updatesFrom(write);
    expect(new Set(runs.map(([output]) => output.transient.display_id)).size).toBe(3);
    expect(runs.flat().map(textOf)).toEqual(updates.map(textOf));
  });

  test("an older copy follows a write that comes while no cell runs", async () => {
    const [older] = await run("var n = signal(0); n");
    const [newer] = await run("setTimeout(() => n.value++, 100); n");
    await until(() => textOf(older) === "1");
    expect(textOf(newer)).toBe("1");
  });

  test.each([
    ["({ price, total })", "{ price: 5, total: 15 }"],
    ["[1, { deep: [price] }]", "[ 1, { deep: [ 5 ] } ]"],
    ["new Map([['p', price]])", 'Map(1) { "p" => 5 }'],
    ["[{ price, total }]", "price  total\n    5     15"],
  ])("a cell ending in %s is live", async (code, after) => {
    await run(MODEL);
    const outputs = await run(code);
    await run("price.value = 5");
    expect(outputs.map(textOf)).toEqual([after]);
  });

  test("explain prints as lines, and is still a string", async () => {
    await run("var a = signal(2, { name: 'a' })");
    expect(await evaluate("explain(a.add(1))")).toBe("a + 1 = 3\n└─ a = 2");
    expect(await evaluate("typeof explain(a)")).toBe('"string"');
  });

  test.each([
    ["a debounced effect", "var slow = debounce(n, 100); effect(() => slow.value && fail())"],
    ["a promise", "watch(n, () => void setTimeout(async () => fail(), 100), { once: true })"],
  ])("an error in %s is shown, and the outputs go on", async (_, setUp) => {
    const [output] = await run(`
      var n = signal(0), later = signal("before");
      var fail = () => { setTimeout(() => later.set("after"), 50); throw new Error("too late"); };
      ${setUp};
      later`);
    const outputs = await run("n.value = 1");
    await until(() => textOf(output) === "after");
    expect(outputs.find(({ name }) => name === "stderr").text).toContain("Error: too late");
  });

  test("a cell that writes and then shows gives the new value", async () => {
    await run(`${MODEL} total`);
    expect((await run("price.value = 10; total")).map(textOf)).toEqual(["30"]);
  });

  test("10,000 writes make one message and one computation", async () => {
    await run("var n = signal(0), runs = 0; computed(() => (runs++, n.value))");
    const updates = await updatesFrom("for (let i = 1; i <= 10_000; i++) n.value = i");
    expect(updates.map(textOf)).toEqual(["10000"]);
    expect(await evaluate("runs")).toBe("2");
  });

  test("so do 10,000 writes with an await between them", async () => {
    await run("var n = signal(0); n");
    const updates = await updatesFrom("for (let i = 1; i <= 10_000; i++) n.value = await i");
    expect(updates.map(textOf)).toEqual(["10000"]);
  });

  test("a write that comes while no cell runs is shown", async () => {
    const [output] = await run("var n = signal(0); setTimeout(() => n.value++, 100); n");
    await until(() => textOf(output) === "1");
    expect(await evaluate("n.value")).toBe("1");
  });

  test("the writes of a cell that throws are shown", async () => {
    const [output] = await run("var n = signal(0); n");
    await expect(run("n.value = 1; throw new Error('stop')")).rejects.toThrow("stop");
    await until(() => textOf(output) === "1");
  });

  test("an error shows in place, and goes with its cause", async () => {
    const outputs = await run("var n = signal(null); n.mul(2)");
    expect(textOf(outputs[0])).toMatch(/^TypeError: .*mul/);
    await run("n.value = 2");
    expect(outputs.map(({ data }) => data)).toEqual([{ "text/plain": "4" }]);
    await run("n.value = 'x'; n.value = {}");
    expect(textOf(outputs[0])).toMatch(/^TypeError: .*mul/);
  });

  test("showing a command does not run it again", async () => {
    const outputs = await run("var list = signal([1]); list.push(2)");
    await run("list.push(3); list.notify()");
    expect(outputs.map(textOf)).toEqual(["2"]);
    expect(await evaluate("list.value")).toBe("[ 1, 2, 3 ]");
  });

  test("a cell's outputs come in the order of its calls", async () => {
    const outputs = await run(
      "table([{ a: 1 }]); control(signal(2)); button('3', () => {}); signal(4)",
    );
    const input = expect.stringContaining("control");
    expect(outputs.map(textOf)).toEqual(["a\n1", input, "2", input, "3", "4"]);
  });

  test("a defined table is shown by each run, and its cell ends", async () => {
    for (const n of [1, 2]) {
      const outputs = await run(`define("shown", table([{ a: ${n} }]))`);
      expect(outputs.map(textOf)).toEqual([`a\n${n}`, undefined]);
    }
  });

  test("other results are left to Deno", async () => {
    expect(await evaluate("'a' + 1")).toBe('"a1"');
    expect(await run("undefined")).toEqual([]);
    const results = await run("var o = { get no() { throw 1 }, list: [1] }; o.o = o; o");
    expect(results.map(({ type }) => type)).toEqual(["execute_result"]);
  });

  test("a cell ending in display(), awaited or not, has that output alone", async () => {
    expect((await run("await display(signal(1))")).map(textOf)).toEqual(["1"]);
    expect((await run("display(signal(2))")).map(textOf)).toEqual(["2"]);
  });

  test("disposing it stops the outputs, until it is called again", async () => {
    await run("var isWatched = true, n = signal(1, { unwatched: () => (isWatched = false) }); n");
    expect(await updatesFrom("live().dispose(); n.value++")).toEqual([]);
    expect(await evaluate("isWatched")).toBe("false");
    expect(await evaluate("n")).toBe("<2>");
    expect(await evaluate("live(); n")).toBe("2");
  });
});

describe("where the kernel's result cannot be intercepted", () => {
  const { run, until, evaluate } = useKernel(`
    Object.freeze(Deno[Deno.internal].jupyter);
    live();
    ${MODEL}`);

  test.each([
    ["total", "price.value = 5", "12", "15"],
    ["person", "person.age++", '{ name: "Alice", age: 30 }', '{ name: "Alice", age: 31 }'],
    ["await display(person.name)", 'person.name = "Bob"', "Alice", "Bob"],
  ])("%s gives a live output and an empty result", async (code, write, before, after) => {
    const [output, ...rest] = await run(code);
    expect([output.type, textOf(output)]).toEqual(["display_data", before]);
    expect(rest.map(({ data }) => data)).toEqual([{}]);
    await run(write);
    await until(() => textOf(output) === after);
  });

  test("a bare member still shows its value", async () => {
    expect(await evaluate("signal({ n: 1 }).n")).toBe("<1>");
  });
});
