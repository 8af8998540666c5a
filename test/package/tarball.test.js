import { readFile, readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { publint } from "publint";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT, tscIn } from "../support/run.js";
import { ENTRIES, manifest } from "./entries.js";
import { pack } from "./pack.js";
import { SMOKE_FINDINGS } from "./smoke-findings.js";
import { RUNTIMES, bin, install, run, runSmoke, temporaryFolder } from "./support.js";

const folder = await temporaryFolder();
const project = join(folder, "project");
let tarball;

beforeAll(async () => {
  tarball = await pack(folder);
  await install(project, tarball);
});

test("the tarball holds the build, and brings no React with it", async () => {
  const installed = await readdir(join(project, "node_modules", manifest.name));
  expect(installed.filter((name) => name !== "README.md").sort()).toEqual([
    "LICENSE",
    "dist",
    "package.json",
  ]);
  expect(await readdir(join(project, "node_modules"))).not.toContain("react");
});

describe.each(Object.keys(RUNTIMES))("installed from the tarball, in %s", (runtime) => {
  test("the smoke script runs", async () => {
    expect(await runSmoke(project, runtime)).toEqual(SMOKE_FINDINGS);
  });

  test("every entry loads without React but its own, and handles print as their values", async () => {
    const names = ENTRIES.map(({ name }) => name).filter((name) => !name.endsWith("/react"));
    const script = `
      ${names.map((name) => `import "${name}";`).join("\n")}
      import { signal } from "signified-ts";
      console.log(signal(5), signal(2).add(1), signal({ n: 7 }).n);`;
    await writeFile(join(project, "entries.js"), script);
    expect(await run(project, ...RUNTIMES[runtime], "entries.js")).toBe("<5> <3> <7>");
  });
});

describe("a TypeScript library that exports inferred handles", () => {
  /** No @types package is in reach, and the package's own declarations are checked too. */
  async function compile(name, source, options, tsc = tscIn(ROOT)) {
    const compilerOptions = {
      strict: true,
      target: "ES2022",
      types: [],
      skipLibCheck: false,
      skipDefaultLibCheck: true,
      ...options,
    };
    await writeFile(join(project, `${name}.ts`), source);
    const config = { compilerOptions, files: [`${name}.ts`] };
    await writeFile(join(project, "tsconfig.json"), JSON.stringify(config));
    return run(project, ...tsc);
  }

  test("compiles to declarations that keep their types for its own users", async () => {
    const everyEntry = ENTRIES.map(({ name }, at) => `export * as entry${at} from "${name}";\n`);
    const library = await readFile(new URL("consumer.ts.txt", import.meta.url), "utf8");
    const emit = { module: "NodeNext", declaration: true, outDir: "out" };
    await compile("library", library + everyEntry.join(""), emit);
    const declarations = await readFile(join(project, "out", "library.d.ts"), "utf8");
    expect(declarations).not.toMatch(/\bany\b|node_modules|\/dist\//);

    const user = `
      import { Counter, lengths, name, total } from "./out/library.js";
      const sum: number = total.add(lengths[0]).add(new Counter(1).doubled).value;
      name.value = String(sum);
      // @ts-expect-error
      total.value = 1;
      // @ts-expect-error
      name.nmae;`;
    const bundler = { module: "ESNext", moduleResolution: "Bundler", noEmit: true };
    expect(await compile("user", user, bundler)).toBe("");
  });

  test("compiles with the oldest TypeScript that the manual names", async () => {
    const page = await readFile(join(ROOT, "docs", "typescript.md"), "utf8");
    const [, version] = /TypeScript (\d+\.\d+\.\d+) or later/.exec(page);
    const compiler = join(folder, "compiler");
    await install(compiler, `typescript@${version}`);
    const tsc = tscIn(compiler);
    const library = await readFile(new URL("consumer.ts.txt", import.meta.url), "utf8");
    const emit = { module: "NodeNext", declaration: true, outDir: "old" };
    expect(await run(project, ...tsc, "--version")).toBe(`Version ${version}`);
    expect(await compile("library", library, emit, tsc)).toBe("");
  });
});

test("publint has nothing to say", async () => {
  const pack = { tarball: new Uint8Array(await readFile(tarball)).buffer };
  expect((await publint({ pack, level: "warning" })).messages).toEqual([]);
});

test("the types are right for every way of importing an ES module", async () => {
  const options = ["--profile", "esm-only", "--no-definitely-typed"];
  expect(await run(folder, bin("attw"), tarball, ...options)).toContain(ENTRIES.at(-1).name);
});
