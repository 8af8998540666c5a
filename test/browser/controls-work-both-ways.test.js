import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { eventually, runCell, startJupyter } from "./jupyter.js";

let jupyter;
let page;
const mishaps = [];

beforeAll(async () => {
  jupyter = await startJupyter();
  page = await jupyter.open("examples/flights.ipynb");
  page.on("pageerror", (error) => mishaps.push(error.message));
  await runCell(
    page,
    `import { computed, signal } from "signified-ts";
     import { control, live } from "signified-ts/notebook";
     live();`,
  );
});
afterEach(() => expect(mishaps).toEqual([]));
afterAll(() => jupyter?.stop());

/** Makes the signal `s`, a control on it, and an output that shows it as JSON. */
async function bind(initial, options = "{}") {
  const { output, rerun } = await runCell(
    page,
    `var s = ${initial}; var c = control(s, ${options})`,
  );
  const input = output.locator("input:enabled, select:enabled");
  await input.waitFor();
  const echo = (await runCell(page, "s.pipe(JSON.stringify)")).output.locator("pre");
  await echo.waitFor();
  return { input, output, rerun, kernelValue: async () => JSON.parse(await echo.textContent()) };
}

test("a slider", async () => {
  const { input, output, kernelValue } = await bind("signal(2)", "{ max: 10 }");
  await input.press("ArrowRight");
  await eventually(kernelValue).toBe(3);

  const { x, y, width, height } = await input.boundingBox();
  await page.mouse.move(x + width * 0.3, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.5, y + height / 2, { steps: 10 });
  await eventually(kernelValue).toBe(5);
  // The drag goes on after the kernel has answered.
  await page.mouse.move(x + width, y + height / 2, { steps: 10 });
  await page.mouse.up();
  await eventually(kernelValue).toBe(10);

  await runCell(page, "s.value = 7");
  await eventually(() => input.inputValue()).toBe("7");
  await runCell(page, "s.value = 99");
  await eventually(() => output.locator("output").textContent()).toBe("99");
  expect(await kernelValue()).toBe(99);
});

test("a checkbox", async () => {
  const { input, kernelValue } = await bind("signal(false)");
  await input.check();
  await eventually(kernelValue).toBe(true);
  await runCell(page, "s.value = false");
  await eventually(() => input.isChecked()).toBe(false);
});

test("a select", async () => {
  const { input, kernelValue } = await bind(
    "signal([1])",
    "{ choices: { S: [1], M: [2], L: [3] } }",
  );
  await input.selectOption("L");
  await eventually(kernelValue).toEqual([3]);
  await runCell(page, "s.value = [2]");
  await eventually(() => input.inputValue()).toBe("M");
});

test("a text box, which loses no keystroke to an echo or a shortcut", async () => {
  const { input, kernelValue } = await bind("signal({ name: '' }).name");
  const typed = "add a dozen boxes, ".repeat(5);
  await input.pressSequentially(typed, { delay: 5 });
  await eventually(kernelValue).toBe(typed);
  expect(await input.inputValue()).toBe(typed);
  await runCell(page, "s.value = 'Zoë'");
  await eventually(() => input.inputValue()).toBe("Zoë");
});

test("a write that fails puts the input back, and says why", async () => {
  const refusing = "computed(() => false, { set() { throw new Error('locked'); } })";
  const { input, output } = await bind(refusing);
  await input.click();
  await eventually(() => output.getByRole("alert").textContent()).toBe("Error: locked");
  expect(await input.isChecked()).toBe(false);
});

test("two cells, one of them run again, hold one input each and stay in step", async () => {
  const { input, kernelValue } = await bind("signal(1)");
  const { output, rerun } = await runCell(page, "control(s)");
  await output.locator("input:enabled").waitFor();
  await rerun();
  await output.locator("input:enabled").press("ArrowRight");
  await eventually(kernelValue).toBe(2);
  await eventually(() => input.inputValue()).toBe("2");
  expect(await output.locator("input").count()).toBe(1);
});

test("a disposed control is disabled", async () => {
  const { output } = await bind("signal(1)");
  await runCell(page, "c.dispose()");
  await eventually(() => output.locator("input").isDisabled()).toBe(true);
});

test("a control that cannot reach the kernel says so", async () => {
  const { input, output } = await bind("signal(1)");
  await page.route(/:\d+\/[\da-f-]{36}$/, (route) => route.abort(), { times: 1 });
  await input.press("ArrowRight");
  await eventually(() => output.getByRole("alert").textContent()).toContain("Cannot reach");
  expect(await input.inputValue()).toBe("1");
});

test("markup and dollar signs show as text everywhere", async () => {
  const attack = `</script><script>window.ran = 1</script><img src=x onerror="window.ran = 1"> $1 $2`;
  await runCell(page, `var attack = ${JSON.stringify(attack)}`);
  for (const [code, selector] of [
    ["signal(attack)", "pre"],
    ["signal([{ a: attack }])", "td"],
    ["signal([{ [attack]: 1 }])", "th"],
    ["signal({ outerHTML: attack })", "pre"],
    ["computed(() => { throw new Error(attack) })", "pre"],
    ["control(signal(1), { label: attack })", "label"],
    ["control(signal(attack), { choices: [attack] })", "option"],
    ["control(signal(attack), { choices: ['other'] })", "output"],
  ]) {
    const { output } = await runCell(page, code);
    await eventually(() => output.locator(selector).textContent()).toContain(attack);
  }
  const { input, kernelValue } = await bind("signal(attack)");
  expect(await input.inputValue()).toBe(attack);
  await input.fill(`${attack}!`);
  await eventually(kernelValue).toBe(`${attack}!`);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
});
