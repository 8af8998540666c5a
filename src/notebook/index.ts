// The entry `signified-ts/notebook`.

export { button } from "./controls/button.js";
export { type ControlOptions, type LiveControlOptions, control } from "./controls/control.js";
export { define } from "./definitions/define.js";
export { type DisplayOptions, display } from "./display.js";
export { live } from "./live.js";
export { type TableOptions, table } from "./tables/table.js";
