import { afterEach, describe, expect, test } from "vitest";
import {
  batch,
  createHistory,
  effect,
  effectScope,
  endBatch,
  reactive,
  setErrorHandler,
  signal,
  startBatch,
  transaction,
} from "../../src/index.ts";
import { endOfRun, memory } from "./support.js";

afterEach(() => setErrorHandler(undefined));

function counter(options) {
  const area = memory('{ "count": 0 }');
  const store = area.open(options);
  return { area, store, count: store.signal("count", -1) };
}

function failing(job) {
  expect(() =>
    transaction(() => {
      job();
      throw new Error("taken back");
    }),
  ).toThrow("taken back");
}

test("10,000 writes in a loop make one save", async () => {
  const { area, count } = counter();
  for (let write = 0; write < 10_000; write++) count.value++;
  expect(area.saves).toBe(0);
  await endOfRun();
  expect([area.saves, area.json.count]).toEqual([1, 10_000]);
  count.value++;
  await endOfRun();
  expect([area.saves, area.json.count]).toEqual([2, 10_001]);
});

test("opening, loading and writing other signals save nothing", async () => {
  const { area, store, count } = counter();
  signal(1).value++;
  area.text = '{ "count": 5 }';
  store.load();
  await endOfRun();
  store.dispose();
  expect([count.value, area.saves]).toEqual([5, 0]);
});

test("a key that the storage lacks is saved without a write", async () => {
  const area = memory();
  area.open().signal("id", "made once");
  await endOfRun();
  expect(area.json.id).toBe("made once");
});

test("a value that is changed and changed back is not written again", async () => {
  const { area, store, count } = counter();
  store.save();
  count.value++;
  count.value--;
  await endOfRun();
  expect(area.saves).toBe(1);
});

test("every way of writing is saved, also inside what was added or loaded later", async () => {
  const area = memory();
  const store = area.open();
  const doc = store.signal("doc", { rows: [], tags: new Set(), level: signal(1) });
  const history = createHistory([doc]);
  const steps = [
    () => doc.rows.push({ n: 1 }),
    () => (doc.rows[0].n.value = 2),
    () => (reactive(doc.value).rows[0].n = 3),
    () => doc.tags.add("a"),
    () => doc.value.level.value++,
    () => doc.mutate((raw) => raw.rows.push({ n: 4 })),
    () => history.undo(),
    () => {
      doc.value.rows.push({ n: 5 });
      doc.notify();
    },
    () => (doc.rows[1].n.value = 6),
    () => {
      area.text = area.text.replace('"n": 6', '"n": 7');
      store.load();
      doc.rows[1].n.value++;
    },
    () => doc.value.level.value++,
  ];
  await endOfRun();
  for (const step of steps) {
    const { saves } = area;
    step();
    await endOfRun();
    const { rows, tags, level } = doc.value;
    expect(area.json.doc).toEqual({ rows, tags: [...tags], level: level.value });
    expect(area.saves).toBe(saves + 1);
  }
});

test("a method that changes private state is saved", async () => {
  class Account {
    #balance;
    constructor(balance) {
      this.#balance = balance;
    }
    deposit(amount) {
      this.#balance += amount;
    }
    read() {
      return this.#balance;
    }
  }
  const area = memory();
  // Calling through a view counts as a possible change, and must not start an endless saving.
  const codec = {
    class: Account,
    encode: (it) => reactive(it).read(),
    decode: (n) => new Account(n),
  };
  const account = area.open({ classes: { Account: codec } }).signal("account", new Account(1));
  await endOfRun();
  account.deposit(5);
  await endOfRun();
  expect([area.json.account, area.saves]).toEqual([6, 2]);
});

test("what effects write in answer to a load is saved", async () => {
  const { area, store, count } = counter();
  const double = store.signal("double", 0);
  const doubling = effect(() => void (double.value = count.value * 2));
  area.text = '{ "count": 4, "double": 0 }';
  store.load();
  await endOfRun();
  expect(area.json.double).toBe(8);
  doubling.dispose();
});

describe("transactions and batches", () => {
  test("a rolled-back transaction makes no save", async () => {
    const { area, count } = counter();
    failing(() => count.value++);
    await endOfRun();
    expect(area.saves).toBe(0);
  });

  test("only the writes that stand are saved", async () => {
    const { area, count } = counter();
    transaction(() => {
      count.value = 1;
      failing(() => (count.value = 2));
    });
    await endOfRun();
    expect([area.saves, area.json.count]).toEqual([1, 1]);
  });

  test("the store cannot be used inside a transaction", () => {
    const { store } = counter();
    for (const use of [store.save, store.load, () => store.signal("other", 0)]) {
      expect(() => transaction(use)).toThrow("inside a transaction");
    }
  });

  test("disposal inside a transaction waits for its outcome", () => {
    const { area, store, count } = counter();
    count.value = 1;
    failing(() => {
      count.value = 2;
      store.dispose();
    });
    expect(area.json.count).toBe(1);
  });

  test("disposal inside a batch saves the writes before it", () => {
    const { area, store, count } = counter();
    batch(() => {
      count.value = 1;
      store.dispose();
    });
    expect(area.json.count).toBe(1);
  });

  test("half of a batch that is open across an await is not saved", async () => {
    const { area, count } = counter();
    count.value = 1;
    startBatch();
    count.value = 2;
    await endOfRun();
    const { saves } = area;
    count.value = 3;
    endBatch();
    await endOfRun();
    expect([saves, area.saves, area.json.count]).toEqual([0, 1, 3]);
  });
});

describe("stopping", () => {
  test("dispose saves what is pending, and nothing after it", async () => {
    const listeners = process.listenerCount("exit");
    const { area, store, count } = counter();
    count.value = 1;
    store[Symbol.dispose]();
    expect(area.json.count).toBe(1);
    count.value = 2;
    store.dispose();
    await endOfRun();
    expect([area.saves, process.listenerCount("exit")]).toEqual([1, listeners]);
    expect(() => store.save()).toThrow("the store is disposed");
  });

  test("a store stops with its scope", () => {
    let made;
    const scope = effectScope(() => void (made = counter()));
    made.count.value = 1;
    scope.dispose();
    expect(made.area.json.count).toBe(1);
    expect(() => made.store.load()).toThrow("disposed");
  });

  test("with autosave off, only save() saves", async () => {
    const { area, store, count } = counter({ autosave: false });
    count.value = 1;
    await endOfRun();
    expect(area.saves).toBe(0);
    store.save();
    count.value = 2;
    store.dispose();
    expect([area.saves, area.json.count]).toEqual([1, 1]);
  });
});

describe("a failed autosave", () => {
  test("goes to the error handler once, and the next write tries again", async () => {
    const errors = [];
    setErrorHandler((error) => errors.push(error.key));
    const { area, count } = counter();
    count.value = Symbol();
    await endOfRun();
    expect([errors, area.saves]).toEqual([["count"], 0]);
    count.value = 1;
    await endOfRun();
    expect([errors, area.json.count]).toEqual([["count"], 1]);
  });

  test("can be mended by the handler of its scope", async () => {
    let made;
    effectScope(() => void (made = counter()), { onError: () => (made.count.value = 7) });
    made.count.value = Symbol();
    await endOfRun();
    expect(made.area.json.count).toBe(7);
  });

  test("is tried again by dispose, which throws to its caller", async () => {
    setErrorHandler(() => {});
    const { store, count } = counter();
    count.value = Symbol();
    await endOfRun();
    expect(() => store.dispose()).toThrow("a symbol cannot be saved");
    expect(() => store.dispose()).not.toThrow();
  });
});
