import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { typeErrorsOf } from "./compile.js";
import { blocksOf, brokenLinksOf, pagesOf } from "./markdown.js";
import { runBlock } from "./run-block.js";

const blockOf = (code, language = "ts") => ({ code, language, line: 10 });
const run = (code, options) => runBlock(blockOf(code), options);
const IMPORT = 'import { signal } from "signified-ts";';

describe("a block passes", () => {
  test("when every claim holds", async () => {
    const code = `
      import { effect, signal } from "signified-ts";
      const a = signal(3);
      const twice = a.mul(2).value; // => 6
      console.log(twice); // => 6
      [a.value,
        new Map([[1, -2n]])]; // => [3, new Map([[1, -2n]])]
      await Promise.resolve({ list: [null, NaN] }); // => { list: [null, NaN] }
      effect(() => {
        a.value; // => 3
      });
      a.add(1).value = 2; // throws TypeError
      await Promise.reject(new RangeError("far too big")); // throws RangeError: too big
      "// => 1"; // an ordinary comment`;
    expect(await run(code)).toEqual({ claims: 7, stdout: "6\n" });
  });

  test("with imports of other packages, in an empty folder", async () => {
    const code = `
      import { signal } from "signified-ts";
      import { readdirSync } from "node:fs";
      import Decimal from "decimal.js";
      const text = signal(new Decimal("0.1")).add("0.2").toString();
      text; // => "0.3"
      readdirSync("."); // => []`;
    expect(await run(code)).toMatchObject({ claims: 2 });
  });

  test("with decorators and using", async () => {
    const code = `
      import { type HasValue, type Signal, reactiveMethod, signal, unref } from "signified-ts";
      class Cart {
        count: Signal<number> = signal(2);
        @reactiveMethod total(): HasValue<number> {
          return this.count.value * 10;
        }
      }
      const cart = new Cart();
      const total = cart.total();
      {
        using _ = cart.count.at(5);
        unref(total); // => 50
      }
      unref(total); // => 20`;
    expect(await run(code)).toMatchObject({ claims: 2 });
  });
});

describe("a block fails, naming the line of the page, when", () => {
  test.each([
    [
      "a value is wrong",
      "\nsignal(1).add(1).value; // => 3",
      "line 11: claims 3, but the value is 2",
    ],
    ["a type is wrong", 'const n = 1; // => "1"', "line 10: claims '1', but the value is 1"],
    ["a logged value is wrong", "console.log([[1]]); // => [[2]]", "line 10: claims [ [ 2 ] ]"],
    ["a handle stands for its value", "signal(1); // => 1", "line 10: claims 1"],
    ["it would catch the failure", "try { 1; // => 2\n} catch {}", "line 10: claims 2"],
    ["it exits early", "process.exit(0);\n1; // => 1", "line 11: the claim was never reached"],
    ["a claim is not reached", "() => { 1; // => 1\n};", "line 10: the claim was never reached"],
    ["nothing is thrown", "1; // throws TypeError", "line 10: claims an error, but nothing"],
    ["another class is thrown", "null.x; // throws RangeError", "line 10: claims RangeError, but"],
    ["the message differs", "null.x; // throws TypeError: frozen", "line 10: claims TypeError: fr"],
    ["it throws unclaimed", "\n\nnull.x;", /block:12[^]*TypeError/],
    ["a claim has a line of its own", "1;\n// => 1", /line 11: .* must follow an expression/],
    ["a claim is inside a statement", "[1, // => 1\n2];", /line 10: .* must follow an expression/],
    ["a claim follows a block", "{\n} // throws Error", /line 11: .* must follow an expression/],
    ["a claim is in a block comment", "1; /* => 1 */", /line 10: .* write \/\/ => literal/],
    ["a claim names no class", "null.x; // throws", /line 10: .* write \/\/ => literal/],
    ["a claim has prose", "1; // => 1, of course", /line 10: .* only a literal/],
    ["a claim reads a variable", "const n = 1; // => [n]", /line 10: .* only a literal/],
    ["a claim is about two names", "const [a, b] = [1, 2]; // => 1", /line 10: .* just one name/],
  ])("%s", async (_, code, message) => {
    await expect(run(IMPORT + code)).rejects.toThrow(message);
  });
});

test("a block fails if it imports a name that is not exported", async () => {
  await expect(run('import { sginal } from "signified-ts";')).rejects.toThrow("sginal");
});

test.each(["ts", "js"])("a %s block fails if it uses a name without importing it", async (tag) => {
  await expect(runBlock(blockOf("signal(1);", tag))).rejects.toThrow("signal is not defined");
});

test("a block fails if it does not exit by itself", async () => {
  const endless = run("setInterval(() => {}, 1000);", { timeout: 500 });
  await expect(endless).rejects.toThrow("did not exit by itself");
});

describe("compiling blocks together", () => {
  const passing = [
    ["imports what it uses", `${IMPORT} const shared: number = signal(1).add(1).value;`],
    ["declares a name that another block has", "const shared = await Promise.resolve('');"],
    ["expects its error", `${IMPORT}\n// @ts-expect-error\nsignal(1).add("x");`],
    ["has using", `${IMPORT} using _ = signal(1).at(2);`],
    ["has JSX", "const element = <b>{1}</b>;", "tsx"],
  ].map(([name, ...block]) => [name, blockOf(...block)]);
  const failing = [
    ["lacks an import", "\nsignal(1);", "line 11: Cannot find name 'signal'"],
    ["uses another block's name", "shared;", "line 10: Cannot find name 'shared'"],
    ["has a wrong type", `${IMPORT} const s: string = signal(1).value;`, "is not assignable"],
    ["is not strict", "const twice = (n) => n * 2;", "implicitly has an 'any' type"],
    ["expects an error that is none", "// @ts-expect-error\n1;", "line 10: Unused"],
    ["has bad syntax", "const = 1;", "line 10: Variable declaration expected"],
    ["turns the checks off", "// @ts-nocheck\n1;", "line 10: @ts-nocheck"],
    ["ignores an error", "1;\n// @ts-ignore\nnothing;", "line 11: @ts-ignore"],
  ].map(([name, code, message]) => [name, blockOf(code), message]);
  const errorsOf = typeErrorsOf([...passing, ...failing].map(([, block]) => block));

  test.each(passing)("passes one that %s", (_, block) => {
    expect(errorsOf(block)).toEqual([]);
  });

  test.each(failing)("fails one that %s", (_, block, message) => {
    expect(errorsOf(block)[0]).toContain(message);
  });
});

describe("reading a page", () => {
  test("finds which blocks say that they are JavaScript-only", () => {
    const page = [
      "This form is JavaScript-only:\n\n```js\n1;\n```",
      "```js\n2;\n```",
      "```js\n3; // JavaScript only\n```",
      "Only JavaScript allows this.\n\n<!-- not run: slow -->\n\n```js\n4;\n```",
      "That was JavaScript-only.\n\nThis is not.\n\n```js\n5;\n```",
    ];
    const says = blocksOf(page.join("\n\n")).map((block) => block.saysJavaScriptOnly);
    expect(says).toEqual([true, false, true, true, false]);
  });

  test("finds the blocks of code, and which are marked as not run", () => {
    const page = [
      ["```js", "one", "```"],
      ["<!-- not run: needs a browser -->", "", "```js", "marked", "```"],
      ["```ts", "two", "```"],
      ["````md", "```js", "quoted", "```", "````"],
      ["- item", "  ```JavaScript title", "  three", "    indented", "  ```"],
      ["<!-- not run: -->", "```jsx", "no reason given", "```"],
    ];
    expect(blocksOf(page.flat().join("\n"))).toMatchObject([
      { language: "js", line: 2, code: "one", isRun: true },
      { language: "js", line: 7, code: "marked", isRun: false },
      { language: "ts", line: 10, code: "two", isRun: true },
      { language: "js", line: 19, code: "three\n  indented", isRun: true },
      { language: "jsx", line: 24, code: "no reason given", isRun: true },
    ]);
  });

  test("refuses a fence that is never closed", () => {
    expect(() => blocksOf("text\n```js\n1;")).toThrow("line 2 is never closed");
  });

  test("finds the links that lead to no file or no heading", () => {
    const folder = mkdtempSync(join(tmpdir(), "signified-links-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    mkdirSync(join(folder, "docs"));
    writeFileSync(join(folder, "docs/a.md"), "# A\n## The `use()` hook\n## A");
    writeFileSync(join(folder, "docs/api.txt"), "");
    const readme = [
      "# Top",
      "[a](docs/a.md) [b](docs/a.md#the-use-hook) [c](docs/a.md#a-1) [d](#top) [e](docs)",
      "[f](https://example.com/x) `list[0](code)`",
      "[g](docs/b.md) [h](docs/a.md#gone)",
      '![i](shot.png) <img src="plot.svg">',
      "[j]: ./gone.md",
    ];
    writeFileSync(join(folder, "README.md"), readme.join("\n"));

    expect(pagesOf(folder)).toEqual(["README.md", "docs/a.md"]);
    expect(brokenLinksOf(join(folder, "README.md"))).toEqual([
      "line 4: docs/b.md",
      "line 4: docs/a.md#gone",
      "line 5: shot.png",
      "line 5: plot.svg",
      "line 6: ./gone.md",
    ]);
  });
});
