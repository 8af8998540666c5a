import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../support/run.js";

export const EXAMPLES = join(ROOT, "examples");

/** Node 20 cannot run TypeScript by itself. */
const loader = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;

/** The arguments with which Node runs an example, from any folder. */
export const argumentsToRun = (name) => ["--import", loader, join(EXAMPLES, `${name}.ts`)];
