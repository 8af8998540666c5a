// @vitest-environment jsdom

import { createElement as h } from "react";
import { flushSync } from "react-dom";
import { expect, test, vi } from "vitest";
import { effect, effectScope, schedulers, signal } from "../../src/index.js";
import { useComputed, useSignal, useValue } from "../../src/react/index.js";
import { emptyRoot, failOnWarnings, step } from "./support.js";

failOnWarnings();

function Sum({ count, extra }) {
  const own = useSignal(count);
  return useValue(useComputed(() => own.value + extra));
}

/** `render` commits, and subscribes, before it returns. */
function setUp() {
  const count = signal(1);
  const { root, text } = emptyRoot();
  const render = (extra = 0) => flushSync(() => root.render(h(Sum, { count, extra })));
  return { count, text, render };
}

test("an effect that renders a component neither tracks nor owns it", () => {
  const { count, text, render } = setUp();
  const extra = signal(10);
  const body = vi.fn(() => render(extra.value));
  let renderer;
  step(() => (renderer = effect(body)));
  step(() => extra.set(20));
  step(() => count.set(2));
  expect([text(), body.mock.calls.length]).toEqual(["22", 2]);
  renderer.dispose();
  step(() => count.set(3));
  expect(text()).toBe("23");
});

test.each([
  ["disposed", {}, (scope) => scope.dispose()],
  ["paused", {}, (scope) => scope.pause()],
  ["never flushed", { scheduler: schedulers.manual }, () => {}],
])("a component rendered in a scope updates though the scope is %s", (_, options, stop) => {
  const { count, text, render } = setUp();
  step(() => stop(effectScope(() => render(), options)));
  step(() => count.set(2));
  expect(text()).toBe("2");
});
