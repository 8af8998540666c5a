// Ordinary ways of writing a class, which must mean the same behind a handle or a view.

import { describe, expect, test } from "vitest";
import { computed, createHistory, effect, reactive, signal, unref } from "../../src/index.js";
import { holdsProxy } from "../support/data.js";
import { record } from "../support/watching.js";

describe.each([
  ["a handle", signal],
  ["a view", reactive],
])("through %s", (_, wrap) => {
  test("filling a container just after storing it", () => {
    const raw = {
      groups: {},
      lines: [],
      file(key, item) {
        (this.groups[key] ??= []).push(item);
        const line = {};
        this.lines.push(line);
        line.item = item;
      },
    };
    const seen = record(signal(raw).pipe(({ groups }) => groups.a?.[0].n));
    const item = { n: 1 };
    wrap(raw).file("a", item);
    reactive(item).n = 2;
    expect([seen, holdsProxy(raw)]).toEqual([[undefined, 1, 2], false]);
  });

  test("data kept in a signal field", () => {
    const [a, b, c] = [{}, {}, {}];
    const items = signal([a]);
    const cart = wrap({
      items,
      copyIn(item) {
        this.items.value = [...this.items.value, item];
      },
      pushIn(item) {
        this.items.value.push(item);
      },
      remove(item) {
        this.items.update((all) => all.filter((other) => other !== item));
      },
    });
    const seen = record(items.length);
    cart.copyIn(b);
    cart.pushIn(c);
    cart.remove(a);
    expect([seen, items.value.indexOf(b), items.value.indexOf(c)]).toEqual([[1, 2, 3, 2], 0, 1]);
  });

  test("comparing with the members of a frozen enum", () => {
    const Open = Object.freeze({ label: "open" });
    expect(
      unref(
        wrap({
          status: Open,
          isOpen() {
            return this.status === Open;
          },
        }).isOpen(),
      ),
    ).toBe(true);
  });

  test("changing a temporary or an accumulator is no write", () => {
    class Tree {
      list = [3, 2];
      children = [];
      get copy() {
        return [...this.list];
      }
      least() {
        return this.copy.sort()[0];
      }
      flat(out = []) {
        out.push(...this.list);
        this.children.forEach((child) => child.flat(out));
        return out;
      }
    }
    const raw = Object.assign(new Tree(), { children: [new Tree()] });
    const tree = wrap(raw);
    const [least, flat] =
      wrap === signal
        ? [tree.least(), tree.flat()]
        : [computed(() => tree.least()), computed(() => tree.flat())];
    const seen = [least, flat.length].map(record);
    tree.list.push(1);
    expect(seen).toEqual([
      [2, 1],
      [4, 5],
    ]);
  });

  test("a getter that stores what it returns", () => {
    class Lazy {
      get log() {
        return (this.made ??= []);
      }
    }
    const raw = new Lazy();
    const seen = record(signal(raw).made.length);
    wrap(raw).log.push(1);
    expect(seen.at(-1)).toBe(1);
  });

  test("a command in an effect does not set the effect off", () => {
    const raw = {
      list: [],
      count: 0,
      add(item) {
        this.list.push(item);
        this.count++;
      },
    };
    const [cart, item] = [wrap(raw), signal(1)];
    effect(() => void cart.add(item.value));
    item.value = 2;
    cart.add(3);
    expect(raw).toMatchObject({ list: [1, 2, 3], count: 3 });
  });

  test("forEach runs at once, and its writes are seen", () => {
    const raw = [{ done: false }];
    const seen = record(signal(raw)[0].done);
    wrap(raw).forEach((todo) => (todo.done = true));
    expect(seen).toEqual([false, true]);
  });

  test("an async method with hidden state is rechecked when it ends", async () => {
    class Loader {
      items = [];
      load = async () => {
        await null;
        return this.items.push(1);
      };
    }
    const raw = new Loader();
    const seen = record(signal(raw).items.length);
    const results = record(() => unref(wrap(raw).load()));
    expect([await results[0], seen, results.length]).toEqual([1, [0, 1], 1]);
  });

  test("a method with hidden state that changes its argument", () => {
    class Account {
      #balance = 10;
      get balance() {
        return this.#balance;
      }
      transfer(other, amount) {
        this.#balance -= amount;
        other.#balance += amount;
      }
    }
    const other = new Account();
    const seen = record(signal(other).balance);
    wrap(new Account()).transfer(wrap(other), 5);
    expect(seen).toEqual([10, 15]);
  });

  test("value objects that read each other's #private fields", () => {
    class Money {
      #cents;
      constructor(cents) {
        this.#cents = cents;
      }
      get cents() {
        return this.#cents;
      }
      plus(other) {
        return new Money(this.#cents + other.#cents);
      }
    }
    class Order {
      prices = [new Money(1), new Money(2)];
      get sum() {
        return this.total();
      }
      total() {
        return this.prices.reduce((sum, price) => sum.plus(price), new Money(0));
      }
    }
    const order = wrap(new Order());
    expect(unref(order.total().cents)).toBe(3);
    const seen = record(() => unref(order.sum.cents));
    order.prices.push(new Money(4));
    expect(seen).toEqual([3, 7]);
  });
});

test("a static private counter hides nothing", () => {
  class Node {
    static #count = 0;
    id = Node.#count++;
    label() {
      return `${this.id} of ${Node.#count}`;
    }
  }
  const node = signal(new Node());
  const seen = record(node.label());
  node.id = 5;
  expect(seen).toEqual(["0 of 1", "5 of 1"]);
});

test("a command on what a call has found runs at once", () => {
  class Counter {
    n = 0;
    inc() {
      this.n++;
    }
  }
  const state = signal({
    map: new Map([
      [1, new Counter()],
      [2, new Set()],
    ]),
    list: [new Counter()],
    first() {
      return this.list[0];
    },
  });
  const commands = [
    () => state.map.get(1).inc(),
    () => state.map.get(2).add(1),
    () => state.list.at(0).inc(),
    () => state.list.find(Boolean).inc(),
    () => state.first().inc(),
  ];
  for (const command of commands) command();
  expect([state.map.get(1).n.value, state.map.get(2).size.value, state.list[0].n.value]).toEqual([
    1, 1, 3,
  ]);
});

test("a builder's chain goes on past a step that writes nothing", () => {
  const builder = signal({
    parts: [],
    with(part) {
      return (part && this.parts.push(part), this);
    },
  });
  builder.with(1).with(0).with(2);
  expect(builder.parts.value).toEqual([1, 2]);
});

test("a generator is run through at once, so that it is guarded and can be read twice", () => {
  const queue = signal({
    items: [1, 2],
    *all() {
      yield* this.items;
    },
    *drain() {
      while (this.items.length > 0) yield this.items.shift();
    },
    async later() {
      this.items.push(await 3);
    },
  });
  const all = queue.all();
  expect([[...all.value], [...all.value]]).toEqual([
    [1, 2],
    [1, 2],
  ]);
  expect(() => queue.asReadonly().drain()).toThrow(/read-only/);
  expect(() => queue.asReadonly().later()).toThrow(/read-only/);
  expect([queue.drain().value, all.value]).toEqual([[1, 2], []]);
});

test("a Buffer's own methods run once and notify", () => {
  const bytes = signal(Buffer.alloc(1));
  const seen = record(bytes[0]);
  bytes.writeUInt8(7, 0);
  expect(seen).toEqual([0, 7]);
});

test("a write through a view inside mutate is undone once", () => {
  const list = signal([1]);
  const history = createHistory([list]);
  list.mutate((raw) => [raw.push(2), list.push(3), raw.unshift(0)]);
  history.undo();
  expect(list.value).toEqual([1]);
  history.redo();
  expect(list.value).toEqual([0, 1, 2, 3]);
});

test("undo refuses an array that was changed behind its back", () => {
  const list = signal([1]);
  const history = createHistory([list]);
  list.push(2);
  list.value.unshift(0);
  expect(() => history.undo()).toThrow(/raw value/);
  expect(list.value).toEqual([0, 1, 2]);
});
