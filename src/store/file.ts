// The entry `signified-ts/store/file`.

import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { reject } from "../graph/values.js";
import { decodeText } from "./encodings.js";
import { StoreError, messageOf } from "./errors.js";
import { checkSize } from "./limits.js";
import { codeOf, replaceFile } from "./replace-file.js";
import type { StoreStorage } from "./storage.js";

const WRITE_FAILURES: Record<string, string | undefined> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the system allows no file this large",
  EACCES: "there is no permission to write the file or its folder",
  EROFS: "the disk is read-only",
};

function readText(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats === undefined) return undefined;
  if (!stats.isFile()) {
    throw new StoreError(
      "storage",
      `it is ${stats.isDirectory() ? "a folder" : "not a regular file"}`,
    );
  }
  checkSize(stats.size);
  return decodeText(readFileSync(path));
}

/**
 * Keeps a store in a JSON file. A save replaces the file whole or not at all, and makes its folder
 * if need be. A relative path starts from the working folder as it is now.
 *
 * @example
 * const store = createStore(fileStorage("data/state.json"));
 */
export function fileStorage(path: string | URL): StoreStorage {
  if (!(path instanceof URL) && typeof path !== "string") {
    reject("fileStorage's path", "a string or a file URL", path);
  }
  if (path === "") throw new TypeError("fileStorage's path must not be empty");
  const isUrl = path instanceof URL || path.startsWith("file://");
  const file = isUrl ? fileURLToPath(path) : resolve(path);
  return {
    name: file,
    read: () => readText(file),
    write(text, confirm) {
      const bytes = new TextEncoder().encode(text);
      checkSize(bytes.length);
      try {
        if (replaceFile(file, bytes, () => confirm(readText(file)))) return;
      } catch (error) {
        const meaning = WRITE_FAILURES[codeOf(error) ?? ""];
        if (meaning === undefined) throw error;
        throw new StoreError("storage", `${meaning} (${messageOf(error)})`, { cause: error });
      }
      throw new StoreError("conflict", "another writer is saving it at the same time");
    },
  };
}
