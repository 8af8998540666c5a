import { describe, expect, test } from "vitest";
import { effect, reactive, signal, toRaw } from "../../src/index.js";
import { endOfRun, memory, withNotes } from "./support.js";

const saved = (prefs) => memory(JSON.stringify({ prefs }));
const fill = true;

/** Each way to register gives a function that reads the value. */
const ways = {
  "store.signal": (store, initial, options) => {
    const prefs = store.signal("prefs", initial, options);
    return () => prefs.value;
  },
  "a follower": (store, initial, options) => {
    const prefs = store.signal("prefs", signal(initial), options);
    return () => prefs.value;
  },
  "a registered signal": (store, initial, options) => {
    const prefs = store.register("prefs", signal(initial), options);
    return () => prefs.value;
  },
  "a registered object": (store, initial, options) => {
    const prefs = store.register("prefs", reactive(initial), options);
    return () => toRaw(prefs);
  },
};

describe.each(Object.entries(ways))("fill, for %s,", (_, add) => {
  test("adds missing members at any depth, and keeps all that is saved", () => {
    const store = saved({ view: { zoom: 2 }, tags: [], rows: [{}], user: null, old: 1 }).open();
    const initial = {
      view: { zoom: 1, grid: { on: true } },
      tags: ["a"],
      rows: [{ n: 1 }],
      user: { name: "" },
      since: new Date(0),
    };
    expect(add(store, initial, { fill })()).toEqual({
      view: { zoom: 2, grid: { on: true } },
      tags: [],
      rows: [{}],
      user: null,
      old: 1,
      since: new Date(0),
    });
  });

  test("fills each load from the initial value as it was, before validate", () => {
    const area = memory();
    const store = area.open({ autosave: false });
    const validate = (prefs) => "view" in prefs;
    const read = add(store, { theme: "light", view: { zoom: 1 } }, { fill, validate });
    for (const theme of ["dark", "blue"]) {
      reactive(read()).view.zoom = 9;
      area.text = JSON.stringify({ prefs: { theme } });
      store.load();
      expect(read()).toEqual({ theme, view: { zoom: 1 } });
    }
  });

  test("is no edit, so another writer's change is no conflict", async () => {
    const area = saved({ a: 1 });
    const store = area.open();
    add(store, { a: 0, b: 0 }, { fill });
    await endOfRun();
    expect(area.saves).toBe(0);
    area.text = '{ "prefs": { "a": 2 } }';
    store.save();
    expect(area.json.prefs).toEqual({ a: 2 });
  });
});

test("without fill, the saved value is taken whole", () => {
  expect(saved({ a: 1 }).open().signal("prefs", { a: 0, b: 0 }).value).toEqual({ a: 1 });
});

test("Maps, instances and a saved undefined are taken as they are", () => {
  class Point {
    x = 0;
    y = 0;
  }
  const types = { "/prefs/map": "Map", "/prefs/at": "class:Point", "/prefs/none": "undefined" };
  const area = memory(withNotes({ prefs: { map: [], at: { x: 1 }, none: null } }, types));
  const initial = { map: new Map([[1, 2]]), at: new Point(), none: 1 };
  const { map, at, none } = area
    .open({ classes: [Point] })
    .signal("prefs", initial, { fill }).value;
  expect([map.size, { ...at }, none]).toEqual([0, { x: 1 }, undefined]);
});

test.each([true, false])("a registered instance keeps its new fields (listed: %s)", (isListed) => {
  class Prefs {
    theme = "light";
    zoom = signal(1);
    view = signal({ grid: true, snap: true });
  }
  const store = saved({ theme: "dark", view: { grid: false } }).open({
    classes: isListed ? [Prefs] : [],
  });
  const prefs = new Prefs();
  const { zoom, view } = prefs;
  let runs = 0;
  effect(() => void (zoom.value, runs++));
  store.register("prefs", reactive(prefs), { fill });
  expect([prefs.theme, zoom.value, view.value]).toEqual(["dark", 1, { grid: false, snap: true }]);
  expect([prefs.zoom === zoom, prefs.view === view, runs]).toEqual([true, true, 1]);
});

test("cycles end, long integers keep their digits, and any name is data", () => {
  const header = '"$signified": { "format": 1, "types": { "/prefs/self": "ref" } }';
  const area = memory(`{ "prefs": { "self": "/prefs", "id": 1234567890123456800 }, ${header} }`);
  const store = area.open();
  const initial = JSON.parse('{ "__proto__": { "a": 1 }, "toString": 2 }');
  initial.self = initial;
  const { value } = store.signal("prefs", initial, { fill });
  expect(Object.keys(value)).toEqual(["self", "id", "__proto__", "toString"]);
  expect(value.self).toBe(value);
  store.save();
  expect(area.text).toContain("1234567890123456800");
});

test("a bad option or an unsavable default is refused, and the key stays free", () => {
  const store = saved({ a: 1 }).open();
  expect(() => store.signal("prefs", {}, { fill: "yes" })).toThrow("The fill option");
  expect(() => store.signal("prefs", { run() {} }, { fill })).toThrow("run");
  expect(store.signal("prefs", {}).value).toEqual({ a: 1 });
});
