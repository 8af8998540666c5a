import { expect, test, vi } from "vitest";
import { batch, combineAsync, effectScope, resource, schedulers, signal } from "../../src/index.js";
import { manualResource } from "./support.js";

function setUp() {
  const id = signal(1);
  const [a, b] = [manualResource(id), manualResource(() => 1)];
  const fn = vi.fn((left, right) => left + right);
  return { id, a, b, fn, sum: combineAsync([a.user, b.user], fn) };
}

test("loads while any part does, and then gives the combined value", async () => {
  const { id, a, b, fn, sum } = setUp();
  await a.loads[0].resolve(1);
  expect(sum.status.value).toBe("loading");
  await b.loads[0].resolve(2);
  expect(sum.snapshot.value).toEqual({ status: "resolved", data: 3, error: undefined });
  batch(() => {
    id.value = 2;
    expect(sum.snapshot.value).toEqual({ status: "loading", data: 3, error: undefined });
  });
  a.user.set(10);
  expect([sum.status.value, sum.data.value]).toEqual(["resolved", 12]);
  expect(fn).toHaveBeenCalledTimes(2);
});

test("gives the error of the first part in the list, once none is loading", async () => {
  const { a, b, sum } = setUp();
  await b.loads[0].reject("second");
  expect(sum.snapshot.value).toEqual({ status: "loading", data: undefined, error: undefined });
  await a.loads[0].reject("first");
  await expect(sum.ready()).rejects.toBe("first");
});

test("is idle while a part is", async () => {
  const { id, b, fn, sum } = setUp();
  id.value = undefined;
  await b.loads[0].resolve(2);
  expect(sum.status.value).toBe("idle");
  expect(fn).not.toHaveBeenCalled();
});

test("reloads every part, and has no set or update", async () => {
  const { a, b, sum } = setUp();
  sum.reload();
  expect(sum.status.value).toBe("reloading");
  await Promise.all([a.loads[1].resolve(3), b.loads[1].resolve(4)]);
  expect([await sum.ready(), "set" in sum, "update" in sum]).toEqual([7, false, false]);
});

test("disposing it leaves the parts running", async () => {
  const { a, sum } = setUp();
  const ready = sum.ready();
  sum.dispose();
  sum.reload();
  await expect(ready).rejects.toThrow("disposed");
  expect(a.loads.map((load) => load.signal.aborted)).toEqual([false]);
});

test("its function is tracked, and what that throws is its error", async () => {
  const scale = signal(2);
  const scaled = combineAsync([resource({ loader: () => 3 })], (value) => scale.mul(value).sub(0));
  expect(await scaled.ready()).toBe(6);
  scale.value = null;
  expect(scaled.snapshot.value).toEqual({ status: "error", data: 6, error: expect.any(TypeError) });
});

test("nests, and takes an empty list", async () => {
  const inner = combineAsync([], () => 1);
  expect(await combineAsync([inner], (value) => value + 1).ready()).toBe(2);
});

test("ready starts the loads of parts that wait for their scheduler", async () => {
  const id = signal(1);
  const scope = effectScope(undefined, { scheduler: schedulers.manual });
  const part = scope.run(() => resource({ params: id, loader: ({ params }) => params }));
  id.value = 2;
  expect(await combineAsync([part], (value) => value * 10).ready()).toBe(20);
});

test("an async function is an error that points to asyncComputed", () => {
  const combined = combineAsync([], () => Promise.reject(new Error("unheard")));
  expect(() => combined.data.value).toThrow("use asyncComputed");
});
