import { spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { text as textOf } from "node:stream/consumers";
import { setTimeout as after } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fileStorage } from "../../src/store/file.ts";
import { seeds } from "../support/seeds.js";
import { errorOf } from "../support/watching.js";
import { nodeArguments, open, runNode, startNode, temporaryFolder } from "./support.js";

const OLD = '{ "n": 1 }';

function withOldFile() {
  const folder = temporaryFolder();
  const path = join(folder, "state.json");
  fs.writeFileSync(path, OLD);
  return { folder, path };
}

const saved = (path, key = "n") =>
  open(fileStorage(path), { autosave: false }).signal(key, null).value;

function save(path, value) {
  const store = open(fileStorage(path));
  store.signal("n", 0).value = value;
  store.dispose();
}

const OPEN = `
  const store = createStore(fileStorage("state.json"));
  const n = store.signal("n", 0);`;

/** Has a child call `replacement(original, ...args)` in place of a function of node:fs. */
const patch = (name, replacement) => `{
  const { default: fs } = await import("node:fs");
  const original = fs.${name};
  fs.${name} = (...args) => (${replacement})(original, ...args);
  (await import("node:module")).syncBuiltinESMExports();
}`;

describe("a process that is killed while it saves leaves the old state or the new", () => {
  test("at random moments", async () => {
    const { folder, path } = withOldFile();
    for (const delay of fc.sample(fc.noBias(fc.nat(40)), { seed: 3, numRuns: seeds(20) })) {
      const child = startNode(
        folder,
        `${OPEN}
        import { writeSync } from "node:fs";
        const copies = store.signal("copies", []);
        for (;;) {
          copies.value = new Array(200).fill(String(++n.value).repeat(500));
          store.save();
          writeSync(1, n.value + " ");
        }`,
      );
      let reported = "";
      child.stdout.on("data", (chunk) => (reported += chunk));
      await once(child.stdout, "data");
      await after(delay);
      child.kill("SIGKILL");
      await once(child, "close");
      const last = Number(reported.trim().split(" ").at(-1));
      const n = saved(path);
      expect([last, last + 1]).toContain(n);
      expect(saved(path, "copies")).toEqual(new Array(200).fill(String(n).repeat(500)));
    }
  });

  const KILL = 'process.kill(process.pid, "SIGKILL")';
  test.each([
    [
      "in mid-write",
      "writeFileSync",
      `(write, to, bytes) => (write(to, bytes.slice(0, 9)), ${KILL})`,
      1,
    ],
    ["before the flush", "fsyncSync", `() => ${KILL}`, 1],
    ["before the rename", "renameSync", `() => ${KILL}`, 1],
    ["after the rename", "renameSync", `(rename, ...paths) => (rename(...paths), ${KILL})`, 2],
  ])("%s, and the next save clears up", (_, name, replacement, expected) => {
    const { folder, path } = withOldFile();
    const child = runNode(folder, `${OPEN} ${patch(name, replacement)} n.value = 2;`);
    expect([child.signal, saved(path)]).toEqual(["SIGKILL", expected]);
    save(path, 3);
    expect([fs.readdirSync(folder), saved(path)]).toEqual([["state.json"], 3]);
  });
});

describe("a save that fails is reported, and the old file stays whole", () => {
  function expectFailure({ folder, path }, child, message) {
    expect(child.stderr).toContain(`Cannot save ${path}: ${message}`);
    expect(child.status).toBe(1);
    expect([fs.readFileSync(path, "utf8"), fs.readdirSync(folder)]).toEqual([OLD, ["state.json"]]);
  }

  const FULL = 'throw Object.assign(new Error("ENOSPC"), { code: "ENOSPC" })';
  test.each([
    ["writeFileSync", `(write, to, bytes) => { write(to, bytes.slice(0, 9)); ${FULL} }`],
    ["fsyncSync", `() => { ${FULL} }`],
  ])("on a disk that %s finds full", (name, replacement) => {
    const file = withOldFile();
    const child = runNode(file.folder, `${OPEN} ${patch(name, replacement)} n.value = 2;`);
    expectFailure(file, child, "the disk is full");
  });

  test("when the system cuts the write short", () => {
    const file = withOldFile();
    const node = [process.execPath, ...nodeArguments(`${OPEN} n.value = "x".repeat(100_000);`)];
    const options = { cwd: file.folder, encoding: "utf8" };
    const child = spawnSync("sh", ["-c", 'ulimit -f 8 && exec "$@"', "sh", ...node], options);
    expectFailure(file, child, "the system allows no file this large");
  });

  test.each([
    ["a folder that cannot be written", 0o555, 0o666],
    ["a read-only file", 0o777, 0o444],
  ])("on %s", (_, folderMode, fileMode) => {
    const file = withOldFile();
    fs.chmodSync(file.path, fileMode);
    fs.chmodSync(file.folder, folderMode);
    // Modes do not bind root, so a child of root becomes an ordinary user.
    const child = runNode(
      file.folder,
      `${OPEN} if (process.getuid() === 0) process.setuid(65534); n.value = 2;`,
    );
    fs.chmodSync(file.folder, 0o700);
    expectFailure(file, child, "there is no permission to write the file or its folder");
  });

  test("at exit too, where other stores are still saved", () => {
    const file = withOldFile();
    const other = join(temporaryFolder(), "other.json");
    const child = runNode(
      file.folder,
      `${OPEN}
      createStore(fileStorage(${JSON.stringify(other)})).signal("n", 5);
      batch(() => { n.value = Symbol(); process.exit(0); });`,
    );
    expectFailure(file, child, 'key "n": a symbol cannot be saved');
    expect(saved(other)).toBe(5);
  });
});

describe("a file that is in use", () => {
  const failing = (code, times, first = "") =>
    `let failures = 0;
    ${patch(
      "renameSync",
      `(rename, ...paths) => {
      if (failures++ >= ${times}) return rename(...paths);
      ${first}
      throw Object.assign(new Error("${code}"), { code: "${code}", syscall: "rename" });
    }`,
    )}`;

  test.each(["EPERM", "EACCES", "EBUSY"])("is saved once the rename stops giving %s", (code) => {
    const { folder, path } = withOldFile();
    const child = runNode(folder, `${OPEN} ${failing(code, 4)} n.value = 2;`);
    expect([child.stderr, saved(path), fs.readdirSync(folder)]).toEqual(["", 2, ["state.json"]]);
  });

  test("keeps what its user wrote meanwhile", () => {
    const { folder, path } = withOldFile();
    const edit = `fs.writeFileSync("state.json", '{ "n": 1, "other": 5 }');`;
    runNode(folder, `${OPEN} ${failing("EBUSY", 1, edit)} n.value = 2;`);
    expect([saved(path), saved(path, "other")]).toEqual([2, 5]);
  });

  test.each([
    ["EPERM", "another program keeps the file open"],
    ["EACCES", "another program keeps the file open"],
    ["EBUSY", "a bind-mounted file cannot be replaced, so mount its folder instead"],
  ])("for good is an error that explains %s", (code, message) => {
    const { folder, path } = withOldFile();
    const body = `const store = createStore(fileStorage("state.json"), { autosave: false });
      ${failing(code, Infinity)} store.save();`;
    expect(runNode(folder, body).stderr).toContain(message);
    expect([fs.readFileSync(path, "utf8"), fs.readdirSync(folder)]).toEqual([OLD, ["state.json"]]);
  });
});

describe("a second writer", () => {
  test("of another key loses no edit and meets no conflict, among processes that race", async () => {
    const folder = temporaryFolder();
    const keys = ["a", "b", "c"];
    const body = (own) => `
      const store = createStore(fileStorage("state.json"));
      const { ${own}: count } = Object.fromEntries(${JSON.stringify(keys)}.map((key) => [key, store.signal(key, 0)]));
      for (let edit = 0; edit < 150; edit++) {
        count.value++;
        if (edit % 10 === 0) store.load();
        await new Promise(setImmediate);
      }`;
    const ends = await Promise.all(keys.map((key) => once(startNode(folder, body(key)), "close")));
    expect(ends.map(([status]) => status)).toEqual([0, 0, 0]);
    expect(keys.map((key) => saved(join(folder, "state.json"), key))).toEqual([150, 150, 150]);
  });

  test("is an error until its changes are loaded", () => {
    const { path } = withOldFile();
    const store = open(fileStorage(path), { autosave: false });
    const n = store.signal("n", 0);
    save(path, 2);
    n.value = 10;
    const error = errorOf(() => store.save());
    expect(error.message).toContain(`Cannot save ${path}: another writer has changed it`);
    expect([error.code, saved(path)]).toEqual(["conflict", 2]);
    store.load();
    n.value++;
    store.save();
    expect(saved(path)).toBe(3);
  });

  test("is noticed even if it saves between the check and the rename", () => {
    const { folder, path } = withOldFile();
    const rival = JSON.stringify(nodeArguments(`${OPEN} n.value = "rival";`));
    const late = `(rename, ...paths) => (spawnSync(process.execPath, ${rival}), rename(...paths))`;
    const child = runNode(
      folder,
      `import { spawnSync } from "node:child_process";
      ${OPEN} ${patch("renameSync", late)} n.value = "slow";`,
    );
    expect(child.stderr).toContain("another writer has changed it");
    expect(saved(path)).toBe("rival");
  });

  test("loses no save that was reported as made, among processes that race", async () => {
    const { folder, path } = withOldFile();
    const body = `
      const store = createStore(fileStorage("state.json"), { autosave: false });
      const n = store.signal("n", 0);
      let made = 0;
      for (let tries = 0; made < 100 && tries < 100_000; tries++) {
        store.load();
        n.value++;
        try {
          store.save();
          made++;
        } catch (error) {
          if (error.code !== "conflict") throw error;
        }
      }
      console.log(made);`;
    const made = await Promise.all([1, 2, 3].map(() => textOf(startNode(folder, body).stdout)));
    expect([made.map(Number), saved(path)]).toEqual([[100, 100, 100], 301]);
  });

  test("that only deleted the file is no obstacle", () => {
    const { path } = withOldFile();
    const store = open(fileStorage(path));
    fs.rmSync(path);
    store.save();
    expect(saved(path)).toBe(1);
  });
});

describe("a write is saved when it is followed by", () => {
  test.each([
    ["the end of the program", "n.value = 2;"],
    ["process.exit()", "n.value = 2; process.exit();"],
    ["process.exit() in a batch", "batch(() => { n.value = 2; process.exit(); });"],
    [
      "process.exit() in an effect",
      "effect(() => { if (n.value > 1) process.exit(); }); n.value++;",
    ],
    ["process.exit() in the effect that wrote", "effect(() => { n.value = 2; process.exit(); });"],
    ["nothing, in a later exit listener", 'process.on("exit", () => n.value++); process.exit();'],
    [
      "process.exit() in a transaction, whose own writes are not",
      "n.value = 2; transaction(() => { n.value = 3; transaction(() => process.exit()); });",
    ],
  ])("%s", (_, body) => {
    const { folder, path } = withOldFile();
    const child = runNode(folder, OPEN + body);
    expect([child.stderr, child.status, saved(path)]).toEqual(["", 0, 2]);
  });

  test("an uncaught error", () => {
    const { folder, path } = withOldFile();
    const child = runNode(folder, `${OPEN} setImmediate(() => { n.value = 2; throw "oops"; });`);
    expect([child.status, saved(path)]).toEqual([1, 2]);
  });
});

describe("paths", () => {
  test("a missing folder is made by the first save", () => {
    const folder = temporaryFolder();
    const path = join(folder, "a", "b", `${"long".repeat(60)}.json`);
    expect([saved(path), fs.readdirSync(folder)]).toEqual([null, []]);
    save(pathToFileURL(path), 2);
    expect(saved(path)).toBe(2);
  });

  test.each([0o600, 0o664])("the mode %d is kept", (mode) => {
    const { path } = withOldFile();
    fs.chmodSync(path, mode);
    save(path, 2);
    expect([saved(path), fs.statSync(path).mode & 0o777]).toEqual([2, mode]);
  });

  test("a symbolic link stays one, whether or not its target exists", () => {
    const folder = temporaryFolder();
    const link = join(folder, "link.json");
    fs.symlinkSync(join("elsewhere", "real.json"), link);
    for (const value of [1, 2]) {
      save(link, value);
      expect(saved(join(folder, "elsewhere", "real.json"))).toBe(value);
      expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
    }
  });

  test("a relative path does not move with the working folder", () => {
    const { folder, path } = withOldFile();
    runNode(folder, `${OPEN} process.chdir(${JSON.stringify(temporaryFolder())}); n.value = 2;`);
    expect(saved(path)).toBe(2);
  });

  test("what is not a file is refused", () => {
    expect(() => saved(temporaryFolder())).toThrow("it is a folder");
    expect(() => fileStorage()).toThrow("a string or a file URL, got undefined");
    expect(() => fileStorage("")).toThrow("must not be empty");
  });
});
