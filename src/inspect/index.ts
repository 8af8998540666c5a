export { type AccessTracker, accessTracker } from "./access-tracker.js";
export { explain } from "./explain.js";
export { loggerPlugin } from "./logger.js";
export { toMermaid } from "./mermaid.js";
export type { ExplainOptions } from "./outline.js";
export { type Plugin, plugins } from "./plugins.js";
export { type SolveOptions, solve } from "./solve.js";
export { sweep } from "./sweep.js";
