// @vitest-environment jsdom

import { StrictMode, Suspense, act, createElement as h, use } from "react";
import { renderToString } from "react-dom/server";
import { describe, expect, test } from "vitest";
import { computed, resource, signal } from "../../src/index.js";
import { useValue } from "../../src/react/index.js";
import { Boundary, emptyRoot, failOnWarnings } from "./support.js";

failOnWarnings();

const settle = (fn) => act(async () => void fn());

function gatedResource(params) {
  const loads = [];
  const loader = () => new Promise((resolve, reject) => loads.push({ resolve, reject }));
  return { loads, user: resource({ params, loader }) };
}

async function show(Reader) {
  const { root, text } = emptyRoot();
  const tree = h(Boundary, null, h(Suspense, { fallback: "…" }, h(Reader)));
  await settle(() => root.render(h(StrictMode, null, tree)));
  return text;
}

describe.each([
  ["beside useValue", (user) => (useValue(user.snapshot), use(user.ready()))],
  [
    "from a new computed",
    (user) => use(useValue(computed(() => (user.snapshot.value, user.ready())))),
  ],
])("use(ready()) %s", (_, read) => {
  test("suspends for each load, and not for a local value", async () => {
    const id = signal(1);
    const { user, loads } = gatedResource(id);
    const text = await show(() => read(user));
    expect(text()).toBe("…");
    await settle(() => loads[0].resolve("Ada"));
    expect(text()).toBe("Ada");
    await settle(() => id.set(2));
    expect(text()).toBe("…");
    await settle(() => id.set(3));
    await settle(() => loads[2].resolve("Grace"));
    expect(text()).toBe("Grace");
    act(() => user.set("Mine"));
    expect(text()).toBe("Mine");
  });

  test("throws to the error boundary", async () => {
    const { user, loads } = gatedResource(() => 1);
    const text = await show(() => read(user));
    await settle(() => loads[0].reject(new Error("offline")));
    expect(text()).toBe("Error: offline");
  });

  test("suspends through a chain of resources", async () => {
    const { user, loads } = gatedResource(() => 1);
    const posts = resource({ params: user.data, loader: ({ params }) => `posts of ${params}` });
    const text = await show(() => read(posts));
    expect(text()).toBe("…");
    await settle(() => loads[0].resolve("Ada"));
    expect(text()).toBe("posts of Ada");
  });

  test("does not suspend for a value that has arrived", async () => {
    const { user, loads } = gatedResource(() => 1);
    await settle(() => loads[0].resolve("Ada"));
    expect(renderToString(h(() => read(user)))).toBe("Ada");
  });
});
