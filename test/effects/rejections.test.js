import { runInNewContext } from "node:vm";
import { afterEach, expect, test, vi } from "vitest";
import { effectScope, setErrorHandler, signal, watch } from "../../src/index.js";
import { microtasks, runScript } from "../async/support.js";

afterEach(() => setErrorHandler(undefined));

async function failLater(value) {
  await null;
  throw value;
}

test.each([
  ["an async function", failLater],
  ["a function that returns a promise", (value) => failLater(value)],
  ["a function from another realm", runInNewContext("(value) => Promise.reject(value)")],
])("each rejection of %s goes to the nearest onError, once", async (_, callback) => {
  const count = signal(0);
  const [global, onError] = [vi.fn(), vi.fn()];
  setErrorHandler(global);
  effectScope(() => watch(count, callback, { immediate: true }), { onError });
  count.value = 1;
  count.value = 2;
  await microtasks();
  expect([onError.mock.calls, global.mock.calls]).toEqual([[[0], [1], [2]], []]);
});

test("the global handler hears of it, though it was set after the call and the watcher is over", async () => {
  const handler = vi.fn();
  watch(signal("boom"), failLater, { immediate: true, once: true });
  setErrorHandler(handler);
  await microtasks();
  expect(handler.mock.calls).toEqual([["boom"]]);
});

test("a thenable that is no promise is not set off, and a handle is not read", async () => {
  const [then, compute] = [vi.fn(), vi.fn()];
  setErrorHandler(compute);
  for (const result of [{ then }, signal(1).pipe(compute)]) {
    watch(signal(0), () => result, { immediate: true });
  }
  await microtasks();
  expect([then.mock.calls, compute.mock.calls]).toEqual([[], []]);
});

test("with no handler it is one unhandled rejection, unless the program catches it", async () => {
  const output = await runScript(`
    import { signal, watch } from "signified-ts";
    process.on("unhandledRejection", (reason) => console.log("unhandled", reason));
    const count = signal(0);
    let saving;
    watch(count, async () => { throw "lost"; });
    watch(count, () => (saving = Promise.reject("caught")));
    count.value = 1;
    saving.catch(() => {});
  `);
  expect(output).toBe("unhandled lost\n");
});
