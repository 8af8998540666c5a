import { expect, test, vi } from "vitest";
import { computed, effect, reactive, signal, toRaw, trigger } from "../../src/index.js";

test("what is derived from a raw value catches up with a change made on it", () => {
  const cart = signal({ lines: [{ price: 1 }] });
  const derived = [cart.lines.length, cart.lines[0].price, computed(() => JSON.stringify(cart))];
  derived.forEach((handle) => handle.value);
  trigger(() => {
    cart.value.lines[0].price = 5;
    cart.value.lines.push({ price: 2 });
  });
  const json = '{"lines":[{"price":5},{"price":2}]}';
  expect(derived.map((handle) => handle.value)).toEqual([2, 5, json]);
});

test("the dependents of all that it read run once, and no others", () => {
  const [a, b, c] = [signal(1), signal(2), signal(3)];
  const [both, other] = [vi.fn(() => a.value + b.value), vi.fn(() => c.value)];
  [both, other].forEach((body) => effect(body));
  trigger(() => [a.value, b.value, c.peek()]);
  expect([both, other].map((body) => body.mock.calls.length)).toEqual([2, 1]);
});

test("takes a handle in place of a function", () => {
  const person = signal({ tags: [] });
  const count = person.tags.length;
  count.value;
  person.value.tags.push("a");
  trigger(person.tags);
  expect(count.value).toBe(1);
});

test("works on what it read through a view", () => {
  const state = reactive({ list: [] });
  const seen = [];
  effect(() => seen.push(state.list.length));
  trigger(() => toRaw(state.list).push(1));
  expect(seen).toEqual([0, 1]);
});

test("notifies also when its function throws", () => {
  const list = signal([]);
  const seen = [];
  list.length.subscribe((length) => seen.push(length));
  expect(() => trigger(() => (list.value.push(1), JSON.parse("{")))).toThrow(SyntaxError);
  expect(seen).toEqual([0, 1]);
});

test("makes the effect that calls it depend on nothing", () => {
  const list = signal([]);
  effect(() => trigger(() => list.value.push(1)));
  expect(list.value).toEqual([1]);
  list.value = [];
  expect(list.value).toEqual([]);
});

test("refuses anything else", () => {
  expect(() => trigger([1])).toThrow("trigger's argument must be a function");
});
