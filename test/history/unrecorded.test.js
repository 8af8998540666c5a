import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createHistory, effect, signal, transaction, unrecorded } from "../../src/index.js";
import { keyed } from "../../src/rows/index.js";

const rows = (...ids) => ids.map((id) => ({ id, n: 0 }));
const idsOf = (list) => list.value.map(({ id }) => id);

function recorded(value) {
  const state = signal(value);
  return [state, createHistory([state])];
}

test("it is no step, keeps what can be redone, and covers the effects that answer it", () => {
  const [state, history] = recorded({ a: 0, b: 0, echo: 0 });
  effect(() => (state.echo.value = state.b.value));
  state.a.value = 1;
  history.undo();
  expect(unrecorded(() => (state.b.value = 5))).toBe(5);
  expect([history.canUndo.value, history.redo(), state.value]).toEqual([
    false,
    1,
    { a: 1, b: 5, echo: 5 },
  ]);
});

test("it refuses an async function, and a transaction takes it back", () => {
  const [count] = recorded(0);
  expect(() => unrecorded(async () => {})).toThrow(/async/);
  expect(() => transaction(() => (unrecorded(() => count.set(1)), JSON.parse("{")))).toThrow();
  expect(count.value).toBe(0);
});

test.each([
  ["push", (list) => list.push(...rows(4, 5))],
  ["a removal", (list) => list.splice(1, 1)],
  ["a removal at the start", (list) => list.shift()],
  ["an element's replacement", (list) => list.setitem(1, { id: 7 })],
  ["reverse", (list) => list.reverse()],
])("%s is undone and redone around rows that came since", (_, edit) => {
  const [list, history] = recorded(rows(1, 2, 3));
  edit(list);
  const edited = idsOf(list);
  unrecorded(() => (list.splice(-1, 0, { id: 9 }), list.unshift({ id: 8 })));
  const own = () => idsOf(list).filter((id) => id < 8);
  expect([history.undo(), own(), idsOf(list).length]).toEqual([1, [1, 2, 3], 5]);
  expect([history.redo(), own()]).toEqual([1, edited]);
});

test.each([
  ["its field is overwritten", (list) => (list[0].n.value = 50)],
  ["its row is gone", (list) => list.shift()],
])("a step is skipped when %s, and undo goes on to the one before", (_, foreign) => {
  const [list, history] = recorded(rows(1, 2));
  list[1].n.value = 1;
  const before = history.snapshot();
  list[0].n.value = 1;
  const after = history.snapshot();
  unrecorded(() => foreign(list));
  const expected = structuredClone(list.value);
  expect([history.undo(), list.value.at(-1).n, history.canUndo.value]).toEqual([1, 0, false]);
  history.travel(after);
  history.travel(before);
  expect([list.value, history.canRedo.value]).toEqual([expected, false]);
});

test("a step is skipped whole", () => {
  const [accounts, history] = recorded({ ada: 30, bob: 0 });
  transaction(() => ((accounts.ada.value = 10), (accounts.bob.value = 20)));
  unrecorded(() => (accounts.ada.value = 99));
  expect([history.undo(), accounts.value]).toEqual([0, { ada: 99, bob: 20 }]);
});

test("an assigned list is not swapped back once rows have come into it", () => {
  const [list, history] = recorded(rows(1, 2));
  list.value = list.value.slice(1);
  unrecorded(() => list.push({ id: 3 }));
  expect([history.undo(), idsOf(list)]).toEqual([0, [2, 3]]);
});

describe.each([
  ["its Row", (list, row) => (keyed(list, "id").get(1).value = row)],
  ["its index", (list, row) => list.setitem(0, row)],
  ["a new list", (list, row) => (list.value = list.value.with(0, row))],
])("the replacement of a keyed row through %s", (_, replace) => {
  const box = (id, width, height = 0) => ({ id, size: { width, height } });
  function replaced() {
    const [list, history] = recorded([box(1, 0), box(2, 0)]);
    replace(list, box(1, 5));
    return [list, history, (...fetched) => unrecorded(() => keyed(list, "id").merge(fetched))];
  }

  test("is not undone over what a refetch has written to that row", () => {
    const [list, history, refetch] = replaced();
    refetch(box(1, 5, 9), box(2, 0));
    expect([history.undo(), list.value[0]]).toEqual([0, box(1, 5, 9)]);
  });

  test("is not redone over it either", () => {
    const [list, history, refetch] = replaced();
    history.undo();
    refetch(box(1, 0, 9), box(2, 0));
    expect([history.redo(), list.value[0]]).toEqual([0, box(1, 0, 9)]);
  });

  test("is undone around a write to another row", () => {
    const [list, history, refetch] = replaced();
    refetch(box(1, 5), box(2, 9));
    expect([history.undo(), list.value]).toEqual([1, [box(1, 0), box(2, 9)]]);
  });
});

test("adding a row, and choosing it, are undone though a refetch has written to it", () => {
  const [state, history] = recorded({ all: rows(1), chosen: null });
  const all = keyed(state.all, "id");
  state.chosen.value = all.add({ id: 2, n: 0 }).value;
  unrecorded(() => all.merge([{ id: 2, n: 9 }], { keepOthers: true }));
  expect([history.undo(2), state.value]).toEqual([2, { all: rows(1), chosen: null }]);
});

test("a cleared Map gets its entries back beside new ones", () => {
  const [map, history] = recorded(new Map([["a", 1]]));
  map.clear();
  unrecorded(() => map.set("b", 2));
  history.undo();
  expect(Object.fromEntries(map.value)).toEqual({ a: 1, b: 2 });
});

test("undoing everything leaves the first rows in order, and every row from elsewhere", () => {
  const edit = fc.tuple(fc.constantFrom("add", "remove", "write", "foreign"), fc.nat(20));
  const check = (edits) => {
    const [list, history] = recorded(rows(0, 1, 2, 3));
    const foreign = [];
    edits.forEach(([kind, place], turn) => {
      const at = place % (list.value.length || 1);
      const row = { id: 10 + turn, n: 0 };
      if (kind === "foreign") unrecorded(() => (list.splice(at, 0, row), foreign.push(row.id)));
      else if (kind === "add") list.splice(at, 0, row);
      else if (kind === "remove") list.splice(at, 1);
      else if (list.value.length > 0) list[at].n.value++;
    });
    history.undo(Infinity);
    expect(idsOf(list).toSorted((a, b) => a - b)).toEqual([0, 1, 2, 3, ...foreign]);
    expect(idsOf(list).filter((id) => id < 10)).toEqual([0, 1, 2, 3]);
    expect(list.value.filter(({ n }) => n !== 0)).toEqual([]);
    history.dispose();
  };
  fc.assert(fc.property(fc.array(edit, { maxLength: 12 }), check), { seed: 1, numRuns: 300 });
});
