import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fileStorage } from "../../src/store/file.ts";
import { memory, open, temporaryFolder } from "./support.js";

function cleared() {
  const area = memory();
  const store = area.open({ autosave: false });
  store.signal("theme", "light").value = "dark";
  store.save();
  area.text = null;
  return { area, store };
}

test("only all writes back what was cleared from web storage", () => {
  const { area, store } = cleared();
  store.save();
  expect(area.json.theme).toBeUndefined();
  store.save({ all: true });
  expect(area.open().signal("theme", "light").value).toBe("dark");
});

test("another open store does not take the keys away again", () => {
  const { area, store } = cleared();
  const other = area.open({ autosave: false });
  const size = other.signal("size", 1);
  other.save();
  store.save({ all: true });
  size.value = 2;
  other.save();
  expect(area.json).toMatchObject({ theme: "dark", size: 2 });
});

test("all adds the keys that a loaded file lacks, and keeps another writer's change", () => {
  const path = join(temporaryFolder(), "state.json");
  const store = open(fileStorage(path), { autosave: false });
  store.signal("a", 1);
  store.signal("b", 2);
  store.save();
  fs.writeFileSync(path, '{ "a": 5 }');
  store.load();
  fs.writeFileSync(path, '{ "a": 6 }');
  store.save({ all: true });
  expect(JSON.parse(fs.readFileSync(path))).toMatchObject({ a: 6, b: 2 });
});

test.each([new Event("click"), 0, "all", null, { all: false }])(
  "as a listener given %o, save is an ordinary one",
  (argument) => {
    const { area, store } = cleared();
    store.save(argument);
    expect(Object.keys(area.json)).toEqual(["$signified"]);
  },
);
