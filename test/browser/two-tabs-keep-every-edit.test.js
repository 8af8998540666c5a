import { createServer } from "node:http";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/run.js";
import { launchChromium } from "./chromium.js";

const APP = `
  import { createStore, webStorage } from "signified-ts/store";
  const store = createStore(webStorage(localStorage, "app"));
  const keys = Object.fromEntries(["a", "b", "c", "token"].map((key) => [key, store.signal(key, 0)]));
  if (location.search === "?load") addEventListener("storage", () => store.load());
  async function type(key, times) {
    for (let edit = 0; edit < times; edit++) {
      keys[key].value++;
      await new Promise((resolve) => setTimeout(resolve, edit % 3));
    }
  }
  Object.assign(window, { keys, type });`;

let browser, server;
beforeAll(async () => {
  const stdin = { contents: APP, resolveDir: ROOT };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
  const page = `<!doctype html><link rel="icon" href="data:," /><script type="module">${outputFiles[0].text}</script>`;
  server = createServer((_, response) =>
    response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(page),
  );
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  server?.close();
});

/** Tabs that open at once on an empty storage. */
async function openTabs(count, search = "?load") {
  const context = await browser.newContext();
  onTestFinished(() => context.close());
  const errors = [];
  context.on("weberror", (event) => errors.push(event.error().message));
  const tabs = await Promise.all(Array.from({ length: count }, () => context.newPage()));
  await Promise.all(
    tabs.map((tab) => tab.goto(`http://127.0.0.1:${server.address().port}/${search}`)),
  );
  return { tabs, errors };
}

const eventually = (read) => expect.poll(read, { timeout: 60_000 });
const storedIn = (tab) => tab.evaluate('JSON.parse(localStorage.getItem("app")) ?? {}');
const counts = ({ a, b, c }) => [a, b, c];

test.each([
  [2, "?load", [400, 400, 0]],
  [3, "?load", [400, 400, 400]],
  [2, "", [400, 400, 0]],
])(
  "%d tabs at %j that each edit their own key keep every edit",
  async (count, search, expected) => {
    const { tabs, errors } = await openTabs(count, search);
    await Promise.all(tabs.map((tab, at) => tab.evaluate(`type("${"abc"[at]}", 400)`)));
    for (const tab of tabs) {
      await eventually(async () => counts(await storedIn(tab))).toEqual(expected);
    }
    expect(errors).toEqual([]);
  },
);

test("a save that a busy tab overwrites is mended, with no further edit", async () => {
  const { tabs, errors } = await openTabs(2);
  // While a script runs, its tab hears of no change.
  const start = Date.now() + 1000;
  const after = (wait, edit) => `while (Date.now() < ${start + wait}); ${edit}`;
  await Promise.all([
    tabs[0].evaluate(after(0, "keys.a.value = 1")),
    tabs[1].evaluate(after(500, "keys.b.value = 2")),
  ]);
  for (const tab of tabs) {
    await eventually(() => tab.evaluate("[keys.a.value, keys.b.value]")).toEqual([1, 2]);
    await eventually(async () => counts(await storedIn(tab))).toEqual([1, 2, 0]);
  }
  expect(errors).toEqual([]);
});

test("one tab can set back what the other has just saved", async () => {
  const { tabs } = await openTabs(2);
  await tabs[0].evaluate("keys.a.value = 1");
  await eventually(() => tabs[1].evaluate("keys.a.value")).toBe(1);
  await tabs[1].evaluate("keys.a.value = 0; keys.b.value = 1");
  await eventually(() => tabs[0].evaluate("[keys.a.value, keys.b.value]")).toEqual([0, 1]);
});

test.each([
  ["idle", "localStorage.clear()", ""],
  ["idle", 'localStorage.removeItem("app"); keys.b.value++', ""],
  ["typing", "localStorage.clear()", 'type("a", 300)'],
  ["typing", "localStorage.clear(); keys.b.value++", 'type("a", 300)'],
  [
    "saving unaware",
    "localStorage.clear(); keys.b.value++",
    "while (Date.now() < START + 500); keys.a.value++",
  ],
  ["saving unaware", "localStorage.clear()", "while (Date.now() < START + 500); keys.a.value++"],
])("the other tab, %s, does not bring a token back after %s", async (_, logout, meanwhile) => {
  const { tabs, errors } = await openTabs(2);
  await tabs[0].evaluate('keys.token.value = "secret"');
  await eventually(() => tabs[1].evaluate("keys.token.value")).toBe("secret");
  const start = Date.now() + 500;
  await Promise.all([
    tabs[0].evaluate(meanwhile.replace("START", start)),
    tabs[1].evaluate(`while (Date.now() < ${start}); ${logout}`),
  ]);
  await eventually(async () => (await storedIn(tabs[0])).token).toBe(undefined);
  await tabs[0].evaluate("keys.c.value = 1");
  await eventually(async () => (await storedIn(tabs[1])).c).toBe(1);
  expect([(await storedIn(tabs[1])).token, errors]).toEqual([undefined, []]);
});

test.each([
  ["idle", "", 0],
  ["typing", 'type("a", 300)', 300],
  ["saving unaware", "while (Date.now() < START + 200); keys.a.value++", 1],
])("a tab can clear all but the store's item while the other is %s", async (_, meanwhile, a) => {
  const { tabs, errors } = await openTabs(2);
  await tabs[0].evaluate('keys.token.value = "kept"');
  await eventually(() => tabs[1].evaluate("keys.token.value")).toBe("kept");
  const start = Date.now() + 100;
  await Promise.all([
    tabs[0].evaluate(meanwhile.replace("START", start)),
    tabs[1].evaluate(`(async () => {
      await new Promise((resolve) => setTimeout(resolve, ${start} - Date.now()));
      const text = localStorage.getItem("app");
      localStorage.clear();
      localStorage.setItem("app", text);
      localStorage.setItem("done", "yes");
    })()`),
  ]);
  await eventually(() => tabs[0].evaluate('localStorage.getItem("done")')).toBe("yes");
  await tabs[0].evaluate("keys.c.value = 1");
  await eventually(() => storedIn(tabs[1])).toMatchObject({ a, c: 1, token: "kept" });
  expect(errors).toEqual([]);
});
