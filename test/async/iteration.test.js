import { expect, test, vi } from "vitest";
import { batch, effectScope, reactive, signal, toAsyncIter } from "../../src/index.js";

async function take(count, values) {
  const taken = [];
  for await (const value of values) if (taken.push(value) === count) break;
  return taken;
}

test("yields the current value and then every settled change", async () => {
  const count = signal(0);
  const values = toAsyncIter(count);
  count.value = 1;
  batch(() => (count.set(2), count.set(3)));
  const taken = take(4, values);
  setImmediate(() => count.set(4));
  expect(await taken).toEqual([0, 1, 3, 4]);
});

test("takes a getter or a reactive object", async () => {
  const todo = reactive({ done: false });
  const [flags, todos] = [toAsyncIter(() => todo.done), toAsyncIter(todo)];
  todo.done = true;
  expect(await take(2, flags)).toEqual([false, true]);
  expect(await take(2, todos)).toEqual([{ done: true }, { done: true }]);
});

test("with latest, keeps only the newest value", async () => {
  const count = signal(0);
  const values = toAsyncIter(count, { latest: true, limit: 1 });
  for (let next = 1; next <= 5; next++) count.value = next;
  expect(await take(1, values)).toEqual([5]);
});

test.each([
  [{ limit: 3 }, 3],
  [undefined, 10_000],
])("with %o, delivers %i waiting values and then throws", async (options, limit) => {
  const unwatched = vi.fn();
  const count = signal(0, { unwatched });
  const values = toAsyncIter(count, options);
  for (let next = 1; next <= limit + 5; next++) count.value = next;
  expect(unwatched).toHaveBeenCalledTimes(1);
  for (let next = 0; next < limit; next++) expect((await values.next()).value).toBe(next);
  await expect(values.next()).rejects.toThrow(`More than ${limit} values`);
});

test("throws the source's error, after the values before it", async () => {
  const json = signal("1");
  const values = toAsyncIter(json.pipe(JSON.parse));
  json.value = "{";
  expect(await values.next()).toEqual({ done: false, value: 1 });
  await expect(values.next()).rejects.toThrow(SyntaxError);
});

test.each([
  ["toAsyncIter", toAsyncIter],
  ["the handle itself", (handle) => handle],
])("a break out of a loop over %s ends the subscription", async (_, iterable) => {
  const unwatched = vi.fn();
  await take(1, iterable(signal(0, { unwatched })));
  expect(unwatched).toHaveBeenCalledTimes(1);
});

test.each([
  ["it", (values) => values.dispose()],
  ["its scope", (_, scope) => scope.dispose()],
])("disposing %s ends a loop that is waiting", async (_, stop) => {
  const scope = effectScope();
  const values = scope.run(() => toAsyncIter(signal(0)));
  setImmediate(() => stop(values, scope));
  expect(await take(9, values)).toEqual([0]);
});
