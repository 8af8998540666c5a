// Tabs that share a `localStorage` as Chromium's do, with every delay under the test's control.
// Each tab reads a copy. Its own writes change that at once, and reach the one true item in order.
// Every tab is then sent every write. One from another tab changes the copy, unless a write of this
// tab's is still on its way, and queues an event either way.

import { vi } from "vitest";
import { createStore, webStorage } from "../../src/store/index.ts";

/** Whole numbers below a limit, the same for the same seed. */
export function seeded(seed) {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

class Tab {
  outbox = [];
  inbox = [];
  events = [];
  listeners = new Set();
  unconfirmed = 0;
  /** Its messages wait. */
  isFrozen = false;

  constructor(text) {
    this.copy = text;
    this.localStorage = {
      [Symbol.toStringTag]: "Storage",
      getItem: () => this.copy,
      setItem: (_, value) => this.write(value),
      removeItem: () => this.write(null),
    };
  }

  open(keys, loadsOnEvents) {
    const defaultView = {
      addEventListener: (_, listener) => this.listeners.add(listener),
      removeEventListener: (_, listener) => this.listeners.delete(listener),
    };
    vi.stubGlobal("document", { defaultView });
    this.store = createStore(webStorage(this.localStorage, "app"), { autosave: false });
    vi.unstubAllGlobals();
    this.keys = Object.fromEntries(keys.map((key) => [key, this.store.signal(key, 0)]));
    if (loadsOnEvents) this.listeners.add(() => this.store.load());
    this.store.save();
    return this;
  }

  edit(key, value = this.keys[key].value + 1) {
    this.keys[key].value = value;
    this.store.save();
  }

  write(text) {
    if (text === this.copy) return;
    this.copy = text;
    this.unconfirmed++;
    this.outbox.push(text);
  }

  receive() {
    const { from, oldValue, newValue } = this.inbox.shift();
    if (from === this) return void this.unconfirmed--;
    if (this.unconfirmed === 0) this.copy = newValue;
    if (oldValue === newValue) return;
    const event = { key: "app", oldValue, newValue, timeStamp: performance.now(), isTrusted: true };
    this.events.push({ ...event, storageArea: this.localStorage });
  }

  dispatch() {
    const event = this.events.shift();
    this.listeners.forEach((listener) => listener(event));
  }
}

/** Needs fake timers. */
export class Browser {
  tabs = [];

  constructor(random, text = null) {
    this.random = random;
    this.text = text;
  }

  get json() {
    return JSON.parse(this.text) ?? {};
  }

  newTab() {
    this.tabs.push(new Tab(this.text));
    return this.tabs.at(-1);
  }

  commit(from) {
    const change = { from, oldValue: this.text, newValue: from.outbox.shift() };
    this.text = change.newValue;
    this.tabs.forEach((tab) => tab.inbox.push(change));
  }

  /** Moves one message on, chosen at random. Gives false if none is waiting. */
  step() {
    const moves = this.tabs
      .filter((tab) => !tab.isFrozen)
      .flatMap((tab) => [
        ...(tab.outbox.length > 0 ? [() => this.commit(tab)] : []),
        ...(tab.inbox.length > 0 ? [() => tab.receive()] : []),
        ...(tab.events.length > 0 ? [() => tab.dispatch()] : []),
      ]);
    vi.advanceTimersByTime(this.random(4) === 0 ? 1 : 0);
    if (moves.length > 0) moves[this.random(moves.length)]();
    return moves.length > 0;
  }

  /** Runs the actions in order, with a random number of steps after each, and then to the end. */
  run(actions) {
    const pace = 2 + this.random(6 * this.tabs.length);
    for (const action of actions) {
      action();
      for (let left = this.random(pace); left > 0; left--) this.step();
    }
    for (let steps = 0; this.step(); steps++) {
      if (steps > 5000) throw new Error("The tabs never stop saving");
    }
  }
}
