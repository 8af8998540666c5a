// Run by Jest, in each environment, from jest.test.js.

import { expect, test } from "@jest/globals";
import { createStore, webStorage } from "signified-ts/store";

test("a store saves and opens again", () => {
  const items = new Map();
  const area = globalThis.localStorage ?? {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, text) => void items.set(key, text),
  };
  const open = () => createStore(webStorage(area, "app"), { autosave: false });
  const value = { at: new Date(0), tags: new Set(["é"]), bytes: new Uint8Array([1]) };
  const store = open();
  store.signal("draft", value);
  store.save();
  expect(open().signal("draft", {}).value).toStrictEqual(value);
});
