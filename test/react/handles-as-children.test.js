// @vitest-environment jsdom

import { createElement as h } from "react";
import { renderToString } from "react-dom/server";
import { describe, expect, test } from "vitest";
import { computed, signal } from "../../src/index.js";
import { useValue } from "../../src/react/index.js";
import { Boundary, failOnWarnings, mount, step } from "./support.js";

failOnWarnings();

const REFUSED = "not valid as a React child";

describe.each([
  ["a number", () => signal(1)],
  ["an object", () => signal({ a: 1 })],
  ["an array", () => signal(["a"])],
  ["an empty array", () => signal([])],
  ["a computed array", () => computed(() => ["a"])],
  ["mapped elements", () => signal(["a"]).map((key) => h("li", { key }))],
  [
    "an array that replaced an object",
    () => {
      const handle = signal({});
      handle.value = ["a"];
      return handle;
    },
  ],
])("a handle on %s is an error as a child", (_, make) => {
  test.each([
    ["alone", () => h("ul", null, make())],
    ["among others", () => h("ul", null, "first", make())],
  ])("%s", (_, List) => {
    expect(mount(h(Boundary, null, h(List))).text()).toContain(REFUSED);
    expect(() => renderToString(h(List))).toThrow(REFUSED);
  });
});

test("a component may take a handle on a list as its children, and read it", () => {
  const list = signal(["a"]);
  const Joined = ({ children }) => useValue(children).join();
  const { text } = mount(h(Joined, null, list));
  step(() => list.push("b"));
  expect(text()).toBe("a,b");
});

test("the names that React asks a list for are still members of other values", () => {
  const engine = signal({ _payload: 1, _init: () => 2 });
  expect([engine._payload.value, engine._init().value]).toEqual([1, 2]);
});
