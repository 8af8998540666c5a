export { formula } from "./formula.js";
