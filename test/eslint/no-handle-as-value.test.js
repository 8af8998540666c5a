import { describe, expect, test } from "vitest";
import { lintCases } from "./support.js";

const DECLARATIONS = `
  import { Signal, computed, isVariable, reactive, resource, signal, unref } from "signified-ts";
  import type { Computed, HasValue, Readable } from "signified-ts";
  import { formula } from "signified-ts/formula";
  const n = signal(1), m = signal(2), on = signal(true);
  const user = signal({ name: "Ada", nick: undefined as string | undefined, tags: ["a"] });
  const query = signal({ and: () => 1 });
  const view = reactive({ on: true, tags: ["a"] });
  const shop = signal({ async load() {} });
  class Counter extends Signal<number> {}
  type Renamed = Computed<boolean>;
  declare const plain: boolean, count: number, renamed: Renamed, bare: Readable<boolean>;
  declare let maybe: Signal<number> | undefined, nullable: Signal<boolean> | null;
  declare const either: HasValue<boolean>, size: Signal<number> | "auto";
  declare const options: { min?: HasValue<number>; on?: HasValue<boolean>; to: HasValue<string | null> };
  declare const list: Signal<number>[], flags: Signal<boolean>[], pair: [Signal<number>, number];
  declare const cache: Record<string, Signal<number>>, map: Map<string, Signal<number>>;
  declare const holder: { handle: Signal<number> } | undefined;
  declare const VALUE: unique symbol;
  interface Foreign { [VALUE]: number; value: number }
  declare const foreign: Foreign;
  declare function Tag(props: object): null;`;

/** Each case, the text that is marked in it, and what is suggested in its place. */
const WRONG = {
  "where it is awaited": [
    ["await shop.load();", "shop.load()", "await shop.load().value;"],
    ["await n;", "n", "await n.value;"],
    [
      "await Promise.all([shop.load(), 1]);",
      "shop.load()",
      "await Promise.all([shop.load().value, 1]);",
    ],
  ],
  "where its keys are asked for": [
    ...[
      "Object.keys",
      "Object.values",
      "Object.entries",
      "Reflect.ownKeys",
      "Array.isArray",
      "structuredClone",
    ].map((name) => [`${name}(user);`, "user", `${name}(user.value);`]),
    ['Object.hasOwn(user, "nick");', "user", 'Object.hasOwn(user.value, "nick");'],
    ['"nick" in user;', "user", '"nick" in user.value;'],
    ["for (const key in user);", "user", "for (const key in user.value);"],
    ["Object.assign({}, user);", "user", "Object.assign({}, user.value);"],
    ['Object.assign(user, { name: "Bob" });', "user"],
  ],
  "in a condition": [
    ["if (n.gt(1));", "n.gt(1)", "if (n.gt(1).value);"],
    ["while (on);", "on", "while (on.value);"],
    ["do; while (on);", "on", "do; while (on.value);"],
    ["for (; n.lt(3); );", "n.lt(3)", "for (; n.lt(3).value; );"],
    ["on ? 1 : m;", "on", "on.value ? 1 : m;", "on.where(1, m);"],
    ["Boolean(n);", "n", "Boolean(n.value);", "n.bool();"],
    ["if (plain && on);", "on", "if (plain && on.value);"],
    ["if (maybe && maybe.gt(1));", "maybe.gt(1)", "if (maybe && maybe.gt(1).value);"],
    ["if (plain ? on : false);", "on", "if (plain ? on.value : false);"],
    ["if ((count, on));", "on", "if ((count, on.value));"],
    ["if (await on);", "await on", "if ((await on).value);"],
    ["if (nullable ?? on);", "on", "if (nullable ?? on.value);"],
    ["if (flags[0]);", "flags[0]", "if (flags[0].value);"],
    ["if (pair[0]);", "pair[0]", "if (pair[0].value);"],
    ["if (maybe?.gt(1));", "maybe?.gt(1)", "if (maybe?.gt(1)?.value);"],
    ["if (user.nick ?? plain);", "user.nick", "if (user.nick.value ?? plain);"],
    ["if (maybe!);", "maybe!", "if (maybe!.value);"],
    ["<b>{on && <i />}</b>;", "on", "<b>{on.value && <i />}</b>;", "<b>{on.and(<i />)}</b>;"],
  ],
  "as the answer of a plain array's predicate": [
    ["[1].filter((x) => n.lt(x));", "n.lt(x)", "[1].filter((x) => n.lt(x).value);"],
    ["flags.some((flag) => flag);", "flag", "flags.some((flag) => flag.value);"],
    ["[1].find(function () { return on; });", "on", "[1].find(function () { return on.value; });"],
  ],
  "under a logical operator": [
    ["!on;", "on", "!on.value;", "on.not();"],
    ["!!on;", "on", "!!on.value;"],
    ["if (!on);", "on", "if (!on.value);"],
    ["if (plain || !on);", "on", "if (plain || !on.value);"],
    ["on && n;", "on", "on.value && n;", "on.and(n);"],
    ["n || (count, 5);", "n", "n.value || (count, 5);", "n.or((count, 5));"],
    ['user.nick ?? "";', "user.nick", 'user.nick.value ?? "";', 'user.nick.orElse("");'],
    ["query && 1;", "query", "query.value && 1;", "query.rx.and(1);"],
    ["let x = n; x ||= m;", "x", "let x = n; x.value ||= m;"],
    ['let x = user.nick; x ??= "A";', "x", 'let x = user.nick; x.value ??= "A";'],
  ],
  "in a comparison": [
    ["n === 1;", "n", "n.value === 1;", "n.eq(1);"],
    ["1 !== n;", "n", "1 !== n.value;", "n.ne(1);"],
    ["n == m;", "n", "n.value == m.value;", "n.eq(m);"],
    ["if (n !== m);", "n", "if (n.value !== m.value);"],
    ["maybe === 1;", "maybe", "maybe?.value === 1;"],
    ["if (user.nick === undefined);", "user.nick", "if (user.nick.value === undefined);"],
    ["if (user.nick != null);", "user.nick", "if (user.nick.value != null);"],
    ["switch (n) { case 1: case 2: }", "n", "switch (n.value) { case 1: case 2: }"],
    ["switch (true) { case on: }", "on", "switch (true) { case on.value: }"],
  ],
  "in a spread": [
    ["({ ...user, name: 1 });", "user", "({ ...user.value, name: 1 });"],
    ["[...user.tags];", "user.tags", "[...user.tags.value];"],
    ["console.log(...user.tags);", "user.tags", "console.log(...user.tags.value);"],
    ["<Tag {...user} />;", "user", "<Tag {...user.value} />;"],
    ["const { name, ...rest } = user;", "user", "const { name, ...rest } = user.value;"],
  ],
  "whatever its type is called": [
    ...[
      "computed(() => 1)",
      "user.tags[0]",
      "user.tags.length",
      "user.tags.includes('a')",
      "formula`1 < 2`",
      "resource({ loader: async () => 1 }).isLoading",
      "new Counter(1).add(1)",
      "signal(JSON.parse('1')).anything",
      "renamed",
      "bare",
    ].map((handle) => [`if (${handle});`, handle, `if (${handle}.value);`]),
    ["if (new Counter(1));", "new Counter(1)", "if ((new Counter(1)).value);"],
    ["if (on.rx);", "on.rx"],
    ["<T,>(x: Signal<T>) => { if (x); };", "x", "<T,>(x: Signal<T>) => { if (x.value); };"],
    [
      "<H extends Signal<number>>(x: H) => { if (x); };",
      "x",
      "<H extends Signal<number>>(x: H) => { if (x.value); };",
    ],
  ],
};

const MAYBE_PLAIN = [
  "if (either);",
  "either === true;",
  "if (options.on);",
  "if (options.on ?? false);",
  'options.to ?? "";',
  "options.to === null;",
  "<T,>(x: HasValue<T>) => { if (x); };",
];

const RIGHT = {
  "waiting and reflection that mean what they say": [
    "await shop.load().value;",
    "await Promise.all([shop.load().value, ...[]]);",
    "await (plain ? n : Promise.resolve(n));",
    "for await (const value of n);",
    "Object.keys(user.value); Object.keys(view); Object.values(cache); Object.keys({ n });",
    '"nick" in user.value;',
    '(x: HasValue<{ id: number }>) => "peek" in x;',
    "Array.isArray(either);",
    'user.mutate((value) => Object.assign(value, { name: "Bob" }));',
    "class Named extends Signal<number> { constructor() { super(0); Object.assign(this, {}); } }",
  ],
  "a value": [
    "if (on.value && !n.gt(1).peek()) {}",
    "if (unref(either)) {}",
    "switch (n.value) { case m.value: }",
    "({ ...user.value, tags: [...user.tags.value] });",
    "if (view.on) [...view.tags];",
    "if (foreign) ({ ...foreign });",
    "if (JSON.parse('1')) {}",
    "if (!isVariable(either) && either) {}",
  ],
  "a handle that is passed on": [
    "user.tags.filter((tag) => user.name.eq(tag));",
    "[1].map((x) => n.lt(x));",
    "const x = plain ? n : m;",
    "const x = plain && n;",
    "const x = maybe ?? n;",
    "const { name } = user;",
    "[...list, n];",
    "Object.is(n, m);",
  ],
  "a test of whether a handle is there": [
    "if (maybe) {}",
    "if (!nullable) {}",
    "maybe && maybe.value;",
    "maybe ? maybe.value : 0;",
    "maybe === undefined || null !== nullable;",
    "maybe == null;",
    "maybe ??= signal(0);",
    "if (maybe || nullable) {}",
    "maybe?.add(1) ?? n;",
    "if (holder?.handle) {}",
    "switch (maybe) { case undefined: }",
    "const x = plain && n; if (x) {}",
    "if (map.get('a')) {}",
    "options.min ?? 0;",
    "options.on ?? false;",
    "if (options.min) {}",
    "options.min !== undefined;",
    "size === 'auto';",
    "<T,>(x?: HasValue<T>) => x ?? 0;",
    "<T,>(x?: Signal<T>) => !x;",
  ],
  "a test of whether an array or a record has a handle": [
    "if (list[count]) {}",
    "if (!cache.a) cache.a = signal(0);",
    "cache['a'] ??= signal(0);",
    "flags[9] === undefined;",
    "const found = cache[String(count)]; if (!found) {}",
  ],
};

const SEVERAL = "if (on && n.gt(1) && !m);";

const resultOf = lintCases(DECLARATIONS, [
  ...Object.values(WRONG).flatMap((cases) => cases.map(([code]) => code)),
  ...Object.values(RIGHT).flat(),
  ...MAYBE_PLAIN,
  SEVERAL,
]);

describe.each(Object.entries(WRONG))("a handle is reported %s", (_, cases) => {
  test.each(cases.map(([code, marked, ...suggested]) => [code, { marked, suggested }]))(
    "%s",
    (code, problem) => {
      expect(resultOf(code).problems).toMatchObject([problem]);
    },
  );
});

test.each(MAYBE_PLAIN)("what may be a handle or a plain value needs unref: %s", (code) => {
  const message = expect.stringContaining("Read it with `unref(…)`.");
  expect(resultOf(code).problems).toMatchObject([{ message, suggested: [] }]);
});

describe.each(Object.entries(RIGHT))("nothing is said of %s", (_, cases) => {
  test.each(cases)("%s", (code) => {
    expect(resultOf(code)).toEqual({ problems: [], errors: [] });
  });
});

test("each handle in a condition is reported once", () => {
  expect(resultOf(SEVERAL).problems.map(({ marked }) => marked)).toEqual(["on", "n.gt(1)", "m"]);
});

test.each([
  ["while (on);", "A handle is always truthy, whatever it holds. Read its `.value`."],
  [
    'user.nick ?? "";',
    "A handle is never null or undefined, whatever it holds. Read its `.value`, or use `orElse`.",
  ],
  ["await n;", expect.stringContaining("Await its `.value`")],
  ['"nick" in user;', expect.stringContaining("Read its `.value`")],
  ['Object.assign(user, { name: "Bob" });', expect.stringContaining("mutate(")],
  [
    "n === 1;",
    "This compares the handle itself, not what it holds. Read its `.value`, or use `eq`.",
  ],
])("the message for %s gives the cause and the cure", (code, message) => {
  expect(resultOf(code).problems).toMatchObject([{ message }]);
});
