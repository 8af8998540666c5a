// Run by Jest from jest.test.js.

import { expect, test } from "@jest/globals";
import { act, createElement } from "react";
import { createRoot } from "react-dom/client";
import { signal } from "signified-ts";
import { useValue } from "signified-ts/react";

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

test("a component follows an edit in place", () => {
  const list = signal(["a"]);
  const container = document.createElement("div");
  act(() => createRoot(container).render(createElement(() => useValue(list.join()))));
  act(() => void list.push("b"));
  expect(container.textContent).toBe("a,b");
});
