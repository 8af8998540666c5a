import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/run.js";

export const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** Each entry's name as users import it, and the path of its declarations. */
export const ENTRIES = Object.entries(manifest.exports)
  .filter(([, target]) => target.default !== undefined)
  .map(([path, { types }]) => ({ name: manifest.name + path.slice(1), types: join(ROOT, types) }));
