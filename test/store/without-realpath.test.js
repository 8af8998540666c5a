// A Windows RAM disk opens files, but fails with EISDIR when asked for a real path.

import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { fileStorage } from "../../src/store/file.ts";
import { open, temporaryFolder } from "./support.js";

const failing = vi.hoisted(() => new Set());

vi.mock("node:fs", async (importOriginal) => {
  const original = await importOriginal();
  const unless = (name, realpath) => (path) => {
    if (!failing.has(name)) return realpath(path);
    throw Object.assign(new Error("illegal operation on a directory"), { code: "EISDIR" });
  };
  const realpathSync = unless("portable", original.realpathSync);
  realpathSync.native = unless("native", original.realpathSync.native);
  return { ...original, realpathSync };
});

describe.each([[["native"]], [["native", "portable"]]])("where realpath fails (%j)", (names) => {
  function ramDisk() {
    const folder = temporaryFolder();
    names.forEach((name) => failing.add(name));
    onTestFinished(() => failing.clear());
    return folder;
  }

  function count(path, options) {
    const store = open(fileStorage(path), options);
    store.signal("n", 0).value++;
    store.dispose();
    return JSON.parse(fs.readFileSync(path)).n;
  }

  test("a file is made, replaced, and copied before a migration", () => {
    const path = join(ramDisk(), "new", "state.json");
    expect([count(path), count(path), count(path, { version: 1, migrate() {} })]).toEqual([
      1, 2, 3,
    ]);
    expect(JSON.parse(fs.readFileSync(`${path}.v0.bak`)).n).toBe(2);
  });

  test("a symbolic link stays one", () => {
    const link = join(ramDisk(), "link.json");
    fs.symlinkSync("state.json", link);
    expect([count(link), count(link), fs.readlinkSync(link)]).toEqual([1, 2, "state.json"]);
  });

  test("a ring of links is an error", () => {
    const link = join(ramDisk(), "link.json");
    fs.symlinkSync("link.json", link);
    expect(() => fileStorage(link).write("{}", () => {})).toThrow("ELOOP");
  });
});
