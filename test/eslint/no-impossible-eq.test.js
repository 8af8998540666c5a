import { expect, test } from "vitest";
import { lintCases } from "./support.js";

const DECLARATIONS = `
  import { Decimal } from "decimal.js";
  import { DateTime } from "luxon";
  import { type HasValue, type Signal, signal } from "signified-ts";
  const n = signal(1), name = signal("Ada"), on = signal(true), list = signal([1]);
  const mode = signal<"light" | "dark">("light"), point = signal({ x: 1, y: 2 });
  enum Size { Small = "s", Large = "l" }
  interface Tree { id: number; parent?: Tree }
  interface Chain { id: number; parent?: Chain; label?: string }
  declare const id: Signal<string & { brand: "id" }>, size: Signal<Size>, tree: Signal<Tree>;
  declare const chain: Chain, nick: Signal<string | undefined>, either: HasValue<string>;
  declare const shape: Signal<{ kind: "dot" | "line"; n: 1 }>, maybe: Signal<number> | undefined;`;

const IMPOSSIBLE = [
  'n.eq("1");',
  "n.ne(name);",
  "n.rx.eq(true);",
  "n.eq(1n);",
  "n.eq(null);",
  "n.eq(nick);",
  "n.eq(either);",
  "n.is(name);",
  "n.isNot([1]);",
  'maybe?.eq("1");',
  'on.eq("true");',
  'mode.eq("drak");',
  "nick.eq(null);",
  'size.eq("m");',
  "list.eq(1);",
  'list.eq(["1"]);',
  "list.eq(new Set([1]));",
  "point.eq(1);",
  'point.eq({ x: "1", y: 2 });',
  "point.eq({ left: 1, top: 2 });",
  'signal(new Date()).eq("2020-01-01");',
  "name.eq(name.trim);",
  "name.eq(() => name.value);",
  "<T extends string>(x: Signal<T>) => x.eq(1);",
];

const POSSIBLE = [
  "n.eq(2).eq(on);",
  "n.eq(list[0]);",
  "on.eq(false);",
  'mode.eq("dark");',
  "mode.eq(name);",
  "name.eq(either);",
  'nick.eq("A");',
  "list[9].eq(undefined);",
  'id.eq("a1");',
  'size.eq("s");',
  "list.eq([]);",
  "list.eq([n, 2]);",
  "point.eq({ x: n, y: 2 });",
  "tree.eq(chain);",
  'shape.eq({ kind: "dot" as const, n: Math.random() });',
  "signal<Record<string, 1 | 2>>({}).eq(point);",
  "signal(new Date()).eq(new Date());",
  'signal(new Decimal(1)).eq("1");',
  "n.eq(new Decimal(1));",
  "signal(DateTime.now()).rx.eq(DateTime.now());",
  'signal({ is: (name: string) => name === "a" }).is("a");',
  "n.eq(JSON.parse('1'));",
  "signal<unknown>(1).eq(name);",
  "<T,>(x: Signal<T>, y: T) => [x.rx.eq(1), n.eq(y)];",
  'new Decimal(1).eq("1");',
  "({ eq: (_: unknown) => true }).eq(n);",
];

const resultOf = lintCases(DECLARATIONS, [...IMPOSSIBLE, ...POSSIBLE]);

test.each(IMPOSSIBLE)("%s is reported", (code) => {
  const message = expect.stringContaining("cannot be equal");
  expect(resultOf(code).problems).toMatchObject([{ message }]);
});

test.each(POSSIBLE)("%s is not", (code) => {
  expect(resultOf(code)).toEqual({ problems: [], errors: [] });
});

test.each([
  [
    'mode.eq("drak");',
    '`eq` is always false here: `"light" | "dark"` and `"drak"` cannot be equal.',
  ],
  ["n.ne(name);", "`ne` is always true here: `number` and `string` cannot be equal."],
  ['on.eq("true");', '`eq` is always false here: `boolean` and `"true"` cannot be equal.'],
  ["list.eq(1);", expect.stringContaining("use `map` or `contains`")],
])("the message for %s says why", (code, message) => {
  expect(resultOf(code).problems).toMatchObject([{ message }]);
});
