import { untracked } from "../graph/links.js";
import { Owner, type Stoppable, stoppable } from "../graph/owner.js";
import { batch, whenSettled } from "../graph/queue.js";
import { isHandle, isObject, isPlainObject, reject, requireFunction } from "../graph/values.js";
import { hasHiddenState, kindOf } from "../objects/kinds.js";
import { isReactive, toRaw } from "../objects/tracking/raw.js";
import { isOnTrial } from "../objects/writes/door.js";
import { runOnTrial } from "../objects/writes/trial.js";
import type { SignalOptions } from "../variable/options.js";
import type { HasValue } from "../types/core.js";
import { type Signal, signal } from "../api/handles.js";
import { Autosave } from "./autosave.js";
import { Classes, type StoreClasses } from "./classes.js";
import { decode } from "./decode.js";
import { type Entry, HEADER, isBlank, parseDocument, printDocument } from "./document.js";
import { encode } from "./encode.js";
import { StoreError, messageOf, valueError } from "./errors.js";
import { type Migrate, upgrade } from "./migrate.js";
import { restoreObject, restoreSignal } from "./restore.js";
import { chainFrom, isStoredSignal } from "./signals.js";
import type { StoreStorage } from "./storage.js";

/** The options of `createStore`. */
export interface StoreOptions<Types = Record<string, object>> {
  /** With `false`, nothing is saved until `save()`. Default: `true`. */
  autosave?: boolean | undefined;
  /** The classes whose instances may be saved, as in `{ Todo, Project }`. */
  classes?: StoreClasses<Types> | undefined;
  /** The version of your own shapes, a whole number. Default: 0. */
  version?: number | undefined;
  /** Gets the values saved with an earlier `version`, by key. Changes them, or returns new ones. */
  migrate?: Migrate | undefined;
}

/** The options for one key of a store. */
export interface StoreKeyOptions {
  /** Refuses a value by returning `false` or by throwing. It runs on loading and on saving. */
  validate?: ((value: unknown) => boolean | void) | undefined;
}

/** Signals and reactive objects that are kept in a storage, each under a key. */
export interface Store extends Stoppable {
  /**
   * A new signal, kept under `key`. It starts with the saved value or, without one, `initial`. Given
   * a signal, it follows that, and the saved value is loaded into it.
   */
  signal<T>(
    key: string,
    initial: HasValue<T>,
    options?: SignalOptions<NoInfer<T>> & StoreKeyOptions,
  ): Signal<T>;
  /** Keeps a signal or a reactive object under `key`, and loads the saved value into it. Returns it. */
  register<Source extends object>(key: string, source: Source, options?: StoreKeyOptions): Source;
  /** Saves now. */
  save(): void;
  /** Reads the storage again, and loads every key in one batch, or none. Unsaved changes are lost. */
  load(): void;
  /** Makes the pending autosave, and stops. The signals go on working. */
  dispose(): void;
}

interface Registration extends StoreKeyOptions {
  readonly key: string;
  /** A signal, or the object behind a view. */
  readonly source: object;
}

function valueOf({ source }: Registration): unknown {
  return isHandle(source) ? chainFrom(source).held : source;
}

function check({ key, validate }: Omit<Registration, "source">, value: unknown): void {
  const place = { key, pointer: "" };
  let verdict;
  try {
    verdict = validate?.(value);
  } catch (error) {
    throw valueError("invalid", place, `validate refused the value: ${messageOf(error)}`, error);
  }
  if (verdict === false) throw valueError("invalid", place, "validate refused the value");
  if (isObject(verdict) && (verdict as object) instanceof Promise) {
    throw valueError("invalid", place, "validate cannot be async");
  }
}

function checkOptions(storage: StoreStorage, options: StoreOptions<unknown>): void {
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

/**
 * Keeps signals and reactive objects in a storage. It reads the storage at once, and throws a
 * `StoreError` if that is corrupt. After that, it saves whenever they have changed.
 *
 * @example
 * const store = createStore(fileStorage("state.json"));
 * const runs = store.signal("runs", 0);
 * runs.value++; // one more each time the program runs
 */
export function createStore<Types>(storage: StoreStorage, options?: StoreOptions<Types>): Store;
export function createStore(storage: StoreStorage, options: StoreOptions<unknown> = {}): Store {
  checkOptions(storage, options);
  const { version = 0, migrate } = options;
  const classes = new Classes(options.classes);
  const registered = new Map<string, Registration>();
  /** What the storage held when this store last read or wrote it. */
  let known = perform("load", read);
  let isDisposed = false;

  /** Runs `job` as one untracked batch, and has its error name the storage. */
  function perform<T>(verb: "load" | "save", job: () => T): T {
    return batch(() => {
      try {
        return untracked(job);
      } catch (error) {
        const message = `Cannot ${verb} ${storage.name}: ${messageOf(error)}`;
        if (error instanceof StoreError) throw new StoreError(error.code, message, error);
        throw new StoreError("storage", message, { cause: error });
      }
    });
  }

  function read(): { text: string | undefined; entries: ReadonlyMap<string, Entry> } {
    const text = storage.read();
    return { text, entries: upgrade(parseDocument(text), version, migrate, classes) };
  }

  function write(evenIfUnchanged: boolean): void {
    const entries = new Map(known.entries);
    for (const registration of registered.values()) {
      check(registration, valueOf(registration));
      entries.set(registration.key, entryOf(registration));
    }
    const text = printDocument({ version, entries });
    if (text === known.text && !evenIfUnchanged) return;
    storage.write(text, (current) => {
      // Where nothing is stored, nothing can be lost.
      if (current === known.text || isBlank(current)) return;
      const problem = "another writer has changed it since it was loaded; load() takes its changes";
      throw new StoreError("conflict", problem);
    });
    known = { text, entries };
  }

  function entryOf(registration: Registration): Entry {
    const { key, source } = registration;
    return encode(key, valueOf(registration), classes, !isHandle(source));
  }

  function checkedValue(registration: Omit<Registration, "source">, entry: Entry): unknown {
    const value = decode(registration.key, entry, classes);
    check(registration, value);
    return value;
  }

  /** All or nothing. Keys that `entries` lacks keep their values. */
  function restore(registrations: Registration[], entries: ReadonlyMap<string, Entry>): void {
    runOnTrial(() => {
      for (const registration of registrations) {
        const { key, source } = registration;
        const entry = entries.get(key);
        if (entry === undefined) continue;
        const value = checkedValue(registration, entry);
        if (isHandle(source)) restoreSignal(source, value, classes);
        else restoreObject(key, source, entry, classes);
      }
    }, true);
  }

  function requireUsable(action: string): void {
    if (isDisposed) throw new Error(`Cannot ${action}: the store is disposed`);
    // A rollback would take back what was loaded, and could not take back what was saved.
    if (isOnTrial()) throw new Error(`Cannot ${action} inside a transaction`);
  }

  function requireNewKey(key: string, keyOptions: StoreKeyOptions): void {
    if (typeof key !== "string") reject("A store's key", "a string", key);
    requireUsable(`register "${key}"`);
    if (key === HEADER)
      throw new TypeError(`The key "${HEADER}" is reserved for the file's header`);
    if (registered.has(key)) throw new Error(`The key "${key}" is registered already`);
    if (!isPlainObject(keyOptions as unknown)) reject("The options", "an object", keyOptions);
    const { validate } = keyOptions;
    if (validate !== undefined) requireFunction("The validate option", validate);
  }

  /** Refuses now what every later save would refuse. */
  function requireSavable(registration: Registration): void {
    perform("save", () => {
      entryOf(registration);
      if (!known.entries.has(registration.key)) check(registration, valueOf(registration));
    });
  }

  function add(registration: Registration): void {
    registered.set(registration.key, registration);
    autosave?.follow(registration.source);
    if (!known.entries.has(registration.key)) autosave?.request();
  }

  /** One batch, so that the store hears what effects write in answer to the loaded value. */
  function loadAndAdd(registration: Registration): void {
    batch(() => {
      requireSavable(registration);
      perform("load", () => restore([registration], known.entries));
      add(registration);
    });
  }

  /** Runs a job that leaves the storage and the values in agreement. */
  function synchronise(job: () => void): void {
    batch(() => (autosave === undefined ? job() : autosave.settle(job)));
  }

  function close(): void {
    if (isOnTrial()) return whenSettled(close);
    isDisposed = true;
    try {
      batch(() => autosave?.flush());
    } finally {
      autosave?.stop();
    }
  }

  const owner = new Owner();
  const autosave =
    options.autosave === false
      ? undefined
      : new Autosave(() => perform("save", () => write(false)), owner);
  owner.addCleanup(close);

  return {
    signal<T>(
      key: string,
      initial: HasValue<T>,
      keyOptions: SignalOptions<T> & StoreKeyOptions = {},
    ) {
      requireNewKey(key, keyOptions);
      const { validate, name = key, ...rest } = keyOptions;
      const make = (value: unknown): Signal<T> => signal<T>(value as T, { ...rest, name });
      if (isHandle(initial)) {
        const follower = make(initial);
        loadAndAdd({ key, source: follower, validate });
        return follower;
      }
      const entry = known.entries.get(key);
      const source = make(
        entry ? perform("load", () => checkedValue({ key, validate }, entry)) : initial,
      );
      if (entry === undefined) requireSavable({ key, source, validate });
      add({ key, source, validate });
      return source;
    },
    register(key, given, keyOptions = {}) {
      requireNewKey(key, keyOptions);
      const source = toRaw(given);
      if (!isStoredSignal(source as unknown)) {
        if (!isReactive(given))
          reject("What is registered", "a signal or a reactive object", given);
        if (hasHiddenState(kindOf(source)) || classes.of(source)?.codec !== undefined) {
          throw new TypeError(
            `Cannot register "${key}": this object cannot be loaded in place; hold it in a signal`,
          );
        }
      }
      loadAndAdd({ key, source, validate: keyOptions.validate });
      return given;
    },
    save() {
      requireUsable("save");
      synchronise(() => perform("save", () => write(true)));
    },
    load() {
      requireUsable("load");
      batch(() => {
        synchronise(() =>
          perform("load", () => {
            const fresh = read();
            restore([...registered.values()], fresh.entries);
            known = fresh;
          }),
        );
        if ([...registered.keys()].some((key) => !known.entries.has(key))) autosave?.request();
      });
    },
    ...stoppable(() => {
      // Not left to the owner, which would hand a failed save to a handler and not to the caller.
      try {
        close();
      } finally {
        owner.dispose();
      }
    }),
  };
}
