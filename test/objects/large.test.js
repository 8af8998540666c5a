// Code that gets a large object raw costs what is watched in it, and every reader still hears.

import fc from "fast-check";
import { expect, test } from "vitest";
import {
  computed,
  createHistory,
  defineMethods,
  effect,
  reactive,
  signal,
} from "../../src/index.js";
import { seeds } from "../support/seeds.js";
import { record } from "../support/watching.js";

/** Rows that count how often anybody looks inside them. */
function countedRows() {
  const counter = { looks: 0 };
  const ownKeys = (row) => (counter.looks++, Reflect.ownKeys(row));
  return [counter, (n) => new Proxy({ n }, { ownKeys })];
}

class Log {
  #count = 0;
  rows = [];
  get count() {
    return this.#count;
  }
  add(row) {
    this.#count++;
    this.rows.push(row);
  }
}
class Declared {
  rows = [];
  add(row) {
    this.rows.push(row);
  }
}
defineMethods(Declared, { commands: ["add"] });

test.each([
  ["a call on hidden state", () => signal(new Log()), (log, row) => log.add(row)],
  ["the same through a view", () => signal(new Log()), (log, row) => reactive(log.value).add(row)],
  ["a declared command", () => signal(new Declared()), (log, row) => log.add(row)],
  ["mutate", () => signal({ rows: [] }), (log, row) => log.mutate(({ rows }) => rows.push(row))],
])("%s looks at a bounded number of rows, beside an unrelated history", (_, make, add) => {
  const history = createHistory([signal({})]);
  const looksFor = (count) => {
    const [[counter, row], log] = [countedRows(), make()];
    const seen = [log.rows.length, log.rows[-1].n, log.count].map(record);
    for (let n = 0; n < count; n++) add(log, row(n));
    expect(seen.slice(0, 2).map((values) => values.at(-1))).toEqual([count, count - 1]);
    return counter.looks;
  };
  const growth = looksFor(2000) / looksFor(500);
  history.dispose();
  expect(growth).toBeLessThan(5);
});

test("deleting keys looks at no other key beside an unrelated history", () => {
  let listings = 0;
  const view = reactive(
    new Proxy({ a: 1, b: 2 }, { ownKeys: (raw) => (listings++, Reflect.ownKeys(raw)) }),
  );
  const history = createHistory([signal(0)]);
  delete view.b;
  history.dispose();
  expect(listings).toBe(0);
});

test("a history that comes after many calls records the next", () => {
  const list = signal(Array.from({ length: 500 }, (_, n) => ({ n })));
  for (let round = 0; round < 3; round++) list.mutate((rows) => rows[250].n++);
  const history = createHistory([reactive(list.value[250])]);
  list.mutate((rows) => rows[250].n++);
  history.undo();
  history.dispose();
  expect(list[250].n.value).toBe(253);
});

test("readers of any kind stay current through random raw and seen edits", () => {
  const place = fc.nat(999);
  const step = fc.record({
    kind: fc.constantFrom(
      "raw",
      "raw",
      "raw",
      "seen",
      "insert",
      "push",
      "append",
      "remove",
      "read",
      "watch",
      "watch",
    ),
    at: place,
    other: place,
  });
  const check = (steps) => {
    const rows = Array.from({ length: 150 }, (_, n) => ({ inner: { n } }));
    const [state, known, readers] = [signal({ rows }), [rows[70], rows[75]], []];
    const addReader = (row, way, isWatched) => {
      const ways = [
        () => reactive(row).inner.n,
        (
          (piped) => () =>
            piped.value
        )(signal(row).pipe(({ inner }) => inner.n)),
        (
          (piped) => () =>
            piped.value
        )(signal([row]).pipe(([{ inner }]) => inner.n)),
        () => (state.value, rows.includes(row) ? row.inner.n : reactive(row.inner).n),
        () => Object.values(reactive(row.inner))[0],
      ];
      const reader = { row, derived: computed(ways[way % ways.length]) };
      if (isWatched) effect(() => void (reader.seen = reader.derived.value));
      readers.push(reader);
    };
    for (const { kind, at, other } of steps) {
      const [row, fresh] = [known[at % known.length], { inner: { n: other } }];
      const isInside = rows.includes(row);
      if (kind === "raw" && isInside)
        state.mutate(() => (other % 2 ? row.inner.n++ : (row.inner = fresh.inner)));
      if (kind === "seen") reactive(row.inner).n++;
      if (kind === "insert") state.mutate(() => rows.splice(60, 0, fresh));
      if (kind === "push") state.mutate(() => rows.push(isInside ? fresh : row));
      if (kind === "append") state.rows.splice(50, 0, isInside ? fresh : row);
      if (kind === "remove" && isInside) state.mutate(() => rows.splice(rows.indexOf(row), 1));
      if (rows.includes(fresh)) known.push(fresh);
      if (kind === "read" || kind === "watch") addReader(row, other, kind === "watch");
      for (const reader of readers.filter((_, index) => (index + other) % 3 > 0)) {
        expect("seen" in reader ? reader.seen : reader.derived.value).toBe(reader.row.inner.n);
      }
    }
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 30, size: "max" }), check), {
    seed: 2026,
    numRuns: seeds(250),
  });
});

test("a reader of a selection of rows hears of an edit to one, and of no other", () => {
  const [rows, other] = [
    signal(Array.from({ length: 100 }, (_, n) => ({ n }))),
    reactive({ n: 0 }),
  ];
  const seen = record(signal(rows.value.slice(50)).pipe((some) => some[0].n));
  record(rows);
  for (let round = 1; round <= 20; round++) {
    other.n++;
    reactive(rows.value[0]).n++;
    reactive(rows.value[50]).n++;
  }
  expect(seen).toEqual(Array.from({ length: 21 }, (_, round) => 50 + round));
});

test("a watched object that raw code adds to a large Map is followed at once", () => {
  const map = signal(new Map(Array.from({ length: 2000 }, (_, key) => [key, { n: 0 }])));
  const item = { n: 0 };
  const seen = record(() => reactive(item).n);
  for (let round = 0; round < 3; round++) map.mutate((raw) => raw.get(0).n++);
  map.mutate((raw) => raw.set("item", item));
  map.mutate((raw) => raw.get("item").n++);
  expect(seen).toEqual([0, 1]);
});

test("mutate does not go over a long list of numbers each time", () => {
  let looks = 0;
  const numbers = new Proxy(new Array(5000).fill(0), { has: (raw, key) => (looks++, key in raw) });
  const list = signal(numbers);
  const seen = record(list.length);
  list.mutate((raw) => raw.push(1));
  looks = 0;
  for (let round = 0; round < 10; round++) list.mutate((raw) => raw.push(1));
  expect([seen.at(-1), looks < 5000]).toEqual([5011, true]);
});

test.each([
  ["splice", (rows, item) => rows.splice(500, 0, item)],
  ["push and sort", (rows, item) => (rows.push(item), rows.sort((a, b) => a.id - b.id))],
  ["a long push", (rows, item) => rows.push(item, ...Array.from({ length: 9 }, () => ({})))],
])("a watched object that raw code adds to a long list by %s is followed at once", (_, add) => {
  const list = signal(Array.from({ length: 2000 }, (_, id) => ({ id })));
  const item = { id: 500.5, n: 0 };
  const seen = record(() => reactive(item).n);
  list.mutate(() => {});
  list.mutate((rows) => add(rows, item));
  list.mutate((rows) => rows.find(({ id }) => id === 500.5).n++);
  expect(seen).toEqual([0, 1]);
});

test("declared commands on rows that point back at their table do not each walk it", () => {
  const looksFor = (count) => {
    const [counter, row] = countedRows();
    class Row {
      constructor(table) {
        Object.assign(this, { table, data: row(0) });
      }
      bump() {
        this.data.n++;
        this.table.total++;
      }
    }
    defineMethods(Row, { commands: ["bump"] });
    const raw = { total: 0 };
    raw.rows = Array.from({ length: count }, () => new Row(raw));
    const table = signal(raw);
    const seen = [table.total, table.rows[7].data.n].map(record);
    for (const one of table.rows) one.bump();
    expect(seen.map((values) => values.at(-1))).toEqual([count, 1]);
    return counter.looks;
  };
  expect(looksFor(1200) / looksFor(300)).toBeLessThan(5);
});

test("a write to part of a Buffer is heard and undone", () => {
  const bytes = signal(Buffer.alloc(100));
  const history = createHistory([bytes]);
  const seen = [bytes[97], bytes.sum()].map(record);
  bytes.writeUInt16LE(258, 97);
  bytes.set([5], 97);
  history.undo(2);
  history.dispose();
  expect(seen).toEqual([
    [0, 2, 5, 0],
    [0, 3, 6, 0],
  ]);
});

test("a large object that is stored again and again is searched once", () => {
  const [counter, row] = countedRows();
  const table = { rows: Array.from({ length: 100 }, (_, n) => row(n)) };
  const log = reactive([]);
  log.push({ table });
  const looks = counter.looks;
  for (let round = 0; round < 10; round++) log.push({ table });
  expect(counter.looks).toBe(looks);
});
