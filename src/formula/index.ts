export { formula } from "./formula.js";
export { type FormulaNames, parseFormula } from "./parse-formula.js";
