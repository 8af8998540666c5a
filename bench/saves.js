/** How many times a store saves for a loop of `writes` writes. */
export async function savesFor(writes) {
  const { createStore, webStorage } = await import("signified-ts/store");
  const items = new Map();
  let saves = 0;
  const storage = {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, text) => void (saves++, items.set(key, text)),
  };
  const store = createStore(webStorage(storage, "bench"));
  const count = store.signal("count", 0);
  await new Promise((resolve) => setImmediate(resolve));
  saves = 0;
  for (let write = 1; write <= writes; write++) count.value = write;
  await new Promise((resolve) => setImmediate(resolve));
  store.dispose();
  if (JSON.parse(items.get("bench")).count !== writes)
    throw new Error("The last write was not saved");
  return saves;
}
