// The entry `signified-ts/store`. It loads in browsers too, so files have an entry of their own.
//
// store.ts    puts the parts together
// keys/       one registered key: loading it in place, and what a save writes for it
// saving/     when to save, and the one way to change the stored text
// migration/  bringing saved values up to the store's version
// encode.ts, decode.ts and values/    between a value and its entry
// format/     the text: JSON, the header and the type notes
// files/, web/    the two storages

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
export { webStorage } from "./web/web.js";
