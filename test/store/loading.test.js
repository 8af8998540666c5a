import { describe, expect, test } from "vitest";
import {
  computed,
  createHistory,
  effect,
  linkedSignal,
  reactive,
  signal,
  toRaw,
} from "../../src/index.ts";
import { createStore, webStorage } from "../../src/store/index.ts";
import { errorOf } from "../support/watching.js";
import { endOfRun, memory, withNotes } from "./support.js";

/** A storage in which `value` is saved under "doc". */
function holding(value, options) {
  const area = memory();
  const store = area.open(options);
  store.signal("doc", value);
  store.dispose();
  return area;
}

describe("load()", () => {
  test("is one batch", () => {
    const area = memory();
    const store = area.open();
    const [a, b] = [store.signal("a", 1), store.register("b", signal(2))];
    const sums = [];
    effect(() => void sums.push(a.value + b.value));
    area.text = '{ "a": 10, "b": 20 }';
    store.load();
    expect(sums).toEqual([3, 30]);
  });

  test("loads every key or none, and then does not overwrite what it refused", () => {
    const area = memory();
    const store = area.open({ autosave: false });
    const doc = store.register("doc", reactive({ n: 1 }));
    store.signal("when", new Date(0));
    const text = (area.text = withNotes({ doc: { n: 2 }, when: "soon" }, { "/when": "Date" }));
    expect(errorOf(() => store.load())).toMatchObject({ code: "corrupt", key: "when" });
    expect(doc.n).toBe(1);
    expect(errorOf(() => store.save()).code).toBe("conflict");
    expect(area.text).toBe(text);
  });

  test("keeps the value of a key that is gone, and does not save it", async () => {
    const area = memory('{ "a": 5 }');
    const store = area.open();
    const a = store.signal("a", 1);
    area.text = "{}";
    store.load();
    await endOfRun();
    expect([a.value, area.saves]).toEqual([5, 0]);
  });

  test("wakes only the readers of what differs", () => {
    const area = memory('{ "doc": { "same": [{}], "other": 1 }, "list": [1] }');
    const store = area.open();
    const [doc, list] = [store.register("doc", reactive({})), store.signal("list", [])];
    const runs = [];
    effect(() => void runs.push(["same", doc.same.length, list.value.length]));
    effect(() => void runs.push(["other", doc.other]));
    area.text = area.text.replace('"other": 1', '"other": 2');
    store.load();
    expect(runs.slice(2)).toEqual([["other", 2]]);
  });

  test("leaves a signal following the signal that it followed", () => {
    const inner = signal(1);
    const outer = memory('{ "n": 5 }').open().register("n", signal(inner));
    expect(inner.value++).toBe(5);
    expect(outer.value).toBe(6);
  });
});

describe("a reactive object is loaded in place", () => {
  test.each([
    ["an object", { gone: 1, b: 1, a: 1 }, { a: new Date(2), b: undefined, ["__proto__"]: [] }],
    ["a shorter array", [1, 2, 3], [{ n: 4 }]],
    ["an array with holes", [1, 2], Object.assign(new Array(4), { 1: 5 })],
    [
      "a Map",
      new Map([
        ["a", 1],
        ["b", 1],
      ]),
      new Map([
        ["b", { n: 2 }],
        ["a", 2],
      ]),
    ],
    ["a Set", new Set([1]), new Set([2, 3])],
    ["a Date", new Date(1), new Date(2)],
    ["a typed array", Uint8Array.of(1, 2), Uint8Array.of(3, 4)],
  ])("%s", (_, raw, saved) => {
    const view = reactive(raw);
    const print = (it) => JSON.stringify(it.forEach && !Array.isArray(it) ? [...it] : it);
    const printed = computed(() => print(view));
    printed.value;
    expect(holding(saved).open().register("doc", view)).toBe(view);
    expect(raw).toStrictEqual(saved);
    expect(printed.value).toBe(print(saved));
  });

  test("with references to itself and between its parts", () => {
    const saved = { rows: [{ n: 1 }] };
    saved.selected = saved.rows[0];
    saved.rows[0].owner = saved;
    const doc = holding(saved)
      .open()
      .register("doc", reactive({ rows: [], selected: null }));
    expect(doc.selected).toBe(doc.rows[0]);
    expect(doc.rows[0].owner).toBe(doc);
  });

  test("keeping its class, which need not be listed", () => {
    class Cart {
      items = [];
      get count() {
        return this.items.length;
      }
    }
    const area = memory();
    const store = area.open();
    store.register("cart", reactive(new Cart())).items.push("pen");
    store.dispose();
    expect(area.open().register("cart", reactive(new Cart())).count).toBe(1);
  });

  test.each([
    ["as saved", () => holding({ rate: signal(2), view: { zoom: signal(3) } })],
    ["written by hand", () => memory('{ "doc": { "rate": 2, "view": { "zoom": 3 } } }')],
  ])("keeping the signals in it, from a text %s", (_, storage) => {
    const [rate, zoom] = [signal(0), signal(0)];
    const doc = storage()
      .open()
      .register("doc", reactive({ rate, view: { zoom } }));
    expect([rate.value, zoom.value]).toEqual([2, 3]);
    expect(doc.rate === rate && doc.view.zoom === zoom).toBe(true);
  });

  test("keeping its getters, and calling its setters", () => {
    let hidden = 0;
    const doc = reactive({
      sums: {
        n: 0,
        get double() {
          return this.n * 2;
        },
      },
      get level() {
        return hidden;
      },
      set level(level) {
        hidden = level;
      },
    });
    holding({ sums: { n: 2, double: 4 }, level: 9 })
      .open()
      .register("doc", doc);
    doc.sums.n++;
    expect([doc.sums.double, hidden]).toEqual([6, 9]);
  });

  test("without editing the objects that it held", () => {
    const dark = { background: "black" };
    const doc = reactive({ theme: dark });
    holding({ theme: { background: "white" } })
      .open()
      .register("doc", doc);
    expect([doc.theme.background, dark.background]).toEqual(["white", "black"]);
  });

  test.each([
    [{ n: 1 }, [2], "a saved Array cannot be loaded into this Object"],
    [[1], 5, "a saved number cannot be loaded into this Array"],
    [Object.seal({ a: 1 }), { a: 2, b: 2 }, "takes no new keys"],
    [Uint8Array.of(1), Uint8Array.of(2, 3), '"length"'],
  ])("or not at all: %#", (raw, saved, message) => {
    const before = structuredClone(raw);
    const view = reactive(raw);
    const error = errorOf(() => holding(saved).open().register("doc", view));
    expect(error).toMatchObject({ code: "invalid", key: "doc" });
    expect(error.message).toContain(message);
    expect(toRaw(view)).toEqual(before);
  });
});

describe("a setter does not spoil what is loaded", () => {
  /** A new object from `make`, loaded with what was saved of an earlier one after `edit`. */
  function restarted(make, edit) {
    const area = memory();
    const store = area.open();
    edit(store.register("doc", reactive(make())));
    store.dispose();
    return area.open().register("doc", reactive(make()));
  }

  const person = () => ({
    first: "",
    last: "",
    get full() {
      return `${this.first} ${this.last}`;
    },
    set full(name) {
      [this.first, this.last] = name.split(" ");
    },
  });

  test("when it stands for other fields", () => {
    const doc = restarted(person, (it) => Object.assign(it, { first: "Mary Ann", last: "Evans" }));
    expect([doc.first, doc.last]).toEqual(["Mary Ann", "Evans"]);
  });

  test.each([
    [{ first: "Mary Ann", last: "Evans", full: "George Eliot" }, "Mary Ann Evans"],
    [{ full: "George Eliot" }, "George Eliot"],
  ])("when the text was edited to %j", (doc, full) => {
    const store = memory(JSON.stringify({ doc })).open();
    expect(store.register("doc", reactive(person())).full).toBe(full);
  });

  test("when two of them share hidden state", () => {
    const thermometer = (celsius = 0) => ({
      get celsius() {
        return celsius;
      },
      set celsius(degrees) {
        celsius = degrees;
      },
      get fahrenheit() {
        return Math.round(celsius * 1.8 + 32);
      },
      set fahrenheit(degrees) {
        celsius = Math.round((degrees - 32) / 1.8);
      },
    });
    expect(restarted(thermometer, (it) => (it.celsius = 21.5)).celsius).toBe(21.5);
  });

  test("when it sets hidden state, and also edits saved objects and signals", () => {
    const dial = (level = 0) => ({
      get level() {
        return level;
      },
      set level(next) {
        this.log.push((level = next));
        this.turns.value++;
      },
      log: [],
      turns: signal(0),
    });
    const doc = restarted(dial, (it) => (it.level = 9));
    expect([doc.level, toRaw(doc.log), doc.turns.value]).toEqual([9, [9], 1]);
  });
});

describe("a signal's equals does not turn away what is loaded", () => {
  const text = '{ "doc": { "id": 1, "name": "saved" } }';
  const options = { equals: (a, b) => a.id === b.id };
  const initial = () => ({ id: 1, name: "default" });

  test("nor what undoing a load puts back", () => {
    const [area, inner] = [memory(text), signal(initial(), options)];
    const user = signal(inner, options);
    const [store, history] = [area.open({ autosave: false }), createHistory([user])];
    user.value;
    store.register("doc", user);
    const names = [
      user.value.name,
      (history.undo(), user.value.name),
      (history.redo(), user.value.name),
    ];
    history.dispose();
    expect(names).toEqual(["saved", "default", "saved"]);
  });

  test.each([
    ["a signal", () => signal(initial(), options)],
    ["a signal that is followed", () => signal(signal(initial(), options))],
    ["a signal that follows", () => signal(signal(initial()), options)],
  ])("in %s, on registering and on load()", (_, make) => {
    const [area, user, names] = [memory(text), make(), []];
    effect(() => void names.push(user.value.name));
    const store = area.open();
    store.register("doc", user);
    area.text = text.replace("saved", "edited");
    store.load();
    store.save();
    expect([names, area.json.doc.name]).toEqual([["default", "saved", "edited"], "edited"]);
  });

  test("in a field, and it still judges other writes", () => {
    const user = signal(initial(), options);
    memory('{ "doc": { "user": { "id": 1, "name": "saved" } } }')
      .open()
      .register("doc", reactive({ user }));
    user.value = initial();
    expect(user.value.name).toBe("saved");
  });

  test("and a load that fails takes it back", () => {
    const area = memory();
    const store = area.open({ autosave: false });
    const user = store.signal("doc", initial(), options);
    store.signal("n", 0, { validate: Number.isInteger });
    area.text = JSON.stringify({ ...JSON.parse(text), n: "five" });
    expect(() => store.load()).toThrow("validate refused");
    expect(user.value.name).toBe("default");
  });
});

test.each([
  [null, 1],
  ['{ "n": 5 }', 5],
])("a store's signal follows the signal that it is given, with %s saved", (text, start) => {
  const inner = signal(1);
  const outer = memory(text).open().signal("n", inner);
  expect(inner.value++).toBe(start);
  expect(outer.value).toBe(start + 1);
});

describe("keys that nobody registered", () => {
  const other = '{"id": 12345678901234567890, "tiny": 1e-999, "price": 1.10, "__proto__": "x"}';
  const types = { "/other/price": "class:Unknown", "/other/id": "a-later-note" };
  const text = `{"other": ${other}, "n": 1, "$signified": ${JSON.stringify({ format: 1, types })}}`;

  test.each([
    ["a save", undefined],
    ["a migration", { version: 1, migrate: (values) => ({ ...values }) }],
  ])("keep their text and their notes through %s", (_, options) => {
    const area = memory(text);
    const store = area.open(options);
    store.signal("n", 0).value++;
    store.save();
    expect(area.text).toContain(`"other": ${other},`);
    expect(area.json).toMatchObject({ n: 2, $signified: { types } });
  });

  test("stop a migration that reads one it cannot, and give way to one that assigns it", () => {
    const read = (values) => void values.other;
    expect(() => memory(text).open({ version: 1, migrate: read })).toThrow('key "other"');
    const store = memory(text).open({ version: 1, migrate: (values) => void (values.other = 3) });
    expect(store.signal("other", 0).value).toBe(3);
  });
});

describe("validate", () => {
  const throwing = (value) => {
    if (typeof value !== "number") throw new Error("not a number");
  };

  test.each([
    [Number.isInteger, 'key "n": validate refused the value'],
    [throwing, "validate refused the value: not a number"],
    [async () => false, "validate cannot be async"],
  ])("refuses a saved value, which stays saved: %#", (validate, message) => {
    const area = memory('{ "n": "five" }');
    const store = area.open();
    expect(() => store.signal("n", 0, { validate })).toThrow(message);
    expect(() => store.register("n", signal(0), { validate })).toThrow(message);
    store.save();
    expect(area.json.n).toBe("five");
  });

  test("keeps out of the storage what it would refuse on the next start", () => {
    const area = memory('{ "n": 1 }');
    const store = area.open({ autosave: false });
    store.signal("n", 0, { validate: throwing }).value = "five";
    expect(errorOf(() => store.save())).toMatchObject({ code: "invalid", key: "n" });
    expect(area.saves).toBe(0);
  });
});

describe("versions", () => {
  test("migrate gets real values, may rename keys, and runs once", () => {
    const area = holding({ when: new Date(5) });
    const from = [];
    const migrate = ({ doc, ...rest }, version) => {
      from.push(version);
      return { ...rest, times: new Set([doc.when]) };
    };
    for (let start = 0; start < 2; start++) {
      const store = area.open({ version: 2, migrate });
      expect(store.signal("times", null).value).toEqual(new Set([new Date(5)]));
      store.save();
    }
    expect(from).toEqual([0]);
    expect(Object.keys(area.json)).toEqual(["times", "$signified"]);
  });

  test("an empty store is not migrated", () => {
    const store = memory().open({ version: 1, migrate: () => ({ n: 1 }) });
    expect(store.signal("n", 0).value).toBe(0);
  });

  test.each([
    [{ version: 1 }, "newer", "saved with version 2, and this store has version 1"],
    [{ version: 3, migrate: () => JSON.parse("{") }, "invalid", "migrate from version 2 failed"],
    [{ version: 3, migrate: async () => ({}) }, "invalid", "plain object, got Promise"],
    [{ version: 3, migrate: () => ({ $signified: 1 }) }, "invalid", "the reserved key"],
  ])("a store that cannot be brought up to date is refused: %#", (options, code, message) => {
    const error = errorOf(() => holding(1, { version: 2 }).open(options));
    expect(error.code).toBe(code);
    expect(error.message).toContain(message);
  });
});

test("a store's signal takes a signal's options, and is named for its key", () => {
  const store = memory().open();
  const level = store.signal("level", 1, { equals: (a, b) => Math.abs(a - b) < 1 });
  level.value = 1.5;
  expect([level.value, level.rx.format("n")]).toEqual([1, "level"]);
});

test("bad arguments are refused at the call", () => {
  const area = memory();
  const store = area.open();
  store.signal("taken", 0);
  const calls = [
    [() => createStore("state.json"), "fileStorage or webStorage, got string"],
    [() => createStore(area), "fileStorage or webStorage"],
    [() => webStorage(undefined, "app"), "such as localStorage"],
    [() => webStorage(area), "item name"],
    [() => createStore(webStorage({ ...area, getItem: async () => "" }, "app")), "got Promise"],
    [() => area.open({ autosave: "no" }), "The autosave option"],
    [() => area.open({ version: 1.5 }), "The version option"],
    [() => area.open({ migrate() {} }), "needs a version"],
    [() => area.open({ classes: { A: 1 } }), "classes.A must be a class"],
    [() => area.open({ classes: { A: { class: Date } } }), "classes.A.encode"],
    [() => area.open({ classes: [class {}] }), "needs its own name"],
    [() => store.signal(1, 0), "key must be a string"],
    [() => store.signal("$signified", 0), "reserved"],
    [() => store.signal("taken", 0), "registered already"],
    [() => store.signal("a", 0, { validate: true }), "The validate option"],
    [() => store.register("a", {}), "a signal or a reactive object"],
    [
      () =>
        store.register(
          "a",
          computed(() => 1),
        ),
      "a signal or a reactive object",
    ],
    [
      () =>
        store.register(
          "a",
          linkedSignal(() => 1),
        ),
      "a signal or a reactive object",
    ],
    [() => store.register("a", signal({ n: 1 }).n), "a signal or a reactive object"],
    [() => store.register("a", reactive(new URL("https://example.com"))), "hold it in a signal"],
  ];
  for (const [call, message] of calls) expect(call).toThrow(message);
});
