import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { program, temporaryFolder } from "./support.js";

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Runs `body` in Deno. Runs in the same folder share one `localStorage`, which is on the disk. */
function runDeno(folder, body) {
  const permissions = ["--allow-read", "--allow-write"];
  return deno(folder, permissions, `Deno.chdir(${JSON.stringify(folder)}); ${body}`);
}

function deno(folder, permissions, body) {
  // Deno finds the packages from its working folder, and keeps one localStorage for each location.
  const flags = [...permissions, "--no-lock", "--location", "http://localhost"];
  return spawnSync(inRepository("node_modules/.bin/deno"), ["run", ...flags, "-"], {
    input: program(body),
    cwd: inRepository(""),
    env: { ...process.env, DENO_DIR: join(folder, "deno"), DENO_NO_UPDATE_CHECK: "1" },
    encoding: "utf8",
  });
}

const OPEN = `
  const store = createStore(webStorage(localStorage, "app"));
  const visits = store.signal("visits", new Map());`;

test("localStorage keeps values from one run to the next, however the run ends", () => {
  const folder = temporaryFolder();
  const outputs = ["", "Deno.exit();", "process.exit();", ""].map((ending) => {
    const body = `${OPEN}
      console.log([...visits.value.values()].map((date) => date.getTime()).join());
      visits.set(visits.value.size, new Date(visits.value.size));
      ${ending}`;
    const { stdout, stderr } = runDeno(folder, body);
    return stdout + stderr;
  });
  expect(outputs).toEqual(["\n", "0\n", "0,1\n", "0,1,2\n"]);
});

test("Deno's own types are saved as Node's are", () => {
  const body = `${OPEN}
    visits.value = [new URL("https://example.com/"), /a/g, new Date(0), Uint8Array.of(1)];
    store.save();
    console.log(localStorage.getItem("app"));`;
  const { stdout, stderr } = runDeno(temporaryFolder(), body);
  expect(stderr).toBe("");
  expect(JSON.parse(stdout).visits).toEqual([
    "https://example.com/",
    "/a/g",
    "1970-01-01T00:00:00.000Z",
    [1],
  ]);
});

test("going over the quota is reported, and the old item stays", () => {
  const { stdout, stderr } = runDeno(
    temporaryFolder(),
    `${OPEN}
    store.save();
    const before = localStorage.getItem("app");
    const error = await new Promise((resolve) => {
      setErrorHandler(resolve);
      visits.set("huge", "x".repeat(20_000_000));
    });
    const isWhole = localStorage.getItem("app") === before;
    console.log(JSON.stringify([error.code, error.cause.name, error.message, isWhole]));
    visits.clear();`,
  );
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual([
    "storage",
    "QuotaExceededError",
    expect.stringMatching(/^Cannot save the web storage item "app": .* over the storage quota/),
    true,
  ]);
});

test("a second store on the same item cannot overwrite a key of the first", () => {
  const { stderr, status } = runDeno(
    temporaryFolder(),
    `${OPEN}
    const second = createStore(webStorage(localStorage, "app"));
    second.signal("visits", null).value = "second";
    store.save();
    second.save();`,
  );
  expect(stderr).toContain("another writer has changed it");
  expect(status).toBe(1);
});

test("a save that fails at Deno.exit() is printed, and fails the program", () => {
  const { stderr, status } = runDeno(
    temporaryFolder(),
    `${OPEN} visits.value = Symbol(); Deno.exit(0);`,
  );
  expect([stderr, status]).toEqual([expect.stringContaining("a symbol cannot be saved"), 1]);
});

test("files are saved too, just before Deno.exit()", () => {
  const folder = temporaryFolder();
  const body = 'createStore(fileStorage("new/state.json")).signal("n", 0).value++; Deno.exit();';
  expect([runDeno(folder, body).stderr, runDeno(folder, body).stderr]).toEqual(["", ""]);
  expect(JSON.parse(readFileSync(join(folder, "new/state.json"), "utf8")).n).toBe(2);
});

test.each([
  ["an existing file", ["--allow-read", "--allow-write=FILE"], true],
  ["a new file", ["--allow-read", "--allow-write=FILE"], false],
  ["a file that alone may be read", ["--allow-read=FILE", "--allow-write=FILE"], true],
])("permission for %s alone is explained, and the advice works", (_, flags, exists) => {
  const folder = temporaryFolder();
  const file = join(folder, "state.json");
  if (exists) writeFileSync(file, '{ "n": 0 }');
  const run = (permissions) =>
    deno(
      folder,
      permissions,
      `createStore(fileStorage(${JSON.stringify(file)})).signal("n", 0).value++;`,
    );
  const advice = [`--allow-read=${folder}`, `--allow-write=${folder}`];
  const refused = run(flags.map((flag) => flag.replace("FILE", file)));
  expect(refused.stderr).toContain(`permission for the whole folder: ${advice.join(" ")}`);
  expect([run(advice).stderr, JSON.parse(readFileSync(file, "utf8")).n]).toEqual(["", 1]);
});
