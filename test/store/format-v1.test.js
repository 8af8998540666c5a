// test/fixtures/store-v1.json is what users have on their disks. Never change it, nor the values
// expected of it: a later format gets a fixture of its own.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { isSignal, signal } from "../../src/index.ts";
import { memory } from "./support.js";

const FIXTURE = new URL("../fixtures/store-v1.json", import.meta.url);
// Git may check it out with other line ends.
const text = readFileSync(FIXTURE, "utf8").replaceAll("\r\n", "\n");

class Todo {
  constructor(title, due) {
    this.title = title;
    this.due = due;
  }
}

class Money {
  #cents;
  constructor(cents) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
}

const options = {
  version: 3,
  autosave: false,
  classes: {
    Todo,
    Money: { class: Money, encode: (money) => money.cents, decode: (cents) => new Money(cents) },
  },
};

function plainValues() {
  const shared = { name: "Ada" };
  const team = { lead: shared, members: [shared] };
  shared.team = team;
  return {
    json: { text: 'Zoë 🙂 "\\\n\ud800', numbers: [0, -1.5, 1e21, 2 ** 60], yes: true, none: null },
    nothing: undefined,
    numbers: [NaN, Infinity, -Infinity, -0, 1],
    bigint: -123456789012345678901234567890n,
    dates: [new Date("2030-01-31T09:00:00.123Z"), new Date(-8.64e15), new Date(NaN)],
    pattern: /a\/b+/gi,
    url: new URL("https://example.com/a?b=c"),
    map: new Map([
      ["text", new Set([1n, 2n])],
      [{ id: 1 }, undefined],
    ]),
    typed: [
      Int8Array.of(-128),
      Uint8Array.of(255),
      Uint8ClampedArray.of(255),
      Int16Array.of(-32768),
      Uint16Array.of(65535),
      Int32Array.of(-2147483648),
      Uint32Array.of(4294967295),
      Float32Array.of(0.1, NaN),
      Float64Array.of(0.1, -0, Infinity),
      BigInt64Array.of(-(2n ** 63n)),
      BigUint64Array.of(2n ** 64n - 1n),
    ],
    holes: Object.assign(new Array(3), { 1: new Date(0), label: "a" }),
    bare: Object.assign(Object.create(null), { a: 1 }),
    "odd/key.~": {
      ["__proto__"]: 1n,
      prototype: { constructor: 2n },
      $signified: 3n,
      "*": 4n,
      "": 5n,
    },
    team,
    todos: [new Todo("Write", new Date(0)), new Todo("Rest", null)],
  };
}

function saveAll() {
  const area = memory();
  const store = area.open(options);
  const level = signal(new Set(["a"]));
  const values = {
    ...plainValues(),
    price: new Money(1999n),
    signals: { level, again: level, held: level.value },
  };
  Object.entries(values).forEach(([key, value]) => store.signal(key, value));
  store.save();
  return area.text;
}

test("a file in format 1 opens, whole", () => {
  const store = memory(text).open(options);
  const loaded = {};
  for (const key of Object.keys(JSON.parse(text))) {
    if (key !== "$signified") loaded[key] = store.signal(key, "missing").value;
  }
  const { price, signals, ...plain } = loaded;
  expect(plain).toEqual(plainValues());
  expect(plain.team.members[0]).toBe(plain.team.lead);
  expect(plain.team.lead.team).toBe(plain.team);
  expect([Object.keys(plain.holes), plain.holes.length]).toEqual([["1", "label"], 3]);
  expect(Object.getPrototypeOf(plain.bare)).toBe(null);
  expect(plain.todos.map((todo) => todo.constructor)).toEqual([Todo, Todo]);
  expect(price.cents).toBe(1999n);
  expect(signals.held).toEqual(new Set(["a"]));
  expect(isSignal(signals.level) && signals.level === signals.again).toBe(true);
  expect(signals.level.value).toBe(signals.held);
});

test("the same values are saved as the same bytes", () => {
  expect(saveAll()).toBe(text);
});

test("a store that registers nothing saves the file as it was", () => {
  const area = memory(text);
  area.open({ version: 3 }).save();
  expect([area.saves, area.text]).toEqual([1, text]);
});
