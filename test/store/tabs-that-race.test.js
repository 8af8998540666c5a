import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { seeds } from "../support/seeds.js";
import { Browser, seeded } from "./simulated-tabs.js";

const SEEDS = seeds(100);
const KEYS = ["a", "b", "c", "token"];

// The store's clock never goes back, so neither may this one.
let time = Date.now();
beforeEach(() => void vi.useFakeTimers({ now: time, toFake: ["Date", "performance"] }));
afterEach(() => {
  time = Date.now();
  vi.useRealTimers();
});

const clear = (tab) => tab.localStorage.removeItem("app");

function clearAndPutBack(tab) {
  const text = tab.localStorage.getItem("app");
  clear(tab);
  if (text !== null) tab.localStorage.setItem("app", text);
}

describe.each([
  ["one of 2 tabs types", 2, [1]],
  ["both of 2 tabs type", 2, [0, 1]],
  ["two of 3 tabs type", 3, [1, 2]],
  ["all of 3 tabs type", 3, [0, 1, 2]],
])("while %s", (_, count, typists) => {
  /** Runs `play` under many orders of delivery, on tabs that share a saved token. */
  function forEachSeed(play) {
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = seeded(Math.imul(seed + 1, 2654435761));
      const isByHand = random(4) === 0;
      const browser = new Browser(random, isByHand ? '{"a":0,"b":0,"c":0,"token":"secret"}' : null);
      const loads = random(2) === 0;
      const tabs = Array.from({ length: count }, () => browser.newTab());
      browser.run(tabs.map((tab) => () => tab.open(KEYS, loads)));
      if (!isByHand) browser.run([() => tabs[0].edit("token", "secret")]);
      vi.advanceTimersByTime(random(2) * 5000);
      const typed = { a: 0, b: 0, c: 0 };
      const type = (at) => (tabs[at].edit(KEYS[at]), typed[KEYS[at]]++);
      const typing = () =>
        Array.from({ length: random(6) }, () => () => type(typists[random(typists.length)]));
      const amidTyping = (...actions) =>
        browser.run([...typing(), ...actions.flatMap((action) => [action, ...typing()])]);
      try {
        play({ browser, tabs, tab: tabs[0], typed, type, amidTyping });
      } catch (error) {
        error.message = `Seed ${seed}: ${error.message}`;
        throw error;
      } finally {
        browser.tabs.forEach((tab) => tab.store.dispose());
        vi.advanceTimersByTime(5000);
      }
    }
  }

  test.each([
    ["nothing else happens", []],
    ["a tab clears the storage and puts the item back", [clearAndPutBack]],
    ["it does that twice", [clearAndPutBack, clearAndPutBack]],
  ])("every key and edit is kept when %s", (_, actions) => {
    const play = ({ browser, tab, typed, amidTyping }) => {
      amidTyping(...actions.map((action) => () => action(tab)));
      expect(browser.json).toMatchObject({ ...typed, token: "secret" });
    };
    forEachSeed(play);
  });

  test("the token is kept when the item is put back some time after the clearing", () => {
    const play = ({ browser, tab, amidTyping }) => {
      const text = browser.text;
      amidTyping(
        () => clear(tab),
        () => tab.localStorage.setItem("app", text),
      );
      expect(browser.json.token).toBe("secret");
    };
    forEachSeed(play);
  });

  test.each([
    ["a logout", [clear]],
    ["a put-back and then a logout", [clearAndPutBack, clear]],
    ["two logouts", [clear, clear]],
  ])("the token stays away after %s", (_, actions) => {
    const play = ({ browser, tabs, tab, amidTyping }) => {
      amidTyping(...actions.map((action) => () => action(tab)));
      expect(browser.json.token).toBe(undefined);
      browser.run([() => tabs[1].edit("b")]);
      expect([browser.json.token, browser.json.b]).toEqual([undefined, tabs[1].keys.b.value]);
    };
    forEachSeed(play);
  });

  test("an edit that follows a logout is kept, and the token is not", () => {
    const play = ({ browser, tab, typed, type, amidTyping }) => {
      amidTyping(() => (clear(tab), type(0)));
      expect([browser.json.token, browser.json.a]).toEqual([undefined, typed.a]);
    };
    forEachSeed(play);
  });

  test("a put-back does not undo an earlier logout", () => {
    const play = ({ browser, tabs, tab, type, amidTyping }) => {
      amidTyping(() => (clear(tab), type(0)));
      amidTyping(() => clearAndPutBack(tabs[browser.random(count)]));
      expect(browser.json.token).toBe(undefined);
    };
    forEachSeed(play);
  });

  test("a page that opens after a logout keeps its edit and gets no token, after a put-back too", () => {
    const play = ({ browser, tab, amidTyping }) => {
      amidTyping(() => clear(tab));
      amidTyping(() => browser.newTab().open(["token", "user"], true).edit("user", "next"));
      expect([browser.json.token ?? 0, browser.json.user]).toEqual([0, "next"]);
      amidTyping(() => clearAndPutBack(browser.tabs[browser.random(count + 1)]));
      expect([browser.json.token ?? 0, browser.json.user]).toEqual([0, "next"]);
    };
    forEachSeed(play);
  });

  test.each([
    ["a put-back", (tab) => clearAndPutBack(tab)],
    ["a logout", (tab) => clear(tab)],
    ["a text written by hand", (tab) => tab.localStorage.setItem("app", '{ "other": 1 }')],
  ])("a tab that was frozen through %s and a login, twice, undoes nothing", (_, action) => {
    const play = ({ browser, tab, type, amidTyping }) => {
      const frozen = browser.newTab();
      browser.run([() => frozen.open(KEYS, true)]);
      frozen.isFrozen = true;
      for (const token of ["second", "third"]) {
        browser.run([() => type(0), () => action(tab)]);
        vi.advanceTimersByTime(2000);
        amidTyping(() => tab.edit("token", token));
        vi.advanceTimersByTime(2000);
      }
      const values = browser.json;
      delete values.$signified;
      frozen.isFrozen = false;
      browser.run([]);
      expect(browser.json).toMatchObject({ ...values, token: "third" });
      expect(frozen.keys.token.value).toBe("third");
    };
    forEachSeed(play);
  });

  test.each([
    ["stored", () => {}],
    ["stored after a clearing", clear],
  ])("a backup that is %s stands", (_, prepare) => {
    const play = ({ browser, tabs, tab, amidTyping }) => {
      const backup = browser.text;
      amidTyping(() => tabs[1].edit("b"));
      vi.advanceTimersByTime(5000);
      browser.run([() => (prepare(tab), tab.localStorage.setItem("app", backup))]);
      expect(browser.text).toBe(backup);
      browser.run([() => (tabs[1].store.load(), tabs[1].edit("c"))]);
      expect(browser.json).toMatchObject({ a: 0, b: 0, c: 1, token: "secret" });
    };
    forEachSeed(play);
  });
});
