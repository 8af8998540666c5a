// Writes that come after a call has returned, or that would be lost.

import { describe, expect, test } from "vitest";
import { computed, defineMethods, reactive, signal, transaction, unref } from "../../src/index.js";
import { catchWarnings } from "../support/warnings.js";
import { record } from "../support/watching.js";

function createQueue(way) {
  class Queue {
    items = [{ n: 1 }, { n: 2 }, { n: 3 }];
    *drain() {
      while (this.items.length > 0) yield this.items.shift();
    }
    async *drainSlowly() {
      while (await this.items.length) yield this.items.shift();
    }
    hold(item) {
      this.items.push(item);
      return () => this.items.pop();
    }
    async first() {
      return this.items[0];
    }
  }
  class Hidden extends Queue {
    #name = "hidden";
    get name() {
      return this.#name;
    }
  }
  if (way === "declared") defineMethods(Queue, { commands: "*" });
  return way === "hidden" ? new Hidden() : new Queue();
}

const WAYS = ["open", "declared", "hidden"];

test.each(WAYS)("each step of a generator is heard through a view: %s", async (way) => {
  const queue = reactive(createQueue(way));
  const seen = record(() => queue.items.length);
  queue.drain().next();
  await queue.drainSlowly().next();
  expect(seen).toEqual([3, 2, 1]);
});

test.each(WAYS)("so is the function that a command gives to take it back: %s", (way) => {
  const queue = reactive(createQueue(way));
  const seen = record(() => queue.items.length);
  queue.hold({ n: 4 })();
  expect(seen).toEqual([3, 4, 3]);
});

test.each(WAYS)("what an async method of a view gives can be written: %s", async (way) => {
  const queue = reactive(createQueue(way));
  const seen = record(() => queue.items[0].n);
  (await queue.first()).n = 5;
  expect(seen).toEqual([1, 5]);
});

test("a loop that leaves a handle's generator early is told that the rest has run", () => {
  const warnings = catchWarnings();
  expect([...signal(createQueue("open")).drain()]).toHaveLength(3);
  expect(warnings).toEqual([]);
  const [first] = signal(createQueue("open")).drain();
  expect([first.n.value, warnings]).toEqual([1, [expect.stringContaining("drain() has run")]]);
});

test("a user's command on a miss is loud, and a query waits", () => {
  class Row {
    n = 0;
    tags = new Set();
    reset() {
      this.tags.clear();
    }
    next() {
      return ++this.n;
    }
    double() {
      return this.n * 2;
    }
  }
  const rows = signal([new Row()]);
  const miss = rows.find((row) => row.n === 5);
  expect(() => miss.reset()).toThrow(/nothing was found.*defineMethods\(Row/);
  const warnings = catchWarnings();
  miss.next();
  expect(warnings).toEqual([expect.stringContaining("next() has not run")]);
  expect(() => miss.tags.add("a")).toThrow(/nothing was found/);
  const seen = record(miss.double());
  rows[0].n.value = 5;
  expect(seen).toEqual([undefined, 10]);
});

test("a user's Proxy hears of a write to a key that only its traps have", () => {
  const target = [0];
  const point = new Proxy(target, {
    has: (raw, key) => key === "x" || key in raw,
    set: (raw, key, value) => Reflect.set(raw, key === "x" ? 0 : key, value),
  });
  reactive({ point }).point.x = 5;
  expect(Object.entries(target)).toEqual([["0", 5]]);
});

test("the result of a command stays what it was after a rollback", () => {
  const counter = signal({
    n: 0,
    next() {
      return ++this.n;
    },
  });
  let id;
  const fail = () => {
    id = counter.next();
    throw new Error("no");
  };
  expect(() => transaction(fail)).toThrow("no");
  expect([id.value, counter.n.value]).toEqual([1, 0]);
});

test("a command is loud on any miss in stored data", () => {
  class Row {
    tags = [];
    reset() {
      this.tags = [];
    }
  }
  const state = signal({ rows: [new Row()], chosen: null });
  const warnings = catchWarnings();
  for (const skip of [
    () => state.rows[7].reset(),
    () => state.rows[7].tags.push(1),
    () => state.rows.getitem(signal(7)).reset(),
    () => state.rows.filter(() => false)[0].reset(),
  ]) {
    const result = skip();
    state.rows.setitem(7, new Row());
    expect([result.value, state.rows[7].tags.value]).toEqual([undefined, []]);
    expect(warnings.splice(0)).toEqual([expect.stringContaining("has changed nothing")]);
    state.rows.length = 1;
  }
  expect(() => state.rows.at(7).tags.push(1)).toThrow(/nothing was found/);
  expect([state.chosen.tags.join().value, warnings]).toEqual([undefined, []]);
  state.chosen.tags.push(1);
  expect(warnings).toEqual(["push() on undefined has changed nothing"]);
});

test("a user's command is refused on a derived value that is known to have it", () => {
  const counter = signal({
    n: 0,
    bump() {
      this.n++;
    },
  });
  const read = computed(() => counter.value);
  expect(read.n.value).toBe(0);
  for (const derived of [signal(true).where(counter, null), signal(null).or(counter), read]) {
    expect(() => derived.bump()).toThrow(/bump\(\): this is a derived value/);
  }
});

test.each([false, true])(
  "a command of a class itself runs at the call (declared: %s)",
  (declares) => {
    class Ids {
      static last = 0;
      static next() {
        this.last++;
      }
      static label(id) {
        this.labelled = id;
        return `#${id}`;
      }
      static after(id) {
        return id + 1;
      }
    }
    if (declares) defineMethods(Ids, { commands: ["next"] });
    const { Ids: ids } = signal({ Ids });
    const seen = record(ids.after(ids.last));
    ids.next();
    const label = ids.label(ids.last);
    expect([Ids.last, Ids.labelled, seen]).toEqual([1, 1, [1, 2]]);
    ids.next();
    expect(label.value).toBe("#2");
  },
);

test.each([signal, reactive])(
  "an async method's later edit of what it stored shows",
  async (wrap) => {
    const pool = wrap({
      jobs: [],
      async run() {
        const job = { state: "pending" };
        this.jobs.push(job);
        await null;
        job.state = "done";
      },
    });
    const seen = record(() => unref(pool.jobs[0]?.state));
    await unref(pool.run());
    expect(seen).toEqual([undefined, "pending", "done"]);
  },
);

describe.each([signal, reactive])("a function that the constructor made is heard", (wrap) => {
  class Bus {
    total = 0;
    byName = { add: () => this.total++ };
    inOrder = [() => void (this.total += 1)];
    fire(name) {
      this.byName[name]();
    }
    fireAll() {
      this.inOrder.forEach((handler) => handler());
    }
  }
  function Lowered() {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- as a compiler writes it
    const _this = this;
    this.total = 0;
    this.add = function () {
      _this.total++;
    };
  }
  test.each([
    ["in a record", Bus, (bus) => bus.fire("add")],
    ["in a list", Bus, (bus) => bus.fireAll()],
    ["as ES5 has it", Lowered, (bus) => bus.add()],
  ])("%s", (_, Type, fire) => {
    const bus = wrap(new Type());
    const seen = record(() => unref(bus.total));
    fire(bus);
    expect(seen).toEqual([0, 1]);
  });
});

test("a method that writes is not taken for arithmetic after one run that did not", () => {
  class Sum {
    x = 1;
    add(k) {
      if (k === 0) return new Sum();
      this.x += k;
      return this;
    }
  }
  const sum = signal(new Sum());
  const seen = record(sum.x);
  sum.add(0);
  sum.add(2);
  expect(seen).toEqual([1, 3]);
});

test("a star that covers a chainable command warns", () => {
  const warnings = catchWarnings();
  class Bag {
    items = [];
    put(item) {
      this.items.push(item);
      return this;
    }
    self() {
      return this;
    }
  }
  defineMethods(Bag, { queries: "*" });
  signal(new Bag()).self().put(1).peek();
  expect(warnings).toEqual([expect.stringContaining("Bag.put() gives no data")]);
});

test("set calls a declared command, copies between typed arrays, and warns of a doubtful swap", () => {
  const warnings = catchWarnings();
  class Model {
    fields = {};
    set(fields, options) {
      Object.assign(this.fields, fields, options);
    }
  }
  const state = signal({ a: new Model(), b: new Model(), bytes: new Uint8Array(2) });
  state.a.set({ k: 3 });
  expect(warnings).toEqual([expect.stringContaining("replaced a Model")]);
  defineMethods(Model, { commands: ["set"] });
  state.b.set({ k: 3 });
  state.bytes.set(new Uint16Array([2]));
  expect([state.b.fields.value, state.bytes.value]).toEqual([{ k: 3 }, new Uint8Array([2, 0])]);
});

test.each([
  ["passes on to another", (pager) => pager.reset()],
  ["gives false when it has nothing to do", (pager) => pager.open(1)],
])("an effect does not repeat a command with hidden state that %s", (_, command) => {
  class Pager {
    page = 0;
    go(page) {
      this.page = page;
    }
    reset = () => this.go(1);
    open = (page) => {
      if (page < 0) return false;
      this.page = page;
    };
  }
  const pager = reactive(new Pager());
  record(() => command(pager));
  pager.go(2);
  expect(pager.page).toBe(2);
});

test("a promise that a method has made and stored for is given as it is", () => {
  const queue = reactive({
    waiting: [],
    ask() {
      const answer = new Promise((settle) => this.waiting.push({ settle }));
      return Object.assign(answer, { cancel() {} });
    },
  });
  expect(queue.ask().cancel).toBeTypeOf("function");
});
