import { expect, test } from "vitest";
import { signal } from "../../src/index.js";
import { keyed } from "../../src/rows/index.js";

test("a row that a handle's call finds in a keyed field is written, unless that is read-only", () => {
  const list = signal([{ id: 1, total: 1 }]);
  const shop = signal({ orders: keyed(list, "id") });
  shop.orders.get(1).total.value = 2;
  expect(() => (shop.asReadonly().orders.get(1).total.value = 3)).toThrow(/read-only/);
  expect(list.value).toEqual([{ id: 1, total: 2 }]);
});
