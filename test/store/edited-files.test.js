import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { signal, unref } from "../../src/index.ts";
import { fileStorage } from "../../src/store/file.ts";
import { seeds } from "../support/seeds.js";
import { errorOf } from "../support/watching.js";
import { memory, open, roundTrip, temporaryFolder, withNotes } from "./support.js";

function fileWith(content) {
  const path = join(temporaryFolder(), "state.json");
  writeFileSync(path, content);
  return path;
}

const load = (text, key = "a") => memory(text).open({ autosave: false }).signal(key, "none").value;

describe("a file loads as a clean one does, and can be saved over", () => {
  const clean = '{\n  "name": "Zoë 🙂",\n  "other": [\n    1\n  ]\n}\n';
  const utf16 = (text) => Buffer.from(text, "utf16le");
  test.each([
    ["with a byte-order mark", `\uFEFF${clean}`],
    ["with CRLF", clean.replaceAll("\n", "\r\n")],
    ["with CR", clean.replaceAll("\n", "\r")],
    ["in UTF-16LE", utf16(`\uFEFF${clean}`)],
    ["in UTF-16BE", utf16(`\uFEFF${clean}`).swap16()],
    ["in UTF-16LE with no mark", utf16(clean)],
    ["in UTF-16BE with no mark", utf16(clean).swap16()],
  ])("%s", (_, content) => {
    const path = fileWith(content);
    const store = open(fileStorage(path));
    expect(store.signal("name", "").value).toBe("Zoë 🙂");
    store.save();
    expect(readFileSync(path, "utf8")).toBe(
      clean.replace("]\n", '],\n  "$signified": {\n    "format": 1\n  }\n'),
    );
  });

  test.each([[""], [" \r\n"], ["\uFEFF"], [utf16("\uFEFF")]])("when empty: %#", (content) => {
    expect(open(fileStorage(fileWith(content))).signal("n", 7).value).toBe(7);
  });
});

describe("a file is refused with its name and the cause, and left alone", () => {
  test.each([
    ['{\r\n  "a": [1, 2,]\r\n}', "JSON allows no trailing comma (line 2, column 13)"],
    ['\uFEFF{"a": 1,\n}', "JSON allows no trailing comma (line 1, column 8)"],
    ['{\n  // note\n  "a": 1}', "JSON allows no comments (line 2, column 3)"],
    ['{"a": 1\r"b": 2}', `expected "," or "}", found '"' (line 2, column 1)`],
    ["{a: 1}", "expected a key in double quotes, found a (line 1, column 2)"],
    ["{“a”: 1}", "found “ (U+201C)"],
    ['{"a":\u00a01}', "found the character U+00A0"],
    ['{"a": NaN}', "expected a value, found NaN"],
    ['{"a": 007}', "expected a value, found 007"],
    ['{"a": "C:\\data"}', "a backslash in a string must be doubled (line 1, column 10)"],
    ['{"a": "b\n"}', "a string is not closed on its line (line 1, column 7)"],
    ['{"a": [1', "but the text ends"],
    ["{} {}", "expected the end of the text"],
    ['{"a": {"b": 1,\n"\\u0062": 2}}', 'the key "b" appears twice (line 2, column 1)'],
    ["[1]", "the top level must be an object, found an array"],
    ["null", "the top level must be an object, found null"],
    [Buffer.from('{\n"a": "Zoë"}', "latin1"), "not valid UTF-8 (line 2, column 9)"],
    [Buffer.from("\xff\xfe\0\0{\0\0\0}\0\0\0", "latin1"), "it is in UTF-32"],
    [Buffer.alloc(64), "found the character U+0000"],
    ['{"$signified": 1}', '"$signified" must be an object'],
    ['{"$signified": {}}', '"format" in "$signified" must be a whole number from 1 up, found none'],
    [withNotes({}, {}, { version: "2" }), '"version" in "$signified" must be a whole number'],
    [withNotes({}, {}, { tipes: {} }), 'unknown member "tipes"'],
    [withNotes({}, []), '"types" in "$signified" must be an object'],
    [withNotes({ a: 1 }, { a: "Date" }), "a type note must look like"],
    [withNotes({}, 5, { format: 2, more: 1 }), "it is in format 2", "newer"],
  ])("case %#", (content, message, code = "corrupt") => {
    const path = fileWith(content);
    const error = errorOf(() => open(fileStorage(path)));
    expect(error.message).toContain(`Cannot load ${path}: `);
    expect(error.message).toContain(message);
    expect(error.code).toBe(code);
    expect(readFileSync(path)).toEqual(Buffer.from(content));
  });
});

test("the reader accepts what JSON.parse accepts, and nothing else", () => {
  const splice = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom(...'{}[]",:\\ .-+e0u\t', ""));
  fc.assert(
    fc.property(fc.json({ maxDepth: 3 }), splice, (json, [position, count, char]) => {
      const at = position % json.length;
      const text = `{"a":${json.slice(0, at)}${char}${json.slice(at + count)}}`;
      const outcome = (read) => {
        try {
          return { value: read() };
        } catch (error) {
          // The two cases in which JSON.parse would lose something.
          fc.pre(!/appears twice|cannot hold/.test(error.message));
          return "refused";
        }
      };
      expect(outcome(() => load(text))).toEqual(outcome(() => JSON.parse(text).a));
    }),
    { seed: 9, numRuns: seeds(2000) },
  );
});

test("a __proto__ key stays data, with or without a note", () => {
  const text = '{"__proto__": {"__proto__": {"admin": "1"}}, "$signified": {"format": 1, "types": ';
  const value = load(`${text}{"/__proto__/__proto__/admin": "bigint"}}}`, "__proto__");
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  expect(Object.entries(value)).toEqual([["__proto__", { admin: 1n }]]);
  expect(load(withNotes({ a: {} }, { "/a/constructor/prototype/admin": "undefined" }))).toEqual({});
  expect("admin" in {}).toBe(false);
});

describe("an edited value", () => {
  test.each([
    ["Date", "tomorrow"],
    ["Date", "01/02/2030"],
    ["Date", "2030-02-30"],
    ["Date", "2030-01-01T09:00"],
    ["Date", 2030],
    ["Date", null],
    ["bigint", "1.5"],
    ["bigint", ""],
    ["number", "many"],
    ["undefined", "now a text"],
    ["RegExp", "a+"],
    ["RegExp", "/(/"],
    ["URL", "example"],
    ["Uint8Array", [256]],
    ["Int8Array", [1.5]],
    ["BigUint64Array", ["-1"]],
    ["Float32Array", [1e40]],
    ["Float64Array", [null]],
    ["Set", "abc"],
    ["Map", { a: 1 }],
    ["Map", [["a", 1, 2]]],
    ["Array", { 5: 1, length: 2 }],
    ["Array", { length: -1 }],
    ["null-prototype", []],
    ["ref", "/a/nowhere"],
    ["ref", "/a/field"],
    ["ref", "/other"],
    ["signal-ref", "/a"],
  ])("is refused if it does not fit the note %s: %j", (note, field) => {
    const text = withNotes({ a: { field }, other: {} }, { "/a/field": note });
    const error = errorOf(() => load(text));
    expect(error).toMatchObject({ code: "corrupt", key: "a" });
    expect(error.message).toMatch(`key "a" at /a/field`);
    expect(error.message).toMatch(`does not fit its type note "${note}"`);
  });

  test.each([
    ["Date", '"2030-01-31"', new Date(Date.UTC(2030, 0, 31))],
    ["Date", '"2030-01-31T09:00+02:00"', new Date(Date.UTC(2030, 0, 31, 7))],
    ["Date", '"2030-01-31 09:00:00.5-0130"', new Date(Date.UTC(2030, 0, 31, 10, 30, 0, 500))],
    ["number", "5", 5],
    ["bigint", "12345678901234567891", 12345678901234567891n],
    ["bigint", "9007199254740992", 2n ** 53n],
    ["bigint", "1152921504606847000", 1152921504606847000n],
    ["BigInt64Array", "[1, 9007199254740993]", BigInt64Array.of(1n, 9007199254740993n)],
  ])("loads if its meaning under the note %s is clear: %s", (note, json, value) => {
    expect(load(withNotes({ a: "?" }, { "/a": note }).replace('"?"', json))).toEqual(value);
  });

  test.each([
    ['{"a": [9007199254740993]}', "a JavaScript number cannot hold 9007199254740993"],
    ['{"a": 1e999}', "a JavaScript number cannot hold 1e999"],
    [
      withNotes(
        {
          a: [
            [1, 1],
            [1, 2],
          ],
        },
        { "/a": "Map" },
      ),
      "the Map has this key twice",
    ],
    [withNotes({ a: "/a" }, { "/a": "signal signal ref" }), "cannot say signal twice"],
    [withNotes({ a: 1 }, { "/a": "Moment" }), 'the type note "Moment" is unknown'],
    [withNotes({ a: "1" }, { "/a": "bigint Date" }), 'nothing can follow "bigint"'],
    [withNotes({ a: ["1"] }, { "/a/*": "bigint", "/a/0": "URL" }), "two type notes"],
    [withNotes({ a: ["1"] }, { "/a/1": "bigint" }), "the type note for /a/1 has no value"],
    [withNotes({ a: [{}, { n: "1" }] }, { "/a/0/n": "bigint" }), "/a/0/n has no value"],
  ])("is refused where loading would change it: %s", (text, message) => {
    expect(() => load(text)).toThrow(message);
  });

  test("rows with the same types can be added, removed and moved", () => {
    const area = memory();
    const store = area.open();
    const rows = store.signal("rows", [{ due: new Date(1) }, { due: new Date(2) }]);
    store.save();
    const { json } = area;
    json.rows = [{ due: "2030-01-01" }, {}, json.rows[1]];
    area.text = JSON.stringify(json);
    store.load();
    expect(rows.value).toEqual([{ due: new Date("2030-01-01") }, {}, { due: new Date(2) }]);
  });

  test("a key or a field can be deleted without its note", () => {
    const text = withNotes({ a: { n: 1 } }, { "/a/when": "Date", "/b": "Set" });
    expect([load(text), load(text, "b")]).toEqual([{ n: 1 }, "none"]);
  });

  test("references still hold once the keys are sorted", () => {
    const types = { "/a/first": "ref", "/a/second": "signal-ref", "/a/third": "signal Set" };
    const a = load(withNotes({ a: { first: "/a/third", second: "/a/third", third: [1] } }, types));
    expect(a.first).toEqual(new Set([1]));
    expect(a.second === a.third && a.third.value === a.first).toBe(true);
  });
});

describe("limits", () => {
  const nested = (levels, wrap) => Array.from({ length: levels }).reduce(wrap, 1n);

  test.each([
    ["arrays", (inner) => [inner]],
    ["objects", (inner) => ({ inner })],
    ["signals of objects", (inner) => ({ inner: signal(inner) })],
    ["Sets", (inner) => new Set([inner])],
  ])("1,000 levels of %s are saved and loaded, and one more is refused", (_, wrap) => {
    let [value, levels] = [roundTrip(nested(1000, wrap)), 0];
    for (; typeof value === "object"; levels++) value = unref(value.inner ?? [...value][0]);
    expect([levels, value]).toEqual([1000, 1n]);
    const error = errorOf(() => roundTrip(nested(1001, wrap)));
    expect(error).toMatchObject({ code: "too-large", key: "key" });
  });

  test("a text nested past the limit is refused where it passes it", () => {
    expect(() => load(`{"a":${"[".repeat(1_000_000)}`)).toThrow(
      "deeper than the limit of 1,000 levels (line 1, column 1006)",
    );
  });

  test("a chain of references cannot overflow the stack", () => {
    const a = Array.from({ length: 20_000 }, (_, at) => [`/a/${(at + 1) % 20_000}`]);
    const ring = load(withNotes({ a }, { "/a/*/0": "ref" }));
    expect(ring.every(([next], at) => next === ring[(at + 1) % 20_000])).toBe(true);
  });

  test("a file over 128 MiB is refused by its size alone", () => {
    const path = fileWith("");
    // No runtime could read this much into one string. The file is sparse, and takes no room.
    truncateSync(path, 2 ** 30);
    expect(() => open(fileStorage(path))).toThrow("over the limit of 128 MiB");
  });

  test("what would be too large to load is not saved", () => {
    const path = fileWith('{ "a": 1 }');
    const store = open(fileStorage(path), { autosave: false });
    const a = store.signal("a", 0);
    for (const huge of [new Array(200).fill("x".repeat(2 ** 20)), "€".repeat(2 ** 26)]) {
      a.value = huge;
      expect(errorOf(() => store.save()).code).toBe("too-large");
    }
    expect(readFileSync(path, "utf8")).toBe('{ "a": 1 }');
  });
});
