// There is no DOM here until the page is hydrated.

import { JSDOM } from "jsdom";
import { StrictMode, createElement as h } from "react";
import { renderToString } from "react-dom/server";
import { expect, onTestFinished, test, vi } from "vitest";
import { computed, signal } from "../../src/index.js";
import { useComputed, useSignal, useValue } from "../../src/react/index.js";
import { failOnWarnings, spiedSignal, step } from "./support.js";

failOnWarnings();

function Order({ prices }) {
  const quantity = useSignal(2);
  const total = useComputed(() => prices.value.reduce((sum, n) => sum + n) * quantity.value);
  const label = `${useValue(prices.length)} items: ${useValue(total)}`;
  return h("button", { onClick: () => quantity.value++ }, label);
}

test("a server renders the current values, and subscribes to nothing", () => {
  const [prices, events] = spiedSignal([3, 4]);
  expect(renderToString(h(Order, { prices }))).toBe("<button>2 items: 14</button>");
  prices.push(3);
  expect(renderToString(h(Order, { prices }))).toBe("<button>3 items: 20</button>");
  expect(events).toEqual([]);
});

test("a handle's error fails the server's render", () => {
  expect(() => renderToString(h(Order, { prices: signal([]) }))).toThrow("empty array");
});

async function pageWith(html) {
  const { window } = new JSDOM(`<main>${html}</main>`);
  const { hydrateRoot } = await import("react-dom/client");
  vi.stubGlobal("window", window);
  onTestFinished(() => vi.unstubAllGlobals());
  return { main: window.document.querySelector("main"), hydrateRoot };
}

test("hydration keeps the server's elements, and makes them live", async () => {
  const { main, hydrateRoot } = await pageWith(
    renderToString(h(Order, { prices: signal([3, 4]) })),
  );
  const button = main.firstChild;
  const prices = signal([3, 4]);
  const onRecoverableError = vi.fn();
  let root;

  step(() => {
    root = hydrateRoot(main, h(StrictMode, null, h(Order, { prices })), { onRecoverableError });
  });
  step(() => prices.push(3));
  step(() => button.click());

  expect(onRecoverableError).not.toHaveBeenCalled();
  expect(main.firstChild).toBe(button);
  expect(button.textContent).toBe("3 items: 30");
  step(() => root.unmount());
});

function Tags({ tags }) {
  return h("p", null, useValue(tags, { server: ["none"] }).join());
}

test("the server option is shown while hydrating, and the handle's value after it", async () => {
  const html = renderToString(h(Tags, { tags: signal(["server"]) }));
  expect(html).toBe("<p>none</p>");
  const { main, hydrateRoot } = await pageWith(html);
  const paragraph = main.firstChild;
  const tags = signal(["saved"]);
  const onRecoverableError = vi.fn();
  let root;

  step(() => {
    root = hydrateRoot(main, h(StrictMode, null, h(Tags, { tags })), { onRecoverableError });
  });
  expect(paragraph.textContent).toBe("saved");
  step(() => tags.push("new"));
  expect(paragraph.textContent).toBe("saved,new");

  expect(onRecoverableError).not.toHaveBeenCalled();
  expect(main.firstChild).toBe(paragraph);
  step(() => root.unmount());
});

test("with the server option, even undefined, a server does not read the handle", () => {
  const read = vi.fn();
  const Width = () => String(useValue(computed(read), { server: undefined }));
  expect(renderToString(h(Width))).toBe("undefined");
  expect(read).not.toHaveBeenCalled();
});

test("options are an object, or the index that map passes", () => {
  const render = (fn) => renderToString(h(fn));
  expect(render(() => [signal("a"), signal("b")].map(useValue).join())).toBe("a,b");
  expect(render(() => useValue(signal("a"), {}))).toBe("a");
  expect(() => render(() => useValue(signal("a"), "b"))).toThrow("{ server }");
});
