// @vitest-environment jsdom
// Tools look for marks such as `$$typeof` and `asymmetricMatch`, and a handle answers to every name.

import {
  createContext,
  createElement as h,
  isValidElement,
  memo,
  useContext,
  useMemo,
  useState,
} from "react";
import { renderToString } from "react-dom/server";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { useValue } from "../../src/react/index.js";
import { failOnWarnings, mount, step } from "../react/support.js";
import { KINDS } from "./kinds.js";

// React's development build looks inside changed props if it finds this, as in a browser.
vi.hoisted(() => (console.timeStamp = () => {}));
failOnWarnings();

function failureOf(assertion) {
  try {
    assertion();
  } catch (error) {
    return error;
  }
}

describe.each(KINDS)("%s", (_, make) => {
  /** The handle, and a check that it is still unwatched, unchanged and live. */
  function probed() {
    const watched = vi.fn();
    const { handle, before, after, change } = make({ watched });
    const expectUnharmed = () => {
      expect(watched).not.toHaveBeenCalled();
      expect(handle.value).toStrictEqual(before);
      change();
      expect(handle.value).toStrictEqual(after);
    };
    return { handle, expectUnharmed };
  }

  test("passes through React's props, state, context and dependencies as itself", () => {
    const { handle, expectUnharmed } = probed();
    const Context = createContext();
    const got = [];
    const Child = memo(({ source }) => {
      const [kept] = useState(() => source);
      got.push(
        source,
        kept,
        useContext(Context),
        useMemo(() => source, [source]),
      );
    });
    const page = (source) => h(Context, { value: source }, h(Child, { source }));
    expect(isValidElement(handle)).toBe(false);
    renderToString(page(handle));
    mount(page(handle)).render(page(handle));
    expect(got.map((value) => value === handle)).toEqual(Array(8).fill(true));
    expectUnharmed();
  });

  test("can replace another as a prop while React describes props for the profiler", () => {
    const [first, second] = [make(), make()];
    const failing = second.handle.pipe(() => null.x);
    const measure = vi.spyOn(performance, "measure");
    onTestFinished(() => measure.mockRestore());
    const Show = ({ source }) => JSON.stringify(useValue(source));
    const { render, text } = mount(h(Show, { source: first.handle, unread: failing.a }));
    render(h(Show, { source: second.handle, unread: failing.b }));
    step(second.change);
    expect(text()).toBe(JSON.stringify(second.after));
    expect(JSON.stringify(measure.mock.calls)).toContain("unread");
  });

  test("equals itself in Vitest, alone, nested and as a mock's argument", async () => {
    const { handle, expectUnharmed } = probed();
    const mock = vi.fn((value) => value);
    mock(handle);
    expect(handle).toBe(handle);
    expect(handle).toEqual(handle);
    expect({ list: [handle] }).toStrictEqual({ list: [handle] });
    expect(mock).toHaveBeenCalledWith(handle);
    expect(mock).toHaveReturnedWith(handle);
    await expect(Promise.resolve(handle)).resolves.toBe(handle);
    expectUnharmed();
  });

  test.each([
    ["another handle", () => make().handle],
    ["its own value", (handle) => handle.value],
    ["an empty object", () => ({})],
  ])("does not pass in Vitest for %s, on either side", (_, otherFor) => {
    const { handle, expectUnharmed } = probed();
    const other = otherFor(handle);
    const mock = vi.fn();
    mock(handle);
    const failures = [
      () => expect(handle).toBe(other),
      () => expect(handle).toEqual(other),
      () => expect(other).toEqual(handle),
      () => expect([handle]).toStrictEqual([other]),
      () => expect({ handle: other }).toEqual({ handle }),
      () => expect(mock).toHaveBeenCalledWith(other),
    ].map((assertion) => failureOf(assertion)?.name);
    expect(failures).toEqual(Array(6).fill("AssertionError"));
    expectUnharmed();
  });
});
