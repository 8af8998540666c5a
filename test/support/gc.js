/** Collects garbage until weak references made so far are cleared and finalizers have run. */
export async function collectGarbage() {
  for (let pass = 0; pass < 4; pass++) {
    // A WeakRef keeps its target until the task that touched it has ended.
    await new Promise((resolve) => setImmediate(resolve));
    globalThis.gc();
  }
}

/** The bytes in use once garbage is collected. */
export async function heapInUse() {
  await collectGarbage();
  return process.memoryUsage().heapUsed;
}
