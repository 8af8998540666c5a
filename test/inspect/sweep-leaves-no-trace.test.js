import { describe, expect, test, vi } from "vitest";
import {
  computed,
  createHistory,
  effect,
  linkedSignal,
  reactive,
  signal,
  sweep,
} from "../../src/index.js";

const outputs = (rows) => rows.map((row) => row.output);

describe("the table", () => {
  test("has a row for each value of any iterable", () => {
    const rate = signal(1);
    const rows = [
      { input: 2, output: 20 },
      { input: 3, output: 30 },
    ];
    expect(sweep(rate, [2, 3], rate.mul(10))).toEqual(rows);
    expect(sweep(rate, new Set([2, 3]).values(), () => rate.value * 10)).toEqual(rows);
    expect(sweep(rate, signal([2, signal(3)]), () => rate.mul(10))).toEqual(rows);
    expect(sweep(rate, [], rate)).toEqual([]);
  });

  test("starts each row from the present state", () => {
    const step = signal(1);
    const sum = computed((previous = 0) => previous + step.value);
    expect(sum.value).toBe(1);
    expect(outputs(sweep(step, [10, 20], sum))).toEqual([11, 21]);
    expect(sum.value).toBe(1);
  });

  test("can hold another sweep", () => {
    const [a, b] = [signal(0), signal(0)];
    const grid = sweep(a, [1, 2], () => outputs(sweep(b, [10, 20], a.mul(b))));
    expect(outputs(grid)).toEqual([
      [10, 20],
      [20, 40],
    ]);
  });

  test("names a bad argument", () => {
    const a = signal(1);
    expect(() => sweep(1, [1], a)).toThrow("sweep's input must be a writable handle, got number");
    expect(() => sweep(a.add(1), [], a)).toThrow("sweep's input must be a writable handle");
    expect(() => sweep(a, 3, a)).toThrow("sweep's values must be an array or another iterable");
    expect(() => sweep(a, [1], 3)).toThrow("sweep's output must be a handle or a function");
  });
});

describe("afterwards", () => {
  test("no effect or history has noticed, and no computed runs again", () => {
    const price = signal(4);
    const compute = vi.fn(() => ({ total: price.value * 2 }));
    const bill = computed(compute);
    const seen = vi.fn(() => void bill.value);
    effect(seen);
    const history = createHistory([price]);
    const before = bill.value;
    expect(outputs(sweep(price, [1, 2], bill))).toEqual([{ total: 2 }, { total: 4 }]);
    expect(bill.value).toBe(before);
    expect(compute).toHaveBeenCalledTimes(3);
    expect(seen).toHaveBeenCalledTimes(1);
    expect(history.canUndo.value).toBe(false);
    history.dispose();
  });

  test("an override of a linked signal still holds", () => {
    const size = signal(1);
    const choice = linkedSignal(() => size.value * 10);
    choice.value = 7;
    expect(outputs(sweep(size, [2, 1], choice))).toEqual([20, 7]);
    expect(outputs(sweep(choice, [3], choice.add(1)))).toEqual([4]);
    expect(choice.value).toBe(7);
  });

  test("a signal still follows the handle that it held", () => {
    const source = signal(1);
    const follower = signal(source);
    expect(outputs(sweep(follower, [5], follower.add(1)))).toEqual([6]);
    source.value = 2;
    expect(follower.value).toBe(2);
  });

  test("state behind a setter is back", () => {
    class Loan {
      #rate = 1;
      get rate() {
        return this.#rate;
      }
      set rate(rate) {
        this.#rate = rate;
      }
    }
    const loan = signal(new Loan());
    const cost = loan.rate.mul(100);
    expect(outputs(sweep(loan.rate, [2, 3], cost))).toEqual([200, 300]);
    expect([loan.value.rate, cost.value]).toEqual([1, 100]);
  });

  test("an error in a row is thrown, with everything as it was", () => {
    const n = signal(1);
    const next = n.add(1);
    expect(() => sweep(n, [2, null], next)).toThrow(TypeError);
    expect([n.value, next.value]).toEqual([1, 2]);
    expect(outputs(sweep(n, [2, null], next.rx.result())).map((it) => it.ok)).toEqual([
      true,
      false,
    ]);
  });
});

describe("an output that is changed in place", () => {
  test("is copied along the changed path alone", () => {
    class Order {
      terms = { discount: 0 };
      lines = [{ price: 10 }];
      self = this;
    }
    const raw = new Order();
    const order = signal(raw);
    const [first, second] = outputs(sweep(order.terms.discount, [1, 2], order));
    expect([first, second, raw].map((it) => it.terms.discount)).toEqual([1, 2, 0]);
    expect(first).toBeInstanceOf(Order);
    expect(first.self).toBe(first);
    expect(first.lines).toBe(raw.lines);
  });

  test("is copied whatever its kind", () => {
    const data = reactive({
      list: [0],
      map: new Map(),
      set: new Set(),
      date: new Date(0),
      bytes: new Uint8Array(1),
    });
    const input = computed(() => data.list[0], {
      set(n) {
        data.list[0] = data.bytes[0] = n;
        if (n !== 0) data.map.set("n", n);
        if (n !== 0) data.set.add(n);
        data.date.setTime(n);
      },
    });
    expect(outputs(sweep(input, [7], () => data))).toEqual([
      {
        list: [7],
        map: new Map([["n", 7]]),
        set: new Set([7]),
        date: new Date(7),
        bytes: Uint8Array.of(7),
      },
    ]);
    expect(data.map.size).toBe(0);
  });

  test("is copied where a new container holds views of it", () => {
    const raw = { rows: [{ q: 1 }, { q: 5 }] };
    const [model, view] = [signal(raw), reactive(raw)];
    const large = computed(() => view.rows.filter((row) => row.q > 2));
    expect(outputs(sweep(model.rows[0].q, [1, 3, 9], large))).toEqual([
      [{ q: 5 }],
      [{ q: 3 }, { q: 5 }],
      [{ q: 9 }, { q: 5 }],
    ]);
  });

  test("has a handle of its own for each handle in it that changed", () => {
    const [tax, fee] = [signal(0.1), signal(3)];
    const cart = signal({ tax, fee, sums: signal([tax.mul(10)]) });
    const rows = outputs(sweep(cart.tax, [1, 2, null], cart));
    expect(rows.map((row) => row.tax.value)).toEqual([1, 2, null]);
    expect(rows.slice(0, 2).map((row) => row.sums.value[0].value)).toEqual([10, 20]);
    expect(() => rows[2].sums.value[0].value).toThrow(TypeError);
    expect(rows[0].fee).toBe(fee);
    rows[0].tax.value = 7;
    expect(tax.value).toBe(0.1);
  });

  test("is refused if it has hidden state", () => {
    class Account {
      #id = 1;
      limit = 0;
      id() {
        return this.#id;
      }
    }
    const account = signal(new Account());
    expect(() => sweep(account.limit, [1], account)).toThrow("cannot copy the Account");
    expect(account.limit.value).toBe(0);
    const url = signal(new URL("file:///a"));
    expect(() => sweep(url.pathname, ["/b"], url)).toThrow("cannot copy the URL");
    expect(outputs(sweep(url.pathname, ["/b"], url.href))).toEqual(["file:///b"]);
    expect(url.href.value).toBe("file:///a");
  });
});

describe("inside a computed", () => {
  test("it follows what only its rows read, and settles", () => {
    const [isMember, discount, price] = [signal(false), signal(1), signal({ net: 10 })];
    const total = isMember.where(price.net.sub(discount), price.net);
    const table = computed(() => outputs(sweep(isMember, [false, true], total)));
    const seen = [];
    effect(() => void seen.push(table.value));
    discount.value = 2;
    price.net.value = 20;
    expect(seen).toEqual([
      [10, 9],
      [10, 8],
      [20, 18],
    ]);
  });

  test("it follows a branch that only a later row takes, behind a value that stays", () => {
    const [mode, a, b, c] = [signal(0), signal(1), signal(1), signal(1)];
    const picked = computed(() => [a, b, c][mode.value].value);
    const output = computed(() => picked.value * 10);
    effect(() => void output.value);
    const table = computed(() => outputs(sweep(mode, [1, 0, 2], output)));
    expect(table.value).toEqual([10, 10, 10]);
    c.value = 3;
    expect(table.value).toEqual([10, 10, 30]);
    c.value = 1;
    expect(table.value).toEqual([10, 10, 10]);
    a.value = 2;
    expect(table.value).toEqual([10, 20, 10]);
  });

  test("it recovers when an input that could not be written is mended", () => {
    const [list, loan] = [signal([]), signal(null)];
    const price = linkedSignal(() => list.value[0].price);
    const tables = [price, loan.rate].map((input) =>
      computed(() => outputs(sweep(input, [1], input.mul(2)))),
    );
    tables.forEach((table) => expect(() => table.value).toThrow(TypeError));
    list.value = [{ price: 5 }];
    loan.value = {};
    expect(tables.map((table) => table.value)).toEqual([[2], [2]]);
  });

  test("it follows the handles and views inside its output", () => {
    const [count, price, item] = [signal(0), signal(10), reactive({ name: "pen", count: 0 })];
    const input = computed(() => count.value, { set: (n) => (count.value = item.count = n) });
    const table = computed(() => sweep(input, [2], () => ({ item, total: price.mul(count) })));
    const line = () => `${table.value[0].output.item.name} ${table.value[0].output.total}`;
    expect(line()).toBe("pen 20");
    price.value = 20;
    expect(line()).toBe("pen 40");
    item.name = "ink";
    expect(line()).toBe("ink 40");
  });

  test("an unwatched table over a member is cached until a source changes", () => {
    const model = signal({ rate: 0, amount: 10 });
    const interest = computed(() => model.value.rate * model.value.amount);
    const table = computed(() => sweep(model.rate, [1, 2], interest));
    expect(table.value).toBe(table.value);
    model.amount.value = 20;
    expect(outputs(table.value)).toEqual([20, 40]);
  });
});
