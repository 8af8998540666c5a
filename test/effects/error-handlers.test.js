import { afterEach, expect, test, vi } from "vitest";
import { effect, effectScope, schedulers, setErrorHandler, signal } from "../../src/index.js";

afterEach(() => setErrorHandler(undefined));

/** An effect that throws an error called `message` whenever `count` is odd. */
function failOnOdd(count, message) {
  return effect(() => {
    if (count.value % 2 === 1) throw new Error(message);
  });
}

const messages = (handler) => handler.mock.calls.map(([error]) => error.message);

test("with no handler, the write throws the first error once every effect has run", () => {
  const count = signal(0);
  const seen = [];
  failOnOdd(count, "first");
  failOnOdd(count, "second");
  effect(() => seen.push(count.value));
  expect(() => count.set(1)).toThrow("first");
  count.value = 2;
  expect(() => count.set(3)).toThrow("first");
  expect(seen).toEqual([0, 1, 2, 3]);
});

test("the global handler takes every error, until it is removed", () => {
  const count = signal(0);
  const handler = vi.fn();
  failOnOdd(count, "effect");
  count.subscribe({ update: () => signal(null).mul(2).value });
  setErrorHandler(handler);
  count.value = 1;
  expect(messages(handler)).toEqual(["effect", expect.stringContaining("mul")]);
  setErrorHandler(undefined);
  expect(() => count.set(3)).toThrow("effect");
});

test("the nearest onError takes an error, and no other handler sees it", () => {
  const count = signal(0);
  const [global, outer, inner] = [vi.fn(), vi.fn(), vi.fn()];
  setErrorHandler(global);
  const fill = () => {
    effectScope(() => failOnOdd(count, "own"), { onError: inner });
    effectScope(() => effect(() => void failOnOdd(count, "inherited")));
  };
  effectScope(fill, { onError: outer });
  count.value = 1;
  expect([global, outer, inner].map(messages)).toEqual([[], ["inherited"], ["own"]]);
});

test("an error in an onError goes to the global handler, and one in that is thrown", () => {
  const count = signal(0);
  const rethrow = (who) => (error) => {
    throw new Error(`${who}: ${error.message}`);
  };
  setErrorHandler(rethrow("global"));
  effectScope(() => failOnOdd(count, "effect"), { onError: rethrow("scope") });
  expect(() => count.set(1)).toThrow("global: scope: effect");
});

test("a first run that throws ends the effect, unless a handler takes the error", () => {
  const count = signal(1);
  const onError = vi.fn();
  expect(() => failOnOdd(count, "unhandled")).toThrow("unhandled");
  effectScope(() => failOnOdd(count, "handled"), { onError });
  count.value = 3;
  expect(messages(onError)).toEqual(["handled", "handled"]);
});

test("a cleanup's error stops neither the other cleanups nor the rerun", () => {
  const count = signal(0);
  const log = [];
  const body = (onCleanup) => {
    log.push(`run ${count.value}`);
    onCleanup(() => JSON.parse("{"));
    onCleanup(() => log.push("cleanup"));
  };
  effectScope(() => effect(body), { onError: (error) => log.push(error.name) });
  count.value = 1;
  expect(log).toEqual(["run 0", "SyntaxError", "cleanup", "run 1"]);
});

test("under a deferred scheduler, the flush throws and the write does not", () => {
  const count = signal(0);
  const seen = [];
  const scope = effectScope(undefined, { scheduler: schedulers.manual });
  scope.run(() => (failOnOdd(count, "late"), effect(() => seen.push(count.value))));
  count.value = 1;
  expect(() => scope.flush()).toThrow("late");
  expect(seen).toEqual([0, 1]);
});

test("a handler may write, and what it reads is not tracked", () => {
  const [count, failures] = [signal(1), signal(0)];
  setErrorHandler(() => failures.value++);
  failOnOdd(count, "odd");
  failures.value = 10;
  count.value = 3;
  expect(failures.value).toBe(11);
});

test("a handler must be a function", () => {
  expect(() => setErrorHandler("log")).toThrow("setErrorHandler's handler must be a function");
});

test.each([
  ["an effect", (fail) => effect(fail)],
  ["a subscriber", (fail) => signal(0).subscribe(fail)],
])("the rejection of %s that is async reaches the handler of its scope", async (_, start) => {
  const error = new Error("late");
  const heard = new Promise((onError) => {
    effectScope(() => start(async () => Promise.reject(error)), { onError });
  });
  expect(await heard).toBe(error);
});
