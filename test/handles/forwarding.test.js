import { describe, expect, test, vi } from "vitest";
import { computed, signal } from "../../src/index.js";
import { record } from "../support/watching.js";

test("properties, indexes and methods follow the value and the arguments", () => {
  const user = signal({ name: " Ada ", tags: ["a", "b"] });
  const at = signal(0);
  const handles = [
    user.name.trim().toLowerCase(),
    user.tags[-1],
    user.tags.length,
    user.tags.getitem(at),
    user.tags.slice(at).join("+"),
    user.name[-2],
  ];
  expect(handles.map((handle) => handle.value)).toEqual(["ada", "b", 2, "a", "a+b", "a"]);
  user.value = { name: "BOB", tags: ["x", "y", "z"] };
  at.value = 1;
  expect(handles.map((handle) => handle.value)).toEqual(["bob", "z", 3, "y", "y+z", "O"]);
});

test("a callback's own reads are tracked", () => {
  const limit = signal(1);
  const seen = record(signal([1, 2, 3]).filter((n) => n > limit.value).length);
  limit.value = 2;
  expect(seen).toEqual([2, 1]);
});

test("null and undefined end a path quietly", () => {
  const user = signal(null);
  const handles = [
    user.address.city,
    user.greet().trim(),
    user[0],
    user.tags.at(0),
    user.index.set("k", 1),
  ];
  expect(handles.map((handle) => handle.value)).toEqual(Array(5).fill(undefined));
  expect(user.value).toBeNull();
  user.value = { address: { city: "Oslo" } };
  expect(handles[0].value).toBe("Oslo");
  expect(() => user.missing.add(1).value).toThrow(/add to undefined/);
});

test("a missing method is a TypeError that names it", () => {
  expect(() => signal({}).nope()).toThrow(new TypeError('Object has no method "nope"'));
  const lazy = computed(() => "a").nope();
  expect(() => lazy.value).toThrow(new TypeError('string has no method "nope"'));
});

test("a member is the same handle each time", () => {
  const room = signal({ name: "a", floor: 3, list: [1] });
  expect(room.name).toBe(room.name);
  expect(room.getattr("name")).toBe(room.name);
  expect(room.floor).toBe(room.floor);
  expect(room.list[0]).toBe(room.list[0]);
});

test("getitem reads Maps, and getattr their properties", () => {
  const key = { id: 1 };
  const map = signal(
    new Map([
      ["size", "entry"],
      [key, "by object"],
    ]),
  );
  expect(
    [map.getitem("size"), map.getattr("size"), map.getitem(key), map.get(signal(key))].map(
      (x) => x.value,
    ),
  ).toEqual(["entry", 2, "by object", "by object"]);
});

test("an iterator becomes an array, so that the result can be read twice", () => {
  const keys = signal(new Map([["a", 1]])).keys();
  expect([[...keys.value], [...keys.value]]).toEqual([["a"], ["a"]]);
});

describe("names that collide", () => {
  test("the closed list is always the handle's", () => {
    const data = { value: 1, rx: 2, peek: 3, pipe: 4, notify: () => "theirs" };
    const s = signal(data);
    expect([s.value, s.peek()]).toEqual([data, data]);
    expect(["value", "rx", "peek", "pipe"].map((name) => s.getattr(name).value)).toEqual([
      1, 2, 3, 4,
    ]);
    expect(s.getattr("notify")().value).toBe("theirs");
    expect(() => (s.peek = 9)).toThrow(TypeError);
    expect(() => (s.rx = 9)).toThrow(TypeError);
  });

  test.each(["floor", "pos", "sub", "set", "update", "at", "where", "abs"])(
    "a field called %s is the value's",
    (name) => {
      const s = signal({ [name]: 3 });
      const seen = [
        s,
        computed(() => s.value),
        signal({ inner: s.value }).inner,
        signal(true).where(s, 0),
      ].map((x) => record(x[name].add(0)));
      s[name] = 4;
      s[name].value = 5;
      expect(seen).toEqual(Array(4).fill([3, 4, 5]));
    },
  );

  test("data never hijacks a call", () => {
    const s = signal({ eq: 1, update: "soon", set: 2, is: true });
    expect([s.eq({}).value, s.is(s.value).value]).toEqual([false, true]);
    s.update((value) => ({ ...value, eq: 2 }));
    expect(s.eq.value).toBe(2);
    s.set(5);
    expect(s.value).toBe(5);
  });

  test("the value's own method wins, and rx is the handle's", () => {
    class Query {
      where(a, b) {
        return `where ${a} ${b}`;
      }
      and(a) {
        return `and ${a}`;
      }
      not() {
        return "not";
      }
      contains() {
        return "contains";
      }
      add(a, b) {
        return `add ${a} ${b}`;
      }
      update(a) {
        return `update ${a}`;
      }
      at(a) {
        return `at ${a}`;
      }
    }
    for (const q of [signal(new Query()), computed(() => new Query())]) {
      const calls = [
        q.where(1, 2),
        q.and(1),
        q.not(),
        q.contains(1),
        q.add(1, 2),
        q.update(1),
        q.at(1),
      ];
      expect(calls.map((x) => x.value)).toEqual([
        "where 1 2",
        "and 1",
        "not",
        "contains",
        "add 1 2",
        "update 1",
        "at 1",
      ]);
      expect(
        [q.rx.where(1, 2), q.rx.and(1), q.rx.not(), q.rx.contains("k")].map((x) => x.value),
      ).toEqual([1, 1, false, false]);
    }
  });

  test("set with one argument is the handle's, and with two the Map's", () => {
    const map = signal(new Map());
    map.set("a", 1);
    expect(map.value).toEqual(new Map([["a", 1]]));
    map.set(new Map());
    expect(map.value.size).toBe(0);
  });

  test("at on a sequence takes an index or a function, and nothing else", () => {
    const [list, word] = [signal([1, 2]), signal("ab")];
    expect([list.at(-1).value, word.at(signal(0)).value, list.at([9], () => list.value)]).toEqual([
      2,
      "a",
      [9],
    ]);
    expect(() => list.at([9])).toThrow(/rx\.at/);
    expect(() => word.trim().at("x").value).toThrow(/rx\.at/);
    word.rx.at("x");
    expect(word.value).toBe("x");
  });

  test("a string's HTML method sub does not count", () => {
    expect(() => signal("a").sub("b").value).toThrow(/Cannot apply sub to string and string/);
  });

  test("rx has every method", () => {
    const s = signal({ n: 1 });
    const observer = vi.fn();
    s.rx.subscribe(observer);
    s.rx.setattr("n", 2);
    s.rx.update(({ n }) => ({ n: n + 1 }));
    s.rx.unsubscribe(observer);
    s.rx.notify();
    expect([s.rx.peek(), s.rx.getattr("n").value, observer.mock.calls.length]).toEqual([
      { n: 3 },
      3,
      3,
    ]);
    expect(s.rx.addName("s")).toBe(s);
  });
});

test("reduce may fill its initial value, and one that it leaves alone keeps its identity", () => {
  const words = signal(["a"]);
  const counts = words.reduce((all, word) => ((all.of[word] = (all.of[word] ?? 0) + 1), all), {
    of: {},
  });
  const fallback = { word: "none" };
  const kept = words.reduce((best) => best, fallback);
  const seen = [counts.of.a, kept.is(fallback)].map(record);
  words.push("a");
  words.push("a");
  expect(seen).toEqual([[1, 2, 3], [true]]);
});

test("a chain of string methods follows errors, other types, callbacks and what it observes", () => {
  const [text, suffix, tick] = [signal(" a "), signal("!"), signal(0)];
  const chain = text.trim().replace(/b+/, "B").normalize("NFC");
  const seen = record(chain.replace("B", () => suffix.value).rx.catch((error) => error.name));
  const steps = [" b ", "bb ", null, 5, { trim: () => "own b" }, "c", "b"];
  steps.forEach((step) => (text.value = step));
  suffix.value = "?";
  expect(seen).toEqual(["a", "!", undefined, "TypeError", "own !", "c", "!", "?"]);

  const trimmed = text.trim().observe(tick);
  const values = record(trimmed);
  for (const next of [" d", " e"]) [text.value, tick.value] = [next, tick.value + 1];
  expect(values).toEqual(["b", "d", "e"]);
});

test("a string method that throws on a later value gives that error", () => {
  const text = signal("");
  const seen = record(text.repeat(2 ** 30).length.rx.catch((error) => error.name));
  text.value = "too long";
  text.value = "";
  expect(seen).toEqual([0, "RangeError", 0]);
});
