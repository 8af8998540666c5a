// @vitest-environment jsdom

import { Activity, StrictMode, createElement as h, useLayoutEffect } from "react";
import { describe, expect, test } from "vitest";
import { batch, computed, reactive, signal, transaction } from "../../src/index.js";
import { useValue } from "../../src/react/index.js";
import { collectGarbage } from "../support/gc.js";
import { Boundary, failOnWarnings, mount, spiedSignal, step } from "./support.js";

failOnWarnings();

/** Shows the handle that `of` gives on each render, and notes what it showed in `log`. */
function Show({ of, log }) {
  const text = JSON.stringify(useValue(of()));
  log?.push(text);
  return text;
}

function show(of) {
  const log = [];
  return { ...mount(h(Show, { of, log })), log };
}

describe("a component renders once for each change", () => {
  test("and not for an equal value, a batch that nets out, or a failed transaction", () => {
    const count = signal(1);
    const parity = count.mod(2);
    const { log } = show(() => parity);
    step(() => count.set(2));
    step(() => count.set(4));
    step(() => batch(() => [5, 4].forEach((n) => count.set(n))));
    const failing = () => transaction(() => (count.set(7), parity.value, null.x));
    step(() => expect(failing).toThrow(TypeError));
    expect(log).toEqual(["1", "0"]);
  });

  test.each([
    ["a command", (todos) => todos.push({ done: true }), '[{"done":false},{"done":true}]'],
    ["a deep write", (todos) => (todos[0].done = true), '[{"done":true}]'],
    ["mutate", (todos) => todos.mutate((raw) => raw.pop()), "[]"],
    ["a view", (todos) => (reactive(todos.value)[0].done = 1), '[{"done":1}]'],
    ["notify", (todos) => (todos.value.pop(), todos.notify()), "[]"],
  ])("made in place by %s", (_, change, after) => {
    const todos = signal([{ done: false }]);
    const { log } = show(() => todos);
    step(() => change(todos));
    expect(log).toEqual(['[{"done":false}]', after]);
  });

  test("of its own member, and not of a sibling", () => {
    const person = signal({ name: "Ada", age: 36 });
    const { log } = show(() => person.name);
    step(() => (person.age = 37));
    step(() => (person.name = "Grace"));
    expect(log).toEqual(['"Ada"', '"Grace"']);
  });

  test("of a reactive object", () => {
    const todo = reactive({ done: false });
    const { log } = show(() => todo);
    step(() => (todo.done = true));
    expect(log).toEqual(['{"done":false}', '{"done":true}']);
  });

  test("made between its render and its subscription", () => {
    const list = signal([]);
    const Early = () => useLayoutEffect(() => void list.push(1), []);
    const { text } = mount([h(Show, { key: 1, of: () => list }), h(Early, { key: 2 })]);
    expect(text()).toBe("[1]");
  });
});

test("the result is the plain value itself, also a function, and a plain argument passes", () => {
  const values = [{}, () => 1, undefined, NaN];
  const sources = [...values.map((value) => signal(value)), ...values];
  const seen = [];
  const Reader = ({ source }) => void seen.push(useValue(source));
  mount(sources.map((source, key) => h(Reader, { key, source })));
  expect(seen).toHaveLength(8);
  seen.forEach((value, at) => expect(value).toBe(values[at % 4]));
});

describe("a handle that is new on each render", () => {
  test("follows its source", () => {
    const count = signal(1);
    const { log } = show(() => count.mul(2));
    step(() => count.set(2));
    step(() => count.set(3));
    expect(log).toEqual(["2", "4", "6"]);
  });

  test("does not loop when its value is new as well", () => {
    const list = signal([1, 2]);
    const { log } = show(() => list.filter((n) => n % 2 === 0));
    step(() => list.push(4));
    step(() => list.set([6]));
    expect(log).toEqual(["[2]", "[2,4]", "[6]"]);
  });

  test("has the props of the very same render", () => {
    const price = signal(10);
    const log = [];
    const line = (quantity) => h(Show, { of: () => computed(() => price.value * quantity), log });
    const { render } = mount(line(1));
    render(line(3));
    step(() => price.set(20));
    expect(log).toEqual(["10", "30", "60"]);
  });

  test("keeps its source watched without a break", () => {
    const [count, events] = spiedSignal(1);
    const { text, unmount } = show(() => count.mul(2));
    step(() => count.set(2));
    step(() => count.set(3));
    expect([text(), events]).toEqual(["6", ["watched"]]);
    unmount();
    expect(events).toEqual(["watched", "unwatched"]);
  });

  test("shows what its source writes on being watched", () => {
    const opened = signal(0, { watched: () => opened.value++ });
    expect(show(() => opened.mul(10)).log).toEqual(["0", "10"]);
  });

  test("is collected while the component lives", async () => {
    const count = signal(0);
    const made = [];
    const { text } = show(() => {
      const handle = count.add(1);
      made.push(new WeakRef(handle));
      return handle;
    });
    for (let n = 1; n <= 20; n++) step(() => count.set(n));
    await collectGarbage();
    expect(text()).toBe("21");
    // React keeps the last render and the one before it.
    expect(made.slice(1, -2).filter((ref) => ref.deref())).toEqual([]);
  });
});

describe.each([1, 2])("a method on hidden state, read by %i component(s)", (readers) => {
  class Account {
    #balance = 1;
    balance() {
      return this.#balance;
    }
    deposit(amount) {
      this.#balance += amount;
    }
  }

  function afterDeposit(read) {
    const account = signal(new Account());
    let renders = 0;
    // Without a limit of its own, a loop would hang the test.
    const of = () => (++renders < 5000 ? read(account) : "endless");
    const shown = Array.from({ length: readers }, (_, key) => h(Show, { key, of }));
    const { text } = mount(h(Boundary, null, shown));
    step(() => account.deposit(5));
    return text();
  }

  test("is live through pipe", () => {
    expect(afterDeposit((account) => account.pipe((it) => it.balance()))).toBe("6".repeat(readers));
  });

  test("ends in an error that points to pipe when it is called in the render", () => {
    expect(afterDeposit((account) => account.balance())).toMatch(
      /balance\(\) is out of date.*pipe/,
    );
    // React rightly warns of a write during a render.
    console.error.mockClear();
  });
});

describe("no subscription is left", () => {
  test("to a handle that a prop no longer gives", () => {
    const [first, events] = spiedSignal("a");
    const second = signal("b");
    const { render, log } = show(() => first);
    render(h(Show, { of: () => second, log }));
    step(() => first.set("A"));
    step(() => second.set("B"));
    expect(log).toEqual(['"a"', '"b"', '"B"']);
    expect(events).toEqual(["watched", "unwatched"]);
  });

  test("after StrictMode has mounted twice and unmounted", () => {
    const [count, events] = spiedSignal(1);
    const { text, unmount } = mount(h(StrictMode, null, h(Show, { of: () => count.mul(2) })));
    step(() => count.set(2));
    expect([text(), events.at(-1)]).toEqual(["4", "watched"]);
    unmount();
    expect(events.at(-1)).toBe("unwatched");
  });

  test("while an Activity is hidden, and it catches up when shown", () => {
    const [count, events] = spiedSignal(1);
    const child = h(Show, { of: () => count });
    const { render, text } = mount(h(Activity, { mode: "visible" }, child));
    render(h(Activity, { mode: "hidden" }, child));
    expect(events).toEqual(["watched", "unwatched"]);
    step(() => count.set(2));
    render(h(Activity, { mode: "visible" }, child));
    expect(text()).toBe("2");
    step(() => count.set(3));
    expect(text()).toBe("3");
  });
});

describe("an error reaches the boundary", () => {
  test("from the first render, which subscribes to nothing", () => {
    const [count, events] = spiedSignal(null);
    const { text } = mount(h(Boundary, null, h(Show, { of: () => count.mul(2) })));
    expect(text()).toMatch(/^TypeError.*mul/);
    expect(events).toEqual([]);
  });

  test("and not the writer, and the component works again after a retry", () => {
    const [count, events] = spiedSignal(1);
    const { text, container } = mount(h(Boundary, null, h(Show, { of: () => count.mul(2) })));
    step(() => count.set(null));
    expect(text()).toMatch(/^TypeError.*mul/);
    expect(events).toEqual(["watched", "unwatched"]);
    step(() => count.set(4));
    step(() => container.firstChild.click());
    expect(text()).toBe("8");
  });

  test("but not from a handle that new props replace in the same update, however often", async () => {
    const rows = signal(Array.from({ length: 150 }, (_, id) => ({ id })));
    function Last() {
      const at = useValue(rows.length) - 1;
      return useValue(computed(() => rows.value[at].id));
    }
    const { text } = mount(h(Boundary, null, h(Last)));
    while (rows.value.length > 1) await step(() => rows.pop());
    expect(text()).toBe("0");
  });

  test("but not from a row that its parent drops in the same update", () => {
    const rows = signal([{ id: 1 }, { id: 2 }]);
    const row = (_, at) => h(Show, { key: at, of: () => computed(() => rows.value[at].id) });
    const List = () => useValue(rows).map(row);
    const { text } = mount(h(Boundary, null, h(List)));
    step(() => rows.pop());
    expect(text()).toBe("1");
  });
});
