// @vitest-environment jsdom

import {
  Fragment,
  StrictMode,
  Suspense,
  act,
  createElement as h,
  memo,
  startTransition,
  use,
  useCallback,
  useLayoutEffect,
  useState,
} from "react";
import { describe, expect, test, vi } from "vitest";
import { effect, isComputed, isSignal, signal } from "../../src/index.js";
import { useComputed, useSignal, useValue } from "../../src/react/index.js";
import { collectGarbage } from "../support/gc.js";
import { Boundary, emptyRoot, failOnWarnings, mount, spiedSignal, step } from "./support.js";

failOnWarnings();

const Amount = memo(({ of }) => useValue(of));

describe.each([
  ["a plain tree", Fragment],
  ["StrictMode", StrictMode],
])("in %s", (_, Mode) => {
  const inMode = (type, props) => h(Mode, null, h(type, props));

  test("useSignal keeps one signal for each component, and its first value", () => {
    const kept = new Set();
    function Counter({ start }) {
      const count = useSignal(start);
      useLayoutEffect(() => void kept.add(count));
      return h("button", { onClick: () => count.value++ }, useValue(count));
    }
    const pair = (start) => h(Mode, null, h(Counter, { start }), h(Counter, { start }));
    const { container, render, text } = mount(pair(1));
    step(() => container.firstChild.click());
    render(pair(7));
    expect(text()).toBe("21");
    expect([...kept].map(isSignal)).toEqual([true, true]);
  });

  test("useComputed keeps one handle, which follows both signals and props", () => {
    const [price, events] = spiedSignal(10);
    const kept = new Set();
    function Line({ quantity }) {
      const total = useComputed(() => price.value * quantity);
      useLayoutEffect(() => void kept.add(total));
      return h(
        "p",
        null,
        useValue(total),
        " ",
        useValue(total.add(1)),
        " ",
        h(Amount, { of: total }),
      );
    }
    const { render, text, unmount } = mount(inMode(Line, { quantity: 1 }));
    render(inMode(Line, { quantity: 3 }));
    expect(text()).toBe("30 31 30");
    step(() => price.set(20));
    expect(text()).toBe("60 61 60");
    expect([...kept].map(isComputed)).toEqual([true]);
    unmount();
    expect(events.at(-1)).toBe("unwatched");
  });

  class Label {
    #text;
    constructor(text) {
      this.#text = text;
    }
    toString() {
      return this.#text;
    }
  }

  test.each([
    ["an array", (text) => [text], (total) => total.map((text) => text), String],
    ["a function", (text) => () => text, (total) => total, (fn) => fn()],
    ["an instance", (text) => new Label(text), (total) => total, String],
    ["elements", (text) => h("b", { onClick() {} }, text), (total) => total, (element) => element],
    ["an error", (text) => fail(text), (total) => total.rx.result(), (r) => r.error.message],
  ])("useComputed settles when each run makes %s", (_, build, derive, display) => {
    const name = signal("a");
    function View({ suffix }) {
      return display(useValue(derive(useComputed(() => build(name.value + suffix)))));
    }
    const { render, text } = mount(inMode(View, { suffix: 1 }));
    for (const suffix of [2, 3, 4, 5]) {
      render(inMode(View, { suffix }));
      expect(text()).toBe(`a${suffix}`);
    }
    step(() => name.set("b"));
    expect(text()).toBe("b5");
  });

  test.each([
    ["data", 9, (n) => [n], String],
    ["a function", 1, (n) => () => n, (fn) => fn()],
  ])(
    "useComputed of %s follows state that effects set %i times in a row",
    (_, last, build, show) => {
      function View({ from }) {
        const [steps, setSteps] = useState(0);
        useLayoutEffect(() => void (from > 0 && steps < last && setSteps(steps + 1)));
        return show(useValue(useComputed(() => build(from + steps))));
      }
      const { render, text } = mount(inMode(View, { from: 0 }));
      render(inMode(View, { from: 100 }));
      expect(text()).toBe(String(100 + last));
    },
  );
});

function fail(message) {
  throw new Error(message);
}

describe("useSignal", () => {
  test("does not rerender the component that only writes it", () => {
    const Owner = vi.fn(() => {
      const count = useSignal(0);
      return h("button", { onClick: () => count.value++ }, h(Amount, { of: count }));
    });
    const { container, text } = mount(h(Owner));
    step(() => container.firstChild.click());
    expect([text(), Owner.mock.calls.length]).toEqual(["1", 1]);
  });

  test("stores a function, follows a handle, and takes a signal's options", () => {
    const fn = vi.fn();
    const person = signal({ name: "Ada" });
    let made;
    mount(
      h(() => void (made = [useSignal(fn), useSignal(person.name), useSignal(0, { name: "n" })])),
    );
    person.name = "Grace";
    expect([made[0].value, made[1].value, made[2].rx.format("n")]).toEqual([fn, "Grace", "n"]);
    expect(fn).not.toHaveBeenCalled();
  });
});

describe("useComputed", () => {
  test("moves to the handle that a new prop names, also when its value is equal", () => {
    const [first, events] = spiedSignal(1);
    const second = signal(1);
    const View = ({ source }) => useValue(useComputed(() => source));
    const { render, text } = mount(h(View, { source: first }));
    render(h(View, { source: second }));
    step(() => second.set(2));
    expect([text(), events]).toEqual(["2", ["watched", "unwatched"]]);
  });

  test("gives the very object that a prop selects, also when the last one looks the same", () => {
    const rows = signal([{ n: 1 }, { n: 1 }]);
    let row;
    const View = ({ at }) => void (row = useValue(useComputed(() => rows.value[at])));
    mount(h(View, { at: 0 })).render(h(View, { at: 1 }));
    expect(row).toBe(rows.value[1]);
  });

  test("adds no render when a new closure gives the same value", () => {
    const list = signal([1]);
    const View = vi.fn(() => useValue(useComputed(() => list.value.length)));
    const { render, text } = mount(h(View));
    step(() => list.push(2));
    render(h(View));
    expect([text(), View.mock.calls.length]).toEqual(["2", 3]);
  });

  test("runs a memoised closure only for a change, and an unread one never", () => {
    const count = signal(1);
    const costly = vi.fn((factor) => [count.value * factor]);
    const unread = vi.fn();
    function View({ factor }) {
      useComputed(() => unread());
      return useValue(useComputed(useCallback(() => costly(factor), [factor])));
    }
    const { render, text } = mount(h(View, { factor: 2 }));
    for (const factor of [2, 2, 3, 3]) render(h(View, { factor }));
    step(() => count.set(2));
    expect([text(), costly.mock.calls, unread.mock.calls]).toEqual(["6", [[2], [3], [3]], []]);
  });

  test("catches up at the next render with a run of changes that it had to cut short", () => {
    function View() {
      const [steps, setSteps] = useState(0);
      useLayoutEffect(() => void (steps < 3 && setSteps(steps + 1)));
      return useValue(useComputed(useCallback(() => () => steps, [steps])))();
    }
    const { render, text } = mount(h(View));
    render(h(View));
    expect(text()).toBe("3");
  });

  test("shows nobody the props of a transition until it is committed", async () => {
    const price = signal(10);
    let finishLoading;
    const loading = new Promise((resolve) => (finishLoading = resolve));
    const rendered = new Set();
    const seen = [];
    const Details = ({ quantity }) => void (quantity > 1 && use(loading));
    function Line({ quantity }) {
      const total = useComputed(() => price.value * quantity);
      rendered.add(quantity);
      useLayoutEffect(() => {
        const logger = effect(() => void seen.push(total.value));
        return () => logger.dispose();
      }, [total]);
      return h("p", null, h(Amount, { of: total }), h(Details, { quantity }));
    }
    const { root, text } = emptyRoot();
    const page = (quantity) => h(Suspense, null, h(Line, { quantity }));
    step(() => root.render(page(1)));
    await act(async () => startTransition(() => root.render(page(5))));
    await act(async () => price.set(20));
    expect([text(), rendered.has(5)]).toEqual(["20", true]);
    await act(async () => finishLoading());
    expect([text(), seen]).toEqual(["100", [10, 20, 100]]);
  });

  test("sends the error of a new closure to the boundary", () => {
    const View = ({ user }) => useValue(useComputed(() => user.name));
    const { render, text } = mount(h(Boundary, null, h(View, { user: { name: "Ada" } })));
    render(h(Boundary, null, h(View, { user: null })));
    expect(text()).toMatch(/^TypeError.*name/);
  });

  test("refuses what is not a function, such as a member", () => {
    const View = () => void useComputed(signal({ n: 1 }).n);
    const { text } = mount(h(Boundary, null, h(View)));
    expect(text()).toBe("TypeError: useComputed's argument must be a function, got Computed");
  });

  test("is collected after the unmount, while its source lives", async () => {
    const price = signal(10);
    const made = [];
    function View() {
      const total = useComputed(() => price.value * 2);
      made.push(new WeakRef(total));
      return useValue(total);
    }
    const { render } = mount(h(View));
    // React lets go of a removed component two commits later.
    for (const text of ["a", "b", "c"]) render(text);
    await collectGarbage();
    expect([made[0].deref(), price.value]).toEqual([undefined, 10]);
  });
});
