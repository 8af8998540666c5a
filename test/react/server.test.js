// There is no DOM here until the page is hydrated.

import { JSDOM } from "jsdom";
import { StrictMode, createElement as h } from "react";
import { renderToString } from "react-dom/server";
import { expect, onTestFinished, test, vi } from "vitest";
import { signal } from "../../src/index.js";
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

test("hydration keeps the server's elements, and makes them live", async () => {
  const html = renderToString(h(Order, { prices: signal([3, 4]) }));
  const { window } = new JSDOM(`<main>${html}</main>`);
  const { hydrateRoot } = await import("react-dom/client");
  vi.stubGlobal("window", window);
  onTestFinished(() => vi.unstubAllGlobals());
  const main = window.document.querySelector("main");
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
