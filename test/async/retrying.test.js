import { getEventListeners } from "node:events";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import {
  resource,
  retry,
  retrySync,
  runGuarded,
  runGuardedAsync,
  signal,
} from "../../src/index.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** Throws the number of each attempt before `success`. */
const failingUntil = (success) =>
  vi.fn(({ attempt }) => {
    if (attempt < success) throw attempt;
    return "done";
  });

async function finish(fn, options) {
  const outcome = runGuardedAsync(() => retry(fn, options));
  await vi.runAllTimersAsync();
  return outcome;
}

const runners = {
  retry: finish,
  retrySync: (fn, options) => runGuarded(() => retrySync(fn, options)),
};

describe.each(Object.entries(runners))("%s", (_, run) => {
  test("gives the first success", async () => {
    const fn = failingUntil(2);
    expect(await run(fn)).toEqual({ ok: true, value: "done" });
    expect(fn).toHaveBeenCalledTimes(2);
  });

  test("gives the last error, after three attempts or as many as asked for", async () => {
    expect(await run(failingUntil(9))).toEqual({ ok: false, error: 3 });
    expect(await run(failingUntil(9), { attempts: 1 })).toEqual({ ok: false, error: 1 });
  });

  test("stops where shouldRetry says, and tells onRetry of each retry", async () => {
    const onRetry = vi.fn();
    const options = { attempts: Infinity, delay: 0, onRetry, shouldRetry: (_, n) => n < 1100 };
    expect(await run(failingUntil(2000), options)).toEqual({ ok: false, error: 1100 });
    expect(onRetry).toHaveBeenCalledTimes(1099);
    expect(onRetry).toHaveBeenLastCalledWith(1099, 1099, 0);
  });

  test("refuses an async shouldRetry, whose promise would always mean yes", async () => {
    const { error } = await run(failingUntil(9), { shouldRetry: async () => false });
    expect(error.message).toMatch("shouldRetry");
  });

  test("makes no attempt once aborted", async () => {
    const fn = failingUntil(9);
    const controller = new AbortController();
    const options = { signal: controller.signal, onRetry: () => controller.abort("enough") };
    expect(await run(fn, options)).toEqual({ ok: false, error: "enough" });
    expect(await run(fn, options)).toEqual({ ok: false, error: "enough" });
    expect(fn.mock.calls).toEqual([[{ attempt: 1, signal: controller.signal }]]);
  });
});

describe("the waits", () => {
  async function waits(random, options) {
    vi.spyOn(Math, "random").mockReturnValue(random);
    const times = [];
    await finish(() => Promise.reject(times.push(Date.now())), options);
    return times.slice(1).map((time, index) => time - times[index]);
  }

  test("start at 100 ms, and double up to 10 s", async () => {
    const expected = [100, 200, 400, 800, 1600, 3200, 6400, 10_000, 10_000];
    expect(await waits(1, { attempts: 10 })).toEqual(expected);
  });

  test("lose up to half to jitter", async () => {
    expect(await waits(0, { attempts: 4, delay: 20, maxDelay: 60 })).toEqual([10, 20, 30]);
  });

  test("are not cut below a long delay by the default cap", async () => {
    expect(await waits(1, { delay: 30_000 })).toEqual([30_000, 30_000]);
  });

  test("block retrySync only when it is given a delay", () => {
    vi.spyOn(Math, "random").mockReturnValue(1);
    const wait = vi.spyOn(Atomics, "wait");
    retrySync(failingUntil(3));
    expect(wait).not.toHaveBeenCalled();
    retrySync(failingUntil(3), { delay: 1 });
    expect(wait.mock.calls.map((call) => call[3]).filter(Boolean)).toEqual([1, 2]);
  });

  test("are refused by retrySync, at the call, on a thread that cannot block", () => {
    vi.spyOn(Atomics, "wait").mockImplementation(() => {
      throw new TypeError("Atomics.wait cannot be called in this context");
    });
    expect(() => retrySync(() => 1, { delay: 1 })).toThrow("delay option");
  });
});

test.each([
  ["a wait", () => Promise.reject(1)],
  ["an attempt", () => new Promise(() => {})],
])("an abort ends %s at once, and leaves no timer or listener", async (_, fn) => {
  const controller = new AbortController();
  const outcome = runGuardedAsync(() => retry(fn, { signal: controller.signal }));
  await vi.advanceTimersByTimeAsync(10);
  controller.abort("enough");
  expect([vi.getTimerCount(), getEventListeners(controller.signal, "abort")]).toEqual([0, []]);
  expect(await outcome).toEqual({ ok: false, error: "enough" });
});

test("a signal that is never aborted is left with no listener", async () => {
  const { signal } = new AbortController();
  await finish(failingUntil(3), { signal });
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

test("retrySync refuses an async function", () => {
  expect(() => retrySync(() => Promise.reject(1))).toThrow("use retry");
});

test("a resource stops retrying a load that is superseded or disposed", async () => {
  const id = signal(1);
  const asked = [];
  const loader = ({ params }) => Promise.reject(asked.push(params));
  const user = resource({ params: id, loader, retry: true });
  await vi.advanceTimersByTimeAsync(10);
  id.value = 2;
  await vi.runAllTimersAsync();
  expect(asked).toEqual([1, 2, 2, 2]);
  user.reload();
  await vi.advanceTimersByTimeAsync(10);
  expect(vi.getTimerCount()).toBe(1);
  user.dispose();
  expect(vi.getTimerCount()).toBe(0);
});

test("runGuardedAsync gives a value, a rejection or an early throw as a result", async () => {
  expect(await runGuardedAsync(async () => 1)).toEqual({ ok: true, value: 1 });
  expect(await runGuardedAsync(() => Promise.reject(2))).toEqual({ ok: false, error: 2 });
  const early = await runGuardedAsync(() => JSON.parse("{"));
  expect(early).toEqual({ ok: false, error: expect.any(SyntaxError) });
});
