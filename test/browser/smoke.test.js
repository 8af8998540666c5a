import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { ENTRIES } from "../package/entries.js";
import { SMOKE_FINDINGS } from "../package/smoke-findings.js";
import { ROOT } from "../support/run.js";
import { launchChromium } from "./chromium.js";

const PAGE = `<!doctype html>
  <link rel="icon" href="data:," />
  <script type="importmap">{ "imports": { "signified-ts": "/dist/index.js" } }</script>
  <script type="module" src="/main.js"></script>`;

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Runs `script` as a module in a page that can import the built files. Gives what it logs first. */
async function runInPage(script) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const send = (type, body) => response.writeHead(200, { "content-type": type }).end(body);
    const file = join(ROOT, pathname);
    if (pathname === "/") send("text/html", PAGE);
    else if (pathname === "/main.js") send("text/javascript", script);
    else if (/^\/dist\/.*\.js$/.test(pathname) && existsSync(file))
      send("text/javascript", await readFile(file));
    else response.writeHead(404).end();
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const page = await browser.newPage();
  onTestFinished(async () => {
    await page.close();
    server.close();
  });
  return new Promise((resolve, reject) => {
    page.on("pageerror", reject);
    page.on("console", (message) => {
      if (message.type() === "log") resolve(message.text());
      else if (message.type() === "error") reject(new Error(message.text()));
    });
    page.goto(`http://127.0.0.1:${server.address().port}/`).catch(reject);
  });
}

test("the smoke script runs in Chromium, on the built files with no bundler", async () => {
  const script = await readFile(join(ROOT, "test/package/smoke.js"), "utf8");
  expect(JSON.parse(await runInPage(script))).toEqual(SMOKE_FINDINGS);
});

test("every entry but the file store bundles for Chromium, where React follows a signal", async () => {
  const names = ENTRIES.map(({ name }) => name).filter((name) => !name.endsWith("/file"));
  const contents = `
    ${names.map((name, at) => `export * as entry${at} from "${name}";`).join("\n")}
    import { createElement, useEffect } from "react";
    import { createRoot } from "react-dom/client";
    import { signal } from "signified-ts";
    import { useValue } from "signified-ts/react";

    const list = signal([1]);
    function Count() {
      const count = useValue(list.length.mul(10));
      useEffect(() => void (count === 10 ? list.push(2) : console.log(main.textContent)));
      return count;
    }
    const main = document.body.appendChild(document.createElement("main"));
    createRoot(main).render(createElement(Count));`;
  const stdin = { contents, resolveDir: ROOT };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
  expect(await runInPage(outputFiles[0].text)).toBe("20");
});
