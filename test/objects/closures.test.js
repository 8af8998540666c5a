// Functions in an object's fields, and those that its methods give.

import { describe, expect, test } from "vitest";
import {
  computed,
  createHistory,
  defineMethods,
  effect,
  reactive,
  signal,
  unref,
} from "../../src/index.js";
import { record } from "../support/watching.js";

describe.each([signal, reactive])("through %o", (wrap) => {
  test("a callback that the constructor was given is no reason to run again", () => {
    class Ranking {
      scores = [2];
      title = "";
      constructor(order) {
        this.order = order;
      }
      put(score) {
        this.scores.push(score);
        this.scores.sort(this.order);
      }
      best() {
        return this.scores.toSorted(this.order)[0];
      }
    }
    const ranking = wrap(new Ranking((a, b) => a - b));
    const history = createHistory([ranking]);
    const seen = record(wrap === signal ? ranking.best() : () => ranking.best());
    ranking.title = "new";
    ranking.put(1);
    history.undo();
    expect(seen).toEqual([2, 1, 2]);
  });

  test("a method hands on its own listener as it is", () => {
    const listeners = new Set();
    class Logger {
      constructor() {
        this.onLine = (line) => console.log(line);
        listeners.add(this.onLine);
      }
      stop() {
        listeners.delete(this.onLine);
      }
    }
    wrap(new Logger()).stop();
    expect(listeners.size).toBe(0);
  });

  test("what a handler and its method both write is undone once", () => {
    class Log {
      lines = [];
      writers = { note: () => this.lines.push("handler") };
      run() {
        this.writers.note();
        this.lines.push("method");
      }
    }
    const raw = new Log();
    const history = createHistory([reactive(raw)]);
    wrap(raw).run();
    expect([history.undo(), [...raw.lines], history.redo(), raw.lines]).toEqual([
      1,
      [],
      1,
      ["handler", "method"],
    ]);
  });

  test("an unsubscriber that holds a container which it has just stored is heard", () => {
    const bus = wrap({
      topics: new Map(),
      on(topic, listener) {
        const listeners = new Set([listener]);
        this.topics.set(topic, listeners);
        return () => listeners.delete(listener);
      },
    });
    const seen = record(() => unref(bus.topics.get("a")?.size));
    unref(bus.on("a", () => {}))();
    expect(seen).toEqual([undefined, 1, 0]);
  });

  test("so is a disposable that a declared command gives, but a kept function stays itself", () => {
    const kept = [() => {}];
    class Bus {
      listeners = [...kept];
      on(listener) {
        this.listeners.push(listener);
        return { dispose: () => this.listeners.pop() };
      }
      take() {
        return this.listeners.pop();
      }
    }
    defineMethods(Bus, { commands: "*" });
    const bus = wrap(new Bus());
    const seen = record(() => unref(bus.listeners.length));
    unref(bus.on(() => {})).dispose();
    expect([unref(bus.take()) === kept[0], seen]).toEqual([true, [1, 2, 1, 0]]);
  });
});

test.each([
  function open(name) {
    const wasClosed = this.session === null;
    this.session = { name };
    return wasClosed;
  },
  function open() {
    this.session ??= { name: "first" };
    return this.session.name.length;
  },
])("an effect does not repeat a command that has filled an empty field", (open) => {
  const app = reactive(Object.assign(Object.create({ open }), { session: null }));
  effect(() => void app.open("first"));
  app.session.visits = 1;
  app.session = null;
  expect(app.session).toBe(null);
});

test("computeds that compare values with private fields do not wake each other for ever", () => {
  class Id {
    #n;
    constructor(n) {
      this.#n = n;
    }
    same(other) {
      return this.#n === other.#n;
    }
  }
  const team = reactive({
    ids: [new Id(1)],
    knows(id) {
      return this.ids.some((other) => other.same(id));
    },
  });
  const seen = [1, 2].map((n) => record(computed(() => team.knows(new Id(n)))));
  team.ids.push(new Id(2));
  expect(seen).toEqual([[true], [false, true]]);
});
