import { expect, test } from "vitest";
// The built engine, since the test runner turns each use of an import in the source into a call,
// and the code that runs on a full stack must make none.
import { computed, effect, signal } from "../../dist/index.js";

test("closures that overflow the stack leave the graph usable", () => {
  const source = signal(0);
  const links = [source];
  for (let at = 0; at < 50_000; at++) links.push(computed(() => links[at].value + 1));
  const end = links.at(-1);
  const doubled = end.mul(2);
  expect(() => doubled.value).toThrow(RangeError);
  expect(() => effect(() => end.value)).toThrow(RangeError);

  // Read from the bottom, each closure is shallow. From then on, updates run in the loop.
  links.forEach((link) => link.value);
  expect(doubled.value).toBe(100_000);
  const seen = [];
  effect(() => void seen.push(end.value));
  source.value = 1;
  expect(seen).toEqual([50_000, 50_001]);
});

test("an overflow at any point inside the engine leaves the graph usable", () => {
  const source = signal(0);
  const extend = (x) => computed(() => x.add(1).mod(1000).add(source).value).round();
  const end = Array.from({ length: 6 }).reduce(extend, source);
  const readAtEveryDepth = () => {
    try {
      readAtEveryDepth();
    } catch {
      // The stack is full here, and has a little more room with each return.
      end.value;
    }
  };
  for (let round = 1; round <= 5; round++) {
    source.value = round;
    readAtEveryDepth();
    expect(end.value).toBe(round + 6 * (1 + round));
  }
});
