// Run by Jest from jest.test.js. What Node's own modules make comes from outside Jest's realm.

import { readFile } from "node:fs/promises";
import { expect, test } from "@jest/globals";
import { effectScope, signal, watch } from "signified-ts";

test("the rejection of one of Node's promises reaches onError", async () => {
  const path = signal("");
  const error = await new Promise((onError) => {
    effectScope(() => watch(path, (now) => readFile(now)), { onError });
    path.value = "missing.txt";
  });
  expect(error.code).toBe("ENOENT");
});
