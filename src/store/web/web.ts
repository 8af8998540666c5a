import { isHandle, reject } from "../../graph/values.js";
import { StoreError, messageOf } from "../errors.js";
import { type StoreStorage, type WebTraits, withTraits } from "../storage.js";

/**
 * Keeps a store in one item of `localStorage`, `sessionStorage`, or anything with their synchronous
 * `getItem` and `setItem`.
 *
 * Web storage has no lock, so two tabs' saves can cross. Any open store that had the overwritten
 * edit saves it again. Clearing the storage and putting the item straight back loses nothing.
 *
 * @example
 * const store = createStore(webStorage(localStorage, "app"));
 */
export function webStorage(
  area: { getItem(key: string): string | null; setItem(key: string, value: string): void },
  item: string,
): StoreStorage {
  if (isHandle(area) || typeof area?.getItem !== "function" || typeof area.setItem !== "function") {
    reject("webStorage's first argument", "a Storage, such as localStorage", area);
  }
  if (typeof item !== "string") reject("webStorage's item name", "a string", item);

  function read(): string | undefined {
    const text = area.getItem(item) ?? undefined;
    if (text === undefined || typeof text === "string") return text;
    return reject("What getItem gives", "a string or null", text);
  }

  const storage: StoreStorage = {
    name: `the web storage item ${JSON.stringify(item)}`,
    read,
    write(text, confirm) {
      confirm(read());
      try {
        area.setItem(item, text);
      } catch (error) {
        if ((error as Error | undefined)?.name !== "QuotaExceededError") throw error;
        const problem = `${text.length} characters are over the storage quota (${messageOf(error)})`;
        throw new StoreError("storage", problem, { cause: error });
      }
    },
  };
  return withTraits(storage, { web: traitsFor(area, item) });
}

function traitsFor(area: object, item: string): WebTraits {
  const page = (globalThis as { document?: Document }).document?.defaultView;
  const isOfWindow = Boolean(page) && Reflect.get(area, Symbol.toStringTag) === "Storage";
  return {
    isOfWindow,
    listen(listener) {
      const onStorage = (event: StorageEvent): void => {
        // An area that wraps a `Storage` may rename its items, so any event may be about this one.
        if (!isOfWindow) return listener(undefined);
        if (event.storageArea !== area || (event.key ?? item) !== item) return;
        const change = { text: event.newValue ?? undefined, at: event.timeStamp };
        listener(event.isTrusted ? change : undefined);
      };
      // Capturing puts this before the page's own listeners, which may load.
      page?.addEventListener("storage", onStorage, true);
      return () => page?.removeEventListener("storage", onStorage, true);
    },
  };
}
