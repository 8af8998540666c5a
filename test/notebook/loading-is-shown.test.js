import { beforeEach, expect, test } from "vitest";
import { cellsOf, documentOf, textOf, useKernel } from "./session.js";

const { run, evaluate } = useKernel("live()");

beforeEach(() =>
  run(`
    var id = signal(1), settle;
    var user = resource({ params: id, loader: () => new Promise((...both) => (settle = both)) });`),
);

const finish = (value) => run(`settle[0](${value}); void (await user.ready())`);

test.each([
  ["user", '{ name: "Ada" }'],
  ["define('user', user)", '{ name: "Ada" }'],
  ["user.data", '{ name: "Ada" }'],
  ["user.data.name.toUpperCase()", "ADA"],
  ["user.data.pipe((it) => it.name)", "Ada"],
  ["resource({ params: user.data.name, loader: async ({ params }) => params }).data", "Ada"],
])("%s says that it is loading, the first time and the next", async (code, loaded) => {
  const [output] = await run(code);
  expect(textOf(output)).toBe("Loading…");
  await finish("{ name: 'Ada' }");
  await run("undefined");
  expect(textOf(output)).toBe(loaded);
  await run("id.value++");
  expect(textOf(output)).toBe(`${loaded}\nLoading…`);
  await run("settle[1](new Error('gone')); await user.ready().catch(() => {})");
  expect(textOf(output)).toBe("Error: gone");
});

test("a status is current as it is", async () => {
  expect(await evaluate("user.status")).toBe("loading");
  expect(await evaluate("user.isLoading.where('wait', user.data)")).toBe("wait");
});

test("a table and a picture stay in view, and are not drawn again for it", async () => {
  const [rows, picture] = await run(`
    var drawn = 0;
    table(user.data);
    user.data.pipe((it) => ({
      [Deno.jupyter.$display]: () => (drawn++, { "image/svg+xml": "<svg>" + it.length + "</svg>" }),
    }))`);
  expect(textOf(rows)).toBe("Loading…");
  await finish("[{ n: 1 }]");
  await run("drawn = 0; user.reload()");
  expect(cellsOf(rows)).toEqual([["n"], ["1"]]);
  expect(decodeURIComponent(documentOf(picture).querySelector("img").src)).toContain(">1</svg>");
  for (const output of [rows, picture])
    expect(documentOf(output).body.textContent).toContain("Loading…");
  expect(await evaluate("drawn")).toBe("0");
});
