import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { graph } from "../../src/graph/state.js";
import {
  accessTracker,
  batch,
  computed,
  createHistory,
  effect,
  linkedSignal,
  loggerPlugin,
  plugins,
  reactive,
  setErrorHandler,
  signal,
  sweep,
  transaction,
} from "../../src/index.js";
import { door } from "../../src/objects/writes/door.js";
import { hooks } from "../../src/variable/node-info.js";
import { rolledBack } from "../async/support.js";
import { collectGarbage } from "../support/gc.js";

const registrations = [];
const use = (plugin) => registrations.push(plugins.register(plugin));

afterEach(() => {
  registrations.splice(0).forEach((registration) => registration.dispose());
  setErrorHandler(undefined);
  vi.restoreAllMocks();
});

test.each([
  ["signal", () => signal(1), (_, handle) => handle.set(2)],
  ["computed", (source) => computed(() => source.value.n)],
  ["operator", (source) => source.n.add(1)],
  ["member", (source) => source.n],
  ["call", (source) => source.n.toFixed(1)],
])("all four hooks fire for a %s", (_, make, change = (source) => source.set({ n: 2 })) => {
  const source = signal({ n: 1 });
  const events = [];
  const note = (name) => [name, (handle) => events.push([name, handle])];
  use(Object.fromEntries(["created", "read", "updated", "named"].map(note)));
  const handle = make(source).addName("it");
  handle.value;
  change(source, handle);
  handle.value;
  const names = events.filter(([, its]) => its === handle).map(([name]) => name);
  expect(names).toEqual(["created", "named", "read", "updated", "read"]);
});

describe("updated", () => {
  let updated;
  const names = () => updated.splice(0).sort();
  beforeEach(() => {
    updated = [];
    use({ updated: (handle) => updated.push(handle.rx.format("n")) });
  });

  class Cart {
    items = [];
    owner = { name: "Ada", age: 30 };
    addItem(item) {
      this.items.push(item);
    }
  }

  describe.each(["unread", "read", "watched"])("with members that are %s", (mode) => {
    // A member that was never read has no value that an edit by another route could change.
    const aroundItems = mode === "unread" ? ["cart"] : ["cart", "items"];
    test.each([
      ["a member's value", ({ name }) => name.set("Bob"), ["cart", "name", "owner"]],
      ["a property", ({ owner }) => (owner.age = 31), ["cart", "owner"]],
      ["a deletion", ({ owner }) => delete owner.age, ["cart", "owner"]],
      ["a mutator", ({ items }) => items.push(1), ["cart", "items"]],
      ["a command", ({ cart }) => cart.addItem(1), aroundItems],
      ["a view", ({ cart }) => reactive(cart.value).items.push(1), aroundItems],
      ["a failed transaction", ({ items }) => rolledBack(() => items.push(1)), []],
      ["mutate", ({ owner }) => owner.mutate((it) => it.age++), ["cart", "owner"]],
      ["the same value", ({ name }) => name.set("Ada"), []],
      ["a mutate that only reads", ({ cart }) => cart.mutate((it) => it.owner), []],
      ["a sweep", ({ name, cart }) => sweep(name, ["Bob"], cart), []],
    ])("comes once a handle for %s", (_, write, expected) => {
      const cart = signal(new Cart());
      const handles = { cart, items: cart.items, owner: cart.owner, name: cart.owner.name };
      Object.entries(handles).forEach(([name, handle]) => handle.addName(name));
      const readAll = () => Object.values(handles).forEach((handle) => handle.value);
      if (mode === "read") readAll();
      if (mode === "watched") effect(readAll);
      write(handles);
      readAll();
      expect(names()).toEqual(expected);
      handles.name.set(handles.name.value);
      expect(names()).toEqual([]);
    });
  });

  test("comes for the undo and the redo of an edit in place", () => {
    const doc = signal({ list: [1] }, { name: "doc" });
    const list = doc.list.addName("list");
    const history = createHistory([doc]);
    for (const step of [() => list.push(2), history.undo, history.redo]) {
      step();
      expect(names()).toEqual(["doc", "list"]);
    }
    history.dispose();
  });

  test("comes for the handles that hold an edited object now", () => {
    const [first, second] = [reactive([]), reactive([])];
    const a = signal(first, { name: "a" });
    const b = signal(first, { name: "b" });
    first.push(1);
    expect(names()).toEqual(["a", "b"]);
    b.value = second;
    names();
    first.push(2);
    second.push(2);
    expect(updated).toEqual([a, b].map((it) => it.rx.format("n")));
  });

  test("comes for an edit through a view that was not reached from the signal's value", () => {
    const row = { n: 0 };
    const table = signal({ rows: [row] }, { name: "table" });
    reactive(row).n++;
    expect([names(), table.value.rows[0].n]).toEqual([["table"], 1]);
  });

  test("does not come for a failed transaction that follows a real edit", () => {
    const doc = signal({ n: 0, list: [] }, { name: "doc" });
    doc.n = 1;
    rolledBack(() => doc.list.push(1));
    expect(names()).toEqual(["doc"]);
  });

  test("comes once for a batch, when every value is current", () => {
    const a = signal(1, { name: "a" });
    const double = a.mul(2).addName("double");
    const positive = a.gt(0).addName("positive");
    effect(() => void [double.value, positive.value]);
    const seen = [];
    use({ updated: () => seen.push([a.value, double.value]) });
    batch(() => [2, 3].forEach((n) => a.set(n)));
    expect(names()).toEqual(["a", "double"]);
    expect(seen).toEqual([
      [3, 6],
      [3, 6],
    ]);
  });

  test("does not come for what was taken back", () => {
    const a = signal(1);
    const always = signal(1, { equals: false });
    const double = a.mul(2);
    batch(() => [2, 1].forEach((n) => a.set(n)));
    sweep(a, [5, 6], double);
    double.value;
    const failing = () => {
      a.value = always.value = 3;
      throw new Error(`at ${double.value}`);
    };
    expect(() => transaction(failing)).toThrow("at 6");
    expect(names()).toEqual([]);
  });

  test("comes for notify, a forced write, an override, a new handle and an error", () => {
    const a = signal(1, { name: "a", equals: false });
    const linked = linkedSignal(() => 1, { name: "linked" });
    const next = a.add(1).addName("next");
    next.value;
    a.notify();
    a.value = 1;
    expect(names()).toEqual(["a", "a"]);
    linked.value = 2;
    a.value = signal(null);
    expect(() => next.value).toThrow(TypeError);
    expect(names()).toEqual(["a", "linked", "next"]);
  });
});

test("a signal older than the plugin is followed from its next use, and nothing comes late", () => {
  const view = reactive([]);
  const list = signal(view);
  const updated = vi.fn();
  use({ updated });
  view.push(1);
  list.setitem(0, 1);
  expect(updated).not.toHaveBeenCalled();
  view.push(2);
  expect(updated).toHaveBeenCalledTimes(1);
});

test("an object does not keep alive the signals that plugins know to hold it", async () => {
  use({ updated() {} });
  const view = reactive([]);
  const dropped = new WeakRef(signal(view));
  await collectGarbage();
  view.push(1);
  expect(dropped.deref()).toBeUndefined();
});

describe("a hook", () => {
  test("reads without recursing or tracking", () => {
    const [a, other] = [signal(1), signal(1)];
    const read = vi.fn((handle) => handle.value + other.add(1).value);
    use({ read, created: read });
    const run = vi.fn(() => void a.value);
    effect(run);
    other.value = 2;
    expect([read.mock.calls.length, run.mock.calls.length]).toEqual([1, 1]);
  });

  test("writes without hearing of it", () => {
    const [a, count] = [signal(1), signal(0)];
    const seen = [];
    effect(() => void seen.push(count.value));
    use({ updated: () => count.value++ });
    a.value = 2;
    expect(seen).toEqual([0, 1]);
  });

  test.each(["read", "updated"])("%s edits in place without hearing of it", (name) => {
    const [a, log, heard] = [signal(1), signal([]), []];
    use({ updated: (handle) => heard.push(handle) });
    use({ [name]: () => log.push(name) });
    log.push("so that the plugins know it");
    heard.length = 0;
    a.value++;
    expect(heard.map((handle) => handle === a)).toEqual([true]);
  });

  test("that keeps causing updates is stopped", () => {
    const [a, count] = [signal(1), signal(0)];
    const double = count.mul(2);
    double.value;
    use({ updated: () => count.value++ + double.value });
    expect(() => a.set(2)).toThrow("did not settle");
    expect(double.value).toBe(count.value * 2);
  });

  test.each(["created", "read", "updated", "named"])("%s that throws harms nothing", (name) => {
    const error = new Error("broken");
    const [logged, handler, later] = [vi.spyOn(console, "error"), vi.fn(), vi.fn()];
    logged.mockImplementation(() => {});
    use({
      [name]() {
        throw error;
      },
    });
    use({ [name]: later });
    const exercise = () => {
      const a = signal(1, { name: "a" });
      a.value = 2;
      expect(a.value).toBe(2);
    };
    exercise();
    setErrorHandler(handler);
    exercise();
    expect(logged.mock.calls).toEqual([[`The ${name} hook of a plugin threw:`, error]]);
    expect(handler.mock.calls).toEqual([[error]]);
    expect(later).toHaveBeenCalledTimes(2);
  });
});

describe("the registry", () => {
  test("takes a plugin once, and leaves the engine unhooked when empty", () => {
    const plugin = { updated: vi.fn() };
    const a = signal(1);
    use(plugin);
    use(plugin);
    a.value = 2;
    batch(() => {
      a.value = 3;
      plugins.unregister(plugin);
    });
    expect(plugin.updated).toHaveBeenCalledTimes(1);
    expect([hooks.active, graph.taps, door.recording]).toEqual([undefined, undefined, false]);
  });

  test("names what is wrong with a plugin", () => {
    expect(() => use(loggerPlugin)).toThrow("A plugin must be an object with hooks, got function");
    expect(() => use({ onRead() {} })).toThrow("A plugin needs a hook: created, read");
    expect(() => use({ read: 1 })).toThrow("The read hook must be a function");
  });
});

test("loggerPlugin tells what happens, and evaluates nothing", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const compute = vi.fn();
  use(loggerPlugin());
  const a = signal(1, { name: "a" });
  const double = a.mul(2);
  computed(compute);
  double.value;
  a.value = 2;
  double.value;
  expect(log.mock.calls.map(([line]) => line.replace(/#\d+/, ""))).toEqual([
    "created Signal",
    "named Signal as a",
    "created a * 2",
    "created Computed",
    "updated a = 2",
    "updated a * 2 = 4",
  ]);
  expect(compute).not.toHaveBeenCalled();
});

test("accessTracker counts, and keeps no handle alive", async () => {
  const tracker = accessTracker();
  use(tracker);
  const person = signal({ age: 1 });
  person.age.value++;
  expect(tracker.counts(person.age)).toEqual({ reads: 1, updates: 1 });
  expect(tracker.counts(person)).toEqual({ reads: 0, updates: 1 });
  const dropped = new WeakRef(person.age.add(1));
  dropped.deref().value;
  await collectGarbage();
  expect(dropped.deref()).toBeUndefined();
  tracker.reset();
  expect(tracker.counts(person)).toEqual({ reads: 0, updates: 0 });
});
