// The entry `signified-ts/notebook`.

export { button } from "./controls/button.js";
export { type ControlOptions, type LiveControlOptions, control } from "./controls/control.js";
export { define } from "./definitions/define.js";
export { type DisplayOptions, display } from "./display.js";
export { column, row } from "./layout.js";
export { live } from "./live.js";
export { md } from "./md.js";
export { type BrushOptions, brush } from "./plots/brush.js";
export { type LiveTableOptions, type TableOptions, table } from "./tables/table.js";
export type { Format } from "./text/format.js";
export type { Markdown } from "./text/markdown.js";
