import { isHandle, isObject, isPlainObject, reject, requireFunction } from "../graph/values.js";
import type { StoreClasses } from "./classes.js";
import type { Migrate } from "./migration/migrate.js";
import type { StoreStorage } from "./storage.js";

/** The options of `createStore`. */
export interface StoreOptions<Types = Record<string, object>> {
  /** With `false`, nothing is saved until `save()`. Default: `true`. */
  autosave?: boolean | undefined;
  /**
   * The classes whose instances may be saved, as in `{ Todo, Project }`. An array uses the classes'
   * own names, which a minifier may change.
   */
  classes?: StoreClasses<Types> | undefined;
  /** The version of your own shapes, a whole number. Default: 0. */
  version?: number | undefined;
  /**
   * Gets the values saved with an earlier `version`, by key. Changes them, or returns new ones.
   * Without it, earlier versions load as they are.
   *
   * - Returning a member that it assigns, as `(v) => (v.a ??= {})` does, is refused.
   * - A key that cannot be read, such as one with an unlisted class, is kept unless you `delete` or
   *   assign it. Using its value fails, in a loop too.
   * - Only a file keeps a copy of the old text, and it replaces no earlier copy.
   */
  migrate?: Migrate | undefined;
}

/** The options for one key of a store. */
export interface StoreKeyOptions {
  /** Refuses a value by returning `false` or by throwing. It runs on loading and on saving. */
  validate?: ((value: unknown) => boolean | void) | undefined;
}

/** The option of one key that gives new settings their defaults. */
export interface StoreFillOptions {
  /**
   * Members of plain objects that the saved value lacks come from the initial value, at any depth
   * and on each load. Arrays are taken whole. Default: `false`.
   */
  fill?: boolean | undefined;
}

/** The options of `store.save`. */
export interface StoreSaveOptions {
  /** Also writes the keys that the storage has lost, as by `localStorage.clear()`. */
  all?: boolean | undefined;
}

export type KeyOptions = StoreKeyOptions & StoreFillOptions;

export function checkKeyOptions(options: KeyOptions): void {
  if (!isPlainObject(options as unknown)) reject("The options", "an object", options);
  const { validate, fill = false } = options;
  if (validate !== undefined) requireFunction("The validate option", validate);
  if (typeof fill !== "boolean") reject("The fill option", "true or false", fill);
}

export function checkOptions(storage: StoreStorage, options: StoreOptions<unknown>): void {
  const { read, write } = isObject(storage) ? storage : ({} as Partial<StoreStorage>);
  if (isHandle(storage) || typeof read !== "function" || typeof write !== "function") {
    reject("createStore's storage", "made by fileStorage or webStorage", storage);
  }
  if (!isPlainObject(options as unknown)) reject("The options", "an object", options);
  const { autosave = true, version = 0, migrate } = options;
  if (typeof autosave !== "boolean") reject("The autosave option", "true or false", autosave);
  if (typeof version !== "number") reject("The version option", "a number", version);
  if (!Number.isSafeInteger(version) || version < 0) {
    throw new RangeError(`The version option must be a whole number from 0 up, got ${version}`);
  }
  if (migrate === undefined) return;
  requireFunction("The migrate option", migrate);
  if (version === 0) throw new TypeError("The migrate option needs a version from 1 up");
}
