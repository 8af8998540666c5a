// The entry `signified-ts/notebook`.

export { control } from "./control.js";
export { type DisplayOptions, display } from "./display.js";
export type { ControlOptions } from "./inputs.js";
export { live } from "./live.js";
