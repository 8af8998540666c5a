import { untracked } from "../graph/links.js";
import { Owner, type Stoppable, stoppable } from "../graph/owner.js";
import { batch, whenSettled } from "../graph/queue.js";
import { isHandle, isPlainObject, reject } from "../graph/values.js";
import {
  hasHiddenState,
  isOnTrial,
  isReactive,
  kindOf,
  runOnTrial,
  toRaw,
} from "../objects/index.js";
import type { SignalOptions } from "../variable/options.js";
import type { HasValue } from "../types/core.js";
import type { Initial } from "../types/handles.js";
import { type Signal, signal } from "../api/handles.js";
import { Autosave } from "./saving/autosave.js";
import { Classes } from "./classes.js";
import type { Dialect } from "./dialect.js";
import { Digits } from "./digits.js";
import { HEADER } from "./format/document.js";
import { StoreError, type StoreErrorCode, messageOf } from "./errors.js";
import { fillFrom } from "./keys/fill.js";
import { KeyRules } from "./keys/key-rules.js";
import { type Occasion, saveAll, saveWhatCanBe } from "./keys/merge.js";
import {
  type KeyOptions,
  type StoreFillOptions,
  type StoreKeyOptions,
  type StoreOptions,
  type StoreSaveOptions,
  checkKeyOptions,
  checkOptions,
} from "./options.js";
import { Registration, guardFor } from "./keys/registration.js";
import { isStoredSignal } from "./values/signals.js";
import { type StoreStorage, traitsOf } from "./storage.js";
import { StoredText } from "./saving/stored-text.js";

/** Signals and reactive objects that are kept in a storage, each under a key. */
export interface Store extends Stoppable {
  /**
   * A new signal, kept under `key`. It starts with the saved value or, without one, `initial`. Given
   * a signal, it follows that, and the saved value is loaded into it.
   */
  signal<T>(
    key: string,
    initial: Initial<T>,
    options?: SignalOptions<NoInfer<T>> & StoreKeyOptions & StoreFillOptions,
  ): Signal<T>;
  /**
   * Keeps a signal or a reactive object under `key`, and loads the saved value into it. Returns it.
   *
   * A signal takes the value whatever its `equals` says. An object's class needs listing only for
   * `validate` to get an instance. A setter is called if its getter differs from the saved value,
   * and saved fields win over what it writes.
   */
  register<Source extends object>(
    key: string,
    source: Source,
    options?: StoreKeyOptions & StoreFillOptions,
  ): Source;
  // An overload, so that `save` still suits a listener. It is generic, so that an implementation
  // with a parameter of its own still fits.
  /** Saves now. With `all`, it also writes the keys that the storage has lost. */
  save<Options extends StoreSaveOptions>(options: Options): void;
  /** Saves now. Keys that another writer has changed, and this store has not, stay as they are. */
  save(): void;
  /**
   * Reads the storage again, and loads every key in one batch, or none. With autosave on, it first
   * saves the pending edits that do not conflict. Other unsaved edits are lost.
   */
  load(): void;
  /** Makes the pending autosave, and stops. The signals go on working. */
  dispose(): void;
}

/**
 * Keeps signals and reactive objects in a storage. It reads the storage at once, and throws a
 * `StoreError` if that is corrupt. After that, it saves whenever they have changed.
 *
 * A saved value is checked when its key is registered. A new key is saved with its initial value,
 * unless another writer has saved one first. A RegExp loses its `lastIndex`, and typed arrays a
 * shared buffer. Saving and loading need memory of several times the text's size.
 *
 * @example
 * const store = createStore(fileStorage("state.json"));
 * const runs = store.signal("runs", 0);
 * runs.value++; // one more each time the program runs
 */
export function createStore<Types>(storage: StoreStorage, options?: StoreOptions<Types>): Store;
export function createStore(storage: StoreStorage, options: StoreOptions<unknown> = {}): Store {
  checkOptions(storage, options);
  const classes = new Classes(options.classes);
  const { file, web } = traitsOf(storage);
  const dialect: Dialect = { classes, digits: new Digits(), countsBytes: file !== undefined };
  const stored = new StoredText(storage, options.version ?? 0, options.migrate, dialect);
  const registered = new Map<string, Registration>();
  /** Why the last save failed, if it did. */
  let lastFailure: StoreErrorCode | undefined;
  let isDisposed = false;
  perform("load", () => stored.read());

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

  function save(occasion: Occasion): void {
    try {
      perform("save", () => saveAll([...registered.values()], stored, dialect, occasion));
      lastFailure = undefined;
    } catch (error) {
      lastFailure = (error as StoreError).code;
      throw error;
    }
  }

  function saveBeforeLoad(registrations: Registration[]): void {
    try {
      perform("save", () => saveWhatCanBe(registrations, stored, dialect));
    } catch (error) {
      // To load after being told of this failure is to give the edits up.
      if ((error as StoreError).code !== lastFailure) throw error;
    }
    lastFailure = undefined;
  }

  /** All or nothing. Keys that the storage lacks keep their values. */
  function restore(registrations: Registration[]): void {
    perform("load", () => {
      const { entries } = stored;
      runOnTrial(() => registrations.forEach((it) => it.restore(entries.get(it.key))), true);
      registrations.forEach((it) => it.markLoaded(entries.get(it.key)));
    });
  }

  /** Tells whether an initial value is still to be saved. */
  function load(isSavePending: boolean): boolean {
    const registrations = [...registered.values()];
    perform("load", () => stored.read());
    if (isSavePending || stored.needsMending) saveBeforeLoad(isSavePending ? registrations : []);
    restore(registrations);
    return registrations.some((it) => it.isNew);
  }

  function requireUsable(action: string): void {
    if (isDisposed) throw new Error(`Cannot ${action}: the store is disposed`);
    // A rollback would take back what was loaded, and could not take back what was saved.
    if (isOnTrial()) throw new Error(`Cannot ${action} inside a transaction`);
  }

  function requireNewKey(key: string, keyOptions: KeyOptions): void {
    if (typeof key !== "string") reject("A store's key", "a string", key);
    requireUsable(`register "${key}"`);
    if (key === HEADER)
      throw new TypeError(`The key "${HEADER}" is reserved for the file's header`);
    if (registered.has(key)) throw new Error(`The key "${key}" is registered already`);
    checkKeyOptions(keyOptions);
  }

  function rulesFor(
    key: string,
    keyOptions: KeyOptions,
    initial: unknown,
    staysInPlace: boolean = false,
  ): KeyRules {
    const fill = keyOptions.fill
      ? perform("save", () => fillFrom(key, initial, staysInPlace, dialect))
      : undefined;
    return new KeyRules(key, keyOptions, fill, dialect);
  }

  /** Refuses now what every later save would refuse. */
  function requireSavable(registration: Registration): void {
    perform("save", () => {
      const entry = registration.encode(guardFor([...registered.values(), registration], dialect));
      if (stored.entries.has(registration.key)) return;
      registration.validate();
      registration.markNew(entry);
    });
  }

  function add(registration: Registration): void {
    registered.set(registration.key, registration);
    autosave?.follow(registration.source);
    if (registration.isNew) autosave?.request();
  }

  /** One batch, so that the store hears what effects write in answer to the loaded value. */
  function loadAndAdd(registration: Registration): void {
    batch(() => {
      requireSavable(registration);
      restore([registration]);
      add(registration);
    });
  }

  /** Runs a job that brings the storage and the values into agreement. See `Autosave.settle`. */
  function synchronise(job: (isSavePending: boolean) => boolean | void): void {
    batch(() => void (autosave === undefined ? job(false) : autosave.settle(job)));
  }

  function close(): void {
    if (isOnTrial()) return whenSettled(close);
    isDisposed = true;
    try {
      batch(() => autosave?.flush());
    } finally {
      autosave?.stop();
      stopListening?.();
    }
  }

  const owner = new Owner();
  const autosave =
    options.autosave === false ? undefined : new Autosave(() => save("autosave"), owner);
  const stopListening = web?.listen((change) =>
    batch(() => owner.guard(() => perform("save", () => stored.mend(change)))),
  );
  owner.addCleanup(close);

  return {
    signal<T>(key: string, initial: HasValue<T>, keyOptions: SignalOptions<T> & KeyOptions = {}) {
      requireNewKey(key, keyOptions);
      const { validate, fill, name = key, ...rest } = keyOptions;
      const rules = rulesFor(key, { validate, fill }, initial);
      const make = (value: unknown): Signal<T> => signal<T>(value as T, { ...rest, name });
      if (isHandle(initial)) {
        const follower = make(initial);
        loadAndAdd(new Registration(rules, follower, dialect));
        return follower;
      }
      const entry = stored.entries.get(key);
      const source = make(entry ? perform("load", () => rules.load(entry).value) : initial);
      const registration = new Registration(rules, source, dialect);
      if (entry === undefined) requireSavable(registration);
      else perform("load", () => registration.markLoaded(entry));
      add(registration);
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
      const rules = rulesFor(key, keyOptions, source, !isHandle(source));
      loadAndAdd(new Registration(rules, source, dialect));
      return given;
    },
    save(saveOptions?: unknown) {
      requireUsable("save");
      // As a listener, it is called with anything.
      const isAll = isPlainObject(saveOptions) && saveOptions.all === true;
      synchronise(() => save(isAll ? "all" : "asked"));
    },
    load() {
      requireUsable("load");
      synchronise(load);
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
