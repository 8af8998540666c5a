import { afterEach, describe, expect, test } from "vitest";
import { ATTACK, useJupyter, useNotebook } from "./fixtures.js";
import { FRONT_ENDS } from "./jupyter.js";
import { eventually } from "./notebook-page.js";

const jupyter = useJupyter();

describe.each(FRONT_ENDS)("in $name", (frontEnd) => {
  let notebook;
  let page;
  const runCell = (code) => notebook.runCell(code);
  useNotebook(
    () => jupyter.create(frontEnd),
    (opened) => void ({ page } = notebook = opened),
  );
  afterEach(() => notebook.clear());

  /** Makes the signal `s`, a control on it, and an output that shows it as JSON. */
  async function bind(initial, options = "{}") {
    const { output, rerun } = await runCell(`var s = ${initial}; var c = control(s, ${options})`);
    const input = output.locator("input:enabled, select:enabled");
    await input.first().waitFor();
    return { input, output, rerun, kernelValue: await notebook.echo("s") };
  }

  /** Presses the mouse on a slider, a `share` of the way along. Gives a way to drag it. */
  async function grab(slider, share) {
    const { x, y, width, height } = await notebook.boxOf(slider);
    const moveTo = (to) => page.mouse.move(x + width * to, y + height / 2, { steps: 10 });
    await moveTo(share);
    await page.mouse.down();
    return moveTo;
  }

  const alertIn = (output) => () => output.getByRole("alert").textContent();

  test("a slider", async () => {
    const { input, output, kernelValue } = await bind("signal(2)", "{ max: 10 }");
    await input.press("ArrowRight");
    await eventually(kernelValue).toBe(3);

    const dragTo = await grab(input, 0.3);
    await dragTo(0.5);
    await eventually(kernelValue).toBe(5);
    // The drag goes on after the kernel has answered.
    await dragTo(1);
    await page.mouse.up();
    await eventually(kernelValue).toBe(10);

    await runCell("s.value = 7");
    await eventually(() => input.inputValue()).toBe("7");
    await runCell("s.value = 99");
    await eventually(() => output.locator("output").textContent()).toBe("99");
    expect(await kernelValue()).toBe(99);
  });

  test("a checkbox", async () => {
    const { input, kernelValue } = await bind("signal(false)");
    await input.check();
    await eventually(kernelValue).toBe(true);
    await runCell("s.value = false");
    await eventually(() => input.isChecked()).toBe(false);
    await input.press("Space");
    await eventually(kernelValue).toBe(true);
  });

  test("a select", async () => {
    const { input, kernelValue } = await bind(
      "signal([1])",
      "{ choices: { S: [1], M: [2], L: [3] } }",
    );
    await input.selectOption("L");
    await eventually(kernelValue).toEqual([3]);
    await runCell("s.value = [2]");
    await eventually(() => input.inputValue()).toBe("M");
    await input.press("ArrowUp");
    await eventually(kernelValue).toEqual([1]);
  });

  test("a text box, which loses no keystroke to an echo or a shortcut", async () => {
    const { input, kernelValue } = await bind("signal({ name: '' }).name");
    const typed = "add a dozen boxes, ".repeat(5);
    await input.pressSequentially(typed, { delay: 5 });
    await eventually(kernelValue).toBe(typed);
    expect(await input.inputValue()).toBe(typed);
    await runCell("s.value = 'Zoë'");
    await eventually(() => input.inputValue()).toBe("Zoë");
  });

  test("a number box, which sends no half-typed or unfit number", async () => {
    const { input, output, kernelValue } = await bind("signal(7)", "{ type: 'number', max: 100 }");
    await input.clear();
    await input.pressSequentially("-1.05", { delay: 60 });
    await eventually(kernelValue).toBe(-1.05);
    expect(await input.inputValue()).toBe("-1.05");
    await input.fill("101");
    await eventually(alertIn(output)).toContain("100");
    await input.blur();
    await eventually(() => input.inputValue()).toBe("-1.05");
    await runCell("s.value = 3");
    await eventually(() => input.inputValue()).toBe("3");
  });

  test("a date box", async () => {
    const { input, output, kernelValue } = await bind(
      "signal(new Date('2015-06-30'))",
      "{ type: 'date', min: new Date('2015-01-01') }",
    );
    expect(await input.inputValue()).toBe("2015-06-30");
    await input.fill("2016-02-29");
    await eventually(kernelValue).toBe("2016-02-29T00:00:00.000Z");
    await input.fill("2014-12-31");
    await eventually(alertIn(output)).toContain("2015");
    await input.blur();
    await runCell("s.value = new Date('2020-01-02')");
    await eventually(() => input.inputValue()).toBe("2020-01-02");
    await input.press("ArrowUp");
    await eventually(kernelValue).toBe("2020-02-02T00:00:00.000Z");
  });

  test("a range, whose ends do not cross", async () => {
    const { input, output, kernelValue } = await bind(
      "signal([2, 6])",
      "{ type: 'range', max: 9 }",
    );
    await input.last().press("ArrowRight");
    await eventually(kernelValue).toEqual([2, 7]);
    await input.first().press("End");
    await eventually(kernelValue).toEqual([7, 7]);
    await runCell("s[0] = 1");
    await eventually(() => input.first().inputValue()).toBe("1");
    expect(await output.locator("output").textContent()).toBe("1 to 7");
  });

  test("several choices", async () => {
    const { output, kernelValue } = await bind(
      "signal(['fog'])",
      "{ type: 'multi', choices: ['sun', 'fog', 'rain'] }",
    );
    await output.getByLabel("sun").check();
    await eventually(kernelValue).toEqual(["sun", "fog"]);
    await output.getByLabel("fog").uncheck();
    await eventually(kernelValue).toEqual(["sun"]);
    await runCell("void s.push('rain')");
    await eventually(() => output.getByLabel("rain").isChecked()).toBe(true);
    await output.getByLabel("sun").press("Space");
    await eventually(kernelValue).toEqual(["rain"]);
  });

  test("a button, which counts every click and shows an error", async () => {
    const { output } = await runCell(`
    var clicks = signal(0);
    button("More", async () => {
      await new Promise((resolve) => setTimeout(resolve, 50));
      if (++clicks.value === 4) throw new Error("enough");
    });
    clicks`);
    await output.getByRole("button", { name: "More" }).click({ clickCount: 4 });
    await eventually(() => output.locator("pre").textContent()).toBe("4");
    await eventually(alertIn(output)).toBe("Error: enough");
    await output.getByRole("button", { name: "More" }).press("Enter");
    await eventually(() => output.locator("pre").textContent()).toBe("5");
  });

  test("on release, a drag writes once", async () => {
    await runCell("var written = signal([])");
    const { input, output, kernelValue } = await bind(
      "computed(() => written.value.at(-1) ?? 0, { set: (n) => written.push(n) })",
      "{ max: 10, on: 'release' }",
    );
    const dragTo = await grab(input, 0.02);
    await dragTo(0.5);
    expect(await output.locator("output").textContent()).toBe("5");
    await dragTo(1);
    await page.mouse.up();
    await eventually(kernelValue).toBe(10);
    const { output: all } = await runCell("written.join()");
    expect(await all.locator("pre").textContent()).toBe("10");
  });

  test("a format writes the readout, also in a drag, and the choices", async () => {
    const { input, output } = await bind(
      "signal(0.2)",
      "{ step: 0.1, format: { style: 'percent' } }",
    );
    const readout = () => output.locator("output").textContent();
    await eventually(readout).toBe("20%");
    const dragTo = await grab(input, 0.2);
    await dragTo(1);
    await eventually(readout).toBe("100%");
    await page.mouse.up();
    const select = await bind("signal(1)", "{ choices: [1, 2], format: (n) => `No. ${n}` }");
    await select.input.selectOption("No. 2");
    await eventually(select.kernelValue).toBe(2);
  });

  test("choices and bounds follow their handles", async () => {
    await runCell("var names = signal(['a', 'b']), most = signal(5)");
    const select = await bind("signal('b')", "{ choices: names }");
    await runCell("names.value = ['x', 'y', 'b']");
    await eventually(() => select.input.locator("option").allTextContents()).toEqual([
      "x",
      "y",
      "b",
    ]);
    expect(await select.input.inputValue()).toBe("b");
    await select.input.selectOption("y");
    await eventually(select.kernelValue).toBe("y");

    const multi = await bind("signal(['y'])", "{ type: 'multi', choices: names }");
    await runCell("names.value = ['y', 'z']");
    await multi.output.getByLabel("z").check();
    await eventually(multi.kernelValue).toEqual(["y", "z"]);

    const slider = await bind("signal(1)", "{ max: most }");
    await runCell("most.value = 500");
    await eventually(() => slider.input.getAttribute("max")).toBe("500");
    await slider.input.press("End");
    await eventually(slider.kernelValue).toBe(500);
  });

  test("an unknown option is pointed out", async () => {
    const { output } = await bind("signal(1)", "{ maximum: 5 }");
    expect(await output.getByRole("note").innerText()).toContain('Unknown option "maximum"');
  });

  test("a write that fails puts the input back, and says why until the next input", async () => {
    await runCell("var kept = signal(1)");
    const set = "(n) => { if (n === 2) throw new Error('locked'); kept.value = n; }";
    const { input, output } = await bind(`computed(() => kept.value, { set: ${set} })`);
    await input.press("ArrowRight");
    await eventually(alertIn(output)).toBe("Error: locked");
    expect(await input.inputValue()).toBe("1");
    await runCell("kept.value = 5");
    await eventually(() => input.inputValue()).toBe("5");
    expect(await alertIn(output)()).toBe("Error: locked");
    await input.press("ArrowRight");
    await eventually(alertIn(output)).toBe("");
  });

  test("an error in a debounced effect shows beside the input, and the outputs go on", async () => {
    const { input, output, kernelValue } = await bind("signal(1)");
    const cell = await runCell(`
    var settled = debounce(s, 20);
    void effect(() => { if (settled.value === 2) throw new Error("not two"); })`);
    await input.press("ArrowRight");
    await eventually(alertIn(output)).toBe("Error: not two");
    await eventually(() => cell.output.textContent()).toContain("not two");
    await input.press("ArrowRight");
    await eventually(kernelValue).toBe(3);
    expect(await alertIn(output)()).toBe("");
  });

  test("a resource shows that it is loading", async () => {
    const { output } = await runCell(`
    var finish, loaded = resource({ loader: () => new Promise((resolve) => (finish = resolve)) });
    loaded`);
    await eventually(() => output.locator("pre").textContent()).toBe("Loading…");
    await runCell("finish([{ n: 1 }])");
    await eventually(() => output.locator("td").allTextContents()).toEqual(["1"]);
  });

  test("two cells, one of them run again, hold one input each and stay in step", async () => {
    const { input, kernelValue } = await bind("signal(1)");
    const { output, rerun } = await runCell("control(s)");
    await output.locator("input:enabled").waitFor();
    await rerun();
    await output.locator("input:enabled").press("ArrowRight");
    await eventually(kernelValue).toBe(2);
    await eventually(() => input.inputValue()).toBe("2");
    expect(await output.locator("input").count()).toBe(1);
  });

  test("a disposed control is disabled", async () => {
    const { output } = await bind("signal(1)");
    await runCell("c.dispose()");
    await eventually(() => output.locator("input").isDisabled()).toBe(true);
  });

  test("a control that cannot reach the kernel says so", async () => {
    const { input, output } = await bind("signal(1)");
    await page.route(/:\d+\/[\da-f-]{36}\?/, (route) => route.abort(), { times: 1 });
    await input.press("ArrowRight");
    await eventually(alertIn(output)).toMatch(/Cannot reach.*restarted.*browser may be blocking/);
    expect(await input.inputValue()).toBe("1");
  });

  test("markup and dollar signs show as text everywhere", async () => {
    const attack = ATTACK;
    await runCell(`var attack = ${JSON.stringify(attack)}`);
    for (const [code, selector] of [
      ["signal(attack)", "pre"],
      ["signal([{ a: attack }])", "td"],
      ["signal([{ [attack]: 1 }])", "th"],
      ["signal({ outerHTML: attack })", "pre"],
      ["computed(() => { throw new Error(attack) })", "pre"],
      ["control(signal(1), { label: attack })", "label"],
      ["control(signal(attack), { choices: [attack] })", "option"],
      ["control(signal(attack), { choices: ['other'] })", "output"],
      ["control(signal(attack), { choices: signal([attack]) })", "option"],
      ["control(signal([]), { type: 'multi', choices: signal([attack]) })", "label"],
      ["control(signal(1), { [attack]: 1 })", "[role=note]"],
      ["control(signal(1), { format: () => attack })", "output"],
      ["table([{ a: 1 }], { format: { a: () => attack } })", "td"],
      ["md`# ${attack}`", "h1"],
      ["md`- **${signal(attack)}**`", "li strong"],
      ["row(attack)", "[data-slot]"],
      ["row(md`${attack}`)", "[data-slot] p"],
      ["button(attack, () => {})", "[role=group] button"],
    ]) {
      const { output } = await runCell(code);
      await eventually(() => output.locator(selector).textContent()).toContain(attack);
    }
    const { input, kernelValue } = await bind("signal(attack)");
    expect(await input.inputValue()).toBe(attack);
    await input.fill(`${attack}!`);
    await eventually(kernelValue).toBe(`${attack}!`);
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
  });
});
