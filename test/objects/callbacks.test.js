// This file never calls `reactive`, as a program that only uses handles does not.

import { expect, test } from "vitest";
import { signal } from "../../src/index.js";

test("a callback that is given to a handle's method finds the caller's object", () => {
  const [gone, kept] = [{}, {}];
  const box = signal({
    items: [gone, kept],
    removeWhere(test) {
      this.items = this.items.filter((item) => !test(item));
    },
  });
  box.removeWhere((item) => item === gone);
  expect(box.items.value.map((item) => item === kept)).toEqual([true]);
});

test("a callback that the method keeps is kept as it is", () => {
  const box = signal({
    tests: [],
    keep(test) {
      this.tests.push(test);
    },
  });
  const isSome = (item) => item !== null;
  box.keep(isSome);
  expect(box.tests.value).toEqual([isSome]);
});
