// What a method is taken for, declared or not, and what a chain from stored data may do.

import { transformSync as babel } from "@babel/core";
import { transformSync as esbuild } from "esbuild";
import { Color } from "three";
import ts from "typescript";
import { describe, expect, test, vi } from "vitest";
import {
  computed,
  createHistory,
  defineMethods,
  effect,
  reactive,
  runGuarded,
  signal,
  transaction,
  unref,
} from "../../src/index.js";
import { holdsProxy } from "../support/data.js";
import { catchWarnings } from "../support/warnings.js";
import { record } from "../support/watching.js";

const WAYS = [signal, reactive];

/** Keeps a query live: as a handle made once, or as an effect that asks the view. */
const follow = (wrapped, query) =>
  record(typeof wrapped.rx === "object" ? query(wrapped) : () => query(wrapped));

describe("defineMethods", () => {
  const makeClass = () =>
    class Shop {
      static KIND = {};
      kind = Shop.KIND;
      items = [1];
      sent = [];
      calls = 0;
      count = () => (this.calls++, this.items.length);
      get isUsual() {
        return this.kind === Shop.KIND;
      }
      holds(list) {
        return list === this.items;
      }
      put(item) {
        this.items.push(item);
      }
      send() {
        return "sent";
      }
    };

  test.each(WAYS)(
    "with a star, no view enters the class, its subclasses or its fields: %o",
    (wrap) => {
      const Shop = makeClass();
      defineMethods(Shop, { queries: "*", commands: ["put"] });
      const shop = wrap(new (class extends Shop {})());
      const seen = follow(shop, (it) => it.count());
      shop.put(2);
      shop.items.push(3);
      expect([seen, unref(shop.isUsual), unref(shop.holds(shop.items))]).toEqual([
        [1, 2, 3],
        true,
        true,
      ]);
    },
  );

  test("a command runs once, even if it writes nothing, and is refused where nothing may be written", () => {
    const Shop = makeClass();
    const send = vi.spyOn(Shop.prototype, "send");
    defineMethods(Shop, { commands: ["send"], queries: ["count"] });
    const shop = signal(new Shop());
    const seen = record(shop.send());
    shop.value = new Shop();
    for (const locked of [shop.asReadonly(), computed(() => shop.value)]) {
      expect(() => locked.send()).toThrow(/Cannot call send/);
      expect(locked.count().value).toBe(1);
    }
    expect([seen, send.mock.calls.length]).toEqual([["sent"], 1]);
  });

  test("a command can be rolled back and undone", () => {
    const Shop = makeClass();
    defineMethods(Shop, { commands: "*" });
    const shop = signal(new Shop());
    const history = createHistory([shop]);
    runGuarded(() => transaction(() => (shop.put(2), JSON.parse("{"))));
    shop.put(3);
    expect([...shop.items.value]).toEqual([1, 3]);
    history.undo();
    history.dispose();
    expect(shop.items.value).toEqual([1]);
  });

  test("the nearest and newest declaration holds, until it is disposed", () => {
    const Shop = makeClass();
    const raw = new Shop();
    const isQuery = () => runGuarded(() => signal(raw).asReadonly().count()).ok;
    const ofClass = defineMethods(Shop, { queries: "*" });
    const ofObject = defineMethods(raw, { commands: ["count"] });
    expect([isQuery(), (ofObject.dispose(), isQuery()), (ofClass.dispose(), isQuery())]).toEqual([
      false,
      true,
      false,
    ]);
  });

  test("a star leaves the built-in methods of a base class as they are", () => {
    class Tally extends Map {}
    defineMethods(Tally, { queries: "*" });
    const tally = signal(new Tally());
    const seen = record(tally.size);
    tally.set("a", 1);
    expect(seen).toEqual([0, 1]);
  });

  test.each([
    [1, {}, /a class, an object or a function/],
    [Map, { query: "*" }, /got "query"/],
    [Map, { queries: "get" }, /array of names/],
    [Map, { queries: "*", commands: "*" }, /both/],
    [Map, { queries: ["get"], commands: ["get"] }, /"get" cannot be in both/],
  ])("refuses %o with %o", (target, methods, message) => {
    expect(() => defineMethods(target, methods)).toThrow(message);
  });
});

describe("a method that is named as a query", () => {
  class Report {
    n = 1;
    calls = 0;
    toText() {
      this.calls++;
      return `is ${this.n}`;
    }
    isBig() {
      this.calls++;
      return this.n > 1;
    }
    title() {
      return this.toText().toUpperCase();
    }
    toFront() {
      this.calls++;
      return this;
    }
    getNextId() {
      return ++this.calls;
    }
  }

  test.each(WAYS)(
    "is live though it writes, alone or inside another, and two do not loop: %o",
    (wrap) => {
      const report = wrap(new Report());
      const seen = [(it) => it.toText(), (it) => it.isBig()].map((query) => follow(report, query));
      const title = wrap === signal ? report.title() : computed(() => report.title());
      title.value;
      report.n = 2;
      expect([...seen.map((values) => values.at(-1)), title.value]).toEqual(["is 2", true, "IS 2"]);
    },
  );

  test("is allowed on read-only handles, and reading it is no step to undo", () => {
    const report = signal(new Report());
    const history = createHistory([report]);
    expect(report.asReadonly().toText().value).toBe("is 1");
    expect(history.undo()).toBe(0);
    history.dispose();
  });

  test("stays a command if it gives its receiver, as does any other name", () => {
    const report = signal(new Report());
    expect(() => report.asReadonly().toFront()).toThrow(/read-only.*defineMethods\(Report/);
    const id = report.toFront().getNextId();
    report.getNextId();
    expect([id.value, report.calls.value]).toEqual([2, 3]);
  });

  test("is live on hidden state", () => {
    class Lock {
      #open = false;
      isOpen() {
        return this.#open;
      }
      turn() {
        this.#open = !this.#open;
      }
    }
    const lock = signal(new Lock());
    const seen = [lock.isOpen(), lock.asReadonly().isOpen()].map(record);
    lock.turn();
    expect(seen).toEqual(Array(2).fill([false, true]));
  });
});

test("add is a command when it keeps the new instance, with hidden state or without", () => {
  class Open {
    children = [];
    add() {
      return this.children[this.children.push(new this.constructor()) - 1];
    }
  }
  class Hidden extends Open {
    #id = 1;
    get id() {
      return this.#id;
    }
  }
  for (const tree of [signal(new Open()), signal(new Hidden())]) {
    const seen = record(tree.children.length);
    tree.add(1).add(2);
    tree.add(3);
    expect([seen, tree.children[0].children.length.value]).toEqual([[0, 1, 2], 1]);
  }
});

describe("a constant that may have been meant to be live", () => {
  const make = () =>
    signal(
      new (class Stats {
        list = [1];
        calls = 0;
        size(extra = 0) {
          this.calls++;
          return this.list.length + extra;
        }
      })(),
    );

  test.each([
    [
      "is watched while what it read changes",
      1,
      (s, size) => (record(size), s.list.push(2), s.list.push(3)),
    ],
    ["is read after its receiver was replaced", 1, (s) => (s.value = make().value)],
    ["is read after an argument was replaced", 1, (s, size, extra) => (extra.value = 5)],
    ["is only read later", 0, (s) => (s.list.push(2), s.size())],
    ["is watched after the change", 0, (s, size) => (s.list.push(2), record(size))],
  ])("that %s stays, with %i warning", (_, count, act) => {
    const [warnings, s, extra] = [catchWarnings(), make(), signal(0)];
    const size = s.size(extra);
    act(s, size, extra);
    expect(size.value).toBe(1);
    const advice = /Stats\.size\(\).*\{ queries: \["size"\] \}.*\{ commands: \["size"\] \}/;
    expect(warnings).toEqual(Array(count).fill(expect.stringMatching(advice)));
  });
});

test("hidden state that gives undefined is followed, and a command in an effect is not repeated", () => {
  class Users {
    #byId = new Map();
    puts = 0;
    find(id) {
      return this.#byId.get(id);
    }
    put(id, name) {
      this.puts++;
      this.#byId.set(id, name);
    }
  }
  const users = reactive(new Users());
  const seen = record(() => users.find(1));
  effect(() => users.put(2, "Bo"));
  users.put(1, "Ada");
  expect([seen.at(-1), users.puts]).toEqual(["Ada", 2]);
});

describe("private members, as compilers lower them", () => {
  const SOURCE = `
    class Base { label = "a"; }
    class Meter extends Base {
      #n = 0;
      get n() { return this.#n; }
      add(k) { this.#n += this.#twice(k); }
      #twice(k) { return 2 * k; }
      beats(other) { return this.#n > other.#n; }
    }
    class Scaled { x = 1; #double() { return this.x * 2; } get size() { return this.#double(); } }
    const LIMITS = { top: 5 };
    function reset(self, limits) { self.n = limits.top; }
    class Plain { constructor(n) { reset(this, LIMITS); } clear() { reset(this, LIMITS); } half() { return this.n / 2; } }
    Object.assign(box, { Meter, Scaled, Plain });`;
  const byBabel = (targets) =>
    babel(SOURCE, { presets: [["@babel/preset-env", { targets }]] }).code;
  const lowered = Object.entries({
    tsc: ts.transpileModule(SOURCE, { compilerOptions: { target: "es2020" } }).outputText,
    esbuild: esbuild(SOURCE, { target: "es2020" }).code,
    Babel: byBabel("chrome 70"),
    "Babel, to ES5": byBabel("ie 11"),
  }).flatMap(([name, code]) => [
    [name, code],
    [`${name}, minified`, esbuild(code, { minify: true, format: "iife" }).code],
  ]);

  test.each(lowered)("%s", (_, code) => {
    const box = {};
    new Function("box", code)(box);
    for (const wrap of WAYS) {
      const state = wrap({
        meters: [new box.Meter(), new box.Meter()],
        scaled: new box.Scaled(),
        plain: new box.Plain(),
        get leads() {
          return (
            this.meters[0].beats(this.meters[1]) && new box.Meter().beats(this.meters[1]) === false
          );
        },
      });
      const queries = [
        (it) => it.meters[0].n,
        (it) => it.leads,
        (it) => it.scaled.size,
        (it) => it.plain.half(),
      ];
      const seen = queries.map((query) => follow(state, query));
      state.meters[0].add(2);
      state.scaled.x = 3;
      state.plain.n = 8;
      expect(seen.map((values) => values.at(-1))).toEqual([4, true, 6, 4]);
    }
  });

  test("a view that meets a private field is retried raw or, after a write, says what to declare", () => {
    class Key {
      #code = 1;
      get code() {
        return this.#code;
      }
    }
    const { get: codeOf } = Object.getOwnPropertyDescriptor(Key.prototype, "code");
    class Door {
      key = new Key();
      open() {
        return codeOf.call(this.key);
      }
      force() {
        this.isForced = true;
        return this.open();
      }
      knock() {
        this.knocks = 1;
        return codeOf.call(this.key);
      }
    }
    for (const wrap of WAYS) {
      expect([wrap(new Door()).open(), wrap(new Door()).force()].map(unref)).toEqual([1, 1]);
      expect(() => wrap(new Door()).knock()).toThrow(/#code.*Door got a view.*defineMethods\(Door/);
    }
  });
});

describe("a chain from a writable handle", () => {
  class Item {
    qty = 1;
    tags = [];
    bump() {
      this.qty++;
    }
  }
  class Vault {
    #items = [new Item()];
    first() {
      return this.#items[0];
    }
    toList() {
      return [...this.#items];
    }
  }
  const make = () => ({
    items: [new Item(), new Item()],
    vault: new Vault(),
    done: true,
    last() {
      return this.items.at(-1);
    },
    both() {
      return { all: [...this.items] };
    },
    create() {
      const item = new Item();
      this.items[1] = item;
      return item;
    },
    editor() {
      return {
        owner: this,
        bump() {
          this.owner.items[1].qty++;
        },
      };
    },
    finish() {
      if (!this.done) this.done = true;
      return this;
    },
    reopen() {
      this.done = false;
      return this;
    },
  });

  test.each([
    (s) => s.items.findLast(Boolean).qty.value++,
    (s) => s.items.at(1).mutate((item) => item.qty++),
    (s) => s.items.filter(Boolean)[1].bump(),
    (s) => s.items.slice().toReversed().find(Boolean).bump(),
    (s) => s.items.slice(1).forEach((item) => item.qty++),
    (s) => s.items.map((item) => ({ item }))[1].item.bump(),
    (s) => s.items.reduce((_, item) => item).bump(),
    (s) => s.last().bump(),
    (s) => s.both().all[1].bump(),
    (s) => s.create().bump(),
    (s) => s.editor().bump(),
    (s) => s.finish().reopen().last().bump(),
    (s) => ((held) => (held.reopen(), held.items[1].bump()))(s.finish()),
  ])("writes stored data: %s", (write) => {
    const s = signal(make());
    const seen = record(s.items[1].qty);
    write(s);
    expect([seen, holdsProxy(s.value)]).toEqual([[1, 2], false]);
  });

  test.each([
    [(s) => (s.items.find(() => false).qty = 2), /"qty" of undefined/],
    [(s) => s.items.at(9).tags.push("a"), /nothing was found/],
    [(s) => s.items.filter(Boolean).pop(), /derived/],
    [(s) => (s.items.filter(Boolean)[0] = 1), /derived/],
    [(s) => s.both().all.pop(), /derived/],
    [(s) => s.items.map(() => new Item())[0].bump(), /would change/],
    [(s) => s.vault.toList().pop(), /derived/],
    [(s) => s.asReadonly().items.at(0).bump(), /read-only/],
    [(s) => s.asReadonly().items.filter(Boolean)[0].bump(), /read-only/],
    [(s) => s.items.at(0).asReadonly().tags.push(1), /read-only/],
    [(s) => s.items.at(0).asReadonly().bump(), /read-only/],
  ])("refuses %s", (write, message) => {
    const s = signal(make());
    expect(() => write(s)).toThrow(message);
    expect(s.value.items).toEqual(make().items);
  });

  test("reaches what hidden state keeps, and deletes in what it found", () => {
    const s = signal(make());
    s.vault.first().bump();
    s.vault.toList()[0].bump();
    delete s.items.at(0).tags;
    expect([s.value.vault.first().qty, Object.keys(s.value.items[0])]).toEqual([3, ["qty"]]);
  });

  test("evaluates nothing for a chain of copies", () => {
    const test = vi.fn(Boolean);
    signal([1]).filter(test).map(String).length.add(1);
    signal([1]).reduce(test, 0).mul(2);
    expect(test).not.toHaveBeenCalled();
  });
});

test("set is the value's own, unless it is given one of its class, a handle or null", () => {
  const [color, bytes] = [new Color("blue"), new Uint8Array(2)];
  const s = signal({ color, bytes, map: new Map() });
  const seen = record(signal(color).getHexString());
  s.color.set("red");
  s.bytes.set([7]);
  expect([s.value.color === color, seen, bytes[0]]).toEqual([true, ["0000ff", "ff0000"], 7]);
  s.color.set(signal("a"));
  s.bytes.set(null);
  s.map.set("not a map");
  expect(s.value).toEqual({ color: "a", bytes: null, map: "not a map" });
  const own = signal(color);
  own.rx.set("green");
  expect(own.value).toBe("green");
});

test("set replaces a value with one of a sibling class", () => {
  class Shape {
    set(size) {
      this.size = size;
    }
  }
  const [shape, next] = [signal(new (class extends Shape {})()), new (class extends Shape {})()];
  shape.set(next);
  expect(shape.value).toBe(next);
});

test.each([
  (rows) => rows.filter((row) => row.n < 5),
  (rows) => rows.toSorted((a, b) => a.n - b.n),
])("a loop over %s meets each row once, whatever it writes", (select) => {
  const rows = signal([{ n: 3 }, { n: 1 }, { n: 2 }]);
  for (const row of select(rows)) row.n.value += 10;
  expect(rows.value.map(({ n }) => n)).toEqual([13, 11, 12]);
});

test("a method that is named as a query is not run again for what its next call stores", () => {
  const page = signal({
    n: 0,
    search(text) {
      this.found = [text];
      return this.found;
    },
    toNextPage() {
      return ++this.n;
    },
  });
  const seen = [page.search("a")[0], page.toNextPage()].map(record);
  page.search("b");
  page.toNextPage();
  expect([seen, page.found.value, page.n.value]).toEqual([[["a"], [1]], ["b"], 2]);
});

test("add that collects is no arithmetic, though one run shows no change", () => {
  class Tree {
    #kids = [];
    get count() {
      return this.#kids.length;
    }
    add() {
      const kid = new Tree();
      this.#kids.push(kid);
      return kid;
    }
  }
  const tree = signal(new Tree());
  const seen = record(tree.count);
  tree.add(1);
  tree.add(2);
  expect(seen).toEqual([0, 1, 2]);
});

test("a declared collection gives its rows as data, by loop, forEach and get", () => {
  class Rows extends Map {
    #rows = [{ n: 0 }];
    *[Symbol.iterator]() {
      yield* this.#rows;
    }
    forEach(visit) {
      this.#rows.forEach(visit);
    }
    get(at) {
      return this.#rows[at];
    }
  }
  defineMethods(Rows, { queries: "*" });
  const rows = signal(new Rows());
  const seen = record(rows.get(0).n);
  for (const row of reactive(rows.value)) row.n++;
  rows.forEach((row) => row.n++);
  rows.get(0).n.value++;
  expect(seen).toEqual([0, 1, 2, 3]);
});

test("a command through a miss is loud, and a sum through one waits", () => {
  const warnings = catchWarnings();
  const [tags, counts] = [new Set(), 1].map((other) => signal(new Map([["other", other]])));
  for (const lose of [
    (miss) => miss.add(1),
    (miss) => miss.set("k", 1),
    (miss) => miss.due.setTime(1),
  ]) {
    expect(() => lose(tags.get("k"))).toThrow(/nothing was found/);
  }
  const next = counts.get("k").add(1);
  counts.set("k", 1);
  expect([next.value, warnings]).toEqual([2, []]);
  signal(new Map()).get("k").add(1);
  expect(warnings).toEqual([expect.stringContaining("not found")]);
});

test("a star that covers a method with nothing to give warns, once", () => {
  const warnings = catchWarnings();
  const raw = {
    n: 0,
    bump() {
      this.n++;
    },
  };
  defineMethods(raw, { queries: "*" });
  signal(raw).bump();
  reactive(raw).bump();
  expect(warnings).toEqual([expect.stringContaining('{ commands: ["bump"] }')]);
});
