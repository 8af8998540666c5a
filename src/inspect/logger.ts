import { requireFunction } from "../graph/values.js";
import { labelOf } from "../variable/format.js";
import { nodeOf } from "../variable/node-info.js";
import { headingOf } from "./expression.js";
import type { Plugin } from "./plugins.js";
import { outcomeText, titleOf } from "./text.js";

/**
 * A plugin that writes a line whenever a handle is created, named or updated. `log` defaults to
 * `console.log`. It evaluates nothing.
 *
 * @example
 * plugins.register(loggerPlugin());
 * signal(1, { name: "count" }).value = 2;
 * // created Signal#1
 * // named Signal#1 as count
 * // updated count = 2
 */
export function loggerPlugin(log: (line: string) => void = (line) => console.log(line)): Plugin {
  requireFunction("loggerPlugin's argument", log);
  // Values come from the caches, so that logging evaluates nothing.
  return {
    created: (handle) => log(`created ${headingOf(nodeOf(handle))}`),
    named: (handle) => log(`named ${labelOf(nodeOf(handle))} as ${titleOf(nodeOf(handle))}`),
    updated: (handle) => log(`updated ${headingOf(nodeOf(handle))} ${outcomeText(nodeOf(handle))}`),
  };
}
