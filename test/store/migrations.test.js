import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { fileStorage } from "../../src/store/file.ts";
import { errorOf } from "../support/watching.js";
import { memory, open, temporaryFolder } from "./support.js";

function migrated(text, migrate) {
  const area = memory(text);
  area.open({ version: 1, migrate }).save();
  return area;
}

describe("a migration that returns a member", () => {
  const text = '{ "todos": ["a"], "settings": { "font": { "size": 12 } } }';

  test.each([
    (v) => (v.settings = { ...v.settings, dark: true }),
    (v) => (v.added = {}),
    (v) => (v.added ??= {}),
    (v) => (v.settings ??= { dark: true, font: {} }),
    (v) => (v.settings.font ||= { size: 14 }),
    (v) => (v.settings.font = { size: 14 }),
    (v) => (v.settings = Object.assign(v.settings, { dark: true })),
    (v) => (v.options = v.settings),
    (v) => (v.todos = v.todos.map(String)),
  ])("is refused if it has just assigned it: %s", (migrate) => {
    const error = errorOf(() => migrated(text, migrate));
    expect([error.code, error.message]).toEqual(["invalid", expect.stringContaining("in braces")]);
  });

  test.each([
    (v) => v.settings,
    (v) => v.settings ?? {},
    (v) => ({ ...(v.settings ??= {}) }),
    (v) => {
      v.settings ??= {};
      return v.settings;
    },
  ])("may unwrap it on purpose: %s", (migrate) => {
    expect(Object.keys(migrated(text, migrate).json)).toEqual(["font", "$signified"]);
  });

  test("may unwrap one that was there", () => {
    const unwrap = (v) => Object.assign(v.settings, { todos: structuredClone(v).todos });
    expect(Object.keys(migrated(text, unwrap).json)).toEqual(["font", "todos", "$signified"]);
  });
});

describe.each([
  ["an object", '{"id": 9007199254740993, "p": 5}'],
  ["an array", "[9007199254740993]"],
  ["a number", "9007199254740993"],
])("%s that a migration cannot read", (_, odd) => {
  const text = `{ "odd": ${odd}, "plain": { "p": 5 } }`;
  const scale = (it) => {
    if (Array.isArray(it)) return it.map(scale);
    return typeof it === "number" ? it * 100 : { ...it, p: it.p * 100 };
  };
  const remap = (v, change) => Object.fromEntries(Object.entries(v).map(change));

  test.each([
    (v) => Object.keys(v).forEach((key) => (v[key] = scale(v[key]))),
    (v) => Object.entries(v).forEach(([key, it]) => (v[key] = scale(it))),
    (v) => remap(v, ([key, it]) => [key, scale(it)]),
    (v) => remap(v, ([key, it]) => [`old.${key}`, it]),
    (v) => ({ all: { ...v } }),
    (v) => ({ all: v }),
    (v) => JSON.parse(JSON.stringify(v)),
    (v) => void ("odd" in v && Object.hasOwn(v, "odd") && v.odd),
  ])("stops %s", (migrate) => {
    expect(() => migrated(text, migrate)).toThrow('key "odd"');
  });

  test.each([
    (v) => ({ ...v, plain: scale(v.plain) }),
    ({ plain }) => ({ plain: scale(plain) }),
    (v) => remap(v, ([key, it]) => [key, key === "plain" ? scale(it) : it]),
    (v) => Object.assign(v, { plain: scale(v.plain) }),
  ])("is kept as written by %s", (migrate) => {
    const area = migrated(text, migrate);
    expect([area.text, area.json.plain.p]).toEqual([
      expect.stringContaining(`"odd": ${odd},`),
      500,
    ]);
  });

  test("can be deleted", () => {
    expect(migrated(text, (v) => void delete v.odd).text).not.toContain("odd");
  });
});

describe("the first save after a migration", () => {
  function upgrade(path) {
    const store = open(fileStorage(path), { version: 1, migrate: (v) => void v.n++ });
    store.signal("n", 0);
    return store;
  }

  test("keeps the old file, with its bytes and its mode", () => {
    const folder = temporaryFolder();
    const [path, copy] = [join(folder, "state.json"), join(folder, "state.json.v0.bak")];
    const bytes = Buffer.from('\uFEFF{ "n": 1 }', "utf16le");
    fs.writeFileSync(path, bytes, { mode: 0o600 });
    const store = upgrade(path);
    expect(fs.readdirSync(folder)).toEqual(["state.json"]);
    store.save();
    store.save();
    upgrade(path).save();
    expect(fs.readdirSync(folder)).toEqual(["state.json", "state.json.v0.bak"]);
    expect([fs.readFileSync(copy), fs.statSync(copy).mode & 0o777]).toEqual([bytes, 0o600]);
  });

  test.each(["state.json", "long".repeat(63)])("replaces no earlier copy: %#", (name) => {
    const folder = temporaryFolder();
    for (const text of ['{ "n": 1 }', '{ "n": 5 }', '{ "n": 1 }']) {
      fs.writeFileSync(join(folder, name), text);
      upgrade(join(folder, name)).save();
    }
    const copies = fs.readdirSync(folder).filter((it) => it !== name);
    const texts = copies.map((it) => fs.readFileSync(join(folder, it), "utf8"));
    expect(texts.sort()).toEqual(['{ "n": 1 }', '{ "n": 5 }']);
  });

  test("migrates what a writer of the old version has saved meanwhile", () => {
    const path = join(temporaryFolder(), "state.json");
    fs.writeFileSync(path, '{ "n": 1 }');
    const store = upgrade(path);
    fs.writeFileSync(path, '{ "n": 5 }');
    store.save();
    expect([path, `${path}.v0.bak`].map((it) => JSON.parse(fs.readFileSync(it)).n)).toEqual([6, 5]);
  });
});
