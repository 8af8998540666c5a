export { combineAsync } from "./combine.js";
export { type Paced, debounce, throttle } from "./pacing.js";
export { runGuardedAsync } from "./promises.js";
export { type ResourceOptions, asyncComputed, resource } from "./resource.js";
export { type RetryOptions, retry, retrySync } from "./retry.js";
export { streamComputed } from "./stream.js";
export { type AsyncIterOptions, toAsyncIter } from "./to-async-iter.js";
export type {
  LoadContext,
  ReadonlyResource,
  Resource,
  ResourceSnapshot,
  ResourceStatus,
} from "./types.js";
