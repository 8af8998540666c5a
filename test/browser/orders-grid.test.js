import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/run.js";
import { launchChromium } from "./chromium.js";

const EXAMPLE = join(ROOT, "examples/orders-grid");

/** Has each component of the example note its name when it renders. */
const countRenders = {
  name: "count-renders",
  setup: ({ onLoad }) =>
    onLoad({ filter: /grid\.tsx$/ }, ({ path }) => ({
      loader: "tsx",
      contents: readFileSync(path, "utf8").replace(
        /function ([A-Z]\w*)\(.*\) \{$/gm,
        '$& (window.renders ??= []).push("$1");',
      ),
    })),
};

let browser, server, address, countingScript;
beforeAll(async () => {
  server = spawn(process.execPath, ["--import", "tsx", join(EXAMPLE, "server.tsx")], {
    cwd: ROOT,
    env: { ...process.env, PORT: "0", TSX_TSCONFIG_PATH: "examples/tsconfig.json" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  address = String(await once(server.stdout, "data")).trim();
  const entryPoints = [join(EXAMPLE, "client.tsx")];
  const options = { entryPoints, bundle: true, format: "esm", write: false };
  countingScript = (await build({ ...options, plugins: [countRenders] })).outputFiles[0].text;
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  server?.kill();
});

const eventually = (read) => expect.poll(read, { timeout: 60_000 });

/** React's development build, so that a mismatch would be reported. */
async function openGrid() {
  const context = await browser.newContext();
  onTestFinished(() => context.close());
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (it) => ["warning", "error"].includes(it.type()) && problems.push(it.text()));
  await page.route("**/client.js", (route) =>
    route.fulfill({ contentType: "text/javascript", body: countingScript }),
  );
  // The toolbar shows no order, and has state of its own.
  const takeRenders = () =>
    page.evaluate('renders.splice(0).filter((it) => it !== "Toolbar").sort()');
  const load = async () => {
    await page.goto(address);
    // The second render of the grid is the one with the saved settings.
    await page.waitForFunction('window.renders?.filter((it) => it === "Grid").length === 2');
    await page.evaluate("new Promise(requestIdleCallback)");
    await takeRenders();
  };
  await load();
  const click = (name) => page.locator("nav button, th button", { hasText: name }).click();
  const priceOf = (id) => page.locator(`[aria-label="Price of order ${id}"]`);
  const totals = () => page.locator("li").allTextContents();
  const lines = () =>
    page.$$eval("tbody tr", (rows) =>
      rows.map(({ cells }) => {
        const [id, from, to, status] = [...cells].map((cell) => cell.textContent);
        return { id: Number(id), from, to, status, price: Number(cells[4].firstChild.value) };
      }),
    );
  return { page, problems, takeRenders, load, click, priceOf, totals, lines };
}

function totalsOf(lines) {
  const inOrder = lines.toSorted((a, b) => a.id - b.id);
  return [...new Set(inOrder.map(({ status }) => status))].map((status) => {
    const group = lines.filter((line) => line.status === status);
    const price = group.reduce((sum, line) => sum + line.price, 0);
    return `${group.length} ${status}: $${price.toLocaleString("en")}`;
  });
}

test("an edit renders one row, an insertion the list and the new row, and undo keeps the server's rows", async () => {
  const { problems, takeRenders, click, priceOf, totals, lines } = await openGrid();
  const before = await lines();
  expect(before.length).toBeGreaterThanOrEqual(2000);

  await priceOf(1990).fill("12345");
  expect(await takeRenders()).toEqual(["Line", "Totals"]);
  expect(await totals()).toEqual(totalsOf(await lines()));

  await click("Refetch");
  await priceOf(before.length + 1).waitFor();
  expect(await takeRenders()).toEqual(["Line", "Lines", "Totals"]);
  expect(await priceOf(1990).inputValue()).toBe("12345");

  await click("Undo");
  expect(await takeRenders()).toEqual(["Line", "Totals"]);
  const [arrived, ...others] = await lines();
  expect([arrived.id, others]).toEqual([before.length + 1, before]);
  await click("Redo");
  expect(await priceOf(1990).inputValue()).toBe("12345");
  expect(problems).toEqual([]);
});

test("search and sort are saved, and the page hydrates with no warning though the server lacks them", async () => {
  const { page, problems, takeRenders, load, click, priceOf, totals, lines } = await openGrid();
  const expected = (await lines())
    .filter(({ from, to }) => from === "SFO" || to === "SFO")
    .sort((a, b) => a.price - b.price || a.id - b.id);
  expect(expected.length).toBeGreaterThan(20);

  await page.locator("[type=search]").fill("sfo");
  await click("price");
  expect(await takeRenders()).not.toContain("Line");
  expect([await lines(), await totals()]).toEqual([expected, totalsOf(expected)]);

  await eventually(() => page.evaluate('localStorage.getItem("orders-grid")')).toContain("price");
  await load();
  expect(await page.locator("[type=search]").inputValue()).toBe("sfo");
  expect([await lines(), await totals()]).toEqual([expected, totalsOf(expected)]);

  await priceOf(expected[0].id).fill("99999");
  expect((await lines()).at(-1).id).toBe(expected[0].id);
  expect(await takeRenders()).toEqual(["Line", "Lines", "Totals"]);
  expect(problems).toEqual([]);
});

test("the server's own script works too, and a failed refetch says so", async () => {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.route("**/orders", (route) => route.fulfill({ status: 503 }));
  await page.goto(address);
  await page.locator("nav button", { hasText: "Refetch" }).click();
  await eventually(() => page.locator("[role=alert]").textContent()).toContain("503");
});
