// The `signified-ts/react` entry.

export { useComputed } from "./use-computed.js";
export { useSignal } from "./use-signal.js";
export { type UseValueOptions, useValue } from "./use-value.js";
