// Queries that set a field up, or cache in one, stay right: for readers, and through undo.

import { describe, expect, test } from "vitest";
import {
  computed,
  createHistory,
  defineMethods,
  effect,
  reactive,
  signal,
  transaction,
  unref,
} from "../../src/index.js";
import { catchWarnings } from "../support/warnings.js";
import { record } from "../support/watching.js";

class Tally {
  hits = 0;
  count() {
    return this.hits;
  }
}

class Lazy {
  list = null;
  groups = new Map();
  counts = new Map();
  ofList() {
    return (this.list ??= []).length;
  }
  ofGroup() {
    let group = this.groups.get("a");
    if (!group) this.groups.set("a", (group = new Set()));
    return group.size;
  }
  ofDefault() {
    if (!this.counts.has("a")) this.counts.set("a", 0);
    return this.counts.get("a");
  }
  ofHelper() {
    return (this.tally ||= new Tally()).count();
  }
}

describe.each([
  ["ofList", (lazy) => lazy.list.push(1)],
  ["ofGroup", (lazy) => lazy.groups.get("a").add(1)],
  ["ofDefault", (lazy) => lazy.counts.set("a", 1)],
  ["ofHelper", (lazy) => reactive(unref(lazy)).tally.hits++],
])("%s, which sets a field up,", (query, edit) => {
  test.each([
    ["an effect", (read) => read],
    ["a computed", computed],
  ])("is followed by %s", (_, through) => {
    const lazy = reactive(new Lazy());
    record(() => lazy.counts.size);
    const seen = record(through(() => lazy[query]()));
    edit(lazy);
    expect(seen).toEqual([0, 1]);
  });

  test("is warned of through a handle", () => {
    const warnings = catchWarnings();
    const lazy = signal(new Lazy());
    record(lazy[query]());
    edit(lazy);
    expect(warnings).toEqual([expect.stringContaining(`queries: ["${query}"]`)]);
  });
});

test.each([
  [
    "fills what it has set up",
    function (item) {
      return (this.list ??= []).push(item);
    },
  ],
  [
    "also adds to a list",
    function (item) {
      this.first ??= item;
      return this.rows.push(item);
    },
  ],
])("an effect does not repeat a command that %s", (_, add) => {
  const box = reactive(Object.assign(Object.create({ add }), { rows: [] }));
  let runs = 0;
  effect(() => void (runs++, box.add({ n: 0 })));
  box.add({ n: 1 });
  (box.first ?? box.list[0]).n++;
  expect(runs).toBe(1);
});

test("an effect does not take back a later choice, if its own was the first", () => {
  const picker = reactive({
    chosen: null,
    choose(id) {
      if (this.chosen !== id) this.chosen = id;
      return this.chosen;
    },
  });
  effect(() => void picker.choose(1));
  picker.choose(2);
  expect(picker.chosen).toBe(2);
});

test("an effect does not open again what it opened, once that is closed", () => {
  const link = reactive({
    socket: null,
    open() {
      return (this.socket ??= { isOpen: true });
    },
  });
  effect(() => void link.open());
  link.socket = null;
  expect(link.socket).toBe(null);
});

function createMemo() {
  return class Memo {
    items = [1];
    cache = { isStale: true, sum: 0 };
    put(item) {
      this.items.push(item);
      this.cache.isStale = true;
    }
    total() {
      const { cache } = this;
      if (cache.isStale) cache.sum = this.items.reduce((sum, item) => sum + item);
      cache.isStale = false;
      return cache.sum;
    }
    get sum() {
      return this.total();
    }
    toSum() {
      return this.total();
    }
  };
}

const whole = { queries: "*", commands: ["put"] };

describe.each([
  ["a declared query", whole, signal, (memo) => memo.total()],
  ["a declared query of a view", whole, reactive, (memo) => computed(() => memo.total())],
  ["one declared query", { queries: ["total"] }, signal, (memo) => memo.total()],
  ["a getter of a declared class", whole, signal, (memo) => memo.sum],
  ["a getter", {}, signal, (memo) => memo.sum],
  ["a getter of a view", {}, reactive, (memo) => computed(() => memo.sum)],
  ["a method named as a query", {}, signal, (memo) => memo.toSum()],
])("the cache of %s", (_, declaration, wrap, query) => {
  function setUp() {
    const Memo = createMemo();
    defineMethods(Memo, declaration);
    const memo = wrap(new Memo());
    const total = query(memo);
    expect(total.value).toBe(1);
    return [memo, total];
  }

  test.each([false, true])("is undone and redone with the edit (watched: %s)", (isWatched) => {
    const [memo, total] = setUp();
    const history = createHistory([memo]);
    if (isWatched) record(total);
    const [put, undo, redo] = [(n) => () => memo.put(n), history.undo, history.redo];
    const totals = [put(2), put(4), undo, undo, redo, redo, undo, put(8), undo].map(
      (step) => (step(), total.value),
    );
    expect(totals).toEqual([3, 7, 3, 1, 3, 7, 3, 11, 3]);
    expect([history.undo(Infinity), total.value]).toEqual([1, 1]);
    history.dispose();
  });

  test("is rolled back", () => {
    const [memo, total] = setUp();
    const fail = () => {
      memo.put(2);
      throw new Error(`${total.value} is too much`);
    };
    expect(() => transaction(fail)).toThrow("3 is too much");
    expect([total.value, query(memo).value]).toEqual([1, 1]);
  });
});

test("a raw edit that was announced is not undone as if it were a cache", () => {
  const Memo = createMemo();
  defineMethods(Memo, whole);
  const memo = signal(new Memo());
  const history = createHistory([memo]);
  memo.put(2);
  expect(memo.total().value).toBe(3);
  memo.value.title = "kept";
  memo.notify();
  history.undo();
  expect([memo.items.value, memo.title.value]).toEqual([[1], "kept"]);
  history.dispose();
});

test("what a helper method has made and stored is followed in its caller", () => {
  class Text {
    head = null;
    first() {
      const chunk = this.head ?? { content: "a" };
      this.head = chunk;
      return chunk;
    }
    render() {
      return this.first().content;
    }
  }
  const text = reactive(new Text());
  const seen = record(() => text.render());
  text.head.content = "b";
  expect(seen).toEqual(["a", "b"]);
});
