import { Component, act, createElement } from "react";
import { createRoot } from "react-dom/client";
import { afterEach, beforeEach, expect, onTestFinished, vi } from "vitest";
import { signal } from "../../src/index.js";

/** Has every test in the file fail if React warns. With `useAct`, updates must be made in `act`. */
export function failOnWarnings({ useAct = true } = {}) {
  let warn;
  beforeEach(() => {
    globalThis.IS_REACT_ACT_ENVIRONMENT = useAct;
    warn = vi.spyOn(console, "error").mockImplementation(() => {});
  });
  afterEach(() => {
    const warnings = [...warn.mock.calls];
    warn.mockRestore();
    expect(warnings).toEqual([]);
  });
}

/** Runs `fn`, and then all the work that it gave React. */
export function step(fn) {
  act(() => void fn());
}

/** An empty root that is unmounted when the test ends. */
export function emptyRoot() {
  const container = document.createElement("div");
  // Without this, React logs each error that a boundary has caught.
  const root = createRoot(container, { onCaughtError() {} });
  const inAct = globalThis.IS_REACT_ACT_ENVIRONMENT ? step : (fn) => fn();
  onTestFinished(() => inAct(() => root.unmount()));
  return { root, container, text: () => container.textContent };
}

export function mount(element) {
  const { root, container, text } = emptyRoot();
  const render = (next) => step(() => root.render(next));
  render(element);
  return { container, text, render, unmount: () => step(() => root.unmount()) };
}

/** A signal, and the list of its `watched` and `unwatched` events. */
export function spiedSignal(value) {
  const events = [];
  const watched = () => events.push("watched");
  const unwatched = () => events.push("unwatched");
  return [signal(value, { watched, unwatched }), events];
}

export class Boundary extends Component {
  state = { error: undefined };

  static getDerivedStateFromError(error) {
    return { error };
  }

  render() {
    const { error } = this.state;
    if (error === undefined) return this.props.children;
    const retry = () => this.setState({ error: undefined });
    return createElement("button", { onClick: retry }, String(error));
  }
}
