import { describe, expect, test } from "vitest";
import { effect, signal } from "../../src/index.js";

/** Either is far deeper than any call stack. */
const DEPTH = process.env.THOROUGH ? 1_000_000 : 200_000;

function chain(start, length, extend) {
  let end = start;
  for (let step = 0; step < length; step++) end = extend(end);
  return end;
}

test("a very deep chain of operators, unwatched", () => {
  const source = signal(0);
  const end = chain(source, DEPTH, (x) => x.add(1));
  expect(end.value).toBe(DEPTH);
  source.value = 5;
  expect(end.value).toBe(DEPTH + 5);
});

test("a very deep chain of operators, watched and then disposed", () => {
  const events = [];
  const source = signal(0, { unwatched: () => events.push("unwatched") });
  const end = chain(source, DEPTH, (x) => x.add(1));
  const watcher = effect(() => void events.push(end.value));
  source.value = 5;
  watcher.dispose();
  source.value = 6;
  expect(events).toEqual([DEPTH, DEPTH + 5, "unwatched"]);
  expect(end.value).toBe(DEPTH + 6);
});

describe("every kind of chain is far deeper than the call stack", () => {
  const [yes, zero] = [signal(true), signal(0)];
  test.each([
    ["the right operand", 1, 2, (x) => zero.add(x)],
    ["the chosen side of where", 1, 2, (x) => yes.where(x, 0)],
    ["the other side of where", 1, 2, (x) => zero.where(0, x)],
    ["and", 1, 2, (x) => yes.and(x)],
    ["arrays", [1], [2], (x) => x.mul(1)],
    ["pipe", 1, 2, (x) => x.pipe((value) => value)],
    ["calls", "a", "b", (x) => x.trim()],
    ["members", "a", "b", (x) => x[0]],
  ])("through %s", (_, first, second, extend) => {
    const source = signal(first);
    const end = chain(source, 30_000, extend);
    const seen = [];
    const watcher = effect(() => void seen.push(end.value));
    source.value = second;
    watcher.dispose();
    expect(seen).toEqual([first, second]);
  });
});

test("an error travels a deep chain", () => {
  const source = signal("text");
  const end = chain(source, 100_000, (x) => x.add(1));
  expect(() => end.value).toThrow(TypeError);
  source.value = 0;
  expect(end.value).toBe(100_000);
});
