// Writes that come after a call has returned, or that would be lost.

import { expect, test } from "vitest";
import { defineMethods, reactive, signal, transaction } from "../../src/index.js";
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

test("a callback that edits the raw rows of a query is warned of", () => {
  const warnings = catchWarnings();
  const rows = signal([{ n: 0 }]);
  rows.map((row) => ({ ...row })).map((copy) => (copy.n = 1));
  rows.reduce((totals, row) => ((totals.n += row.n), totals), { n: 0 });
  rows.filter((row) => row.n === 0 || row.n >= 1);
  expect(warnings).toEqual([]);
  rows.some((row) => row.n++);
  rows.filter(Boolean).map(function (row) {
    row.done = true;
  });
  expect(warnings).toEqual(
    [/some\(\).*forEach/, /map\(\)/].map((text) => expect.stringMatching(text)),
  );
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
  expect(() => miss.next()).toThrow(/nothing was found/);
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
