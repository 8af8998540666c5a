// Methods that need an object itself, and not its view: to compare it, or for a native function.

import { expect, test } from "vitest";
import { reactive, signal, unref } from "../../src/index.js";
import { catchWarnings } from "../support/warnings.js";
import { record } from "../support/watching.js";

class State {
  static OFF = new State("off");
  static ON = new State("on");
  uses = 0;
  constructor(name) {
    this.name = name;
  }
  opposite() {
    return this === State.OFF ? State.ON : State.OFF;
  }
}

class Lamp {
  state = State.OFF;
  toggle() {
    this.state = this.state === State.OFF ? State.ON : State.OFF;
  }
  label() {
    return this.state.name;
  }
  matches(state) {
    return state === this.state && state === State.ON;
  }
  current() {
    return this.state;
  }
  use() {
    if (this.state !== State.ON) this.state.uses++;
  }
}

test.each([signal, reactive])("the members of an enum keep their identity in a method", (wrap) => {
  const warnings = catchWarnings();
  const lamp = wrap(new Lamp());
  const seen = [() => lamp.label(), () => lamp.matches(State.ON), () => lamp.state.opposite().name]
    .map((query) => (wrap === signal ? query() : query))
    .map(record);
  lamp.toggle();
  expect([seen, warnings]).toEqual([
    [
      ["off", "on"],
      [false, true],
      ["on", "off"],
    ],
    [],
  ]);
});

test("outside a method, a member is the same view by any way", () => {
  const lamp = reactive(new Lamp());
  expect(lamp.current()).toBe(lamp.state);
});

test.each([signal, reactive])("a method that writes to a member is a command", (wrap) => {
  const lamp = wrap(new Lamp());
  const start = State.OFF.uses;
  const seen = record(() => unref(lamp.state.uses) - start);
  lamp.use();
  lamp.use();
  expect(seen).toEqual([0, 1, 2]);
});

test.each([signal, reactive])("a lone constant is itself to the code that names it", (wrap) => {
  class Unit {
    static days = new Unit();
    length = { hours: 24 };
  }
  class Day {
    takes(unit) {
      switch (unit) {
        case Unit.days:
          return true;
      }
      return false;
    }
  }
  expect(unref(wrap(new Day()).takes(Unit.days))).toBe(true);
});

test.each([signal, reactive])("an enum's member is found in a list of them", (wrap) => {
  const lamp = wrap({
    state: State.OFF,
    rests() {
      return [State.OFF].includes(this.state);
    },
  });
  expect(unref(lamp.rests())).toBe(true);
});

test("to a method that names no constant, a member is the view that its caller has", () => {
  const lamp = reactive({
    state: State.OFF,
    passes(check) {
      return check(this.state);
    },
  });
  const { state } = lamp;
  expect(lamp.passes((other) => other === state)).toBe(true);
});

test("a singleton's timer writes through its view", async () => {
  class Clock {
    static instance = new Clock();
    ticks = 0;
    start() {
      if (this.ticks === 0) queueMicrotask(() => this.ticks++);
    }
  }
  const clock = reactive(Clock.instance);
  const seen = record(() => clock.ticks);
  clock.start();
  await null;
  expect(seen).toEqual([0, 1]);
});

test("a constant that no method compares is ordinary data", async () => {
  class Session {
    static INSTANCE = new Session();
    user = null;
    async logIn() {
      await null;
      this.user = "ada";
    }
  }
  const team = reactive({
    sessions: [Session.INSTANCE],
    all() {
      return this.sessions.slice();
    },
  });
  const seen = record(() => team.sessions[0].user);
  await team.all()[0].logIn();
  expect(seen).toEqual([null, "ada"]);
});

test("comparing primitives and frozen objects with constants warns of nothing", () => {
  const warnings = catchWarnings();
  const [Mode, NONE] = [{ Idle: 0 }, Object.freeze({})];
  class Machine {
    mode = Mode.Idle;
    job = NONE;
    settings = { speed: 1 };
    rests() {
      return this.mode === Mode.Idle && this.job === NONE && this.settings.speed > 0;
    }
  }
  expect([reactive(new Machine()).rests(), warnings]).toEqual([true, []]);
});

test.each([signal, reactive])("a class's check for its own private field holds", (wrap) => {
  class Branded {
    #brand;
    isOwn() {
      return #brand in this;
    }
  }
  expect(unref(wrap(new Branded()).isOwn())).toBe(true);
});

test.each([signal, reactive])("bytes from outside reach a method as they are", (wrap) => {
  const stream = wrap({
    text: "",
    write(bytes) {
      this.text += new TextDecoder().decode(bytes);
    },
    readInto(bytes) {
      bytes.set(Buffer.from(this.text));
      return this.text.length;
    },
  });
  const bytes = Buffer.alloc(2);
  stream.write(Buffer.from("ab"));
  const count = stream.readInto(bytes);
  stream.write(Buffer.from("c"));
  bytes.fill(0, 1);
  expect([unref(stream.text), unref(count), [...bytes]]).toEqual(["abc", 2, [97, 0]]);
});

test("a sentinel that is a symbol, or frozen, compares as usual", () => {
  for (const NIL of [Symbol("none"), Object.freeze({})]) {
    const list = reactive({
      head: NIL,
      hasNone() {
        return this.head === NIL;
      },
    });
    expect(list.hasNone()).toBe(true);
    list.head = {};
    expect(list.hasNone()).toBe(false);
  }
});
