import { once } from "node:events";
import { connect } from "node:net";
import { describe, expect, test } from "vitest";
import { ATTACK, documentOf, useKernel } from "./session.js";

const { run, evaluate, updatesFrom } = useKernel(`
  live();
  var made = [], listening = [], { serve } = Deno;
  Deno.serve = (...args) => {
    const server = serve(...args);
    listening.push(server);
    return server;
  };`);

/** Runs a cell that ends in a control, and gives what the page would get. */
async function show(code) {
  const [input, carrier] = await run(code.replace(/(control|button)\(.*$/s, "void made.push($&)"));
  const [url] = /http:[^"]+/.exec(input.data["text/html"]);
  const send = (body, options) => fetch(url, { method: "POST", body, ...options });
  const post = async (value) => (await send(JSON.stringify(value))).status;
  return { url, send, post, carrier, document: documentOf(input) };
}

/** The state that a control's second output hands to the page. */
function stateOf(carrier) {
  return JSON.parse(/,(\{"[^\n]*\})\)<\/script>$/.exec(carrier.data["text/html"])[1]);
}

describe("a control takes only what its input could send", () => {
  test.each([
    ["0.2", "{ min: 0.1, max: 0.9, step: 0.1 }", 0.3, "0.3", [0, 1, 0.35, "0.3", null, [0.3]]],
    ["false", "{}", true, "true", [1, "true", null]],
    ["'a'", "{}", "é\n", '"é\\n"', [1, {}, "x".repeat(10_001)]],
    ["1n", "{ choices: [1n, 2n] }", 1, "2n", [2, -1, 0.5, "1", "length", "__proto__"]],
    ["null", "{ choices: { None: null, Big: { n: 9 } } }", 1, "{ n: 9 }", ["Big", { n: 9 }]],
    ["1", "{ type: 'number' }", -1e9 + 0.5, "-999999999.5", ["1", null, [1], true]],
    ["null", "{ type: 'number', min: 1, max: 9, step: 2 }", 7, "7", [-1, 2, 11]],
    [
      "new Date('2015-06-30')",
      "{ min: new Date('2015-01-01'), max: new Date('2016-12-31') }",
      "2016-02-29",
      "2016-02-29T00:00:00.000Z",
      [
        "2014-12-31",
        "2017-01-01",
        "2015-02-30",
        "2015-13-01",
        "2015-6-1",
        "2015-06-01T05:00",
        "",
        0,
        ["2015-06-01"],
      ],
    ],
    [
      "[2, 4]",
      "{ type: 'range', max: 10, step: 2 }",
      [0, 10],
      "[ 0, 10 ]",
      [[4, 2], [1, 4], [0, 12], [2], [2, 4, 6], ["2", "4"], [null, 4], { 0: 2, 1: 4, length: 2 }],
    ],
    [
      "[]",
      "{ type: 'multi', choices: ['a', 'b', 'c'] }",
      [0, 2],
      '[ "a", "c" ]',
      [0, [3], [-1], [0, 0], [2, 0], [0.5], ["0"], ["length"], [null], [[0]]],
    ],
  ])("on %s with %s", async (initial, options, fitting, written, misfits) => {
    const { post } = await show(`var s = signal(${initial}); control(s, ${options})`);
    const before = await evaluate("[s.value]");
    for (const misfit of misfits) expect(await post(misfit)).toBe(422);
    expect(await evaluate("[s.value]")).toBe(before);
    expect(await post(fitting)).toBe(200);
    expect(await evaluate("[s.value]")).toBe(`[ ${written} ]`);
  });

  test("a number too large for a double is none", async () => {
    const { send } = await show("control(signal(1), { type: 'number' })");
    expect((await send("1e999")).status).toBe(422);
  });

  test("a button takes a click, and passes nothing on", async () => {
    const { post } = await show("var calls = []; button('Go', (...args) => calls.push(args))");
    expect([await post(1), await post({}), await post(null)]).toEqual([422, 422, 200]);
    expect(await evaluate("calls")).toBe("[ [] ]");
  });

  test("by the present values of its handles", async () => {
    const { post } = await show("var most = signal(5); control(signal(1), { max: most })");
    expect(await post(8)).toBe(422);
    await run("most.value = 9");
    expect(await post(8)).toBe(200);
  });

  test("and not an index into choices that have since changed", async () => {
    const { url, carrier } = await show(`
      var s = signal("a"), names = signal(["a", "b"]);
      control(s, { choices: names })`);
    const choose = (edition) => fetch(`${url}?edition=${edition}`, { method: "POST", body: "1" });
    const old = stateOf(carrier).edition;
    await run("names.value = ['a', 'z']");
    expect((await choose(old)).status).toBe(409);
    expect(await evaluate("s.value")).toBe('"a"');
    await choose(stateOf(carrier).edition);
    expect(await evaluate("s.value")).toBe('"z"');
  });

  test("the longest text fits the body, whatever its characters", async () => {
    const { post } = await show("var s = signal(''); control(s)");
    expect(await post("\u0001".repeat(10_000))).toBe(200);
  });
});

describe("a control", () => {
  test.each([
    ["signal(15)", ["0", "100", "1"]],
    ["signal(0)", ["0", "100", "1"]],
    ["signal(2500)", ["0", "10000", "1"]],
    ["signal(-3)", ["-100", "100", "1"]],
    ["signal(0.25)", ["0", "1", "0.01"]],
    ["signal(0.0004)", ["0", "0.001", "0.00001"]],
    ["signal(0), { max: 1 }", ["0", "1", "0.01"]],
    ["signal(1990), { min: 1950, max: 2020 }", ["1950", "2020", "1"]],
  ])("on %s has the min, max and step %j", async (args, expected) => {
    const input = (await show(`control(${args})`)).document.querySelector("input");
    expect(["min", "max", "step"].map((name) => input.getAttribute(name))).toEqual(expected);
  });

  test("writes to a member, and is labelled by its key", async () => {
    const { post, document } = await show("var p = signal({ age: 30 }); control(p.age)");
    await post(31);
    expect(await evaluate("p.value")).toBe("{ age: 31 }");
    expect(document.querySelector("label").textContent).toBe("age");
  });

  test("answers with what the value became, and with the error of a write", async () => {
    const { send } = await show(`
      var s = signal(1);
      var set = (n) => { if (n === 13) throw new Error("unlucky"); s.value = Math.min(n, 5); };
      control(computed(() => s.value, { set }))`);
    expect(await (await send("9")).json()).toMatchObject({ state: { position: 5 } });
    expect(await (await send("13")).json()).toMatchObject({ refusal: "Error: unlucky" });
  });

  test("that is shown again makes no duplicate", async () => {
    const first = await show("var s = signal(1); control(s)");
    expect((await show("control(s)")).url).toBe(first.url);
    const updates = await updatesFrom("s.value = 2");
    expect(updates.map(stateOf)).toEqual([stateOf(first.carrier), stateOf(first.carrier)]);
  });

  test("is not shared with one whose handles only agree for now", async () => {
    const first = await show("var s = signal(1); control(s, { max: signal(5) })");
    expect((await show("control(s, { max: signal(5) })")).url).not.toBe(first.url);
  });

  test("nor with one that has another format", async () => {
    const first = await show("var s = signal(1); control(s, { format: (n) => n + ' kg' })");
    const second = await show("control(s, { format: (n) => n + ' lb' })");
    await run("s.value = 2");
    expect([first, second].map(({ carrier }) => stateOf(carrier).readout)).toEqual([
      "2 kg",
      "2 lb",
    ]);
  });

  test("waits for choices that are loading, and shows a fault in its handles", async () => {
    const { carrier } = await show(`
      var finish, names = resource({ loader: () => new Promise((resolve) => (finish = resolve)) });
      control(signal("b"), { choices: names.data })`);
    expect(stateOf(carrier)).toMatchObject({ readout: "Loading…", choices: "" });
    await run("finish(['a', 'b']); void (await names.ready())");
    expect(stateOf(carrier).position).toBe(1);
    await run("names.set(5)");
    expect(stateOf(carrier).error).toContain("choices option must be an array");
  });

  test.each([
    ["{ maximum: 5 }", 'Unknown option "maximum"'],
    ["{ on: 'blur' }", 'Unknown value "blur"'],
    ["{ type: 'dial' }", 'Unknown type "dial"'],
    ["{ type: 'range' }", "needs a [low, high] pair and no choices, got number"],
  ])("with %s is the usual one, and has a remark", async (options, remark) => {
    const { document, post } = await show(`control(signal(1), ${options})`);
    expect(document.querySelector("[role=note]").textContent).toContain(remark);
    expect(await post(2)).toBe(200);
  });

  test.each([
    ["signal(0.1 + 0.2)", "x: 0.3"],
    ["signal(10), choices: { Small: 1, Large: 10 }", "x: Large"],
    ["signal([1, 2]), type: 'range'", "x: 1 to 2"],
    ["signal(['b', 'a']), type: 'multi', choices: ['a', 'b']", "x: b, a"],
    ["signal(new Date('2015-06-30'))", "x: 2015-06-30"],
    ["signal(0.25), format: { style: 'percent' }", "x: 25%"],
    ["signal(1234.5), type: 'number', format: { maximumFractionDigits: 0 }", "x: 1,235"],
    ["signal([1, 2]), type: 'range', format: (n) => n + ' h'", "x: 1 h to 2 h"],
    ["signal(2), choices: [null, 2], format: (n) => n.toFixed(1)", "x: 2.0"],
    ["signal(2), choices: { Two: 2 }, format: (n) => n + 1", "x: Two"],
    ["signal(true), format: (on) => (on ? 'yes' : 'no')", "x: yes"],
  ])("on %s has its value as text, for where no script runs", async (args, text) => {
    const [target, options = ""] = args.split(/(?<=\)), (.*)/);
    const { carrier } = await show(`control(${target}, { label: "x", ${options} })`);
    expect(documentOf(carrier).querySelector("div").textContent).toBe(text);
  });

  test("has <script> as text in its label, choices and value", async () => {
    const { document, carrier } = await show(`
      var attack = ${JSON.stringify(ATTACK)};
      control(signal(attack + "!", { name: attack }), { choices: [attack] })`);
    expect(document.querySelector("label span").textContent).toBe(ATTACK);
    expect(document.querySelector("option").textContent).toBe(ATTACK);
    expect(document.querySelectorAll("script")).toHaveLength(2);
    expect(carrier.data["text/html"]).toContain("alert");
    expect(carrier.data["text/html"].match(/<\/?script/g)).toEqual(["<script", "</script"]);
  });
});

describe("the server", () => {
  test("is one for all controls, and binds 127.0.0.1", async () => {
    await show("control(signal(1))");
    await show("control(signal(2))");
    expect(await evaluate("listening.map(({ addr }) => addr.hostname)")).toBe('[ "127.0.0.1" ]');
  });

  test("demands the control's own token", async () => {
    const { url, post } = await show("var s = signal(1); control(s)");
    const other = await show("control(signal(1))");
    expect(url).toMatch(/\/[\da-f-]{36}$/);
    for (const wrong of [new URL("/", url), url.slice(0, -1), `${url}0`]) {
      const response = await fetch(wrong, { method: "POST", body: "2" });
      expect(response.status).toBe(404);
      expect(response.headers.has("access-control-allow-origin")).toBe(false);
    }
    await other.post(3);
    expect(await evaluate("s.value")).toBe("1");
    expect(await post(2)).toBe(200);
  });

  test("refuses other methods, broken JSON and long bodies", async () => {
    const { send, post } = await show("var s = signal(1); control(s)");
    const long = `2${" ".repeat(65_536)}`;
    expect((await send("2", { method: "PUT" })).status).toBe(405);
    expect((await send("{")).status).toBe(400);
    expect((await send(undefined)).status).toBe(400);
    expect((await send(long)).status).toBe(413);
    expect((await send(new Blob([long]).stream(), { duplex: "half" })).status).toBe(413);
    expect(await evaluate("s.value")).toBe("1");
    expect(await post(2)).toBe(200);
  });

  test("closes with the last control, and opens for the next", async () => {
    const first = await show("control(signal(1))");
    const last = await show("control(signal(1))");
    await run("made.slice(0, -1).forEach((control) => control.dispose())");
    expect([await first.post(2), await last.post(2)]).toEqual([404, 200]);
    await run("made.at(-1).dispose(); await listening[0].finished");
    const [error] = await once(connect(new URL(last.url).port, "127.0.0.1"), "error");
    expect(error.code).toBe("ECONNREFUSED");
    expect(await (await show("control(signal(1))")).post(2)).toBe(200);
  });
});
