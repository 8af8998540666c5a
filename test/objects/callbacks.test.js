import { expect, test } from "vitest";
import { reactive, signal } from "../../src/index.js";

test.each([
  ["itself", (raw) => raw],
  ["its view", reactive],
])("a callback that is given to a handle's method finds the caller's object by %s", (_, as) => {
  const [raw, kept] = [{}, {}];
  const gone = as(raw);
  const box = signal({
    items: [raw, kept],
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
