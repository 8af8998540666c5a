import { describe, expect, test, vi } from "vitest";
import { computed, effect, reactive, signal, toRaw } from "../../src/index.js";
import { fingerprint, holdsProxy } from "../support/data.js";
import { record } from "../support/watching.js";

// Which methods mutate is found by trying each on a plain object, so none can be forgotten.
const SAMPLES = {
  Array: [() => [3, 1, 2], [[0, 1], [], [(a) => a]]],
  Uint8Array: [() => Uint8Array.of(3, 1, 2), [[0, 1], [[9], 1], [], [(a) => a]]],
  Float64Array: [() => Float64Array.of(3, 1, 2), [[0, 1], [[9], 1], [], [(a) => a]]],
  Map: [() => new Map([[0, "a"]]), [[0, 1], [], [() => {}]]],
  Set: [() => new Set([0]), [[1], [0], [() => {}]]],
  Date: [() => new Date(2020, 5, 15, 12, 30, 30, 500), [[1], []]],
};
const HANDLES_OWN = ["constructor", "toString", "toJSON", "valueOf"];

function* methodsOf(make, argumentLists) {
  for (
    let proto = Object.getPrototypeOf(make());
    proto !== Object.prototype;
    proto = Object.getPrototypeOf(proto)
  ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(proto))) {
      if (typeof value !== "function" || HANDLES_OWN.includes(name)) continue;
      const tries = argumentLists.flatMap((args) => {
        const object = make();
        try {
          object[name](...args);
        } catch {
          return [];
        }
        return { name, args, mutates: fingerprint(object) !== fingerprint(make()) };
      });
      yield tries.find(({ mutates }) => mutates) ?? tries[0];
    }
  }
}

const settled = (result) => fingerprint(result?.next ? [...result] : toRaw(result));

describe.each(Object.entries(SAMPLES))("%s", (_, [make, argumentLists]) => {
  const methods = [...methodsOf(make, argumentLists)];

  test.each(methods.filter(({ mutates }) => mutates))(
    "$name runs once and notifies",
    ({ name, args }) => {
      const expected = make();
      const result = expected[name](...args);
      for (const call of [
        (s) => s[name](...args),
        (s) => signal(reactive(s.value)[name](...args)),
      ]) {
        const s = signal(make());
        const seen = record(s.pipe(fingerprint));
        const outcome = call(s);
        expect([outcome.value, outcome.value].map(settled)).toEqual([result, result].map(settled));
        expect(seen).toEqual([make(), expected].map(fingerprint));
      }
    },
  );

  test.each(methods.filter(({ mutates }) => mutates))(
    "$name is refused on derived and read-only handles",
    ({ name, args }) => {
      const s = signal(make());
      expect(() => s.asReadonly()[name](...args)).toThrow(/read-only/);
      expect(() => computed(() => s.value)[name](...args).value).toThrow(/mutate\(\)/);
      expect(fingerprint(s.value)).toBe(fingerprint(make()));
    },
  );

  test.each(methods.filter(({ mutates }) => !mutates))(
    "$name is a live query",
    ({ name, args }) => {
      const s = signal(make());
      const query = s[name](...args);
      const viaView = computed(() => settled(reactive(s.value)[name](...args)));
      for (const change of [methods[0], ...methods.filter(({ mutates }) => mutates).slice(0, 1)]) {
        if (change.mutates) s[change.name](...change.args);
        const expected = settled(structuredClone(s.value)[name](...args));
        expect([settled(query.value), viaView.value]).toEqual([expected, expected]);
      }
    },
  );
});

test("sort on a derived array throws at the call, and points to toSorted", () => {
  expect(() => signal([2, 1]).slice().sort()).toThrow(/toSorted/);
});

test("commands on a Map or a Set can be chained", () => {
  const [map, set] = [signal(new Map()), signal(new Set())];
  map.set("a", 1).set("b", 2);
  set.add(1).add(2);
  expect([map.size.value, set.size.value]).toEqual([2, 2]);
});

class Cart {
  items = [];
  count = 0;
  addItem(item) {
    this.items.push(item);
    return ++this.count;
  }
  remove(item) {
    this.items = this.items.filter((other) => other !== item);
  }
  total(discount = 0) {
    return this.items.reduce((sum, { price }) => sum + price, 0) - discount;
  }
  dear() {
    return { found: this.items.filter(({ price }) => price > 5) };
  }
  capped() {
    if (this.count > 1) this.count = 1;
    return this.count;
  }
  pay() {
    throw new RangeError("no money");
  }
  *[Symbol.iterator]() {
    yield* this.items;
  }
  *all() {
    yield* this;
  }
  async load(item) {
    await null;
    this.addItem(item);
    return this.items;
  }
}

describe("a user's method", () => {
  test("that writes runs once, as one batch, however often its result is read", () => {
    const cart = signal(new Cart());
    const seen = record(() => [cart.items.length.value, cart.count.value]);
    const result = cart.addItem({ price: 1 });
    const results = record(result);
    cart.addItem({ price: 2 });
    expect([result.value, results, seen]).toEqual([
      1,
      [1],
      [
        [0, 0],
        [1, 1],
        [2, 2],
      ],
    ]);
  });

  test("that writes tracks nothing, arguments included", () => {
    const [cart, item] = [signal(new Cart()), signal({ price: 1 })];
    effect(() => void (cart.addItem(item), cart.items.push(item)));
    item.value = { price: 2 };
    cart.count = 10;
    expect(cart.items.value).toEqual([{ price: 1 }, { price: 1 }]);
  });

  test.each([
    ["a handle", signal],
    ["a view", reactive],
  ])("removes by identity through %s", (_, wrap) => {
    const raw = new Cart();
    const [a, b, c] = [{ price: 1 }, { price: 2 }, { price: 3 }];
    const cart = wrap(raw);
    for (const item of [a, b, c]) cart.addItem(item);
    cart.remove(a);
    cart.remove(reactive(c));
    expect(raw.items).toEqual([b]);
    expect(raw.items[0]).toBe(b);
  });

  test("that only reads is live, and reruns only for what it read", () => {
    const spy = vi.spyOn(Cart.prototype, "total");
    const [cart, discount] = [signal(new Cart()), signal(0)];
    const seen = record(cart.total(discount));
    cart.addItem({ price: 10, note: "" });
    cart.items[0].price = 20;
    discount.value = 5;
    cart.items[0].note = "gift";
    cart.count = 7;
    expect([seen, spy.mock.calls.length]).toEqual([[0, 10, 20, 15], 4]);
    spy.mockRestore();
  });

  test("returns no views, and its result follows the objects in it", () => {
    const cart = signal(new Cart());
    cart.addItem({ price: 10, note: "a" });
    const dear = cart.dear();
    const seen = record(() => dear.value.found[0].note);
    cart.items[0].note = "b";
    expect(seen).toEqual(["a", "b"]);
    expect([dear.value, [...cart.all().value]].some(holdsProxy)).toBe(false);
  });

  test("that writes on a later run throws before the write", () => {
    const cart = signal(new Cart());
    const capped = cart.capped();
    cart.count = 2;
    expect(() => capped.value).toThrow(/capped\(\).*mutate\(\).*pipe\(\)/);
    expect(cart.count.value).toBe(2);
  });

  test("cannot write through a derived or read-only handle", () => {
    const cart = signal(new Cart());
    expect(() => cart.asReadonly().addItem({})).toThrow(/read-only/);
    expect(() => computed(() => cart.value).addItem({}).value).toThrow(/live query/);
    expect(cart.value).toEqual(new Cart());
  });

  test("that throws does so at the call", () => {
    expect(() => signal(new Cart()).pay()).toThrow(RangeError);
  });

  test("that writes a signal, or runs a command on another handle, is a command", () => {
    const log = signal([]);
    const counter = signal({
      n: signal(0),
      bump() {
        return this.n.value++;
      },
      note() {
        log.push(this.n.value);
      },
    });
    const results = [counter.bump(), counter.note()].map(record);
    counter.n = 10;
    expect([results, counter.n.value, log.value]).toEqual([[[0], [undefined]], 10, [1]]);
  });

  test("that reads a computed which writes is still a query", () => {
    const side = signal(0);
    const s = signal({
      n: 1,
      get() {
        return computed(() => (side.value = this.n)).value;
      },
    });
    const seen = record(s.get());
    s.n = 2;
    expect(seen).toEqual([1, 2]);
  });

  test("that is async runs once, and its later writes are seen", async () => {
    const cart = signal(new Cart());
    const seen = record(cart.count);
    const items = await cart.load({ price: 1 }).value;
    expect([seen, items, holdsProxy(items)]).toEqual([[0, 1], [{ price: 1 }], false]);
  });
});

test("mutate runs once on the plain value, and returns its result", () => {
  const raw = [1];
  const list = signal(raw);
  const seen = record(list.length);
  expect(list.mutate((value) => [value === raw, value.push(2)])).toEqual([true, 2]);
  expect(seen).toEqual([1, 2]);
});

test("pipe gets the plain value, so a method may cache into this", () => {
  const s = signal({
    n: 2,
    square() {
      return (this.cache = this.n ** 2);
    },
  });
  const seen = record(s.pipe((value) => value.square()));
  s.n = 3;
  expect(seen).toEqual([4, 9]);
});
