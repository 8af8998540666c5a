// The entry `signified-ts/store/file`.

import { readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isObject, reject } from "../graph/values.js";
import { decodeText } from "./files/encodings.js";
import { StoreError, messageOf } from "./errors.js";
import { checkSize } from "./limits.js";
import { copyBeside, replaceFile } from "./files/replace-file.js";
import { type StoreStorage, withTraits } from "./storage.js";

const MOUNTED = "a bind-mounted file cannot be replaced, so mount its folder instead";
const HELD = "another program keeps the file open, or there is no permission to replace it";

const WRITE_FAILURES: Record<string, string | undefined> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the system allows no file this large",
  EACCES: "there is no permission to write the file or its folder",
  EPERM: HELD,
  EROFS: "the disk is read-only",
  EBUSY: `another program keeps the file open, or it is a mount point: ${MOUNTED}`,
  EXDEV: `it is a mount point: ${MOUNTED}`,
};

/** Why a save of `file` failed, if the system's own message would leave that unclear. */
function explain(error: unknown, file: string): string | undefined {
  const { name, syscall, code = "" } = Object(error) as Partial<NodeJS.ErrnoException>;
  // Deno's error for what its flags do not permit.
  if (name === "NotCapable") {
    const flags = `--allow-read=${dirname(file)} --allow-write=${dirname(file)}`;
    return `a save makes a temporary file beside it, so it needs permission for the whole folder: ${flags}`;
  }
  return code === "EACCES" && syscall === "rename" ? HELD : WRITE_FAILURES[code];
}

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
 * - A save renames a flushed temporary file over the target. The next save removes any
 *   `.signified-*.tmp` that a crash has left behind.
 * - Modes, symbolic links and, where permitted, owners are kept; hard links are not.
 * - A read-only file is refused. One that another program holds is retried for two seconds.
 * - A deleted file is written again whole, unless you `load()` first.
 *
 * @example
 * const store = createStore(fileStorage("data/state.json"));
 */
export function fileStorage(path: string | URL): StoreStorage {
  // Not `instanceof`, which fails on a URL from another realm.
  const text: unknown = isObject(path) ? path.href : path;
  if (typeof text !== "string") {
    reject("fileStorage's path", "a string or a file URL", path);
  }
  if (path === "") throw new TypeError("fileStorage's path must not be empty");
  const isUrl = isObject(path) || text.startsWith("file://");
  const file = isUrl ? fileURLToPath(text) : resolve(text);
  const storage: StoreStorage = {
    name: file,
    read: () => readText(file),
    write(text, confirm) {
      const bytes = new TextEncoder().encode(text);
      checkSize(bytes.length);
      try {
        if (replaceFile(file, bytes, () => confirm(readText(file)))) return;
      } catch (error) {
        const meaning = explain(error, file);
        if (meaning === undefined) throw error;
        throw new StoreError("storage", `${meaning} (${messageOf(error)})`, { cause: error });
      }
      throw new StoreError("conflict", "another writer is saving it at the same time");
    },
  };
  return withTraits(storage, { file: { keepCopy: (version) => copyBeside(file, `v${version}`) } });
}
