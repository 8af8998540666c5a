import { expect, test } from "vitest";
import { lintCases } from "./support.js";

const DECLARATIONS = `
  import { type Signal, reactive, signal } from "signified-ts";
  interface Row { n: number; note?: string; tags: string[]; due: Date; parts: Row[]; count: Signal<number>; price: { add(n: number): number } }
  const rows = signal<Row[]>([]), maybe = signal<Row[] | null>(null), set = signal(new Set<Row>());
  const plain: Row[] = [], view = reactive(plain), copies = rows.map((row) => ({ ...row }));
  const tree = signal({ map(fn: (row: Row) => void) {} });`;

/** Each case, and the text that is marked in it. */
const WRONG = [
  ["rows.map((row) => { row.n = 1; return row; });", "row.n"],
  ["rows.some((row) => row.n++);", "row.n"],
  ["maybe.find((row) => (row.parts[0]!.n += 1));", "row.parts[0]!.n"],
  ["rows.filter(Boolean).flatMap(function (row) { delete row.note; return []; });", "row.note"],
  ['rows.filter((row) => row.tags.push("a"));', 'row.tags.push("a")'],
  ["rows.map(({ tags }) => tags.sort());", "tags.sort()"],
  ["rows.map((row) => row?.due.setFullYear(1));", "row?.due.setFullYear(1)"],
  ["rows.map((row) => Object.assign(row, { n: 1 }));", "Object.assign(row, { n: 1 })"],
  ["rows.map((row) => { const same = row; [same.n] = [1]; });", "same.n"],
  ["rows.map((row) => { for (const part of row.parts) part.n = 0; });", "part.n"],
  ["rows.map((row) => plain.forEach(() => row.n++));", "row.n"],
  ["rows.reduce((total, row) => total + row.n--, 0);", "row.n"],
  ["rows.toSorted((a, b) => a.n - b.n++);", "b.n"],
  ["set.rx.sum((row) => row.n++);", "row.n"],
  ["function mark(row: Row) { row.n = 1; } rows.map(mark); rows.every(mark);", "row.n"],
  ["rows.flatMap((row) => row.parts).map((part) => part.n++);", "part.n"],
];

const RIGHT = [
  "rows.forEach((row) => { row.n = 1; });",
  "rows.reduce((totals, row) => ((totals.n += row.n), totals), { n: 0 });",
  "rows.map((row) => ({ ...row })).map((copy) => (copy.n = 1));",
  "copies.filter(Boolean).map((copy) => (copy.n = 1));",
  "rows.map((row) => { row = { ...row }; row.n = 1; return row; });",
  "rows.map(({ note, ...rest }) => { rest.n = 1; return rest; });",
  "rows.map((row) => { const copy = { ...row }; copy.n = row.n; return Object.assign({}, row); });",
  "rows.map((row) => { let { n } = row; n++; return row.tags.slice().sort(); });",
  "rows.map((row) => row.price.add(1));",
  "rows.map((row) => (row.count.value = 1));",
  "rows.map((row) => { const counts = [0]; counts[row.n] = 1; });",
  "rows.map((row) => plain.map((row) => row.n++));",
  "rows.map((row) => () => row.n++);",
  "plain.map((row) => row.n++); view.map((row) => row.n++);",
  "tree.map((row) => row.n++);",
];

const resultOf = lintCases(DECLARATIONS, [...WRONG.map(([code]) => code), ...RIGHT]);

test.each(WRONG)("an edit is reported in %s", (code, marked) => {
  const message = expect.stringContaining("Work on a copy, or edit with `forEach`");
  expect(resultOf(code)).toEqual({ problems: [{ marked, message, suggested: [] }], errors: [] });
});

test.each(RIGHT)("nothing is said of %s", (code) => {
  expect(resultOf(code)).toEqual({ problems: [], errors: [] });
});
