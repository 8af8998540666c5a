export { effectOnce, keepAlive } from "./lifetimes.js";
export { type WatchOptions, type Watcher, watch } from "./watch.js";
