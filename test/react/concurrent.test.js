// @vitest-environment jsdom
// These run on React's real scheduler: `act` renders without ever yielding.

import { createElement as h, startTransition, useEffect, useLayoutEffect } from "react";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { signal } from "../../src/index.js";
import { useComputed, useValue } from "../../src/react/index.js";
import { emptyRoot, failOnWarnings } from "./support.js";

failOnWarnings({ useAct: false });

/** Gives a function that uses up React's time slice, by moving the clock that React reads. */
function sliceEnder() {
  let now = performance.now();
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  return () => (now += 20);
}

/** Mounts cells in a transition, and calls `change` when React yields after the first of them. */
function mountInterrupted(useCell, change) {
  const endSlice = sliceEnder();
  const { root, text } = emptyRoot();
  const rendered = [];
  function Cell() {
    const value = useCell();
    if (rendered.push(value) === 1) queueMicrotask(change);
    endSlice();
    return value;
  }
  return new Promise((resolve) => {
    function Row() {
      useLayoutEffect(() => resolve({ committed: text(), rendered }), []);
      return [h(Cell, { key: 1 }), h(Cell, { key: 2 }), h(Cell, { key: 3 })];
    }
    startTransition(() => root.render(h(Row)));
  });
}

describe("a write in the middle of a concurrent render", () => {
  test("tears a page that reads without the hook, so these tests can fail", async () => {
    const list = signal([1]);
    const { committed } = await mountInterrupted(
      () => list.value.length,
      () => list.push(2),
    );
    expect(committed).toBe("122");
  });

  test.each([
    ["an object changed in place", (list) => useValue(list).length],
    ["a member", (list) => useValue(list.length)],
    ["an inline expression", (list) => useValue(list.filter((n) => n > 0)).length],
    ["a component's computed", (list) => useValue(useComputed(() => list.value.length))],
  ])("does not tear %s", async (_, useLength) => {
    const list = signal([1]);
    const { committed, rendered } = await mountInterrupted(
      () => useLength(list),
      () => list.push(2),
    );
    expect(rendered.slice(0, 3)).toEqual([1, 2, 2]);
    expect(committed).toBe("222");
  });
});

test("a computed has caught up with a transition's props before the browser can paint", async () => {
  const { root, text } = emptyRoot();
  const Amount = ({ of }) => useValue(of);
  function Line({ quantity, onCommit, onSettled }) {
    const total = useComputed(() => 10 * quantity);
    useLayoutEffect(() => onCommit?.(), [onCommit]);
    useEffect(() => onSettled?.(), [onSettled]);
    // The reader is new, so it has not subscribed when the computed changes.
    return h(Amount, { key: quantity, of: total });
  }
  await new Promise((onSettled) => root.render(h(Line, { quantity: 1, onSettled })));
  const atEndOfTask = await new Promise((resolve) => {
    const onCommit = () => void Promise.resolve().then(() => queueMicrotask(() => resolve(text())));
    startTransition(() => root.render(h(Line, { quantity: 2, onCommit })));
  });
  expect(atEndOfTask).toBe("20");
});
