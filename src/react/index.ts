// The `signified-ts/react` entry.

export { useComputed } from "./use-computed.js";
export { useSignal } from "./use-signal.js";
export { useValue } from "./use-value.js";
