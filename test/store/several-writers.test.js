import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { effectScope, reactive } from "../../src/index.ts";
import { webStorage } from "../../src/store/index.ts";
import { seeds } from "../support/seeds.js";
import { errorOf } from "../support/watching.js";
import { endOfRun, memory, open, withNotes } from "./support.js";

/** A store with the keys a and b. */
function writer(area, options = { autosave: false }) {
  const store = open(webStorage(area, "app"), options);
  return { ...store, a: store.signal("a", 0), b: store.signal("b", 0) };
}

const both = ({ a, b }) => [a, b];

describe.each([
  ["an empty storage", null],
  ["a saved one", '{ "a": 0, "b": 0 }'],
])("on %s", (_, text) => {
  test("writers of different keys keep each other's edits, and load only when asked", () => {
    const area = memory(text);
    const [one, two] = [writer(area), writer(area)];
    for (let turn = 0; turn < 3; turn++) {
      one.a.value++;
      two.b.value--;
      one.save();
      two.save();
    }
    expect([both(area.json), one.b.value]).toEqual([[3, -3], 0]);
  });

  test("an edit to a key that was changed and not loaded is a conflict, saves later too", () => {
    const area = memory(text);
    const [one, two] = [writer(area), writer(area)];
    one.a.value = 1;
    one.save();
    two.save();
    two.a.value = 1;
    two.b.value = 2;
    expect(errorOf(two.save)).toMatchObject({ code: "conflict", key: "a" });
    expect(both(area.json)).toEqual([1, 0]);
  });
});

test("a change of layout is no conflict, and a change of type is one", () => {
  const area = memory('{"a": {"x": 1, "y": ["é", 10]}}');
  const { a, save } = writer(area);
  area.text = '{\r\n\t"a" : {"y": ["\\u00e9", 1e1], "x": 1.0}}';
  a.value = [5];
  save();
  area.text = withNotes({ a: [5] }, { "/a": "Set" });
  a.value = 6;
  expect(errorOf(save).code).toBe("conflict");
});

test("a value that loads in another form than it is written in does not count as edited", () => {
  const area = memory(withNotes({ day: "2030-01-31" }, { "/day": "Date" }));
  const store = area.open({ autosave: false });
  store.signal("day", null);
  area.text = area.text.replace("2030", "2031");
  store.save();
  expect(area.json.day).toBe("2031-01-31");
});

test.each([
  ['{ "a": ', "the text ends"],
  [withNotes({}, {}, { version: 1 }), "saved with version 1"],
])("a text that no longer loads is not saved over: %s", (text, cause) => {
  const area = memory();
  const { save } = writer(area);
  area.text = text;
  expect(errorOf(save)).toMatchObject({
    code: "conflict",
    message: expect.stringContaining(cause),
  });
  expect(area.text).toBe(text);
});

describe("load()", () => {
  test.each([
    [true, 1],
    [false, 0],
  ])(
    "with autosave %s, leaves a pending edit at %d and drops one that conflicts",
    async (autosave, a) => {
      const area = memory('{ "a": 0, "b": 0 }');
      const tab = writer(area, { autosave });
      tab.a.value = tab.b.value = 1;
      area.text = '{ "a": 0, "b": 7 }';
      tab.load();
      expect([both(area.json), tab.a.value, tab.b.value]).toEqual([[a, 7], a, 7]);
      await endOfRun();
      expect(area.saves).toBe(a);
    },
  );

  test("replaces a value that cannot be saved, and keeps the other edits", () => {
    const tab = writer(memory('{ "a": 0, "b": 0 }'), {});
    tab.a.value = Symbol();
    tab.b.value = 1;
    tab.load();
    expect([tab.a.value, tab.b.value]).toEqual([0, 1]);
  });

  test("gives up edits that the storage refuses only once that has been reported", async () => {
    const area = memory('{ "a": 0, "b": 0 }');
    area.setItem = () => JSON.parse("{");
    const errors = [];
    let tab;
    effectScope(() => void (tab = writer(area, {})), {
      onError: (error) => errors.push(error.code),
    });
    tab.a.value = 1;
    expect([errorOf(tab.load).code, tab.a.value]).toEqual(["storage", 1]);
    await endOfRun();
    tab.load();
    expect([errors, tab.a.value]).toEqual([["storage"], 0]);
  });

  test("leaves initial values to the save that was pending", async () => {
    const area = memory();
    writer(area, {}).load();
    expect(area.saves).toBe(0);
    await endOfRun();
    expect(both(area.json)).toEqual([0, 0]);
  });
});

describe("what was cleared stays cleared", () => {
  async function loggedOut() {
    const area = memory();
    const store = area.open();
    const session = store.register("session", reactive({ token: "", seen: 0 }));
    const theme = store.signal("theme", "light");
    session.token = "secret";
    await endOfRun();
    area.text = null;
    return { area, store, session, theme };
  }

  test.each([
    ["load()", ({ store }) => store.load()],
    ["save()", ({ store }) => store.save()],
    ["an edit to another key", ({ theme }) => (theme.value = "dark")],
    ["load() and such an edit", ({ store, theme }) => (store.load(), (theme.value = "dark"))],
    ["load() with an edit pending", ({ store, session }) => (session.seen++, store.load())],
    [
      "a new store's save and load()",
      ({ area, store }) => {
        const next = writer(area);
        next.a.value++;
        next.save();
        store.load();
      },
    ],
  ])("through %s", async (_, step) => {
    const tab = await loggedOut();
    step(tab);
    await endOfRun();
    tab.store.dispose();
    expect(tab.area.text ?? "").not.toContain("secret");
  });

  test("until the key is edited", async () => {
    const { area, store, session } = await loggedOut();
    store.load();
    session.token = "next";
    await endOfRun();
    expect([area.json.session.token, area.json.theme]).toEqual(["next", undefined]);
  });
});

describe("web storage whose readers lag", () => {
  test("keeps every tab's edits to its own key, however the saves cross", () => {
    const step = fc.tuple(fc.nat(2), fc.constantFrom("edit", "edit", "sync", "load"));
    fc.assert(
      fc.property(
        fc.boolean(),
        fc.array(step, { maxLength: 40, size: "max" }),
        (isSaved, steps) => {
          let shared = isSaved ? '{ "k0": 0, "k1": 0, "k2": 0 }' : null;
          const tabs = [0, 1, 2].map((own) => {
            const tab = { copy: shared, edits: 0 };
            const area = {
              getItem: () => tab.copy,
              setItem: (_, text) => (shared = tab.copy = text),
            };
            tab.store = open(webStorage(area, "app"), { autosave: false });
            tab.count = [0, 1, 2].map((key) => tab.store.signal(`k${key}`, 0))[own];
            return tab;
          });
          for (const tab of tabs) {
            tab.copy = shared;
            tab.store.save();
          }
          for (const [at, action] of steps) {
            const tab = tabs[at];
            if (action === "sync") tab.copy = shared;
            else if (action === "load") tab.store.load();
            else {
              tab.count.value++;
              tab.edits++;
              tab.store.save();
            }
          }
          for (const tab of tabs) {
            tab.copy = shared;
            tab.store.load();
          }
          const { k0, k1, k2 } = JSON.parse(shared);
          expect([k0, k1, k2]).toEqual(tabs.map((tab) => tab.edits));
        },
      ),
      { seed: 14, numRuns: seeds(300) },
    );
  });

  test("does not take a key that was set back on purpose for a lost save", () => {
    const area = memory('{ "a": 0, "b": 0 }');
    const one = writer(area);
    one.a.value = 1;
    one.save();
    const two = writer(area);
    two.a.value = 0;
    two.b.value = 1;
    two.save();
    one.load();
    expect([one.a.value, both(area.json)]).toEqual([0, [0, 1]]);
  });

  test("nor a backup that was put back", () => {
    const area = memory();
    const tab = writer(area);
    const backups = [1, 2].map((value) => ((tab.a.value = value), tab.save(), area.text));
    area.text = backups[0];
    tab.load();
    expect([tab.a.value, area.text]).toEqual([1, backups[0]]);
  });
});
