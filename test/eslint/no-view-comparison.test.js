import { expect, test } from "vitest";
import { lintCases } from "./support.js";

const DECLARATIONS = `
  import { defineMethods, markRaw, reactive, signal, signal as cell, toRaw } from "signified-ts";
  interface Row { id: number }
  const NIL = {}, FROZEN = Object.freeze({}), LATER = {}, MARK = Symbol(), RAW = markRaw({});
  Object.freeze(LATER);
  declare const chosen: Row, id: number;`;

const list = (test, rest = "signal(new List());") =>
  `class List { head: unknown = NIL; isEmpty() { ${test} } } ${rest}`;
const hub = (body) =>
  `class Hub { all: Row[] = []; join() { const entry = { id: 1 }; ${body} } } reactive(new Hub());`;
const repo = (use) =>
  `class Repo { rows: Row[] = []; count(test: (row: Row) => boolean) { return this.rows.filter(test).length; } } const repo = signal(new Repo()); ${use}`;
const IS_NIL = "return this.head === NIL;";

/** Each case, the text that is marked in it, and a part of the cure. */
const WRONG = [
  [list(IS_NIL), "this.head === NIL", "Freeze `NIL`, compare `toRaw(this.head)`"],
  [list(IS_NIL, "reactive({ lists: [new List()] });"), "this.head === NIL", "defineMethods(List"],
  [
    list(IS_NIL, "class Sub extends List {} cell<Sub | null>(null);"),
    "this.head === NIL",
    "Freeze",
  ],
  [list("let node = this.head; while (NIL !== node);"), "NIL !== node", "toRaw(node)"],
  [list("switch (this.head) { case NIL: }"), "NIL", "Freeze"],
  [
    "reactive(new (class Stack<T> { top?: T; get isEmpty() { return this.top == NIL; } })());",
    "this.top == NIL",
    "defineMethods(Stack",
  ],
  [
    hub("this.all.push(entry); return () => this.all.filter((other) => other !== entry);"),
    "other !== entry",
    "Compare `toRaw(other)`, or declare the class with `defineMethods(Hub",
  ],
  [
    hub(
      "this.all = [...this.all, entry]; for (const other of this.all) if (other === entry) break;",
    ),
    "other === entry",
    "that was stored",
  ],
  [repo("repo.count((row) => row === chosen);"), "row === chosen", "toRaw(row)"],
];

const RIGHT = [
  list(IS_NIL, "new List();"),
  list(IS_NIL, 'defineMethods(List, { queries: "*" }); signal(new List());'),
  list(IS_NIL, "signal(markRaw(new List()));"),
  list(IS_NIL, "const reactive = (it: List) => it; reactive(new List());"),
  list("return toRaw(this.head) === NIL;"),
  ...["FROZEN", "LATER", "MARK", "RAW", "id"].map((name) => list(`return this.head === ${name};`)),
  "class List { #n = 0; head = NIL; isEmpty() { return this.head === NIL; } } signal(new List());",
  "class List { head = NIL; isEmpty = () => this.head === NIL; } signal(new List());",
  "class List { head = NIL; constructor() { this.head === NIL; } } signal(new List());",
  "class List { is(given: object) { return given === NIL; } } signal(new List());",
  hub("this.all.push(entry); return this.all.some((other) => other.id === entry.id);"),
  hub("return this.all.some((other) => other === entry);"),
  repo("repo.count((row) => row.id === id || toRaw(row) === chosen);"),
  repo("repo.rows.filter((row) => row === chosen);"),
  repo(
    "const view = reactive(repo.value), first = view.rows[0]; repo.count((row) => row === first);",
  ),
  repo('defineMethods(Repo, { queries: "*" }); repo.count((row) => row === chosen);'),
];

const resultOf = lintCases(DECLARATIONS, [...WRONG.map(([code]) => code), ...RIGHT]);

test.each(WRONG)("it is reported in %s", (code, marked, cure) => {
  const message = expect.stringContaining(cure);
  expect(resultOf(code)).toEqual({ problems: [{ marked, message, suggested: [] }], errors: [] });
});

test.each(RIGHT)("nothing is said of %s", (code) => {
  expect(resultOf(code)).toEqual({ problems: [], errors: [] });
});
