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
    expect(outputs).toMatchObject([{ type: "execute_result", data: { "text/plain": texts[0] } }]);
    await run(write);
    expect(outputs.map(textOf)).toEqual([texts[1]]);
  });

  test.each([
    ["total", "price.value++"],
    ["person.name", 'person.name = "Bob"'],
  ])("running %s again makes no duplicate", async (code, write) => {
    await run(MODEL);
    const runs = [await run(code), await run(code), await run(code)];
    const updates = await updatesFrom(write);
    expect(updates).toHaveLength(1);
    for (const outputs of runs) expect(outputs.map(textOf)).toEqual(updates.map(textOf));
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

  test("other results are left to Deno", async () => {
    expect(await evaluate("'a' + 1")).toBe('"a1"');
    expect(await run("undefined")).toEqual([]);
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
