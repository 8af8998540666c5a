import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { manifest } from "./entries.js";
import { copyCheckout, run } from "./support.js";

/** Packs the built package into `folder`, and gives the path of the tarball. */
export async function pack(folder) {
  const copy = join(folder, "copy");
  await copyCheckout(copy);
  // The copy is built already, and npm 10 runs `prepare` even with --ignore-scripts.
  await writeFile(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  await run(copy, "npm", "pack", "--pack-destination", folder);
  return join(folder, `${manifest.name}-${manifest.version}.tgz`);
}
