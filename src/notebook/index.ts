// The entry `signified-ts/notebook`.

export { button } from "./button.js";
export { type ControlOptions, type LiveControlOptions, control } from "./control.js";
export { define } from "./define.js";
export { type DisplayOptions, display } from "./display.js";
export { live } from "./live.js";
export { type TableOptions, table } from "./table.js";
