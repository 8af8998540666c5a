// Run by Jest, in each environment, from jest.test.js.

import { afterEach, expect, jest, test } from "@jest/globals";
import {
  createHistory,
  debounce,
  effect,
  explain,
  reactive,
  resource,
  signal,
  watch,
} from "signified-ts";
import { formula } from "signified-ts/formula";

afterEach(() => jest.useRealTimers());

test("operators, members and commands", () => {
  const cart = signal({ items: [2], tags: new Map(), opened: new Date(0) });
  const label = cart.items.length.add(cart.tags.size).add(cart.opened.getTime()).toFixed(1);
  const seen = [];
  effect(() => void seen.push(label.value));
  cart.items.push(3);
  cart.tags.value = new Map([["a", 1]]);
  cart.opened.setTime(10);
  expect(seen).toEqual(["1.0", "2.0", "3.0", "13.0"]);
  expect(explain(label)).toContain("toFixed");
});

test("formulas", () => {
  const price = signal(4);
  expect(formula`${price} * 2 + 1`.value).toBe(9);
});

test("matchers tell handles apart, and see through views", () => {
  const [one, two] = [signal({ n: 1 }), signal({ n: 2 })];
  expect(one).toEqual(one);
  expect(one).not.toEqual(two);
  expect(one.n).not.toEqual(two.n);
  expect(signal(1)).not.toEqual(signal(2));
  expect(signal(1)).not.toEqual(1);
  expect(reactive({ list: [{ n: 1 }] })).toStrictEqual({ list: [{ n: 1 }] });
  expect(reactive({ list: [{ n: 1 }] })).not.toEqual({ list: [{ n: 2 }] });
});

test("a matcher that fails on a handle gives its own message", () => {
  for (const handle of [signal(1), signal({ n: 1 }), signal({ n: 1 }).n, signal([1])]) {
    expect(() => expect(handle).toBe(5)).toThrow("toBe");
  }
});

test("mocks as callbacks, and fake timers", () => {
  jest.useFakeTimers();
  const [text, callback] = [signal(""), jest.fn()];
  const history = createHistory([text], { mergeWithin: 100 });
  watch(debounce(text, 100), callback);
  text.value = "a";
  text.value = "ab";
  jest.advanceTimersByTime(100);
  text.value = "abc";
  expect(callback.mock.calls).toEqual([["ab", "", expect.any(Function)]]);
  expect(history.undo(Infinity)).toBe(2);
});

test("resources load, retry and abort", async () => {
  const id = signal(1);
  const loader = jest.fn().mockRejectedValueOnce(new Error("busy")).mockResolvedValue("Ada");
  const user = resource({ params: id, loader, retry: { delay: 1 } });
  expect(await user.ready()).toBe("Ada");
  id.value = 2;
  user.dispose();
  expect(loader.mock.lastCall[0].signal.aborted).toBe(true);
  await expect(user.ready()).rejects.toHaveProperty("name", "AbortError");
});

test("matchers take handles, views and mocks for what they are", () => {
  const mock = jest.fn();
  const dated = (time) => reactive({ at: new Date(time), mock });
  dated(1).mock();
  expect({ held: signal(1) }).not.toEqual({ held: 5 });
  expect(dated(1)).not.toEqual(dated(2));
  expect(dated(1).at).toEqual(new Date(1));
  expect(dated(1).mock).toHaveBeenCalledTimes(1);
});
