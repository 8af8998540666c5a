// @vitest-environment jsdom

import { StrictMode, createElement as h, useEffect, useState } from "react";
import { describe, expect, test } from "vitest";
import { computed, signal } from "../../src/index.js";
import { useComputed, useValue } from "../../src/react/index.js";
import { failOnWarnings, mount, step } from "./support.js";

failOnWarnings();

const isOpen = (row) => row.open;
const rows = () => signal([1, 2, 3].map((id) => ({ id, open: id > 1, tags: [] })));

/** Mounts a component that copies the hook's result to state. Gives each result that was new. */
function dependingOn(useResult) {
  const seen = [];
  function Copy(props) {
    const result = useResult(props);
    const [, setCopy] = useState();
    useEffect(() => {
      if (seen.at(-1) !== result) seen.push(result);
      if (seen.length < 20) setCopy(result);
    }, [result]);
  }
  const page = (props) => h(StrictMode, null, h(Copy, props));
  const { render } = mount(page({}));
  return { seen, render: (props) => render(page(props)) };
}

describe.each([
  ["an inline chain", (list) => () => useValue(list.filter(isOpen))],
  ["an inline computed", (list) => () => useValue(computed(() => list.value.filter(isOpen)))],
  ["useComputed", (list) => () => useValue(useComputed(() => list.value.filter(isOpen)))],
  ["an object", (list) => () => useValue(list.pipe((all) => ({ ...all.filter(isOpen) })))],
  [
    "reduce",
    (list) => () =>
      useValue(list.filter(isOpen).reduce((all, row, at) => ({ ...all, [at]: row }), {})),
  ],
  [
    "a lasting chain",
    (list) => {
      const open = list.filter(isOpen);
      return () => useValue(open);
    },
  ],
])("the result of %s", (_, hookFor) => {
  test("stays the same through renders, and edits to other rows", () => {
    const list = rows();
    const { seen, render } = dependingOn(hookFor(list));
    render({});
    step(() => list[0].tags.push("x"));
    step(() => list.push({ id: 4, open: false }));
    expect(seen).toHaveLength(1);
  });

  test.each([
    ["an edit deep inside", (list) => list[1].tags.push("x")],
    ["a raw edit and notify", (list) => (list.value[1].tags.push("x"), list.notify())],
    ["a new order", (list) => list.reverse()],
    ["a new member", (list) => list[0].open.set(true)],
    ["a row replaced by its like", (list) => list[1].set({ ...list.value[1] })],
  ])("is new, once, after %s", (_, change) => {
    const list = rows();
    const { seen } = dependingOn(hookFor(list));
    step(() => change(list));
    expect(seen).toHaveLength(2);
    expect(Object.values(seen[1])).toEqual(list.value.filter(isOpen));
  });
});

test("useComputed's handle keeps its value, so a render costs no second one", () => {
  const list = rows();
  const seen = [];
  const Reader = () => void seen.push(useComputed(() => list.value.filter(isOpen)).value);
  mount(h(Reader)).render(h(Reader));
  expect([seen.length, seen[1] === seen[0]]).toEqual([2, true]);
});

test.each([
  ["a member", (list, at) => list[at]],
  ["what find gave", (list, at) => list.find((_, index) => index === at)],
  ["what a computed picks", (list, at) => computed(() => list.value[at])],
  ["what pipe picks", (list, at) => list.pipe((all) => all[at])],
  ["what where picks", (list, at) => signal(at).eq(0).where(list[0], list[1])],
  ["a plain value", (list, at) => list.value[at]],
  ["a signal's value", (list, at) => signal(list.value[at])],
])("%s is never swapped for a look-alike", (_, pick) => {
  const blanks = signal([{ text: "" }, { text: "" }]);
  const { seen, render } = dependingOn(({ at = 0 }) => useValue(pick(blanks, at)));
  render({ at: 1 });
  expect(seen.map((row) => blanks.value.indexOf(row))).toEqual([0, 1]);
});

test("the index of a match counts as a member", () => {
  const text = signal("ab");
  const { seen } = dependingOn(() => useValue(text.match(/b/)));
  step(() => text.set("aab"));
  expect(seen.map(({ index }) => index)).toEqual([1, 2]);
});
