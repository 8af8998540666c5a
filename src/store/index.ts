// The entry `signified-ts/store`. It loads in browsers too, so files have an entry of their own.

export type { ClassCodec } from "./classes.js";
export { StoreError, type StoreErrorCode } from "./errors.js";
export type {
  StoreFillOptions,
  StoreKeyOptions,
  StoreOptions,
  StoreSaveOptions,
} from "./options.js";
export type { StoreStorage } from "./storage.js";
export { type Store, createStore } from "./store.js";
export { webStorage } from "./web.js";
