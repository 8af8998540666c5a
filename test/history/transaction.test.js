import { expect, test, vi } from "vitest";
import { computed, effect, linkedSignal, reactive, signal, transaction } from "../../src/index.js";
import { record } from "../support/watching.js";

/** Runs `fn` in a transaction that then fails. */
function rollBack(fn) {
  const failing = () => {
    fn();
    throw new Error("roll back");
  };
  expect(() => transaction(failing)).toThrow("roll back");
}

test("it is a batch, and returns the result", () => {
  const [a, b] = [signal(1), signal(1)];
  const seen = record(a.add(b));
  expect(transaction(() => (a.set(2), b.set(2), "done"))).toBe("done");
  expect(seen).toEqual([2, 4]);
});

test("derived values read meanwhile are restored, not recomputed", () => {
  const n = signal(1);
  const fn = vi.fn(() => [n.value]);
  const boxed = computed(fn);
  const seen = record(boxed);
  rollBack(() => (n.set(2), boxed.value));
  expect(boxed.value).toBe(seen[0]);
  expect([seen.length, fn.mock.calls.length]).toEqual([1, 2]);
});

test("a computed gets its old dependencies back", () => {
  const [useA, a, b] = [signal(true), signal("a"), signal("b")];
  const picked = computed(() => (useA.value ? a.value : b.value));
  const seen = record(picked);
  rollBack(() => (useA.set(false), picked.value));
  b.value = "B";
  a.value = "A";
  expect(seen).toEqual(["a", "A"]);
});

test("overrides, nested handles and signals with equals: false come back unseen", () => {
  const source = signal(1);
  const [linked, holder, loud] = [
    linkedSignal(() => source.value),
    signal(source),
    signal(0, { equals: false }),
  ];
  linked.value = 5;
  const seen = [linked, holder, loud].map(record);
  rollBack(() => [source.set(2), linked.value, linked.set(6), holder.set(9), loud.set(1)]);
  expect(seen).toEqual([[5], [1], [0]]);
  source.value = 3;
  expect(seen).toEqual([[5, 3], [1, 3], [0]]);
});

test("an inner failure leaves the outer writes, and an outer one takes back the inner", () => {
  const list = signal([]);
  transaction(() => {
    list.push("outer");
    rollBack(() => list.push("inner"));
  });
  rollBack(() => transaction(() => list.push("kept inside")));
  expect(list.value).toEqual(["outer"]);
});

test("an effect made inside a failed transaction ends on the restored state", () => {
  const [n, view] = [signal(1), reactive({ k: 1 })];
  let seen;
  rollBack(() => {
    n.value = view.k = 2;
    seen = record(() => [n.add(0).value, view.k]);
  });
  expect(seen).toEqual([
    [2, 2],
    [1, 1],
  ]);
});

test("hidden state stays as it is, and is not stale", () => {
  class Account {
    #balance = 0;
    note = "";
    get balance() {
      return this.#balance;
    }
    deposit(amount) {
      [this.#balance, this.note] = [amount, "paid"];
    }
  }
  const account = signal(new Account());
  const seen = record(account.balance);
  rollBack(() => (account.deposit(5), account.balance.value));
  expect([seen, account.note.value]).toEqual([[0, 5], ""]);
});

test("an async function is refused before it runs, and a promise undoes the writes", () => {
  const n = signal(1);
  expect(() => transaction(async () => n.set(2))).toThrow(/async/);
  expect(() => transaction(() => Promise.resolve(n.set(2)))).toThrow(/async/);
  expect(n.value).toBe(1);
});

test("an effect's error after the commit takes nothing back", () => {
  const n = signal(1);
  effect(() => n.value === 2 && JSON.parse("{"));
  expect(() => transaction(() => n.set(2))).toThrow(SyntaxError);
  expect(n.value).toBe(2);
});
