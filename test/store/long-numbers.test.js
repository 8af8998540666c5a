import { describe, expect, test } from "vitest";
import { reactive } from "../../src/index.ts";
import { memory } from "./support.js";

// A double holds the first exactly, and prints it as the second.
describe.each(["175928847299117056", "175928847299117060", "-1180591620717411303424"])(
  "the id %s keeps its digits",
  (id) => {
    const text = `{ "user": { "id": ${id}, "name": "${id} " }, "n": 1 }`;
    const idsIn = (area) => area.text.match(/-?[\d.e+]{17,}(?=,?\n|, )/g);

    test.each([
      ["another key is saved", ({ n }) => n.value++, 1],
      ["its own key is edited", ({ user }) => (user.name = "Ada"), 1],
      ["it is copied", ({ user, n }) => (n.value = new Map([[user.id, [user.id]]])), 3],
    ])("when %s", (_, edit, count) => {
      const area = memory(text);
      const store = area.open();
      edit({ user: store.register("user", reactive({})), n: store.signal("n", 0) });
      store.save();
      expect(idsIn(area)).toEqual(new Array(count).fill(id));
    });

    test("through a migration", () => {
      const area = memory(text);
      area.open({ version: 1, migrate: ({ user }) => ({ owner: user.id }) }).save();
      expect(idsIn(area)).toEqual([id]);
    });
  },
);

test("two ids that would load as one number are refused in one key, and kept apart in two", () => {
  const [one, other] = ["175928847299117056", "175928847299117060"];
  const area = memory(`{ "both": [${one}, ${other}], "a": [${one}], "b": [${other}] }`);
  const store = area.open();
  expect(() => store.signal("both", [])).toThrow(`cannot tell ${other} from ${one}`);
  [store.signal("a", []), store.signal("b", [])].forEach((list) => list.push(0));
  store.save();
  expect(area.text.match(/\d{18}/g)).toEqual([one, other, one, other]);
});

test("a key that was not edited keeps its long fractions", () => {
  const area = memory('{ "rate": 0.12345678901234567890123, "n": 1 }');
  const store = area.open();
  store.signal("rate", 0);
  store.signal("n", 0).value++;
  store.save();
  expect(area.text).toContain("0.12345678901234567890123");
});
