import { expect, onTestFinished, test } from "vitest";
import { useJupyter } from "./fixtures.js";
import { FRONT_ENDS } from "./jupyter.js";
import { eventually } from "./notebook-page.js";

const jupyter = useJupyter();

/** Opens an exported page, which gets nothing from the network. Gives what it has tried to post. */
async function openExport(html) {
  const page = await jupyter.browser.newPage();
  onTestFinished(() => page.close());
  const posts = [];
  await page.route("**", (route) => {
    const request = route.request();
    if (request.isNavigationRequest())
      return route.fulfill({ contentType: "text/html", body: html });
    if (request.method() === "POST") posts.push(request.url());
    return route.abort();
  });
  await page.goto("http://127.0.0.1/export.html");
  return { page, posts };
}

async function expectStill({ page, posts }) {
  const inputs = page.locator("[data-control] :is(input, select, button)");
  expect(await inputs.count()).toBeGreaterThan(2);
  for (const input of await inputs.all()) {
    expect([await input.isVisible(), await input.isDisabled()]).toEqual([true, true]);
    await input.dispatchEvent("input");
    await input.dispatchEvent("click");
  }
  for (const target of ["[data-drawing] svg", "[data-drawing] th", "[data-drawing] td"]) {
    await page.locator(target).first().click();
  }
  expect(await page.locator("[data-drawing] button").count()).toBe(0);
  expect(await page.locator("body").innerText()).not.toMatch(
    /no longer (live|follow)|Cannot reach|Trust this|Error:/,
  );
  expect(posts).toEqual([]);
}

test("a notebook that was explored and saved shows what was chosen", async () => {
  const notebook = await jupyter.openExample(FRONT_ENDS[1], "flights");
  onTestFinished(() => notebook.close());
  await notebook.runAll();
  await notebook.outputs.getByLabel("Airport").selectOption("SEA");
  await notebook.outputs.getByLabel("Late after").fill("60");
  await notebook.outputs.getByText("60 min").waitFor();
  await notebook.outputs.getByText("At SEA").waitFor();
  await notebook.drag(notebook.plot, [0.3, 0.5], [0.7, 0.5]);
  await notebook.outputs.getByText(/^\d+ flights with a delay/).waitFor();
  // By key, since a click is lost if the table is drawn anew in the middle of it.
  await notebook.outputs.getByRole("button", { name: "miles" }).press("Enter");
  await notebook.outputs.locator("[aria-sort]").waitFor();
  const shownIn = (root) =>
    root
      .locator("[data-slot] :is(p, td, svg)")
      .evaluateAll((all) => all.map((it) => it.textContent));
  await notebook.save();

  for (const template of ["lab", "classic"]) {
    const exported = await openExport(
      await jupyter.export(notebook.path, `--template=${template}`),
    );
    const { page } = exported;
    await eventually(() => shownIn(page)).toEqual(await shownIn(notebook.outputs));
    expect(await page.getByLabel("Airport").inputValue()).toBe("SEA");
    expect(await page.getByLabel("Late after").inputValue()).toBe("60");
    expect((await page.locator("[data-selection]").boundingBox()).width).toBeGreaterThan(200);
    await expectStill(exported);
  }
});

test("nbconvert can run a notebook by itself", async () => {
  const exported = await openExport(await jupyter.export("examples/weather.ipynb", "--execute"));
  expect(await exported.page.locator("[data-slot] circle").count()).toBe(162);
  expect(await exported.page.getByLabel(/^Weather/).inputValue()).toBe("sun");
  await expectStill(exported);
});
